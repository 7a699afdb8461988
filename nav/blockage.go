package nav

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// maxWallCells is enough cells to draw a blockage's wall. A longer wall is subsampled evenly.
const maxWallCells = 600

// priorMapPrefix begins a refusal that is based on the prior map, and not on ground that the robot has seen.
const priorMapPrefix = "by the prior map, "

// Blockage is the error for a goal that has no route: what stands in the way,
// and what would open one.
type Blockage struct {
	reason string
	code   Code
	// cramped says that the ground is open, but that a car has no room to steer across it. There is no Wall.
	cramped bool
	Wall    []geom.Vec2 // the closed cells round the enclosed robot or goal, or else the one cell under it
	Causes  []string    // what closes them, the commonest first: "d_max", or a hazard's name
	// Opening is nil if no d_max would give a route.
	Opening *Opening
}

// Opening is the smallest change to d_max that would give a goal a route.
type Opening struct {
	DMax float64   // the lowest d_max that gives a route, to two decimal places
	Pass geom.Vec2 // the most dangerous place on such a route
}

// Error returns the reason, in an operator's words.
func (b *Blockage) Error() string { return b.reason }

// Code returns the code of the reason.
func (b *Blockage) Code() Code { return b.code }

// blockage converts the planner's error from cells to world coordinates. It also names keep-out zones as a
// cause, which the planner cannot tell from obstacles.
func (r routeRequest) blockage(u *plan.Unreachable) *Blockage {
	lattice := r.costmap.Lattice()
	b, counts := &Blockage{reason: u.Error(), code: code.NoRoute}, map[string]int{}
	stride, byPrior := 1+(len(u.Wall)-1)/maxWallCells, false
	for n, i := range u.Wall {
		cell, fromPrior := r.costmap.cell(i)
		byPrior = byPrior || fromPrior
		counts[cmp.Or(cell.Hazard.String(), "d_max")]++
		if n%stride == 0 {
			b.Wall = append(b.Wall, lattice.Centre(i))
		}
	}
	b.Causes = slices.SortedFunc(maps.Keys(counts), func(x, y string) int {
		return cmp.Or(counts[y]-counts[x], cmp.Compare(x, y))
	})
	if u.Opening != nil {
		b.Opening = &Opening{u.Opening.DMax, lattice.Centre(u.Opening.Pass)}
	}
	switch zoned := counts[terrain.KeepOut.String()]; {
	case zoned == 0 || b.Opening != nil:
	case slices.Equal(u.Wall, []geom.Index{lattice.IndexOf(r.to)}):
		b.reason, b.code = goalKeptOut, code.KeepOutZone
	case slices.Equal(u.Wall, []geom.Index{lattice.IndexOf(r.from)}):
		b.reason, b.code = "the robot is in a keep-out zone: drive it out by hand, or remove the zone", code.KeepOutZone
	case zoned == len(u.Wall) && u.Enclosed != "":
		b.reason = "the " + u.Enclosed + " is walled in by keep-out zones"
	default:
		b.reason += " and keep-out zones"
	}
	if byPrior {
		b.reason = priorMapPrefix + b.reason
	}
	return b
}
