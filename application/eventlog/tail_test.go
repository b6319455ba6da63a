package eventlog_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/internal/memstore"
)

// ordersIn returns the order of each record that a tail gives from the start.
func ordersIn(t *testing.T, tail *eventlog.Tail) (ids []string) {
	t.Helper()
	records, err := tail.Read(t.Context(), 0, 100)
	if err != nil {
		t.Error(err)
	}
	for _, record := range records {
		ids = append(ids, record.OrderID)
	}
	return ids
}

func TestOwnAppendsAreReadWithNoQueryAndNothingBeyondTheKnownHead(t *testing.T) {
	log := newLog()
	tail := eventlog.NewTail(log)
	tail.Appended(log.add(t, "a", credit, delivered))
	log.add(t, "b", credit)
	equal(t, "orders", ordersIn(t, tail), []string{"a", "a"})
	equal(t, "queries", log.reads.Load(), 0)
}

func TestFollowersThatMissTogetherShareOneQuery(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		log, answer, got := newLog(), make(chan error), make(chan []string, 3)
		log.beforeRead = func() error { return <-answer }
		tail := eventlog.NewTail(log)
		log.add(t, "a", credit)
		tail.Advance(1)
		for range cap(got) {
			go func() { got <- ordersIn(t, tail) }()
		}
		synctest.Wait()
		close(answer)
		for range cap(got) {
			equal(t, "orders", <-got, []string{"a"})
		}
		equal(t, "queries", log.reads.Load(), 1)
	})
}

func TestWaitEndsOnlyWithALaterEventOrItsContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tail, done := eventlog.NewTail(newLog()), make(chan error, 1)
		go func() { done <- tail.Wait(t.Context(), 2) }()
		synctest.Wait()
		tail.Advance(2)
		synctest.Wait()
		equal(t, "waits ended", len(done), 0)
		tail.Advance(3)
		check(t, <-done)

		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		equal(t, "timed out", errors.Is(tail.Wait(ctx, 3), context.DeadlineExceeded), true)
	})
}

func TestAnAppendDuringARefreshIsNotTakenForARestore(t *testing.T) {
	log := newLog()
	tail := eventlog.NewTail(log)
	log.afterHead = func() { tail.Appended(log.add(t, "a", credit)) }
	head, err := tail.Refresh(t.Context())
	check(t, err)
	equal(t, "the answer and the known head", []int64{head, tail.Head()}, []int64{0, 1})
}

func TestEventsThatTheDatabaseHasLostAreNotServedFromMemory(t *testing.T) {
	log := newLog()
	tail := eventlog.NewTail(log)
	tail.Appended(log.add(t, "lost", credit, delivered))

	log.Store = new(memstore.Store)
	log.add(t, "restored", credit)
	_, err := tail.Refresh(t.Context())
	check(t, err)
	equal(t, "head", tail.Head(), 1)
	equal(t, "after a restore", ordersIn(t, tail), []string{"restored"})

	log.Store = new(memstore.Store) // As long as the last, so the head does not give it away.
	log.add(t, "standby", credit)
	tail.ServedSince(time.Now())
	equal(t, "after a failover", ordersIn(t, tail), []string{"standby"})
}
