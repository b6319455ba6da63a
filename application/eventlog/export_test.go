package eventlog_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/internal/memstore"
)

func TestAnExportEndsAtTheHeadThatItStartedWith(t *testing.T) {
	for _, personal := range []bool{false, true} {
		log := newLog()
		log.add(t, "a", slices.Repeat([]order.Event{credit}, 700)...)
		log.afterHead = func() { log.add(t, "late", credit) }
		var out strings.Builder
		check(t, eventlog.Export{After: 100, Personal: personal}.Write(t.Context(), &out, log))

		lines := slices.Collect(strings.Lines(out.String()))
		equal(t, "lines", len(lines), 600)
		for i, line := range lines {
			if !strings.HasPrefix(line, fmt.Sprintf(`{"position":%d,`, 101+i)) || strings.Contains(line, "private") != personal {
				t.Fatalf("with personal = %v, line %d is %s", personal, i+1, line)
			}
		}
	}
}

func TestAnExportFailsIfTheLogShrinksUnderIt(t *testing.T) {
	log := newLog()
	log.add(t, "a", credit)
	log.afterHead = func() { log.Store = new(memstore.Store) }
	var out strings.Builder
	err := eventlog.Export{}.Write(t.Context(), &out, log)
	equal(t, "unavailable", errors.Is(err, eventlog.ErrUnavailable), true)
	equal(t, "output", out.String(), "")
}
