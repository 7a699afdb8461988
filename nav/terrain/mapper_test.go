package terrain

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestASlopeIsMappedDenselyOutToTheRange(t *testing.T) {
	m := mapOf(t, frameAt(0, slope(0, 0.1)))
	for n := 16; n <= 58; n++ {
		x := 0.02 * float64(n)
		wantNear(t, "height", m.cellAt(x, 0.1).Height, 0.1*x, 2e-4)
	}
	wantNear(t, "slope", m.cellAt(0.7, 0).Slope, math.Atan(0.1), 1e-3)
	// The depth error reaches a cell and a half 1.06 m from the camera.
	if m.cellAt(0.15+1.08, 0).Seen() {
		t.Error("ground beyond the range is mapped")
	}
}

func TestAStoneIsBlockedAndItsShadowStaysUnseen(t *testing.T) {
	m := mapOf(t, frameAt(0, slope(0, 0), block(geom.Vec3{X: 0.6, Y: -0.1}, geom.Vec3{X: 0.7, Y: 0.1, Z: 0.12})))
	wantNear(t, "top", m.cellAt(0.66, 0).Height, 0.12, 0.002)
	// The shadow ends where the ray over the stone lands: 0.15 + 0.55·0.25/0.13.
	for x := 0.74; x < 1.19; x += 0.02 {
		if c := m.cellAt(x, 0); c.Seen() {
			t.Errorf("the shadow has height %g at x = %.2f", c.Height, x)
		}
	}
	if !m.cellAt(0.42, 0).Untraversable() || m.cellAt(0.3, 0).Untraversable() {
		t.Error("the margin is not about the robot's radius")
	}
}

func TestAPoleBetweenCellCentresIsBlocked(t *testing.T) {
	m := mapOf(t, frameAt(0, slope(0, 0), block(geom.Vec3{X: 0.605, Y: 0.003}, geom.Vec3{X: 0.615, Y: 0.017, Z: 2})))
	if !m.cellAt(0.45, 0).Untraversable() {
		t.Error("the robot may walk into the pole")
	}
}

func TestAnObstacleThatHasGoneIsCleared(t *testing.T) {
	ground, visitor := slope(0, 0), block(geom.Vec3{X: 0.6, Y: -0.1}, geom.Vec3{X: 0.7, Y: 0.1, Z: 0.2})
	m := mapOf(t, frameAt(0, ground, visitor))
	before := m.Map()
	for range 3 {
		m.Add(frameAt(0, ground))
	}
	wantNear(t, "danger", m.cellAt(0.6, 0).Danger, 0, 0.01)
	if !before.At(before.Lattice().IndexOf(geom.Vec2{X: 0.6})).Untraversable() {
		t.Error("the earlier map has changed")
	}
}

func TestAFarViewBarelyMovesANearOne(t *testing.T) {
	cfg := DefaultConfig(crawler, 0.02)
	for _, wrong := range []float64{0.01, 0.1} {
		b, cell := cellEstimate{variance: 1e-6}, Cell{}
		b.fuse(&cell, sample{height: float32(wrong), variance: 49e-6}, 0, &cfg)
		wantNear(t, "height", cell.Height, 0, 0.01/50+1e-6)
	}
	b, cell := cellEstimate{variance: 1e-6}, Cell{}
	b.fuse(&cell, sample{height: 0.1, variance: 49e-6}, 20, &cfg)
	wantNear(t, "height after 20 m of drift", cell.Height, 0.1, 0.001)
}

// returnTo has the robot leave, and come back believing that it is 8 cm higher.
func returnTo(m *Mapper, x float64, scene ...solid) {
	m.Add(frameAt(-5, slope(0, 0)))
	f := frameAt(x, scene...)
	f.WorldFromBody.T.Z = 0.08
	m.Add(f)
}

func TestADriftSeamIsNoObstacle(t *testing.T) {
	m := mapOf(t, frameAt(0, slope(0, 0)), frameAt(0.5, slope(0, 0)))
	returnTo(m, 0, slope(0, 0))
	wantNear(t, "near side", m.cellAt(1.1, 0).Height, 0.08, 0.002)
	wantNear(t, "far side", m.cellAt(1.3, 0).Height, 0, 0.002)
	for x := 0.9; x < 1.5; x += 0.02 {
		wantNear(t, "danger", m.cellAt(x, 0).Danger, 0, 0.02)
	}
}

func TestAnOldHazardOutOfViewStillBlocks(t *testing.T) {
	scene := []solid{slope(0, 0), block(geom.Vec3{X: 1.26, Y: -0.1}, geom.Vec3{X: 1.4, Y: 0.1, Z: 0.2})}
	m := mapOf(t, frameAt(0.5, scene...))
	returnTo(m, 0, scene...)
	if !m.cellAt(1.1, 0).Untraversable() {
		t.Error("the margin opened when the stone fell out of range")
	}
}

