// Package compat_test holds the service to what each release offered. A surface is
// a sorted list of facts, one a line. Later code may add to it, and takes none away.
package compat_test

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

var writeRelease = flag.String("write-release", "", "write the surface to testdata as this release's, which must be the program's version")

func TestMain(m *testing.M) { rig.Main(m) }

type surface map[string]bool

func (s surface) add(words ...string) { s[strings.Join(words, " ")] = true }

func TestNothingThatWasReleasedIsGone(t *testing.T) {
	today, node := make(surface), rig.Start(t, "COLUMNS=10000") // Help then wraps no line.
	today.addRoutes()
	version := node.Version()
	rig.Equal(t, "the OpenAPI document's version", today.addDocument(t, node.Get("/openapi.yaml").OK().Body), version)
	today.addCommand(node.Rig, optionTags(t), nil)

	if *writeRelease != "" {
		rig.Equal(t, "the program's version", version, *writeRelease)
		text := strings.Join(slices.Sorted(maps.Keys(today)), "\n") + "\n"
		rig.Check(t, os.WriteFile(filepath.Join("testdata", version+".txt"), []byte(text), 0o644))
	}
	releases, err := filepath.Glob("testdata/*.txt")
	if len(releases) == 0 {
		t.Fatalf("found no release: %v", err)
	}
	for _, path := range releases {
		text, err := os.ReadFile(path)
		rig.Check(t, err)
		for line := range strings.Lines(string(text)) {
			if fact := strings.TrimSpace(line); !today[fact] {
				t.Errorf("%s: gone: %s", path, fact)
			}
		}
	}
}
