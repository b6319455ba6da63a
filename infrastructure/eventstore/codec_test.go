package eventstore

import (
	"bytes"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/google/go-cmp/cmp"

	"github.com/orderlog/orderlog/domain/order"
)

var writeGolden = flag.Bool("write-golden", false, "write the golden files that are missing; one that exists is never changed")

// A golden file holds what the two columns of an event's row hold.
type golden struct {
	Data     jsontext.Value `json:"data"`
	Personal jsontext.Value `json:"personal,omitzero"`
}

func goldenPath(typeName string, version int16) string {
	return filepath.Join("testdata", "events", fmt.Sprintf("%s.v%d.json", typeName, version))
}

func TestEventsAreStoredAsTheirGoldenFilesSay(t *testing.T) {
	codec := newCodec(upcasters)
	if len(examples()) != len(order.EventTypes()) {
		t.Fatal("every event type needs an example")
	}
	files := make(map[string]order.Event)
	for _, event := range examples() {
		files[goldenPath(event.Type(), codec.versionOf(event))] = event
	}
	for name, event := range additions() {
		files[filepath.Join("testdata", "events", name)] = event
	}
	for path, event := range files {
		stored, err := codec.encode(event)
		check(t, err)
		got, err := json.Marshal(golden{Data: stored.data, Personal: stored.personal}, jsontext.WithIndent("  "))
		check(t, err)
		got = append(got, '\n')

		if !strings.Contains(path, fmt.Sprintf(".v%d.", stored.schemaVersion)) {
			t.Errorf("%s is stored as version %d", path, stored.schemaVersion)
		}
		if back, err := codec.decode(stored); err != nil || !cmp.Equal(event, back) {
			t.Errorf("%s is read back as %+v, %v", path, back, err)
		}
		if codec.overridden(stored) {
			t.Errorf("%s would break every seal, since its personal part changes the rest", path)
		}
		if _, err := os.Stat(path); err != nil && *writeGolden {
			check(t, os.WriteFile(path, got, 0o644))
		}
		want, err := os.ReadFile(path)
		check(t, err)
		if diff := cmp.Diff(string(want), string(got)); diff != "" {
			t.Errorf("%s has changed, which needs a new schema version and an upcaster:\n%s", path, diff)
		}
	}
}

// A field that no golden file holds could be renamed, and its stored values lost, with no test failing.
func TestEveryFieldOfEveryEventIsInAGoldenFile(t *testing.T) {
	filled := make(map[string]bool)
	for _, event := range slices.AppendSeq(examples(), maps.Values(additions())) {
		markFilled(filled, event.Type(), reflect.ValueOf(event))
	}
	for _, path := range slices.Sorted(maps.Keys(filled)) {
		if !filled[path] {
			t.Errorf("%s is filled in by no golden file; for a released type, add one to additions", path)
		}
	}
}

// markFilled notes each exported field of a value, at any depth, and whether it was ever filled in.
func markFilled(filled map[string]bool, path string, value reflect.Value) {
	switch value = reflect.Indirect(value); value.Kind() {
	case reflect.Slice:
		for _, element := range value.Seq2() {
			markFilled(filled, path, element)
		}
	case reflect.Struct:
		for field, inner := range value.Fields() {
			if at := path + "." + field.Name; field.IsExported() {
				filled[at] = filled[at] || !inner.IsZero()
				markFilled(filled, at, inner)
			}
		}
	default:
	}
}

func TestEveryVersionOfEveryEventCanBeRead(t *testing.T) {
	codec := newCodec(upcasters)
	for _, want := range examples() {
		for version := int16(1); version <= codec.versionOf(want); version++ {
			text, err := os.ReadFile(goldenPath(want.Type(), version))
			check(t, err)
			var file golden
			check(t, json.Unmarshal(text, &file))
			got, err := codec.decode(storedEvent{payload{file.Data, file.Personal}, want.Type(), version})
			if diff := cmp.Diff(want, got); err != nil || diff != "" {
				t.Errorf("%s version %d: %v\n%s", want.Type(), version, err, diff)
			}
		}
	}
}

// A personal field is read back under the name that it has in order.Personal. One that
// the event calls something else is lost, and an example that leaves it empty hides that.
func TestEveryTextOfAnEventIsReadBack(t *testing.T) {
	codec := newCodec(upcasters)
	for _, example := range examples() {
		filled := reflect.New(reflect.TypeOf(example)).Elem()
		filled.Set(reflect.ValueOf(example))
		for _, f := range reflect.VisibleFields(filled.Type()) {
			if field := filled.FieldByIndex(f.Index); field.CanSet() && field.Kind() == reflect.String && field.IsZero() {
				field.SetString("text")
			}
		}
		want := filled.Interface().(order.Event)
		stored, err := codec.encode(want)
		check(t, err)
		got, err := codec.decode(stored)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s is not read back as it was written: %v\n%s", want.Type(), err, diff)
		}
	}
}

func TestAFieldThatTheFirstReleaseMustNotSkipRaisesTheVersion(t *testing.T) {
	for _, event := range []order.Event{
		order.Placed{PayLater: true}, order.Placed{Lines: []order.PricedLine{{}, {Digital: true}}},
		order.LinesReturned{Fee: gbp("2")}, order.LinesReturned{ShippingReleased: gbp("2")},
		order.CreditGranted{LineID: "1"}, order.CreditGranted{OffShipping: true}, order.RefundRetried{Reference: "re_2"},
	} {
		if stored, err := newCodec(upcasters).encode(event); err != nil || stored.schemaVersion != 2 {
			t.Errorf("%+v is stored as version %d, %v; want 2", event, stored.schemaVersion, err)
		}
	}
}

func TestOlderVersionsAreUpcastStepByStep(t *testing.T) {
	rename := func(from, to string) upcaster {
		return func(p payload) (payload, error) {
			return payload{data: bytes.Replace(p.data, []byte(from), []byte(to), 1), personal: p.personal}, nil
		}
	}
	codec := newCodec(map[string][]upcaster{"DeliveryStarted": {rename("box", "parcel"), rename("parcel", "shipment_id")}})
	for version, data := range map[int16]string{1: `{"box": "7"}`, 2: `{"parcel": "7"}`, 3: `{"shipment_id": "7"}`} {
		got, err := codec.decode(storedEvent{payload{data: []byte(data)}, "DeliveryStarted", version})
		if err != nil || got != (order.DeliveryStarted{ShipmentID: "7"}) {
			t.Errorf("version %d: got %+v, %v", version, got, err)
		}
	}
	if stored, err := codec.encode(order.DeliveryStarted{}); err != nil || stored.schemaVersion != 3 {
		t.Errorf("a new event is stored as version %d, %v; want 3", stored.schemaVersion, err)
	}
	if _, err := codec.decode(storedEvent{payload{data: []byte("{}")}, "DeliveryStarted", 4}); err == nil || !strings.Contains(err.Error(), "version 4") {
		t.Errorf("a version from the future gave %v", err)
	}
}
