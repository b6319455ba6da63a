package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding is a way of storing text as bytes. The zero value means unknown.
type Encoding struct {
	name  string
	codec encoding.Encoding
}

func (e Encoding) String() string { return e.name }

var (
	utf8Text    = Encoding{"utf-8", encoding.Nop}
	utf16LE     = Encoding{"utf-16le", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}
	utf16BE     = Encoding{"utf-16be", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}
	windows1252 = mustEncoding("windows-1252")
	cp949       = mustEncoding("cp949")
)

// UTF-32LE comes before UTF-16LE because its mark starts with the same bytes.
var byteOrderMarks = []struct {
	mark     string
	encoding Encoding
}{
	{"\xff\xfe\x00\x00", Encoding{"utf-32le", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}},
	{"\xef\xbb\xbf", utf8Text},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
}

// Names that Windows and Python use, but the WHATWG index does not.
var encodingAliases = map[string]string{
	"cp949": "euc-kr", "ms949": "euc-kr", "uhc": "euc-kr", "cp932": "shift_jis", "cp936": "gbk", "cp950": "big5",
	"utf16": "utf-16", "utf-8-sig": "utf-8", "latin-1": "latin1", "macroman": "macintosh",
}

// ParseEncoding finds an encoding by any of its usual names. No name gives the unknown encoding.
func ParseEncoding(name string) (Encoding, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	if name == "" {
		return Encoding{}, nil
	}
	label := name
	if alias, ok := encodingAliases[name]; ok {
		label = alias
	}
	codec, err := htmlindex.Get(label)
	switch {
	case err != nil || codec == encoding.Replacement:
		return Encoding{}, fmt.Errorf("%q is not a known encoding; try utf-8, utf-16le, windows-1252, cp949 or shift_jis", name)
	case codec == unicode.UTF8:
		return utf8Text, nil
	}
	return Encoding{name, codec}, nil
}

func mustEncoding(name string) Encoding {
	e, err := ParseEncoding(name)
	if err != nil {
		panic(err)
	}
	return e
}

// detectEncoding returns the file's encoding and the length of its byte-order mark. A mark
// outranks the stated encoding, so that one command can import marked and unmarked files.
func detectEncoding(file *io.SectionReader, stated Encoding) (Encoding, int64, error) {
	head, err := bufio.NewReader(whole(file)).Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return Encoding{}, 0, err
	}
	if kind := binaryKind(head); kind != "" {
		return Encoding{}, 0, errors.New(kind)
	}
	for _, m := range byteOrderMarks {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.encoding, int64(len(m.mark)), nil
		}
	}
	if stated.codec != nil {
		return stated, 0, nil
	}
	if e, ok := unmarkedUTF16(head); ok {
		return e, 0, nil
	}
	e, err := guessEncoding(whole(file))
	return e, 0, err
}

func whole(file *io.SectionReader) io.Reader { return io.NewSectionReader(file, 0, file.Size()) }

func binaryKind(head []byte) string {
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return "this is a workbook or a ZIP archive, not CSV; unpack it, or save the sheet as \"CSV UTF-8\""
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return "this is a gzip archive, not CSV; unpack it first"
	}
	return ""
}

// unmarkedUTF16 relies on delimiters and digits being ASCII, whose other byte is zero.
func unmarkedUTF16(head []byte) (Encoding, bool) {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(head) / 8; {
	case zeros[1] > enough && zeros[1] > 4*zeros[0]:
		return utf16LE, true
	case zeros[0] > enough && zeros[0] > 4*zeros[1]:
		return utf16BE, true
	}
	return Encoding{}, false
}
