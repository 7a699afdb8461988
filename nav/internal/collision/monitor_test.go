package collision

import (
	"math"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/terrain"
)

const radius, edge = 0.35, 0.1

// ground is safe up to the edge along x, and like beyond from there on.
func ground(beyond terrain.Cell) *terrain.Map {
	lattice, tiles := geom.Lattice{Cell: 0.025}, map[geom.Index]*terrain.Tile{}
	for key := range geom.BoxAt(geom.Index{}).Grow(3).Cells() {
		var cells []terrain.Cell
		for i := range terrain.TileBox(key).Cells() {
			if cells = append(cells, terrain.Cell{}); lattice.Centre(i).X > edge {
				cells[len(cells)-1] = beyond
			}
		}
		tiles[key] = (*terrain.Tile)(cells)
	}
	return terrain.NewMap(lattice, tiles)
}

func zones(t *testing.T, wests ...float64) *keepout.Zones {
	var list []keepout.Zone
	for _, west := range wests {
		list = append(list, keepout.Zone{{X: west, Y: -9}, {X: 9, Y: -9}, {X: 9, Y: 9}, {X: west, Y: 9}})
	}
	z, err := keepout.New(list, radius+footprint.ZoneMargin)
	if err != nil {
		t.Fatal(err)
	}
	return z
}

// base obeys late, turns about a point ahead of its middle, and slides along x as it turns.
type base struct {
	*Monitor
	ground        *terrain.Map
	pivot, slide  float64
	sighted       bool
	at, estimate  geom.Vec2
	heading       float64
	forward, turn float64
	motion        Motion
	furthest      float64
}

func newBase(m *terrain.Map) *base {
	b := body.Body{Kind: body.Wheeled, Diameter: 2 * radius, Limits: body.Limits{Speed: 0.4, TurnRate: 0.8}}
	return &base{Monitor: New(Config{b, 400 * time.Millisecond, 0.8}), ground: m, sighted: true, furthest: math.Inf(-1)}
}

// press asks for a command in every cycle, and returns the last refusal.
func (b *base) press(c body.Command, d time.Duration) (refusal string) {
	const tick, lag = 20 * time.Millisecond, 0.15
	for range d / tick {
		b.motion.Time, b.motion.SeesSkid = b.motion.Time.Add(tick), b.sighted
		b.motion.WorldFromBody = geom.Pose{R: geom.FromEuler(0, 5*geom.Degree, b.heading), T: geom.Vec3{X: b.estimate.X, Y: b.estimate.Y}}
		b.Observe(b.motion, b.ground)
		var reason code.Reason
		b.motion.LastCommand, reason = b.Limit(c, true, true)
		if refusal = reason.Text; refusal != "" {
			b.motion.LastCommand = body.Command{}
		}
		b.forward += (b.motion.LastCommand.Forward - b.forward) * tick.Seconds() / lag
		b.turn += (b.motion.LastCommand.Turn - b.turn) * tick.Seconds() / lag
		b.motion.Velocity = geom.Heading(b.heading).Scale(b.forward)
		velocity := b.motion.Velocity.Sub(geom.Heading(b.heading + math.Pi/2).Scale(b.pivot * b.turn)).Add(geom.Vec2{X: b.slide * math.Abs(b.turn) * radius})
		if b.sighted {
			b.motion.Velocity = velocity
		}
		b.at, b.estimate = b.at.Add(velocity.Scale(tick.Seconds())), b.estimate.Add(b.motion.Velocity.Scale(tick.Seconds()))
		b.heading, b.furthest = b.heading+b.turn*tick.Seconds(), max(b.furthest, b.at.X)
	}
	return refusal
}

func TestNoTurnSkidsTheRobotIn(t *testing.T) {
	drop, unknown := terrain.Cell{Danger: float32(math.Inf(1)), Hazard: terrain.Drop}, terrain.Cell{Danger: float32(math.NaN())}
	for _, c := range []struct {
		name         string
		beyond       terrain.Cell
		zones        *keepout.Zones
		pivot, slide float64
		blind        bool
		most         float64 // past the edge
		words        string
	}{
		{name: "sliding to a drop", beyond: drop, slide: 0.1, most: 0.09, words: "a drop"},
		{name: "sliding unseen", beyond: drop, slide: 0.1, blind: true, most: 0.09, words: "a drop"},
		{name: "sliding to the unknown", beyond: unknown, slide: 0.1, most: 0.09, words: "ground that has not been seen"},
		{name: "sliding to a zone", zones: zones(t, edge+radius), slide: 0.1, most: 0.01, words: "a keep-out zone"},
		{name: "pivoting to a zone", zones: zones(t, edge+radius), pivot: 0.11, slide: 0.02, most: 0.01, words: "a keep-out zone"},
	} {
		b := newBase(ground(c.beyond))
		b.pivot, b.slide, b.sighted = c.pivot, c.slide, !c.blind
		b.SetZones(c.zones)
		refusal := b.press(body.Command{Turn: 0.8}, 30*time.Second)
		if b.furthest > edge+c.most || b.heading < 0.5 || refusal != "turning here could skid the robot towards "+c.words {
			t.Errorf("%s: it went %.3f m past the edge in %.1f rad, and says %q", c.name, b.furthest-edge, b.heading, refusal)
		}
	}
}

