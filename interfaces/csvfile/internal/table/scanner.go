package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// maxRowBytes bounds the memory that a quote which is never closed can take.
const maxRowBytes = 1 << 20

var (
	errOpenQuote  = errors.New(`a cell opens a quote (") that is not closed where the cell ends`)
	errRowTooLong = errors.New("the row is longer than 1 MiB; a quote may be left open")
)

// scanner splits text into rows. encoding/csv does not serve here: it knows no CR line ends,
// rewrites CRLF inside cells, hides empty rows from the count, and either refuses 7" FRAME or
// lets one stray quote swallow the rows after it.
type scanner struct {
	in        *bufio.Reader
	delimiter byte
	text      []byte
	ends      []int
	cells     []string
	row       int
	// unended is set when the text stopped without a line end.
	unended bool
}

func newScanner(r io.Reader, delimiter byte) *scanner {
	return &scanner{in: bufio.NewReaderSize(r, 64<<10), delimiter: delimiter}
}

// next returns the cells of the next row, in a slice that the following call reuses.
func (s *scanner) next() ([]string, error) {
	if _, err := s.in.Peek(1); err != nil {
		return nil, err
	}
	s.row++
	s.text, s.ends, s.cells = s.text[:0], s.ends[:0], s.cells[:0]
	for more := true; more; {
		var err error
		if more, err = s.cell(); err != nil {
			return nil, err
		}
		s.ends = append(s.ends, len(s.text))
	}
	text, start := string(s.text), 0
	for _, end := range s.ends {
		s.cells = append(s.cells, text[start:end])
		start = end
	}
	return s.cells, nil
}

// cell appends one cell to the text, and tells whether the row has more.
func (s *scanner) cell() (more bool, err error) {
	start := len(s.text)
	for opening := true; ; {
		b, err := s.read()
		switch {
		case errors.Is(err, io.EOF):
			s.unended = true
			return false, nil
		case err != nil:
			return false, err
		case b == s.delimiter:
			return true, nil
		case b == '\n':
			return false, nil
		case b == '\r':
			s.skip('\n')
			return false, nil
		case b == '"' && opening:
			s.text, opening = s.text[:start], false
			if err := s.quoted(); err != nil {
				return false, err
			}
		default:
			s.text, opening = append(s.text, b), opening && b == ' '
		}
	}
}

func (s *scanner) quoted() error {
	start := len(s.text)
	for {
		b, err := s.read()
		switch {
		case errors.Is(err, io.EOF):
			return errOpenQuote
		case err != nil:
			return err
		case b == '"' && !s.skip('"'):
			return s.closeQuote(start)
		}
		s.text = append(s.text, b)
	}
}

// closeQuote keeps the quotes of a cell such as `"Big" mug`, where they are part of the text.
func (s *scanner) closeQuote(start int) error {
	spaces := 0
	for s.skip(' ') {
		spaces++
	}
	if ahead, _ := s.in.Peek(1); len(ahead) == 0 || s.endsCell(rune(ahead[0])) {
		return nil
	}
	inside := s.text[start:]
	if bytes.ContainsFunc(inside, s.endsCell) {
		return errOpenQuote
	}
	literal := `"` + string(inside) + `"`
	s.text = append(append(s.text[:start], literal...), bytes.Repeat([]byte{' '}, spaces)...)
	return nil
}

func (s *scanner) endsCell(r rune) bool { return r == rune(s.delimiter) || r == '\n' || r == '\r' }

func (s *scanner) read() (byte, error) {
	if len(s.text)+len(s.ends) > maxRowBytes {
		return 0, errRowTooLong
	}
	return s.in.ReadByte()
}

func (s *scanner) skip(b byte) bool {
	if ahead, _ := s.in.Peek(1); len(ahead) == 0 || ahead[0] != b {
		return false
	}
	_, _ = s.in.Discard(1) // Cannot fail after Peek.
	return true
}
