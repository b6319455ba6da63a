package eventstore

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/domain/order"
)

// A payload is an event's JSON. Personal is nil where there is no personal part.
type payload struct {
	data, personal []byte
}

// A storedEvent is an event as its row holds it.
type storedEvent struct {
	payload
	typeName      string
	schemaVersion int16
}

type codec struct {
	types     map[string]reflect.Type
	upcasters map[string][]upcaster
}

func newCodec(upcasters map[string][]upcaster) codec {
	c := codec{types: make(map[string]reflect.Type), upcasters: upcasters}
	for _, event := range order.EmptyEvents() {
		c.types[event.Type()] = reflect.TypeOf(event)
	}
	return c
}

// encode refuses what decode would not give back, such as an unlisted type or a
// pointer to an event. Once in the log, it could make its order unreadable for ever.
func (c codec) encode(event order.Event) (stored storedEvent, err error) {
	if t := reflect.TypeOf(event); t == nil || t.Kind() == reflect.Pointer || c.types[event.Type()] != t {
		return stored, errors.New("order.EmptyEvents does not list this type, so it could not be read back")
	}
	stored.typeName, stored.schemaVersion = event.Type(), c.versionOf(event)
	public, personal := order.Split(event)
	if stored.data, err = json.Marshal(public); err != nil {
		return stored, err
	}
	if stored.personal, err = json.Marshal(&personal, json.Deterministic(true)); string(stored.personal) == "{}" {
		stored.personal = nil
	}
	return stored, err
}

func (c codec) decode(stored storedEvent) (_ order.Event, err error) {
	eventType, known := c.types[stored.typeName]
	steps := c.upcasters[stored.typeName]
	if !known || stored.schemaVersion < 1 || int(stored.schemaVersion) > len(steps)+1 {
		return nil, fmt.Errorf("this orderlog does not know %q in schema version %d", stored.typeName, stored.schemaVersion)
	}
	for _, step := range steps[stored.schemaVersion-1:] {
		if stored.payload, err = step(stored.payload); err != nil {
			return nil, fmt.Errorf("upcast %s: %w", stored.typeName, err)
		}
	}

	event := reflect.New(eventType)
	if err := json.Unmarshal(stored.data, event.Interface()); err != nil {
		return nil, fmt.Errorf("decode %s: %w", stored.typeName, err)
	}
	// The decoder's error would quote the personal data, so it is left out.
	if stored.personal != nil && json.Unmarshal(stored.personal, event.Interface()) != nil {
		return nil, fmt.Errorf("decode %s: its personal part is damaged", stored.typeName)
	}
	return event.Elem().Interface().(order.Event), nil
}
