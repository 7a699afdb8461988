package mapplan

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
)

// Result is the command's JSON. Without a route, its figures are null.
type Result struct {
	Reachable  bool         `json:"reachable"`
	Reason     string       `json:"reason,omitempty"`
	Length     *float64     `json:"length"`
	Cost       *float64     `json:"cost"`
	Worst      *float64     `json:"worst"`
	Unassessed int          `json:"unassessed"` // cells of the path
	Path       [][2]float64 `json:"path"`

	unit string // of the length
}

func newResult(m *mapFile, path plan.Path, noRoute error) Result {
	result := Result{Path: [][2]float64{}, unit: m.unit()}
	if noRoute != nil {
		result.Reason = noRoute.Error()
		return result
	}
	result.Reachable = true
	result.Length, result.Cost, result.Worst = new(m.length(path)), &path.Cost, &path.Worst
	for _, cell := range path.Cells {
		p := m.coordinates(cell)
		result.Path = append(result.Path, [2]float64{p.X, p.Y})
		if !m.At(cell).Assessed() {
			result.Unassessed++
		}
	}
	return result
}

func (r Result) String() string {
	if !r.Reachable {
		return "No route."
	}
	text := fmt.Sprintf("Route of %.2f %s, cost %.2f, worst danger %.2f.", *r.Length, r.unit, *r.Cost, *r.Worst)
	if r.Unassessed > 0 {
		text += fmt.Sprintf("\n%d of its %d cells have too little data to assess.", r.Unassessed, len(r.Path))
	}
	return text
}

func (r Result) writeCSV(w io.Writer) error {
	rows := [][]string{{"x", "y"}}
	for _, p := range r.Path {
		rows = append(rows, []string{plainNumber(p[0]), plainNumber(p[1])})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// plainNumber formats a number without the exponent that %g would use for UTM coordinates.
func plainNumber(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// Format writes a pair of coordinates as X,Y.
func Format(p geom.Vec2) string { return plainNumber(p.X) + "," + plainNumber(p.Y) }
