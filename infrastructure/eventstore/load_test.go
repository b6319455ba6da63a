package eventstore

import (
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
)

// readers are the two ways to an order's history that use what the process remembers.
var readers = map[string]func(t *testing.T, store *Store, orderID string) eventlog.History{
	"Load": func(t *testing.T, store *Store, orderID string) eventlog.History {
		history, err := store.Load(t.Context(), orderID)
		check(t, err)
		return history
	},
	"Histories": func(t *testing.T, store *Store, orderID string) (history eventlog.History) {
		check(t, store.Histories(t.Context(), []string{orderID}, math.MaxInt64, func(h eventlog.History) error {
			history = h
			return nil
		}))
		return history
	},
}

func note(text string) order.Event { return order.NoteAdded{Text: text} }

func textsOf(history eventlog.History) string {
	texts := make([]string, len(history))
	for i, record := range history {
		added, _ := record.Event.(order.NoteAdded)
		texts[i] = added.Text
	}
	return strings.Join(texts, ",")
}

func dropEvent(t *testing.T, store *Store, orderID string, version int) {
	_, err := store.db.Queries.Exec(t.Context(), fmt.Sprintf(
		"SET LOCAL session_replication_role = replica; DELETE FROM orderlog.events WHERE version = %d AND order_id = '%s'", version, orderID))
	check(t, err)
}

func TestWhatAProcessRemembersNeverHidesWhatTheLogHolds(t *testing.T) {
	url := pgtest.NewDatabase(t)
	here, there := open(t, url), open(t, url)
	erase := func(store *Store) func(*testing.T, string) {
		return func(t *testing.T, id string) {
			check(t, store.Append(t.Context(), appendOf(id, 2, order.PersonalDataErased{})))
		}
	}
	goBack := func(t *testing.T, id string) { dropEvent(t, there, id, 2) }
	for name, c := range map[string]struct {
		change func(t *testing.T, id string)
		want   string
	}{
		"no change":                {func(*testing.T, string) {}, "a,b"},
		"an erasure here":          {erase(here), ",,"},
		"an erasure on other node": {erase(there), ",,"},
		"another node's event": {func(t *testing.T, id string) {
			check(t, there.Append(t.Context(), appendOf(id, 2, note("c"))))
		}, "a,b,c"},
		"an event here after an erasure there": {func(t *testing.T, id string) {
			erase(there)(t, id)
			check(t, here.Append(t.Context(), appendOf(id, 3, anEvent)))
		}, ",,,"},
		"a restore": {goBack, "a"},
		"another event at the same version after a restore": {func(t *testing.T, id string) {
			goBack(t, id)
			check(t, there.Append(t.Context(), appendOf(id, 1, note("x"))))
		}, "a,x"},
		"an event here, decided before a failover and an erasure there": {func(t *testing.T, id string) {
			goBack(t, id)
			check(t, there.Append(t.Context(), appendOf(id, 1, order.PersonalDataErased{})))
			check(t, here.Append(t.Context(), appendOf(id, 2, anEvent)))
		}, ",,"},
		"an event that was sent again after a failover": {func(t *testing.T, id string) {
			resent := appendOf(id, 2, note("c"))
			check(t, there.Append(t.Context(), resent))
			readers["Load"](t, here, id)
			dropEvent(t, there, id, 3)
			check(t, there.Append(t.Context(), appendOf(id+"-other", 0, anEvent)))
			check(t, there.Append(t.Context(), resent))
		}, "a,b,c"},
		"a caller's change to its copy": {func(t *testing.T, id string) {
			for _, read := range readers {
				read(t, here, id)[0].Event = note("changed")
			}
		}, "a,b"},
	} {
		for way, read := range readers {
			t.Run(name+"/"+way, func(t *testing.T) {
				id := strings.ReplaceAll(t.Name(), "'", "")
				check(t, here.Append(t.Context(), appendOf(id, 0, note("a"), note("b"))))
				if textsOf(here.recent.get(id).history) != "a,b" {
					t.Fatal("the order is not remembered")
				}
				c.change(t, id)
				for range 2 {
					history := read(t, here, id)
					if got := textsOf(history); got != c.want {
						t.Errorf("the notes are %q, want %q", got, c.want)
					}
					there.recent.forget(id)
					if diff := cmp.Diff(read(t, there, id), history); diff != "" {
						t.Error(diff)
					}
				}
			})
		}
	}
}

func TestHistoriesComeInOrderAndEndAtThePositionWhetherRememberedOrNot(t *testing.T) {
	url := pgtest.NewDatabase(t)
	here, there := open(t, url), open(t, url)
	for version := range 2 {
		for i, store := range []*Store{here, there, here, there, here} {
			check(t, store.Append(t.Context(), appendOf(fmt.Sprint(i), version, note(fmt.Sprint(i)))))
		}
	}
	check(t, here.Append(t.Context(), appendOf("later", 0, anEvent)))
	var got []string
	check(t, here.Histories(t.Context(), []string{"later", "4", "3", "2", "0", "1", "0", "unknown"}, 7, func(h eventlog.History) error {
		got = append(got, textsOf(h))
		return nil
	}))
	if diff := cmp.Diff([]string{"0,0", "1,1", "2", "3", "4"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestALoadDoesNotHideAMissingVersionFromHistories(t *testing.T) {
	store := open(t, pgtest.NewDatabase(t))
	check(t, store.Append(t.Context(), appendOf("a", 0, anEvent, anEvent, anEvent)))
	dropEvent(t, store, "a", 2)
	store.recent.forget("a")
	_, _ = store.Load(t.Context(), "a")
	err := store.Histories(t.Context(), []string{"a"}, math.MaxInt64, func(eventlog.History) error { return nil })
	if err == nil || !strings.Contains(err.Error(), "lacks version 2") {
		t.Errorf("the error is %v", err)
	}
}

func TestLoadsThatShareAQueryDoNotShareTheirFaults(t *testing.T) {
	url := pgtest.NewDatabase(t)
	here, there := open(t, url), open(t, url)
	for _, id := range []string{"a", "b", "damaged"} {
		check(t, there.Append(t.Context(), appendOf(id, 0, note(id))))
	}
	_, err := there.db.Queries.Exec(t.Context(),
		"SET LOCAL session_replication_role = replica; UPDATE orderlog.events SET type = 'Unknown' WHERE order_id = 'damaged'")
	check(t, err)

	var loads sync.WaitGroup
	for range 50 {
		for id, want := range map[string]string{"a": "a", "b": "b", "damaged": "", "unknown": "", "\x00": "", "\xff": ""} {
			loads.Go(func() {
				if history, err := here.Load(t.Context(), id); textsOf(history) != want || (err != nil) != (id == "damaged") {
					t.Errorf("order %q has the notes %q, and the error %v", id, textsOf(history), err)
				}
			})
		}
	}
	loads.Wait()
}

func TestRecentHistoriesStayWithinTheirBound(t *testing.T) {
	r := newRecent()
	sized := func(id string, bytes int) eventlog.Append {
		a := appendOf(id, 0, anEvent)
		a.Records[0].Size = bytes - recordBytes
		return a
	}
	for i := range 5 {
		r.appended(sized(fmt.Sprint(i), maxRecentBytes/3))
	}
	r.appended(sized("too large", maxRecentBytes+1))
	if diff := cmp.Diff([]string{"2", "3", "4"}, r.byOrder.Keys()); diff != "" {
		t.Error(diff)
	}
}
