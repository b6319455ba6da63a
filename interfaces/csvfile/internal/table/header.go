package table

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// The header is looked for in this much of the file.
const (
	headBytes = 256 << 10
	headRows  = 50
)

// sepLine is how a file tells Excel its delimiter.
var sepLine = regexp.MustCompile(`^"?(?i:sep)=([,;|\t])"?[\r\n]`)

var delimiterNames = map[byte]string{',': "comma", ';': "semicolon", '\t': "tab", '|': "pipe"}

// ParseDelimiter takes a delimiter or its name. No name gives zero, which means unknown.
func ParseDelimiter(name string) (byte, error) {
	for delimiter, known := range delimiterNames {
		if strings.EqualFold(name, known) || name == string(delimiter) {
			return delimiter, nil
		}
	}
	if name == "" {
		return 0, nil
	}
	return 0, fmt.Errorf("%q is not a delimiter; use comma, semicolon, tab or pipe", name)
}

// DelimiterName is the inverse of ParseDelimiter.
func DelimiterName(delimiter byte) string { return delimiterNames[delimiter] }

// findHeader tries each delimiter on the first rows, and picks the first row with the most known
// names. Where it knows none it picks the widest row, so that the caller can list the columns.
func findHeader(head []byte, options Options) (delimiter byte, row int) {
	candidates := []byte{',', ';', '\t', '|'}
	if options.Delimiter != 0 {
		candidates = []byte{options.Delimiter}
	} else if stated := sepLine.FindSubmatch(head); stated != nil {
		candidates = stated[1]
	}
	best := 0
	for _, candidate := range candidates {
		rows := newScanner(bytes.NewReader(head), candidate)
		for rows.row < headRows {
			cells, err := rows.next()
			if err != nil {
				break
			}
			if rank := rankAsHeader(cells, options.Score); rank > best {
				best, delimiter, row = rank, candidate, rows.row
			}
		}
	}
	return delimiter, row
}

func rankAsHeader(cells []string, score func([]string) int) int {
	// One known name is no sign: a title may read "Date", and a product "Item".
	if known := score(cells); known > 1 {
		return maxRowBytes + known
	}
	filled := 0
	for _, cell := range cells {
		if trim(cell) != "" {
			filled++
		}
	}
	return filled
}
