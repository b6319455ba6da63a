package eventstore

import (
	"bytes"
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/orderlog/orderlog/application/eventlog"
)

const selectEvents = `SELECT position, id, order_id, version, type, schema_version, occurred_at, recorded_at, metadata, data, personal
	FROM orderlog.events `

// A row is an event as selectEvents gives it. Its JSON lies in the connection's
// buffer, and is good only until the next row is read.
type row struct {
	record                   eventlog.Record
	typeName                 string
	schemaVersion            int16
	metadata, data, personal pgtype.DriverBytes
}

func (r *row) targets() []any {
	record := &r.record
	return []any{
		&record.Position, (*[16]byte)(&record.ID), &record.OrderID, &record.Version, &r.typeName, &r.schemaVersion,
		&record.OccurredAt, &record.RecordedAt, &r.metadata, &r.data, &r.personal,
	}
}

func (r *row) clone() row {
	own := *r
	own.metadata, own.data, own.personal = bytes.Clone(r.metadata), bytes.Clone(r.data), bytes.Clone(r.personal)
	return own
}

func (c codec) decodeRow(r *row) (eventlog.Record, error) {
	r.record.Metadata = eventlog.Metadata{}
	err := json.Unmarshal(r.metadata, &r.record.Metadata)
	record := r.record
	record.OccurredAt, record.RecordedAt, record.Size = record.OccurredAt.UTC(), record.RecordedAt.UTC(), len(r.data)+len(r.personal)
	if err == nil {
		record.Event, err = c.decode(storedEvent{payload{r.data, r.personal}, r.typeName, r.schemaVersion})
	}
	if err != nil {
		return eventlog.Record{}, fmt.Errorf("event at position %d: %w", record.Position, err)
	}
	return record, nil
}
