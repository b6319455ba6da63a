// Package table reads the rows of a CSV file as people save it: in any usual encoding, with any
// usual delimiter and line end, and with titles above the header and empty rows below it.
package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

// Options holds what the caller knows about a file. What it leaves out is detected.
type Options struct {
	Encoding  Encoding
	Delimiter byte
	// Score tells how many of a row's cells are known column names. It finds the header.
	Score func(cells []string) int
}

// Row is one row below the header.
type Row struct {
	// Number counts as a spreadsheet does: from 1, with titles and empty rows.
	Number int
	// Part counts the repeated headers above the row, each of which begins a joined file.
	Part int
	// Cells has at least the header's length. The next row reuses the slice.
	Cells []string
	// Flaw says why the cells cannot be trusted, if they cannot.
	Flaw string
}

// Error is a fault in the file's structure, past which nothing can be read.
type Error struct {
	Row int
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("row %d: %v", e.Row, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Table streams the rows of one file.
type Table struct {
	Encoding  Encoding
	Delimiter byte
	Header    []string
	HeaderRow int

	source     *io.SectionReader
	rows       *scanner
	firstWidth int
	part       int
}

// Open detects the file's form and reads up to its header.
func Open(file *io.SectionReader, options Options) (*Table, error) {
	encoding, markBytes, err := detectEncoding(file, options.Encoding)
	if err != nil {
		return nil, err
	}
	t := &Table{Encoding: encoding, source: io.NewSectionReader(file, markBytes, file.Size()-markBytes)}
	head, err := io.ReadAll(io.LimitReader(t.decode(whole(t.source)), headBytes))
	if err != nil {
		return nil, err
	}
	if t.Delimiter, t.HeaderRow = findHeader(head, options); t.HeaderRow == 0 {
		return nil, errors.New("the file is empty, or has no header row")
	}
	t.rows = newScanner(t.decode(t.source), t.Delimiter)
	for t.rows.row < t.HeaderRow {
		if t.Header, err = t.scan(); err != nil {
			return nil, err
		}
	}
	t.Header = slices.Clone(t.Header)
	return t, nil
}

func (t *Table) decode(r io.Reader) io.Reader { return t.Encoding.codec.NewDecoder().Reader(r) }

// BytesRead tells how far into the file the table has read.
func (t *Table) BytesRead() int64 {
	offset, _ := t.source.Seek(0, io.SeekCurrent) // Asking for the position cannot fail.
	return offset
}

// Next returns the next row that holds anything, or io.EOF.
func (t *Table) Next() (Row, error) {
	for {
		cells, err := t.scan()
		if err != nil {
			return Row{}, err
		}
		if blank(cells) {
			continue
		}
		if t.repeatsHeader(cells) {
			t.part++
			continue
		}
		flaw := t.widthFlaw(cells)
		for len(cells) < len(t.Header) {
			cells = append(cells, "")
		}
		return Row{Number: t.rows.row, Part: t.part, Cells: cells, Flaw: flaw}, nil
	}
}

func (t *Table) scan() ([]string, error) {
	cells, err := t.rows.next()
	switch {
	case errors.Is(err, io.EOF):
		return nil, io.EOF
	case err != nil:
		return nil, &Error{t.rows.row, err}
	case slices.ContainsFunc(cells, t.undecodable):
		return nil, &Error{t.rows.row, fmt.Errorf("the text is not valid %s; name the file's encoding with --encoding", t.Encoding)}
	}
	return cells, nil
}

// undecodable knows that a decoder writes U+FFFD for bytes that it cannot read, and that only
// Unicode can hold that character itself.
func (t *Table) undecodable(cell string) bool {
	if strings.HasPrefix(t.Encoding.name, "utf") {
		return !utf8.ValidString(cell)
	}
	return strings.ContainsRune(cell, utf8.RuneError)
}

// repeatsHeader is true where files were joined end to end.
func (t *Table) repeatsHeader(cells []string) bool {
	return slices.EqualFunc(cells, t.Header, func(a, b string) bool { return trim(a) == trim(b) })
}

// widthFlaw catches shifted cells. Programs do leave out empty cells at the end of a row, or add
// one to every row, so neither of those is a flaw.
func (t *Table) widthFlaw(cells []string) string {
	if t.firstWidth == 0 {
		t.firstWidth = len(cells)
	}
	width := len(t.Header)
	switch {
	case len(cells) > width && (len(cells) != t.firstWidth || !blank(cells[width:])):
		return fmt.Sprintf("the row has %d cells but the header has %d; put quotes around a value that holds %q", len(cells), width, t.Delimiter)
	case len(cells) < min(width, t.firstWidth) && t.rows.unended:
		return fmt.Sprintf("the file ends after %d of this row's %d cells; it may have been cut short", len(cells), width)
	}
	return ""
}

func blank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return trim(cell) != "" })
}

// trim also drops a joined file's byte-order mark, and the end-of-file character of DOS.
func trim(cell string) string {
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(cell, "\ufeff"), "\x1a"))
}
