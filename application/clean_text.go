package application

import (
	"strings"
	"unicode"
)

const maxOutsideText = 500

// CleanText makes another system's words fit to store and show: valid UTF-8,
// with no control characters, and cut short.
func CleanText(text string) string {
	var clean []rune
	for _, r := range text {
		if len(clean) == maxOutsideText {
			return string(clean) + "…"
		}
		if unicode.IsControl(r) {
			r = ' '
		}
		clean = append(clean, r)
	}
	return strings.TrimSpace(string(clean))
}
