package spool

import (
	"encoding/binary"
	"errors"
	"fmt"
)

const windowBytes = 64 << 10

// A Reader serves one goroutine. Groups that it reads in rising order share their system calls.
type Reader struct {
	spool       *Spool
	window      []byte
	windowStart int64
}

// Reader returns a reader of a sealed spool.
func (s *Spool) Reader() *Reader { return &Reader{spool: s} }

// Group returns the rows of one group in the order that they were added. Groups are numbered by
// their first row.
func (r *Reader) Group(index int) ([]Row, error) {
	rows := make([]Row, 0, r.spool.Rows(index))
	for part := r.spool.runs[r.spool.groups[index].firstRun]; ; part = r.spool.runs[part.next] {
		data, err := r.read(part, len(rows) == 0)
		if err == nil {
			rows, err = decode(rows, data)
		}
		if err != nil {
			return nil, fmt.Errorf("read a temporary file: %w", err)
		}
		if part.next == 0 {
			return rows, nil
		}
	}
}

// read moves the window only for a group's first run, since the others may be anywhere.
func (r *Reader) read(part run, first bool) ([]byte, error) {
	size := part.end - part.start
	if at := part.start - r.windowStart; at >= 0 && at+size <= int64(len(r.window)) {
		return r.window[at : at+size], nil
	}
	ahead := size
	if first {
		ahead = min(max(size, windowBytes), r.spool.size-part.start)
	}
	data := make([]byte, ahead)
	if _, err := r.spool.file.ReadAt(data, part.start); err != nil {
		return nil, err
	}
	if first {
		r.window, r.windowStart = data, part.start
	}
	return data[:size], nil
}

func decode(rows []Row, data []byte) ([]Row, error) {
	text, at := string(data), 0
	number := func() int {
		n, size := binary.Varint(data[at:])
		at += max(size, 0)
		return int(n)
	}
	for at < len(data) {
		row := Row{File: number(), Part: number(), Number: number()}
		row.Cells = make([]string, number())
		for i := range row.Cells {
			size := number()
			if size < 0 || at+size > len(text) {
				return nil, errors.New("it is damaged")
			}
			row.Cells[i], at = text[at:at+size], at+size
		}
		rows = append(rows, row)
	}
	return rows, nil
}
