package easypost

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/orderlog/orderlog/internal/tracking"
)

// lenient lets a carrier's badly encoded message through.
var lenient = jsontext.AllowInvalidUTF8(true)

var trackerID = regexp.MustCompile(`^[\w-]{1,200}$`)

// stages leaves out the statuses that say nothing of a delivery.
var stages = map[string]tracking.Stage{
	"out_for_delivery":     tracking.Delivering,
	"available_for_pickup": tracking.Delivering,
	"delivered":            tracking.Delivered,
	"failure":              tracking.Failed,
	"return_to_sender":     tracking.Returning,
}

// readTracker takes no signer's name and no place from an answer.
func readTracker(answer []byte) (tracking.Tracker, error) {
	var t struct {
		ID        string `json:"id"`
		Status    string `json:"status"`
		PublicURL string `json:"public_url"`
		UpdatedAt string `json:"updated_at"`
		Details   []struct {
			Status   string `json:"status"`
			Datetime string `json:"datetime"`
		} `json:"tracking_details"`
	}
	if json.Unmarshal(answer, &t, lenient) != nil || !trackerID.MatchString(t.ID) {
		return tracking.Tracker{}, errors.New("EasyPost's answer holds no tracker") // The decoder's error may quote it.
	}
	updated := cmp.Or(readTime(t.UpdatedAt), time.Now())
	var scans []tracking.Scan
	at := updated
	for _, detail := range t.Details {
		// A scan with no date takes that of the one before, or an earlier parcel's would pass for new.
		at = cmp.Or(readTime(detail.Datetime), at)
		scans = append(scans, tracking.Scan{Stage: stages[detail.Status], At: at})
	}
	slices.SortStableFunc(scans, func(a, b tracking.Scan) int { return a.At.Compare(b.At) })

	// The tracker's status is as old as its last scan of that kind, or else of any kind.
	current := tracking.Scan{Stage: stages[t.Status], At: updated}
	if len(scans) > 0 {
		current.At = scans[len(scans)-1].At
	}
	for _, scan := range scans {
		if scan.Stage == current.Stage {
			current.At = scan.At
		}
	}
	return tracking.Tracker{ID: t.ID, Link: t.PublicURL, Scans: append(scans, current)}, nil
}

// readTime returns the zero time for what is no date.
func readTime(text string) time.Time {
	at, _ := time.Parse(time.RFC3339, text)
	return at
}
