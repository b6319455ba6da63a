package cmd_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/domain/order"
)

// An object is JSON of any shape, as a schema's validator takes it.
type object = map[string]any

// golden returns the data of a type's golden files, with and without its personal
// part. A field that the type gained after its release has a file of its own.
// The files of all versions count, since none has yet dropped or renamed a field.
func golden(t *testing.T, eventType string) (whole, impersonal object) {
	t.Helper()
	paths, _ := filepath.Glob(fmt.Sprintf("../infrastructure/eventstore/testdata/events/%s.v*.json", eventType))
	if paths == nil {
		t.Fatalf("%s needs a golden file", eventType)
	}
	for _, path := range paths {
		var file struct{ Data, Personal object }
		text, err := os.ReadFile(path)
		if err := errors.Join(err, json.Unmarshal(text, &file)); err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		whole, impersonal = merged(whole, file.Data, file.Personal), merged(impersonal, file.Data)
	}
	return whole, impersonal
}

func merged(parts ...object) object {
	all := make(object)
	for _, part := range parts {
		for name, value := range part {
			if inner, nested := value.(object); nested {
				earlier, _ := all[name].(object)
				value = merged(earlier, inner)
			}
			if items, isList := value.([]any); isList {
				earlier, _ := all[name].([]any)
				value = slices.Concat(earlier, items)
			}
			all[name] = value
		}
	}
	return all
}

func TestTheCatalogueGivesEveryEventAndItsFields(t *testing.T) {
	page := read(t, "docs/events.md")["docs/events.md"]
	// Brackets hold remarks and nested fields, which must not pass for the event's own.
	brackets := regexp.MustCompile(`\([^()]*\)`)
	for _, eventType := range order.EventTypes() {
		row := regexp.MustCompile("(?m)^\\| `" + eventType + "` \\|[^|]+\\|(.+)\\|$").FindStringSubmatch(page)
		if row == nil {
			t.Errorf("the catalogue in docs/events.md has no row for %s", eventType)
			continue
		}
		listed := strings.ReplaceAll(brackets.ReplaceAllString(row[1], ""), "?", "")
		whole, _ := golden(t, eventType)
		for field := range whole {
			if !strings.Contains(listed, "`"+field+"`") {
				t.Errorf("the row for %s in docs/events.md omits %s", eventType, field)
			}
		}
	}
}
