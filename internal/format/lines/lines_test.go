package lines

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/sensor"
)

func readTable(t *testing.T, text string) ([][]float64, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var table [][]float64
	for row, err := range Rows(path) {
		if err != nil {
			return nil, err
		}
		numbers, err := row.Numbers(2)
		if err != nil {
			return nil, err
		}
		table = append(table, numbers)
	}
	return table, nil
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for name, text := range map[string]string{
		"clean":          "1.5 2\n-3 4e1\n",
		"no last ending": "1.5 2\n-3 4e1",
		"BOM and CRLF":   "\ufeff1.5 2\r\n-3 40\r\n",
		"CR":             "1.5 2\r-3 40\r",
		"UTF-16":         "\xff\xfe" + strings.Join(strings.Split("1.5 2\r\n-3 40\r\n", ""), "\x00") + "\x00",
		"tabs, blanks":   "\n\t1.5\t2 \n\n-3\t40\n\n",
		"comments":       "# a b\n1.5 2 # first\n# more\n-3 40\n",
		"spreadsheet":    "Run 4,\n\"a\",\"b\"\n\"1.5\",\"2\"\n-3,40\n,\n",
		"comma, space":   "1.5, 2\n-3, 40\n",
		"decimal commas": "1,5;2\n-3,0 40,0\n",
	} {
		if got, err := readTable(t, text); err != nil || !reflect.DeepEqual(got, [][]float64{{1.5, 2}, {-3, 40}}) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestErrorsNameTheFileAndLine(t *testing.T) {
	for text, want := range map[string]string{
		"1 2\r\n\r\n3":             "table.txt: line 3: has 1 values where 2 belong",
		"1 2\nNaN 4":               `table.txt: line 2: "NaN" is not a finite number`,
		"1 2\n\x00\x00":            "table.txt: line 2: not text",
		strings.Repeat("1", 1<<17): "table.txt: a line is longer than",
	} {
		if _, err := readTable(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestStampsAreExact(t *testing.T) {
	for text, want := range map[string]sensor.Time{
		"1403636592.263555585": 1403636592263555585,
		"1.036594e-01":         103659400,
		"-0.0000000016":        -2,
		"0":                    0,
	} {
		if got, err := (Line{Text: text}).Split().Stamp(time.Second); got != want || err != nil {
			t.Errorf("%s: got %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"1403636592263555584", "Inf", "1e999999999", "noon"} {
		if got, err := (Line{Text: text}).Split().Stamp(time.Second); err == nil {
			t.Errorf("%s was read as %d", text, got)
		}
	}
}
