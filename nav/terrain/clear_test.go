package terrain

import (
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestClearingAtTheFootOfARampDigsNoHollow(t *testing.T) {
	const foot, rise = 0.9, 0.12
	ground := []solid{slope(0, 0), slope(-rise*foot, rise)}
	cfg := DefaultConfig(crawler, 0.02)
	cfg.AssumeStart = true
	m, err := NewMapper(cfg)
	if err != nil {
		t.Fatal(err)
	}
	m.Add(frameAt(0, ground...))
	m.Add(frameAt(0.6, ground...))

	m.Restart(m.Map().Blank(), true)
	if m.cellAt(1, 0).Seen() {
		t.Fatal("the ramp is not forgotten")
	}
	m.Add(frameAt(0.6, ground...))
	under := m.cellAt(0.6, 0)
	if !under.Assumed {
		t.Fatal("the ground under the robot is not assumed anew")
	}
	wantNear(t, "height under the robot", under.Height, 0, 0.003) // the ramp, carried on, is at −0.036
}

func TestClearingAssumesNoGroundThatWasNotKnown(t *testing.T) {
	ground := slope(0, 0)
	m := mapOf(t, frameAt(0, ground))
	behind := -m.blindRadius - 0.05
	for x := 0.0; x > -0.25; x -= 0.05 {
		m.Restart(m.Map().Blank(), true)
		m.Add(frameAt(x, ground))
	}
	if c := m.cellAt(behind, 0); c.Seen() {
		t.Errorf("clearing and reversing has made ground of %+v", c)
	}
	m.Restart(m.Map().Blank(), true)
	m.AssumeAgain()
	m.Add(frameAt(-0.2, ground))
	if c := m.cellAt(behind, 0); !c.Assumed {
		t.Errorf("on the operator's word, it is %+v", c)
	}
}

func TestDrivenGroundCountsUntilItIsOld(t *testing.T) {
	ground := slope(0, 0)
	m := mapOf(t, frameAt(0, ground))
	blind := func(x float64) Frame { return blanked(frameAt(x, ground), func(geom.Vec3) bool { return true }) }
	for x := 0.3; x < 6.1; x += 0.3 {
		m.Add(blind(x))
	}
	// The robot is 0.4 m across, so its track is 4 m long and reaches 4 cm to each side.
	for at, want := range map[geom.Vec2]bool{{X: 6}: true, {X: 2.2}: true, {X: 1.8}: false, {X: 4, Y: 0.08}: false, {X: 6.1}: false} {
		if c := m.cellAt(at.X, at.Y); c.Assessed() != want || c.Driven() != want {
			t.Errorf("at %v the cell is %+v", at, c)
		}
	}
}

func TestAForgottenObstacleIsNotOpenUntilItIsSeenAgain(t *testing.T) {
	ground, stone := slope(0, 0), block(geom.Vec3{X: 0.8, Y: -0.1, Z: -1}, geom.Vec3{X: 0.9, Y: 0.1, Z: 0.15})
	m := mapOf(t, frameAt(0, ground, stone), frameAt(0, ground, stone))
	m.wantBlocked(t, 0.7, Step)
	m.ForgetObstacles(2)
	if c := m.cellAt(0.7, 0); c.Assessed() {
		t.Errorf("once forgotten, it is %+v", c)
	}
	m.Add(frameAt(0, ground))
	m.wantOpen(t, 0.5, 0.8)
}

// rimHidden is a view of level ground that ends at x, as when a pit there is out of view.
func rimHidden(x float64) Frame {
	return blanked(frameAt(0, slope(0, 0)), func(p geom.Vec3) bool { return p.X > x })
}

func TestAPitKeepsItsMarginWhenTheMapIsCleared(t *testing.T) {
	const rim = 0.9
	for _, assumeStart := range []bool{true, false} { // a recording has no start patch
		cfg := DefaultConfig(crawler, 0.02)
		cfg.AssumeStart = assumeStart
		m, err := NewMapper(cfg)
		if err != nil {
			t.Fatal(err)
		}
		for range dropFrames {
			m.Add(frameAt(0, pit(rim, rim+0.3, 0.3)...))
		}
		m.wantBlocked(t, rim-0.1, Drop)
		for range 2 {
			m.Restart(m.Map().Blank(), true)
			m.Add(rimHidden(rim))
			m.wantOpen(t, 0.5, 0.55)
			if c := m.cellAt(rim-crawler.Diameter/2, 0); c.Assessed() && !c.Untraversable() {
				t.Errorf("with AssumeStart %v, the robot may drive up to the rim: %+v", assumeStart, c)
			}
		}
	}
}

func TestOneGlimpseOfAPitClosesItsRimUntilAFrameContradictsIt(t *testing.T) {
	const rim = 0.9
	m := mapOf(t, frameAt(0, pit(rim, rim+0.3, 0.3)...))
	if c := m.cellAt(rim-0.1, 0); c.Assessed() && !c.Untraversable() {
		t.Errorf("the robot may overhang the pit: %+v", c)
	}
	m.Add(rimHidden(rim))
	m.wantOpen(t, 0.5, rim-0.1)
}
