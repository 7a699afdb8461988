package mapplan

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/server/internal/manoeuvre"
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
	// Yaws holds the heading at each point of the path, for a robot with a shape.
	Yaws      []float64 `json:"yaws,omitempty"`
	Reversals int       `json:"reversals,omitempty"` // the stretches that a car drives backwards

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

// newCurveResult is newResult for a route that does not keep to the cells.
func newCurveResult(m *mapFile, route nav.Route, noRoute error) Result {
	result := newResult(m, plan.Path{Cost: route.Cost, Worst: route.Worst}, noRoute)
	if noRoute != nil {
		return result
	}
	for n, at := range route.Points {
		p := m.inOwnUnits(at)
		result.Path, result.Yaws = append(result.Path, [2]float64{p.X, p.Y}), append(result.Yaws, math.Round(route.Headings[n]*1e6)/1e6)
		*result.Length += m.window.Distance(m.inOwnUnits(route.Points[max(n-1, 0)]), p)
		if !m.At(m.cellAt(at)).Assessed() {
			result.Unassessed++
		}
	}
	result.Reversals = len(manoeuvre.Reversing(route))
	return result
}

func (r Result) String() string {
	if !r.Reachable {
		return "No route."
	}
	text := fmt.Sprintf("Route of %.2f %s, cost %.2f, worst danger %.2f.", *r.Length, r.unit, *r.Cost, *r.Worst)
	if r.Reversals > 0 {
		text += fmt.Sprintf("\nStretches in reverse: %d.", r.Reversals)
	}
	if r.Unassessed > 0 {
		text += fmt.Sprintf("\n%d of its %d cells have too little data to assess.", r.Unassessed, len(r.Path))
	}
	return text
}

func (r Result) writeCSV(w io.Writer) error {
	rows := [][]string{{"x", "y"}}
	if r.Yaws != nil {
		rows[0] = append(rows[0], "yaw")
	}
	for n, p := range r.Path {
		row := []string{plainNumber(p[0]), plainNumber(p[1])}
		if r.Yaws != nil {
			row = append(row, plainNumber(r.Yaws[n]))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// plainNumber formats a number without the exponent that %g would use for UTM coordinates.
func plainNumber(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// Format writes a pair of coordinates as X,Y.
func Format(p geom.Vec2) string { return plainNumber(p.X) + "," + plainNumber(p.Y) }
