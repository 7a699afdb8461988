package terrain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

// dustCloud stops a share of the rays through a ball, anywhere inside it.
func dustCloud(centre geom.Vec3, radius, opacity float64, random *rand.Rand) solid {
	return func(from, direction geom.Vec3) float64 {
		offset := centre.Sub(from)
		along := offset.Dot(direction)
		if chord := square(radius) - offset.Dot(offset) + square(along); chord > 0 && along > 0 && random.Float64() < opacity {
			return along + (2*random.Float64()-1)*math.Sqrt(chord)
		}
		return math.Inf(1)
	}
}

func (m *Mapper) blockedCells() (count int) {
	for i := range m.Map().Bounds().Cells() {
		if m.Map().At(i).Untraversable() {
			count++
		}
	}
	return count
}

func TestDustIsNoObstacle(t *testing.T) {
	m, random := mapOf(t), rand.New(rand.NewPCG(1, 2))
	for n := range 16 {
		s := scene{slope(0, 0)}
		if n >= 4 {
			s = append(s, dustCloud(geom.Vec3{X: 1, Y: 0.2, Z: 0.2}, 0.13, 0.3, random))
		}
		c := cloudAt(0.02*float64(n), s...)
		for range 15 {
			stray := &c.Points[random.IntN(len(c.Points))]
			*stray = stray.Scale(0.3 + 0.5*random.Float64())
		}
		if m.AddCloud(c); m.blockedCells() > 0 {
			t.Fatalf("after sweep %d, %d cells are blocked", n, m.blockedCells())
		}
	}
}

func TestABushIsAnObstacleOnceItHasLasted(t *testing.T) {
	m, random := mapOf(t), rand.New(rand.NewPCG(1, 3))
	for n := range 25 {
		m.AddCloud(cloudAt(0.01*float64(n), slope(0, 0), dustCloud(geom.Vec3{X: 1, Z: 0.2}, 0.13, 0.3, random)))
	}
	m.wantBlocked(t, 0.85, Step)
}

func TestThinThingsAreBlockedByTheFirstSweep(t *testing.T) {
	for name, thing := range map[string]solid{
		"a pole": block(geom.Vec3{X: 0.8, Y: -0.008}, geom.Vec3{X: 0.816, Y: 0.008, Z: 1}),
		"a rail": slab(0.8, 0.81, 0.18, 0.21),
	} {
		t.Run(name, func(t *testing.T) {
			m := mapOf(t)
			m.AddCloud(cloudAt(0, slope(0, 0), thing))
			m.wantBlocked(t, 0.7, Step)
		})
	}
}

func TestUnseenGroundBesideADropIsNotOverhung(t *testing.T) {
	// Of a wide pit, only the middle is ever in view. Beside it the ground is seen up to the rim.
	wide := scene{slope(-1, 0), slab(-9, 0.8, -9, 0), slab(1.2, 9, -9, 0)}
	f := blanked(frameAt(0.2, wide...), func(p geom.Vec3) bool { return p.X > 0.8 && p.Y > 0 })
	m := mapOf(t, f, f, f)
	if c := m.cellAt(0.7, 0.38); c.Assessed() && !c.Untraversable() {
		t.Errorf("the robot may reach over the rim: %+v", c)
	}
	if c := m.cellAt(0.56, 0.15); !c.Assessed() {
		t.Errorf("ground that is all seen is not assessed: %+v", c)
	}
}

func TestNoOpenCellTouchesABlockAtTheEdgeOfTheView(t *testing.T) {
	reach := DefaultConfig(crawler, 0.02).Range(testCamera) + bodyFromCamera.T.X
	for name, corner := range map[string]geom.Vec2{"beyond the range": {X: reach + 0.01, Y: -0.1}, "to the right": {X: 0.5, Y: -0.85}} {
		t.Run(name, func(t *testing.T) {
			far := corner.Add(geom.Vec2{X: 0.2, Y: 0.2})
			m := mapOf(t, frameAt(0, slope(0, 0), block(above(corner, 0), above(far, 0.1))))
			for i := range m.Map().Bounds().Cells() {
				at := m.Map().Lattice().Centre(i)
				gap := math.Hypot(max(0, corner.X-at.X, at.X-far.X), max(0, corner.Y-at.Y, at.Y-far.Y))
				if m.Map().Danger(i) <= 1 && gap < 0.04 {
					t.Fatalf("the cell at %.2f is open, %.3f m from the block", at, gap)
				}
			}
		})
	}
}

