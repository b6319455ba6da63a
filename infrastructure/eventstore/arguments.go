package eventstore

import (
	"time"

	"github.com/jackc/pgx/v5/pgtype"
)

// arguments lays a batch out as the arrays that orderlog.append takes.
func arguments(batch []*pendingAppend) []any {
	var (
		orderIDs, types               pgtype.FlatArray[string]
		expectedVersions, newVersions pgtype.FlatArray[int32]
		appendNumbers, versions       pgtype.FlatArray[int32]
		keys, ids                     pgtype.FlatArray[pgtype.UUID]
		schemaVersions                pgtype.FlatArray[int16]
		occurredAts                   pgtype.FlatArray[time.Time]
		fingerprints                  pgtype.FlatArray[[]byte]
		metadatas, datas, personals   pgtype.FlatArray[[]byte]
	)
	for i, a := range batch {
		orderIDs = append(orderIDs, a.OrderID)
		expectedVersions = append(expectedVersions, int32(a.Version))
		newVersions = append(newVersions, int32(a.Version+len(a.Records)))
		keys = append(keys, pgtype.UUID{Bytes: a.Key.ID, Valid: !a.Key.IsZero()})
		fingerprints = append(fingerprints, a.Key.Fingerprint[:])
		for j, event := range a.events {
			record := &a.Records[j]
			appendNumbers = append(appendNumbers, int32(i+1))
			ids = append(ids, pgtype.UUID{Bytes: record.ID, Valid: true})
			versions = append(versions, int32(record.Version))
			types = append(types, event.typeName)
			schemaVersions = append(schemaVersions, event.schemaVersion)
			occurredAts = append(occurredAts, record.OccurredAt)
			metadatas = append(metadatas, a.metadatas[j])
			datas = append(datas, event.data)
			personals = append(personals, event.personal)
		}
	}
	return []any{
		orderIDs, expectedVersions, newVersions, keys, fingerprints,
		appendNumbers, ids, versions, types, schemaVersions, occurredAts, metadatas, datas, personals,
	}
}
