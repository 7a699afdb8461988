package site

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// road is a straight road through the origin, between edges that cannot be crossed.
type road struct {
	along  geom.Vec2
	height float64
}

const roadHalfWidth = 0.3

// liveMap returns the road as a robot on it has mapped it.
func (r road) liveMap(lattice geom.Lattice) *terrain.Map {
	tiles := map[geom.Index]*terrain.Tile{}
	for key := range tilesOf(geom.BoxAt(geom.Index{}).Grow(80)).Cells() {
		tiles[key] = new(terrain.Tile)
		for n, i := range slices.Collect(terrain.TileBox(key).Cells()) {
			at, cell := lattice.Centre(i), packedCell{}.unpack(0)
			if aside := math.Abs(at.X*r.along.Y - at.Y*r.along.X); aside < roadHalfWidth {
				cell = terrain.Cell{Height: float32(r.height), Certainty: 1}
			} else if aside < 1 {
				cell = terrain.Cell{Height: float32(r.height), Certainty: 1, Danger: float32(math.Inf(1)), Hazard: terrain.Step}
			}
			tiles[key][n] = cell
		}
	}
	return terrain.NewMap(lattice, tiles)
}

func TestABridgeAndTheRoadUnderItBothStayOpen(t *testing.T) {
	street, bridge := road{geom.Vec2{X: 1}, 0}, road{geom.Vec2{Y: 1}, 3}
	for _, order := range [][]road{{street, bridge}, {bridge, street}} {
		r := newRobot(nil, 0, false)
		r.Mapper = newMapper(r.cfg, &Site{sensor: Lidar, cell: r.cfg.Cell}, &oracle{r, false, map[int]signature{}}, r.spacing)
		for m, road := range order {
			var live *terrain.Map
			// One road has a keyframe at the crossing, and the other has one to each side of it.
			for run := -6 - 0.5*float64(m); run < 6; run += 0.25 {
				at := road.along.Scale(run)
				road.height += 1e-5 // as in a real map, each sight moves a height a little
				live = road.liveMap(r.site.lattice())
				r.time, r.truth = r.time.Add(time.Second), geom.Pose{R: geom.FromEuler(0, 0, road.along.Angle()), T: geom.Vec3{X: at.X, Y: at.Y, Z: road.height}}
				r.Add(t.Context(), Observation{Time: r.time, WorldFromBody: r.truth, Map: live})
			}
			r.Flush(live)
			r.submaps.restart(nil) // the way from one road to the other is left out
		}
		s := r.Solution()
		if s.Status != Localized || s.Loops > 0 {
			t.Fatalf("the robot is %s, after %d loops", s.Status, s.Loops)
		}
		for _, road := range order {
			for run := -5.0; run < 5; run += 0.1 {
				if cell := cellAt(s.Map, road.along.Scale(run)); !cell.Assessed() || cell.Untraversable() {
					t.Fatalf("the road at a height of %g m is closed at %.1f m: %+v", road.height, run, cell)
				}
				beside := road.along.Scale(run).Add(geom.Vec2{X: road.along.Y, Y: road.along.X}.Scale(0.6))
				if math.Abs(run) > roadHalfWidth+0.1 && !cellAt(s.Map, beside).Untraversable() {
					t.Fatalf("the edge of the road at a height of %g m is open at %.1f m", road.height, run)
				}
			}
		}
		if crossing := cellAt(s.Map, geom.Vec2{}); math.Abs(float64(crossing.Height)-bridge.height) > 0.01 {
			t.Errorf("the crossing is at a height of %g m", crossing.Height)
		}
	}
}