func TestUpdatesAgreeWithAFreshAssessment(t *testing.T) {
	scene := []solid{slope(0, 0.05), block(geom.Vec3{X: 1, Y: 0.2}, geom.Vec3{X: 1.2, Y: 0.4, Z: 0.2})}
	m := mapOf(t, frameAt(0, scene...), frameAt(0.2, scene...))
	before := m.Map()
	m.Add(frameAt(0.4, scene...))

	heights := m.Map().Raster(func(c Cell) float32 { return c.Height })
	fresh, err := Assess(heights, m.cfg)
	if err != nil {
		t.Fatal(err)
	}
	for i := range heights.Bounds().Cells() {
		at := heights.Centre(i)
		got, want := m.cellAt(at.X, at.Y), fresh.At(i)
		if want.Walled && !got.Assessed() {
			continue // only the mapper knows that the stone's far side was seen from afar
		}
		if got.Assessed() != want.Assessed() || math.Abs(float64(min(2, got.Danger)-min(2, want.Danger))) > 1e-4 {
			t.Fatalf("at %v the danger is %g, and afresh %g", at, got.Danger, want.Danger)
		}
	}
	for key := range m.Map().ChangedSince(before) {
		if key.X < 0 {
			t.Errorf("tile %v behind the robot was rewritten", key)
		}
	}
}

func TestTheStartIsAssumedUntilLeft(t *testing.T) {
	ground := slope(0, 0.1)
	m := mapOf(t, frameAt(0, ground))
	if c := m.cellAt(0, 0); !c.Assumed || !c.Assessed() {
		t.Fatalf("the start is %+v", c)
	}
	wantNear(t, "height behind", m.cellAt(-0.2, 0).Height, -0.02, 1e-3)
	m.Add(frameAt(1, ground))
	if c := m.cellAt(0, 0); c.Seen() || !c.Driven() {
		t.Errorf("a metre on, the start is %+v", c)
	}
	if c := m.cellAt(0, 0.1); c.Seen() || c.Assessed() {
		t.Errorf("a metre on, the ground beside the start is %+v", c)
	}
}

func TestTheStartIsNotAssumedOverADrop(t *testing.T) {
	if c := mapOf(t, frameAt(0, slope(-0.25, 0))).cellAt(0, 0); c.Assessed() {
		t.Errorf("on the edge of a table, the start is %+v", c)
	}
}

func TestFindGroundIgnoresAWall(t *testing.T) {
	f := frameAt(0, slope(0, 0), block(geom.Vec3{X: 0.5, Y: -9}, geom.Vec3{X: 0.6, Y: 9, Z: 9}))
	g, ok := FindGround(testCamera, f.Disparity, geom.Vec3{Y: -1}, 50*geom.Degree)
	if !ok {
		t.Fatal("no ground")
	}
	wantNear(t, "height", float32(g.Height), 0.25, 0.005)
	wantNear(t, "tilt", float32(bodyFromCamera.R.Apply(g.Up).XY().Norm()), 0, geom.Degree)
	wantNear(t, "nearest", float32(g.Nearest), 0.25/math.Tan(30*geom.Degree+math.Atan(119.5/150)), 0.01)
}

func TestAnObstacleThatHasGoneIsClearedThoughTheGroundIsNotSeen(t *testing.T) {
	wall := block(geom.Vec3{X: 1.05, Y: -9, Z: -9}, geom.Vec3{X: 4, Y: 9, Z: 9})
	m := mapOf(t, frameAt(0, slope(0, 0), block(geom.Vec3{X: 0.6, Y: -0.1}, geom.Vec3{X: 0.7, Y: 0.1, Z: 0.2})))
	for frames := range 3 {
		if !m.cellAt(0.6, 0).Seen() {
			t.Fatalf("%d frames were enough to clear it", frames)
		}
		m.Add(blanked(frameAt(0, slope(0, 0), wall), func(p geom.Vec3) bool { return p.Z < 0.001 }))
	}
	if c := m.cellAt(0.6, 0); c.Seen() || c.Untraversable() {
		t.Errorf("it is still there: %+v", c)
	}
}

func TestAWallOnUnseenGroundIsBlocked(t *testing.T) {
	strip := block(geom.Vec3{X: 0.52, Y: -1, Z: -1}, geom.Vec3{X: 0.6, Y: 1})
	m := mapOf(t, frameAt(0, strip, block(geom.Vec3{X: 0.6, Y: -1}, geom.Vec3{X: 0.7, Y: 1, Z: 1})))
	if c := m.cellAt(0.6, 0); !c.Untraversable() || c.Certainty >= 0.5 {
		t.Errorf("the wall is %+v", c)
	}
}

func TestOnlyTheTailOfSomethingPassingIsForgottenOutOfSight(t *testing.T) {
	standing := func(height float64) Frame {
		return frameAt(0, slope(0, 0), block(geom.Vec3{X: 0.6, Y: -0.1}, geom.Vec3{X: 0.7, Y: 0.1, Z: height}))
	}
	tall, low, blind := standing(0.22), standing(0.1), frameAt(0)
	blind.Disparity.Values = slices.Repeat([]float32{camera.NoDisparity}, len(blind.Disparity.Values))
	if mapOf(t, tall, low, blind, blind, blind).cellAt(0.6, 0).Seen() {
		t.Error("a height that had just dropped is kept")
	}
	for _, m := range []*Mapper{mapOf(t, low, blind, blind, blind), mapOf(t, tall, low, low, low, low, blind, blind, blind)} {
		wantNear(t, "a height that had settled", m.cellAt(0.6, 0).Height, 0.1, 0.01)
	}
}
