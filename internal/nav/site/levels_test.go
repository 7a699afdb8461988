package site

import (
	"bytes"
	"math"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// The tests' building has the ring road on two floors. They are too close together to be told apart as a bridge is.
var (
	staircase = stairway.Flight{Foot: onRoad(6).T, Rise: 0.2, Run: 0.3, Width: 1, Steps: 5, FootSeen: true, TopSeen: true, Taken: true}
	// crates has where a crate stands on each floor.
	crates = [2]geom.Vec2{onRoad(3).T.XY(), onRoad(4.5).T.XY()}
)

// floorOracle tells the floors apart, unless they are alike.
type floorOracle struct {
	*oracle
	alike bool
}

func (o floorOracle) match(query, reference signature, guess *place.Guess) (place.Match, bool) {
	m, ok := o.oracle.match(query, reference, guess)
	rise := m.ReferenceFromQuery.T.Z
	m.ReferenceFromQuery.T.Z = 0
	return m, ok && (o.alike || math.Abs(rise) < 0.1)
}

// climber is a robot that has a live map of each floor.
type climber struct {
	*robot
	floor  int
	stowed map[geom.Index]*terrain.Tile
}

func newClimber(s *Site, floor int, distance float64, alike bool) *climber {
	c := &climber{robot: newRobot(s, distance, false), floor: floor, stowed: map[geom.Index]*terrain.Tile{}}
	if s == nil {
		s = &Site{sensor: Lidar, cell: c.cfg.Cell}
	}
	c.Mapper = newMapper(c.cfg, s, floorOracle{&oracle{c.robot, false, map[int]signature{}}, alike}, c.spacing)
	c.blocked = func(at geom.Vec2) bool { return at.Sub(crates[c.floor]).Norm() < 0.3 }
	c.truth.T.Z = float64(floor) * staircase.Height()
	c.look()
	return c
}

// moveTo goes along the road, forwards or backwards.
func (c *climber) moveTo(distance float64) {
	for math.Abs(distance-c.distance) > 0.1 {
		c.distance += math.Copysign(0.25, distance-c.distance)
		c.shift(onRoad(c.distance))
		c.look()
	}
}

func (c *climber) shift(to geom.Pose) {
	to.T.Z = float64(c.floor) * staircase.Height()
	c.world, c.truth = c.world.Mul(c.truth.Inverse().Mul(to)), to
}

// take goes through the staircase, on which the odometry slips.
func (c *climber) take(t *testing.T, way stairway.Way, slip geom.Vec3) {
	p := Passage{Way: way, Change: 1 - 2*c.floor, Left: c.live()}
	c.floor, c.tiles, c.stowed = 1-c.floor, c.stowed, c.tiles
	c.shift(c.truth)
	c.world.T = c.world.T.Add(slip)
	p.Time, p.Entered, p.Flight = c.time+1, c.live(), staircase.Moved(c.world.Mul(c.truth.Inverse()))
	c.Pass(t.Context(), p)
}

func mapBothFloors(t *testing.T) *climber {
	c := newClimber(nil, 0, 0, false)
	c.moveTo(6)
	c.take(t, stairway.Up, geom.Vec3{})
	c.moveTo(0)
	return c
}

func TestEachLevelKeepsItsOwnMap(t *testing.T) {
	c := mapBothFloors(t)
	s := c.finish()
	if c.Solution().Level != 1 || c.Solution().Status != Localized {
		t.Fatalf("the robot is %s on level %d", c.Solution().Status, c.Solution().Level)
	}
	for level := range 2 {
		own, other := cellAt(s.Map(level), crates[level]), cellAt(s.Map(level), crates[1-level])
		if !own.Untraversable() || !other.Assessed() || other.Untraversable() {
			t.Errorf("on level %d, its own crate is %+v and the other floor's is %+v", level, own, other)
		}
	}
	links := s.Links(1)
	if len(links) != 1 || links[0].Lower != 0 || links[0].Upper != 1 || links[0].Top().Sub(staircase.Top()).Norm() > 0.01 {
		t.Errorf("the links are %+v", links)
	}

	read := &Site{keyframes: make([]keyframe, len(s.keyframes))}
	stored := s.encodeLevels()
	if !read.decodeLevels(bytes.NewReader(stored)) || !bytes.Equal(read.encodeLevels(), stored) {
		t.Error("the levels change when they are stored and read")
	}
	s.links[0].Upper.Keyframe = int32(len(s.keyframes))
	if read.decodeLevels(bytes.NewReader(s.encodeLevels())) {
		t.Error("a link to a keyframe that does not exist is accepted")
	}
}

func TestComingDownClosesTheLoopAcrossTheFlight(t *testing.T) {
	c := mapBothFloors(t)
	c.moveTo(6)
	c.take(t, stairway.Down, geom.Vec3{X: 0.4, Y: -0.2, Z: 0.1})
	if s := c.Solution(); s.Level != 0 || s.Loops != 1 || c.positionError() > 0.02 {
		t.Errorf("at the foot, it is on level %d after %d loops, and %.2f m off", s.Level, s.Loops, c.positionError())
	}
	c.moveTo(1)
	keyframes := len(c.site.keyframes)
	for range 2 {
		c.moveTo(6)
		c.take(t, stairway.Up, geom.Vec3{})
		c.moveTo(2)
		c.moveTo(6)
		c.take(t, stairway.Down, geom.Vec3{})
		c.moveTo(1)
	}
	if s := c.finish(); c.Solution().Status != Localized || len(s.links) != 1 || len(s.keyframes) > keyframes+1 {
		t.Errorf("after two more rounds it is %s, with %d links and %d keyframes for %d", c.Solution().Status, len(s.links), len(s.keyframes), keyframes)
	}
}

func TestRelocalisationFindsTheRightFloor(t *testing.T) {
	s := mapBothFloors(t).finish()
	for floor := range 2 {
		c := newClimber(s, floor, 2, false)
		if c.stand(5); c.Solution().Status != Localized || c.Solution().Level != floor {
			t.Errorf("on floor %d, it is %s on level %d", floor, c.Solution().Status, c.Solution().Level)
		}
	}
	c := newClimber(s, 1, 2, true)
	if c.stand(10); c.Solution().Status != Searching {
		t.Fatalf("on floors that are alike, it is %s on level %d", c.Solution().Status, c.Solution().Level)
	}
	c.Hint(floors.Spot{Level: 1, At: c.truth.T})
	if c.stand(5); c.Solution().Status != Localized || c.Solution().Level != 1 {
		t.Errorf("after a hint, it is %s on level %d", c.Solution().Status, c.Solution().Level)
	}
}
