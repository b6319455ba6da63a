package faults_test

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

func TestGuaranteesNameTestsThatExist(t *testing.T) {
	t.Parallel()
	project := os.DirFS("../../..")
	var tests strings.Builder
	rig.Check(t, fs.WalkDir(project, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(project, path)
		tests.Write(source)
		return err
	}))
	page, err := fs.ReadFile(project, "docs/guarantees.md")
	rig.Check(t, err)
	for _, name := range regexp.MustCompile(`\bTest[A-Z]\w+`).FindAllString(string(page), -1) {
		if !strings.Contains(tests.String(), "func "+name+"(") {
			t.Errorf("there is no %s", name)
		}
	}
}
