package table_test

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/orderlog/orderlog/interfaces/csvfile/internal/table"
)

func readAll(text string, encoding table.Encoding) (rows []table.Row, err error) {
	score := func(cells []string) int {
		return len(slices.DeleteFunc(slices.Clone(cells), func(c string) bool { return c != "id" && c != "name" }))
	}
	t, err := table.Open(io.NewSectionReader(strings.NewReader(text), 0, int64(len(text))), table.Options{Encoding: encoding, Score: score})
	for err == nil {
		var row table.Row
		if row, err = t.Next(); err == nil {
			row.Cells = slices.Clone(row.Cells)
			rows = append(rows, row)
		}
	}
	if errors.Is(err, io.EOF) {
		return rows, nil
	}
	return rows, err
}

func TestCellsAndRowNumbers(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		text, name string
		number     int
	}{
		{"id,name\n1,7\" frame\n", `7" frame`, 2},
		{"id,name\n1,\"Big\" mug\n", `"Big" mug`, 2},
		{"id,name\n1, \"a, \"\"b\"\"\" \n", `a, "b"`, 2},
		{"id,name\r\n1,\"a\r\nb\"\r\n", "a\r\nb", 2},
		{"Orders, all, by day\r\rid;name\r;\r1;a,b", "a,b", 5},
		{"id,name\n\ufeffid,name\n1,a,\n\x1a", "a", 3},
	} {
		rows, err := readAll(c.text, table.Encoding{})
		if err != nil || len(rows) != 1 || rows[0].Cells[1] != c.name || rows[0].Number != c.number || rows[0].Flaw != "" {
			t.Errorf("%q = %+v, %v; want %q in row %d", c.text, rows, err, c.name, c.number)
		}
	}
}

func TestBrokenFilesSayWhatIsWrong(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"":                                   "empty",
		"PK\x03\x04":                         "workbook",
		"id,name\n1,\"a\n2,b\n":              "row 2: a cell opens a quote",
		"id,name\n1,\"a\n2,\"b\"\n":          "row 2: a cell opens a quote",
		"id,name\n1,Köln\n2,K\xf6ln\n":       "line 3 is not UTF-8",
		"\ufeffid,name\n1,K\xf6ln\n":         "row 2: the text is not valid utf-8",
		"id,name\n1,\xc4\xc5\n":              "--encoding", // 컵, or ÄÅ.
		"id,name\n1,\"" + manyLines + "\"\n": "longer than 1 MiB",
	} {
		if _, err := readAll(text, table.Encoding{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: error = %v, want %q", text, err, want)
		}
	}
}

var manyLines = strings.Repeat("2,plain\n", 150_000)

func TestEncodingIsToldFromTheLastRowToo(t *testing.T) {
	t.Parallel()
	rows, err := readAll("id,name\n"+manyLines+"3,K\xf6ln\n", table.Encoding{})
	if err != nil || rows[len(rows)-1].Cells[1] != "Köln" {
		t.Fatalf("error = %v, or the last row is not Köln", err)
	}
}

func TestOnlyWesternAndKoreanAreGuessed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		codec      encoding.Encoding
		text, flag string
	}{
		{charmap.Windows1252, "Größe “été” – 12 € à côté d’ÉTÉ", ""},
		{korean.EUCKR, "머그컵 대형 세트 ★ 똠양꿍 그릇", ""},
		{charmap.Windows1251, "Большая кружка", "windows-1251"},
		{charmap.Windows1250, "Duży żółty kubek", "windows-1250"},
		{charmap.Macintosh, "Wollmütze Käufer", "macroman"},
		{japanese.ShiftJIS, "マグカップ 大", "cp932"},
		{simplifiedchinese.GBK, "陶瓷马克杯 中号", "gbk"},
		{simplifiedchinese.GBK, "蓝玻璃花瓶 咖啡杯", "gbk"},
	} {
		saved, _ := c.codec.NewEncoder().String("id,name\n1," + c.text + "\n")
		if rows, err := readAll(saved, table.Encoding{}); c.flag != "" && (err == nil || !strings.Contains(err.Error(), "--encoding")) {
			t.Errorf("%s = %v, %v; want an error that names --encoding", c.flag, rows, err)
		}
		stated, _ := table.ParseEncoding(c.flag)
		if rows, err := readAll(saved, stated); err != nil || rows[0].Cells[1] != c.text {
			t.Errorf("%q = %v, %v", c.text, rows, err)
		}
	}
}

func TestShiftedOrCutRowsAreFlawed(t *testing.T) {
	t.Parallel()
	for _, last := range []string{"2,12,50,a\n", "2,12,50,\n", "2,12"} {
		rows, err := readAll("id,name,note\n1,a,b\n"+last, table.Encoding{})
		if err != nil || rows[0].Flaw != "" || rows[1].Flaw == "" {
			t.Errorf("%q = %+v, %v; want a flaw in the second row only", last, rows, err)
		}
	}
}

func FuzzAnyBytesGiveWholeRowsOrAnError(f *testing.F) {
	for _, text := range []string{"id,name\n1,\"a\"\"b\"\r", "sep=;\nid;name\n1", "\xff\xfei\x00d\x00", "id\tname\n\xb8\xd3\xb1\xd7\t\""} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rows, _ := readAll(text, table.Encoding{})
		for i, row := range rows {
			if !utf8.ValidString(strings.Join(row.Cells, ",")) || i > 0 && row.Number <= rows[i-1].Number {
				t.Errorf("row %+v is not text, or is out of order", row)
			}
		}
	})
}

func FuzzReadsWhatTheStandardLibraryWrites(f *testing.F) {
	f.Add("a,b", `"`)
	f.Add(" a\r\n", "머그컵;")
	f.Fuzz(func(t *testing.T, a, b string) {
		if !utf8.ValidString(a) || !utf8.ValidString(b) || strings.Contains(a+b, "id") {
			t.Skip()
		}
		var text strings.Builder
		want := []string{"1", a, b}
		if err := csv.NewWriter(&text).WriteAll([][]string{{"id", "name", "note"}, want}); err != nil {
			t.Fatal(err)
		}
		rows, err := readAll("\ufeff"+text.String(), table.Encoding{})
		if err != nil || len(rows) != 1 || !slices.Equal(rows[0].Cells, want) {
			t.Errorf("%q = %+v, %v", text.String(), rows, err)
		}
	})
}
