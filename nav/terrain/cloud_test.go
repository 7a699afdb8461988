package terrain

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestASweepsNoiseDoesNotThickenAWall(t *testing.T) {
	m := mapOf(t)
	for range 12 {
		m.AddCloud(cloudOf(lidarModel{30, 3, 0.015}, 0.4, slope(0, 0), slab(1.005, 2, 0, 2)))
	}
	for y := -0.3; y < 0.3; y += 0.02 {
		if before, at := m.cellAt(0.96, y).Height, max(m.cellAt(1, y).Height, 0); before > 0.05 || !(at > 0.2) {
			t.Errorf("at y = %.2f the wall is %.2f m high, and %.2f m two cells before it", y, at, before)
		}
	}
}

func TestALidarThatHardlyLooksDownStartsAndFindsAPit(t *testing.T) {
	m := mapOf(t)
	for x := 0.0; x < 1.5; x += 0.02 {
		if m.AddCloud(cloudOf(lidarModel{15, 2, 0.005}, x, pit(2.2, 2.6, 1)...)) == 0 {
			t.Fatalf("from x = %.2f no ground shows", x)
		}
	}
	m.wantOpen(t, 0, 1.8)
	m.wantBlocked(t, 2.02, Drop)
}

func TestFarGroundIsMappedNowAndThenAtRest(t *testing.T) {
	m := mapOf(t)
	for n := range 14 {
		s := scene{slope(0, 0)}
		if n >= 5 {
			s = append(s, slab(1.8, 2, 0, 1))
		}
		m.AddCloud(cloudAt(0, s...))
	}
	wantNear(t, "the wall's height", m.cellAt(1.8, 0).Height, 0.3, 0.06)
}

func TestFindGroundInACloudPassesOverATable(t *testing.T) {
	c := cloudAt(0, slope(0, 0.1), block(geom.Vec3{X: 0.2, Y: -1, Z: 0.1}, geom.Vec3{X: 2, Y: 0.3, Z: 0.15}))
	g, ok := FindGroundIn(c.Points, geom.Vec3{Z: 1}, 50*geom.Degree)
	if !ok {
		t.Fatal("no ground")
	}
	wantNear(t, "height", float32(g.Height), 0.28/math.Hypot(1, 0.1), 0.01)
	wantNear(t, "tilt", float32(c.BodyFromSensor.R.Apply(g.Up).AngleTo(geom.Vec3{X: -0.1, Z: 1})), 0, geom.Degree)
	if _, ok := FindGroundIn(slices.DeleteFunc(c.Points, func(p geom.Vec3) bool { return p.Z < 0 }), geom.Vec3{Z: 1}, math.Pi); ok {
		t.Error("there is ground among the points above the sensor")
	}
}

// The lowest beam meets the board before it meets the floor, so the board looks like the top of a gentle slope.
func TestABoardInTheBlindSpotCastsNoDrop(t *testing.T) {
	m := mapOf(t)
	for x := 0.0; x < 0.7; x += 0.02 {
		m.AddCloud(cloudAt(x, slope(0, 0), slab(1, 1.02, 0, 0.1)))
	}
	for i := range m.Map().Bounds().Cells() {
		if m.estimates.find(i).isSuspect() {
			t.Fatalf("it suspects a drop at %.2f", m.Map().Lattice().Centre(i))
		}
	}
}
