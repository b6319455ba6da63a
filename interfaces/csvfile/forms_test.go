package csvfile_test

import (
	"encoding/json"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/csvfile"
)

// The fixtures have | for a delimiter, so that a form can change it without touching the values.
const (
	western = `id|placed_at|sku|name|quantity|unit_price|currency|receiver_name|line1|postal_code|country|message
1|2024-03-25 14:05:00|CUP|Café crème|2|4.50|EUR|Test Käufer|Teststraße 1|01067|DE|"Ring
twice"
1|2024-03-25 14:05:00|OVEN|"Oven, 24"""|1|1234.50|EUR|||||
2|2024-04-03 09:00:00|TEA|Thé|1000|0.25|EUR|||||
`
	hangul = `id|placed_at|sku|name|quantity|unit_price|currency|receiver_name|line1|country
1|2024-03-25 14:05:00|CUP|머그컵|2|15000|KRW|테스트 고객|시험로 1|KR
`
)

type form func(string) string

func replacing(pairs ...string) form { return strings.NewReplacer(pairs...).Replace }

func savedAs(codec encoding.Encoding) form {
	return func(text string) string {
		saved, _ := codec.NewEncoder().String(strings.ReplaceAll(text, "|", ","))
		return saved
	}
}

func above(lines string) form {
	return func(text string) string { return lines + text }
}

func inHeader(change form) form {
	return func(text string) string {
		header, rows, _ := strings.Cut(text, "\n")
		return change(header) + "\n" + rows
	}
}

func TestEachFormGivesTheSameOrdersAsACleanFile(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		clean string
		form  form
	}{
		"UTF-8 with a mark":     {western, above("\ufeff")},
		"UTF-16LE":              {hangul, savedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
		"UTF-16BE":              {western, savedAs(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))},
		"UTF-16 with no mark":   {western, savedAs(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM))},
		"Windows-1252":          {western, savedAs(charmap.Windows1252)},
		"CP949":                 {hangul, savedAs(korean.EUCKR)},
		"semicolons":            {western, replacing("|", ";")},
		"tabs":                  {western, replacing("|", "\t")},
		"a sep line":            {western, func(s string) string { return "sep=;\n" + replacing("|", ";")(s) }},
		"spaces after commas":   {western, replacing("|", ", ")},
		"a trailing delimiter":  {hangul, replacing("\n", ",\n")},
		"CRLF":                  {western, replacing("\n", "\r\n")},
		"CR":                    {western, replacing("\n", "\r")},
		"no last line end":      {western, strings.TrimSpace},
		"a title":               {western, above("Orders; all, by date\nDate,2024-05-01\n\n")},
		"empty rows":            {western, replacing("\n2|", "\n\n,,,\n  \n2|")},
		"header case":           {western, inHeader(strings.ToUpper)},
		"header spaces":         {western, inHeader(replacing("|", " | ", "_", " "))},
		"common headers":        {western, inHeader(replacing("id|placed_at|sku|name|quantity|unit_price", "InvoiceNo|Order Date|StockCode|Description|Qty|Price (€)"))},
		"Korean headers":        {hangul, inHeader(replacing("id|placed_at|sku|name|quantity|unit_price", "주문번호|주문일시|상품코드|상품명|수량|단가(원)"))},
		"an unknown column":     {hangul, replacing("|country", "|country|colour", "|KR\n", "|KR|red\n")},
		"decimal commas":        {western, replacing("|", ";", "1234.50", "1.234,50", ".", ",", "1000", "1.000")},
		"thousands commas":      {western, replacing("1234.50", `"1,234.50"`, "1000", `"1,000"`)},
		"thousands spaces":      {western, replacing("1234.50", "1\u00a0234.50")},
		"currency signs":        {western, replacing("|4.50", "|€4.50", "0.25", "0.25 EUR")},
		"won":                   {hangul, replacing("15000", `"₩15,000"`)},
		"day first":             {western, replacing("2024-03-25", "25/03/2024", "2024-04-03", "03/04/2024")},
		"month first":           {western, replacing("2024-03-25 14:05:00", "3/25/24 2:05 PM", "2024-04-03 09:00:00", "4/3/24 9:00 AM")},
		"month names":           {western, replacing("2024-03-25", "25-Mar-2024", "2024-04-03", "April 3 2024")},
		"country names":         {western, replacing("|DE|", "|Germany|")},
		"apostrophes":           {western, replacing("01067", "'01067", "\n2|", "\n'2|", "|TEA", "|'TEA", "|4.50", "|'4.50")},
		"a hash before the id":  {western, replacing("\n1|", "\n#1|")},
		"whole numbers with .0": {western, replacing("\n2|", "\n2.0|", "|1000|", "|1000.0|")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			commas := replacing("|", ",")
			if c.form(c.clean) == c.clean {
				t.Fatal("the form changes nothing")
			}
			want := asJSON(t, mustImport(t, csvfile.Options{}, commas(c.clean)))
			if got := asJSON(t, mustImport(t, csvfile.Options{}, commas(c.form(c.clean)))); got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		})
	}
}

