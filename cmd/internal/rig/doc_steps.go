package rig

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// ReadDoc returns a file of the docs, to a test in a package of cmd/blackbox.
func ReadDoc(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "..", "..", "docs", name))
	Check(t, err)
	return string(text)
}

// A Step is a page's block of shell commands, and the block of text that follows
// it at once to show their output, if there is one.
type Step struct{ Command, Output string }

var stepBlocks = regexp.MustCompile("(?s)```sh\n(.*?)\n```(?:\\s*```text\n(.*?)\n```)?")

// Steps returns the steps of a page, in their order.
func Steps(page string) []Step {
	return Map(stepBlocks.FindAllStringSubmatch(page, -1), func(block []string) Step {
		return Step{Command: block[1], Output: block[2]}
	})
}

// Shows ends the test unless printed is what a page shows, in which "…" stands
// for any text and spacing does not count.
func Shows(t testing.TB, printed, shown string) {
	t.Helper()
	unspaced := func(text string) string { return strings.Join(strings.Fields(text), "") }
	pattern := strings.ReplaceAll(regexp.QuoteMeta(unspaced(shown)), "…", ".*")
	if !regexp.MustCompile("^" + pattern + "$").MatchString(unspaced(printed)) {
		t.Fatalf("the page shows:\n%s\nbut the command printed:\n%s", shown, printed)
	}
}
