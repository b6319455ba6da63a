// Compat fails if a Go program that was written against a release would no longer
// compile. It is a module of its own, to keep apidiff out of the product's go.mod.
//
//	go -C .ci/compat run . COMMIT...
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "compat: name the commit of each release")
		os.Exit(2)
	}
	for _, commit := range os.Args[1:] {
		if err := check(commit); err != nil {
			fmt.Fprintf(os.Stderr, "compat: against %s:\n%v\n", commit, err)
			os.Exit(1)
		}
	}
}

func check(commit string) (err error) {
	today, err := filepath.Abs("../..")
	if err != nil {
		return err
	}
	if sameCode(today, commit) {
		fmt.Printf("compat: the Go code is that of %s\n", commit)
		return nil
	}
	release, err := os.MkdirTemp("", "orderlog-release-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(release)) }()

	archive := filepath.Join(release, "release.tar")
	if err := run(today, "git", "archive", "--output", archive, commit); err != nil {
		return fmt.Errorf("the clone must hold the release's commit: %w", err)
	}
	if err := run(release, "tar", "-xf", archive); err != nil {
		return err
	}
	// From 1.1.0, cmd uses the packages under internal, which an outside program cannot.
	// To compile it would hold those to a promise that they are not part of.
	if _, err := os.Stat(filepath.Join(release, "internal")); err == nil {
		return compareNames(release, today)
	}
	return errors.Join(compareNames(release, today), compileReleasedCmd(release, today))
}

// sameCode reports whether a clone's Go code, but for its tests, is still that of a commit.
func sameCode(clone, commit string) bool {
	return run(clone, "git", "diff", "--quiet", commit, "--", "*.go", "go.mod", ":!*_test.go", ":!.ci") == nil
}

func run(dir string, args ...string) error {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s %s: %w\n%s", args[0], args[1], err, strings.TrimSpace(string(output)))
	}
	return nil
}
