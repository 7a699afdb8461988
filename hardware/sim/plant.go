package sim

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/land"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Plant is the name of the world with gauges to inspect. Like the campus, it can be visited on other days.
const Plant = "plant"

// Station is a place on the plant's round, in the frame of Heights.
type Station struct {
	Name string // of the gauge that it faces; empty for a corner of the round
	At   geom.Vec2
	Yaw  float64
}

// NewPlant returns the plant of a seed, as one visit finds it. It has five starts. After day 0 it has people about, and
// a crate that is moved along the round now and then.
func NewPlant(seed uint64, v Visit) (*World, error) {
	const sight = 14
	starts := land.PlantStarts()
	if err := v.check(len(starts)); err != nil {
		return nil, err
	}
	p := land.NewPlant(seed, v.Day)
	w := v.newWorld(Plant, p.Surface, starts[v.Start], seed)
	w.scene, w.walks, w.dials, w.crates = w.scene.WithFog(sight, seed), p.Walks, p.Dials, p.Crates
	for _, s := range p.Round {
		w.Round = append(w.Round, Station{s.Name, s.At, s.Heading})
	}
	w.Goal = geom.Vec2{X: 2}
	return w, nil
}

// Visitable returns how to make a world that can be visited on other days and from other starts, or nil for any other.
func Visitable(name string) func(seed uint64, v Visit) (*World, error) {
	return map[string]func(uint64, Visit) (*World, error){Campus: NewCampus, Plant: NewPlant}[name]
}

// movedCrate stands at each of some places in turn.
type movedCrate struct {
	places []ground.Box
	at     int
	stood  time.Duration
}

// step moves the crate when that is due, unless the robot is near enough to be surprised.
func (c *movedCrate) step(robot geom.Vec2) {
	const stays, clearance = 100 * time.Second, 5
	if c.stood += Tick; len(c.places) == 0 || c.stood < stays {
		return
	}
	if next := (c.at + 1) % len(c.places); min(c.places[c.at].Distance(robot), c.places[next].Distance(robot)) > clearance {
		c.at, c.stood = next, 0
	}
}

func (c *movedCrate) boxes() []ground.Box { return c.places[c.at:min(c.at+1, len(c.places))] }

// FromBystanders returns how far the robot's middle is from the nearest person, crate or beam that is no part of the ground.
// Call it only from the goroutine that calls Step.
func (s *Sim) FromBystanders() float64 {
	at, least := s.stateAt(s.now).WorldFromBody.T.XY(), math.Inf(1)
	for _, b := range s.obstacles.boxes() {
		least = min(least, b.Distance(at))
	}
	return least
}