func TestAPitIsFoundThoughFramesThatCannotShowItComeBetween(t *testing.T) {
	s := pit(0.8, 1.2, 1)
	ahead, behind, sweep := frameAt(0.2, s...), frameAt(0.2, s...), cloudAt(0.2, s...)
	behind.WorldFromBody.R = geom.FromEuler(0, 0, math.Pi)
	behind.Disparity = frameAt(0, slope(0, 0)).Disparity
	mapOf(t, ahead, behind, ahead).wantBlocked(t, 0.66, Drop)

	m, near := mapOf(t), sweep
	near.Points = slices.DeleteFunc(slices.Clone(sweep.Points), func(p geom.Vec3) bool { return p.Z < -0.3 })
	for _, c := range []Cloud{sweep, near, near, sweep} {
		m.AddCloud(c)
	}
	m.wantBlocked(t, 0.66, Drop)
}

func TestAnUncalibratedViewGivesWayToACalibratedOne(t *testing.T) {
	const tilt = 1.5 * geom.Degree
	early := frameAt(0, slope(0, 0))
	early.BodyFromCamera.R, early.TiltError = geom.FromEuler(0, -tilt/2, 0).Mul(early.BodyFromCamera.R), tilt
	m := mapOf(t, early, early, early, early, early, frameAt(0, slope(0, 0)))
	// The early views put the ground 6 mm too high. At full weight, they would outweigh the last view.
	wantNear(t, "the height after one good view", m.cellAt(0.6, 0).Height, 0, 0.0025)
	m.Add(early)
	wantNear(t, "the height after another poor one", m.cellAt(0.6, 0).Height, 0, 0.0025)
}

// postBeside is an upright post that stands a little outside the robot's circle.
func postBeside(x, bearing float64) solid {
	at := geom.Heading(bearing).Scale(0.66 * crawler.Diameter).Add(geom.Vec2{X: x})
	return block(geom.Vec3{X: at.X - 0.008, Y: at.Y - 0.008}, geom.Vec3{X: at.X + 0.008, Y: at.Y + 0.008, Z: 0.3})
}

func TestOnlyWhatHasAlwaysTravelledWithTheRobotIsMasked(t *testing.T) {
	const end = 1.8
	side := 0.66 * crawler.Diameter
	for name, c := range map[string]struct {
		near   func(x float64) scene
		masked bool
	}{
		"legs": {func(x float64) scene {
			swing := 0.1 * math.Sin(25*x)
			return scene{postBeside(x, 0.6+swing), postBeside(x, 2.5+swing), postBeside(x, -0.6-swing)}
		}, true},
		"a wall": {func(float64) scene { return scene{block(geom.Vec3{X: -9, Y: side}, geom.Vec3{X: 9, Y: 9, Z: 1})} }, false},
		"someone who joins": {func(x float64) scene {
			if x < 0.5 {
				return nil
			}
			return scene{postBeside(x, 0.6)}
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := mapOf(t)
			for x := 0.0; x < end; x += 0.04 {
				m.AddCloud(cloudAt(x, append(c.near(x), slope(0, 0))...))
			}
			if !c.masked {
				if beside := m.cellAt(end+0.06, 0.08); beside.Hazard != Step || m.OwnRadius() != 0 {
					t.Errorf("the robot is taken to reach %.2f m, and beside it is %+v", m.OwnRadius(), beside)
				}
				return
			}
			m.wantOpen(t, 0, end)
			wantNear(t, "the robot's own radius", float32(m.OwnRadius()), side, 0.02)
			for x := end; x < end+0.6; x += 0.04 {
				m.AddCloud(cloudAt(x, append(c.near(x), slope(0, 0), postBeside(end+0.56, 0.6))...))
			}
			m.wantBlocked(t, end+0.76, Step) // a real post, now where a leg is
		})
	}
}
