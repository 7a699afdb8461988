package lines

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/cairn-nav/cairn/nav/sensor"
)

// Row is a line that has been cut into fields.
type Row struct {
	Line
	Fields []string
}

// decimalCommas matches fields like "1,5 2,25": digits on both sides of every
// comma, no more than one comma a field, and no point anywhere.
var decimalCommas = regexp.MustCompile(`^[^,.\s;]*(\d,\d[^,.\s;]*)?([\s;]+[^,.\s;]*(\d,\d[^,.\s;]*)?)+$`)

// Split cuts a line into fields, up to any # comment.
func (l Line) Split() Row {
	text, _, _ := strings.Cut(l.Text, "#")
	text = strings.TrimSpace(text)
	if strings.ContainsAny(text, " \t;") && decimalCommas.MatchString(text) {
		text = strings.ReplaceAll(text, ",", ".")
	}
	return Row{l, strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == ',' || r == ';' || r == '"'
	})}
}

// Numbers returns all the fields as finite numbers, of which there must be
// the given count.
func (r Row) Numbers(count int) ([]float64, error) {
	if len(r.Fields) != count {
		return nil, r.Errorf("has %d values where %d belong", len(r.Fields), count)
	}
	numbers := make([]float64, count)
	for i, field := range r.Fields {
		v, err := strconv.ParseFloat(field, 64)
		if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, r.Errorf("%.40q is not a finite number", field)
		}
		numbers[i] = v
	}
	return numbers, nil
}

// Stamp reads the first field as a time in the given unit. A float64 would
// round today's dates to a quarter of a microsecond; this is exact.
func (r Row) Stamp(unit time.Duration) (sensor.Time, error) {
	const bits = 128
	v, _, err := big.ParseFloat(r.Fields[0], 10, bits, big.ToNearestEven)
	if err == nil {
		v.Mul(v, big.NewFloat(float64(unit)))
		v.Add(v, big.NewFloat(0.5*float64(v.Sign())))
		if t, _ := v.Int64(); t > math.MinInt64 && t < math.MaxInt64 {
			return sensor.Time(t), nil
		}
	}
	return 0, r.Errorf("%.40q is not a time in units of %v", r.Fields[0], unit)
}