func TestShortMovesDoNotCreepIntoAZone(t *testing.T) {
	b := newBase(ground(terrain.Cell{}))
	for range 100 {
		b.SetZones(zones(t, radius-0.1))
		b.press(body.Command{Forward: 0.01}, 200*time.Millisecond)
	}
	if b.furthest > 0.015 {
		t.Errorf("it crept %.3f m deeper", b.furthest)
	}
	if refusal := b.press(body.Command{Forward: -0.2}, time.Second); refusal != "" || b.at.X > -0.1 {
		t.Errorf("backing out, it is at %.2f: %s", b.at, refusal)
	}
}

func TestBeingDeepInOneZoneIsNoLeaveToEnterAnother(t *testing.T) {
	b := newBase(ground(terrain.Cell{}))
	z, err := keepout.New([]keepout.Zone{
		{{X: -9, Y: 0}, {X: 9, Y: 0}, {X: 9, Y: 9}, {X: -9, Y: 9}}, // along its way
		{{X: 1, Y: -9}, {X: 2, Y: -9}, {X: 2, Y: 9}, {X: 1, Y: 9}}, // across it
	}, radius+footprint.ZoneMargin)
	if b.SetZones(z); err != nil {
		t.Fatal(err)
	}
	if b.press(body.Command{Forward: 0.3}, 5*time.Second); b.furthest > 1-radius || b.furthest < 0.5 {
		t.Errorf("it drove to x = %.3f", b.furthest)
	}
}

func TestABaseThatIsStillTurningMayNotDriveCloseAlongAZone(t *testing.T) {
	straight := body.Command{Forward: 0.4}
	for turn, want := range map[float64]string{0: "", -0.8: "that way leads to a keep-out zone"} {
		b := newBase(ground(terrain.Cell{}))
		b.heading = math.Pi/2 + 0.05 - turn*0.87 // from which it ends up heading just away from the zone
		b.press(body.Command{Forward: 0.4, Turn: turn}, time.Second)
		b.press(straight, 40*time.Millisecond)
		b.SetZones(zones(t, b.at.X+radius+footprint.ZoneMargin+0.01))
		if refusal := b.press(straight, 20*time.Millisecond); refusal != want {
			t.Errorf("out of a turn of %g rad/s, at a heading of %.2f, it says %q", turn, b.heading, refusal)
		}
	}
}

func TestTheCentreOfRotationIsLearntOnASlope(t *testing.T) {
	for _, pivot := range []float64{-0.08, 0, 0.11} {
		b := newBase(ground(terrain.Cell{}))
		b.pivot, b.slide = pivot, 0.05
		if b.press(body.Command{Turn: -0.8}, 15*time.Second); math.Abs(float64(b.ICR())-pivot) > 0.015 {
			t.Errorf("it turns %.3f m ahead of its middle, and has learnt %.3f m", pivot, b.ICR())
		}
	}
}

// walled returns a long robot at the origin, with a wall across the x axis.
func walled(t *testing.T, wall, turningRadius float64) *base {
	t.Helper()
	outline, err := body.Rectangle(0.7, 0.3, 0.2)
	if err != nil {
		t.Fatal(err)
	}
	limits := body.Limits{Slope: 0.3, Roughness: 0.03, Step: 0.08, Speed: 0.4, TurnRate: 0.8}
	robot := body.Body{Kind: body.Quadruped, Height: 0.4, Limits: limits, TurningRadius: turningRadius}.WithFootprint(outline)
	heights := geom.Raster{Lattice: geom.Lattice{Origin: geom.Vec2{X: -2, Y: -2}, Cell: 0.04}, Width: 100, Height: 100}
	for i := range heights.Bounds().Cells() {
		heights.Values = append(heights.Values, float32(max(0, math.Copysign(1, heights.Centre(i).X-wall))))
	}
	m, err := terrain.Assess(heights, terrain.DefaultConfig(robot, heights.Cell))
	if err != nil {
		t.Fatal(err)
	}
	return &base{Monitor: New(Config{robot, 400 * time.Millisecond, 0.8}), ground: m, sighted: true}
}

func TestNoPartOfTheOutlineIsSweptIntoAWall(t *testing.T) {
	for name, c := range map[string]struct {
		wall, turningRadius, heading float64
		command                      body.Command
	}{
		"nose first":          {wall: 1, command: body.Command{Forward: 0.4}},
		"in reverse":          {wall: 1, heading: math.Pi, command: body.Command{Forward: -0.4}},
		"turning on the spot": {wall: 0.4, heading: math.Pi / 2, command: body.Command{Turn: -0.8}},
		"a car on an arc":     {wall: 0.6, turningRadius: 0.8, heading: math.Pi / 2, command: body.Command{Forward: 0.4, Turn: -0.5}},
		"a car backing round": {wall: 0.6, turningRadius: 0.8, heading: math.Pi / 2, command: body.Command{Forward: -0.4, Turn: 0.5}},
	} {
		b := walled(t, c.wall, c.turningRadius)
		b.heading = c.heading
		refusal := b.press(c.command, 8*time.Second)
		if gap := c.wall - b.at.X - b.cfg.Body.Extent(geom.Heading(-b.heading)); gap < 0.005 || gap > 0.3 || refusal == "" {
			t.Errorf("%s: it stops %.3f m from the wall, and says %q", name, gap, refusal)
		}
	}
}

func TestALongRobotDrivesAlongAWallThatItCouldNotTurnBeside(t *testing.T) {
	b := walled(t, 0.24, 0)
	b.heading = math.Pi / 2
	if refusal := b.press(body.Command{Forward: 0.4}, 2*time.Second); refusal != "" || b.at.Y < 0.7 {
		t.Errorf("it is at %.2f, and says %q", b.at, refusal)
	}
}
