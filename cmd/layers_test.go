// Package cmd_test holds the project to its layers.
package cmd_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/orderlog/orderlog/"

// mayImport gives the other layers that each layer's code may import.
var mayImport = map[string][]string{
	"domain":         {},
	"migrations":     {},
	"application":    {"domain"},
	"projections":    {"domain", "application"},
	"interfaces":     {"domain", "application"},
	"infrastructure": {"domain", "application", "migrations"},
	"cmd":            {"domain", "application", "projections", "interfaces", "infrastructure", "migrations"},
}

func allowed(layer, imported string) bool {
	if path, own := strings.CutPrefix(imported, module); own {
		other, _, _ := strings.Cut(path, "/")
		return other == layer || slices.Contains(mayImport[layer], other)
	}
	host, _, _ := strings.Cut(imported, "/")
	return layer != "domain" || !strings.Contains(host, ".") || imported == "github.com/shopspring/decimal"
}

func TestEachLayerImportsOnlyThoseBelowIt(t *testing.T) {
	root, files := os.DirFS(".."), 0
	err := fs.WalkDir(root, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		layer, _, _ := strings.Cut(path, "/")
		if _, known := mayImport[layer]; !known {
			t.Errorf("%s is in no layer", path)
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, spec := range file.Imports {
			if imported := strings.Trim(spec.Path.Value, `"`); !allowed(layer, imported) {
				t.Errorf("%s may not import %s", path, imported)
			}
		}
		return nil
	})
	if err != nil || files == 0 {
		t.Fatalf("read %d files: %v", files, err)
	}
}
