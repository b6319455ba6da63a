package eventlog_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

// rewind takes the log back to a position, and tells no tail.
func (l *spyLog) rewind(t *testing.T, position int) {
	t.Helper()
	kept, err := l.Store.Read(t.Context(), 0, position)
	check(t, err)
	l.Store = new(memstore.Store)
	for _, record := range kept {
		check(t, l.Append(t.Context(), eventlog.Append{OrderID: record.OrderID, Version: record.Version - 1, Records: []eventlog.Record{record}}))
	}
}

func wantDiverged(t *testing.T, feed eventlog.Feed, q eventlog.FeedQuery) {
	t.Helper()
	page, err := feed.Read(t.Context(), q)
	if refusal, refused := errors.AsType[*order.Refusal](err); !refused || refusal.Code != eventlog.CodeCursorDiverged {
		t.Fatalf("got %+v and %v, and want cursor_diverged", page, err)
	}
}

func TestACursorOfTheOldLogIsRefusedHoweverThePageIsRead(t *testing.T) {
	for name, c := range map[string]struct {
		q     eventlog.FeedQuery
		grown int
	}{
		"from the tail":      {eventlog.FeedQuery{}, 5},
		"filtered":           {eventlog.FeedQuery{Types: []string{credit.Type()}}, 5},
		"with personal data": {eventlog.FeedQuery{Personal: true}, 2},
		"of one order":       {eventlog.FeedQuery{OrderID: "a"}, 600},
	} {
		t.Run(name, func(t *testing.T) {
			feed, log := newFeed()
			old := log.add(t, "a", credit, delivered, delivered)
			feed.Tail.Appended(old)
			q := c.q
			q.Limit = 10
			page := readPage(t, feed, q)
			equal(t, "next_after_id", page.NextAfterID, old[2].ID.String())
			q.After, q.AfterID = page.NextAfter, page.NextAfterID
			equal(t, "next_after_id of an empty page", readPage(t, feed, q).NextAfterID, q.AfterID)

			log.rewind(t, 1)
			log.add(t, "b", slices.Repeat([]order.Event{credit}, c.grown)...)
			wantDiverged(t, feed, q)

			q.After, q.AfterID = 1, old[0].ID.String()
			for _, event := range readPage(t, feed, q).Data {
				equal(t, "the order of an event after the restored head", event.OrderID, "b")
			}
		})
	}
}

func TestACursorOfTheNewLogPassesOnANodeThatRemembersTheOld(t *testing.T) {
	feed, log := newFeed()
	feed.Tail.Appended(log.add(t, "a", credit, delivered, delivered))
	log.rewind(t, 1)
	fresh := log.add(t, "b", credit, credit)
	page := readPage(t, feed, eventlog.FeedQuery{After: 2, AfterID: fresh[0].ID.String(), Limit: 10})
	wantPage(t, page, 3, 3)
	equal(t, "ids", []string{page.Data[0].ID.String(), page.NextAfterID}, []string{fresh[1].ID.String(), fresh[1].ID.String()})
}

func TestAReaderWithNoIDIsGivenOne(t *testing.T) {
	feed, log := newFeed()
	equal(t, "on an empty log", readPage(t, feed, eventlog.FeedQuery{Limit: 1}).NextAfterID, "")
	last := log.add(t, "a", credit, delivered)[1]
	equal(t, "at the head", readPage(t, feed, eventlog.FeedQuery{After: 2, Limit: 1}).NextAfterID, last.ID.String())
}
