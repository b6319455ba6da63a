package order

import (
	"reflect"
	"testing"

	"github.com/go-json-experiment/json"
	"pgregory.net/rapid"
)

// scribble changes every string that another package could reach through a pointer, a list or a map.
func scribble(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.String && v.CanSet():
		v.SetString("scribbled")
	case kind == reflect.Pointer:
		scribble(v.Elem())
	case kind == reflect.Map:
		v.Clear()
	case kind == reflect.Slice:
		for i := range v.Len() {
			scribble(v.Index(i))
		}
	case kind == reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() {
				scribble(value)
			}
		}
	}
}

// A process remembers events, and gives the same ones to every reader.
func TestChangingACommandOrAnOrderChangesNoEvent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unchangedBy := func(value any, events []Event) {
			before, err := json.Marshal(events)
			scribble(reflect.ValueOf(value))
			if after, _ := json.Marshal(events); err != nil || string(after) != string(before) {
				t.Fatalf("changing the %T made %s of %s (%v)", value, after, before, err)
			}
		}
		decide := func(o Order, command Command) {
			events, _ := Decide(o, command, Occasion{Actor: "key:shop", At: noon, NewID: func() string { return "new" }})
			unchangedBy(command, events)
		}
		decide(Order{}, randomOrder(t))
		l := live(t, func(l *life) {
			decide(l.order, rapid.SampledFrom(randomCommands(t, l.order)).Draw(t, "aside"))
		})
		unchangedBy(l.order, l.events)
	})
}