func TestTheCleanFileIsReadRight(t *testing.T) {
	t.Parallel()
	orders := mustImport(t, csvfile.Options{Timezone: "Europe/Berlin"}, western)
	wantStandings(t, orders, map[string]string{
		"1": "payment_waiting EUR 1243.50 paid 0.00 refunded 0.00 owed 0.00",
		"2": "payment_waiting EUR 250.00 paid 0.00 refunded 0.00 owed 0.00",
	})
	if o := orders["1"]; o.Lines[1].Name != `Oven, 24"` || o.Shipping.Receiver.Name != "Test Käufer" || o.PlacedAt.Hour() != 13 || orders["2"].PlacedAt.Hour() != 7 {
		t.Errorf("orders = %+v", orders)
	}
}

func asJSON(t *testing.T, orders map[string]order.Order) string {
	t.Helper()
	text, err := json.Marshal(orders)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAnOpenQuestionStopsTheImportAndNamesItsFlag(t *testing.T) {
	t.Parallel()
	const good = "0,2024-01-01,OK,1,1\n"
	for flag, c := range map[string]struct {
		text   string
		answer func(*csvfile.Options)
		want   string
	}{
		"--date-order": {header + good + "1,03/04/2024,A,1,1\n2,05/06/2024,A,1,1\n", func(o *csvfile.Options) { o.DateOrder = "dmy" }, "2024-04-03 A 1.00"},
		"--decimal":    {header + good + "1,2024-01-01,A,1,\"1,234\"\n", func(o *csvfile.Options) { o.Decimal = "point" }, "2024-01-01 A 1234.00"},
		"--encoding":   {header + good + "1,2024-01-01,\xc4\xc5,1,1\n", func(o *csvfile.Options) { o.Encoding = "cp949" }, "2024-01-01 컵 1.00"},
		"--currency":   {header + "1,2024-01-01,A,1,1\n", func(o *csvfile.Options) { o.Currency = "jpy" }, "2024-01-01 A 1"},
		"--column unit_price=": {
			"id,date,sku,qty,Price (cents),Each\n1,2024-01-01,A,1,200,2\n",
			func(o *csvfile.Options) { o.Columns = []string{"unit_price=each"} }, "2024-01-01 A 2.00",
		},
		`--column "line_discount=Discount"`: {
			"id,date,sku,qty,price,Discount\n1,2024-01-01,A,1,5,1\n1,,B,1,5,1\n",
			func(o *csvfile.Options) { o.Columns = []string{"line_discount=Discount"} }, "2024-01-01 A 8.00",
		},
	} {
		t.Run(flag, func(t *testing.T) {
			t.Parallel()
			options := csvfile.Options{SkipInvalid: true}
			if flag != "--currency" {
				options.Currency = "GBP"
			}
			orders, report := importTexts(t, options, c.text)
			if len(orders) != 0 || len(report.Faults) != 1 || !strings.Contains(report.Faults[0].Cause, flag) {
				t.Errorf("%d orders were imported, faults = %v", len(orders), report.Faults)
			}
			c.answer(&options)
			o := mustImport(t, options, c.text)["1"]
			if got := o.PlacedAt.Format("2006-01-02 ") + o.Lines[0].SKU + " " + o.Totals().Total.String(); got != c.want {
				t.Errorf("order = %s, want %s", got, c.want)
			}
		})
	}
}

func FuzzNoFileBreaksAnImport(f *testing.F) {
	for _, text := range []string{western, hangul, withFaults, shopifyExport} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		orders, report := importTexts(t, csvfile.Options{Currency: "EUR", SkipInvalid: true}, text)
		if !report.Refused && len(orders) != report.Valid || report.Invalid > 0 && len(report.Faults) == 0 {
			t.Errorf("%d orders were imported, report = %+v", len(orders), report)
		}
	})
}
