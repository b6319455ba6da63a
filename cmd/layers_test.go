// Package cmd_test holds the project to its layers, and its docs to the code.
package cmd_test

import (
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/orderlog/orderlog/"

// mayImport gives the other layers that each layer's code may import.
var mayImport = map[string][]string{
	".ci":            {},
	"domain":         {},
	"migrations":     {},
	"application":    {"domain"},
	"projections":    {"domain", "application", "internal"},
	"internal":       {"domain", "application"},
	"interfaces":     {"domain", "application", "internal"},
	"infrastructure": {"domain", "application", "internal", "migrations"},
	"cmd":            {"domain", "application", "projections", "interfaces", "infrastructure", "internal", "migrations"},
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
	for path, text := range read(t, ".go") {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		layer, _, _ := strings.Cut(path, "/")
		if _, known := mayImport[layer]; !known {
			t.Errorf("%s is in no layer", path)
		}
		for _, imported := range importsOf(t, path, text) {
			if !allowed(layer, imported) {
				t.Errorf("%s may not import %s", path, imported)
			}
		}
	}
}

func TestOnlyTestsImportTheStoreInMemory(t *testing.T) {
	for path, text := range read(t, ".go") {
		if !strings.HasSuffix(path, "_test.go") && slices.Contains(importsOf(t, path, text), module+"internal/memstore") {
			t.Errorf("%s imports memstore, which keeps nothing", path)
		}
	}
}

// Package application holds only the names of release 1.0.0, for programs written against it.
func TestOnlyItsOwnTestsImportTheDeprecatedPackage(t *testing.T) {
	for path, text := range read(t, ".go") {
		if filepath.Dir(path) != "application" && slices.Contains(importsOf(t, path, text), module+"application") {
			t.Errorf("%s imports the deprecated package application; use the packages below it", path)
		}
	}
}

func importsOf(t *testing.T, path, text string) (imports []string) {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), path, text, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range file.Imports {
		imports = append(imports, strings.Trim(spec.Path.Value, `"`))
	}
	return imports
}
