package sim

import (
	"slices"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// obstacles are a world's overhead beams and people. The sensors see them, and touching one counts as a
// collision, but they do not stop the robot.
type obstacles struct {
	body       body.Body
	outline    *ground.Outline
	beams      []ground.Box
	dials      []ground.Box
	crate      movedCrate
	people     []person
	hikers     *hikers // nil outside the field
	touching   bool
	collisions int
}

// person walks to and fro along a line.
type person struct {
	ends         [2]geom.Vec2
	share, speed float64 // the position as a fraction of the line, and its change in a tick
}

func newObstacles(b body.Body, w *World, seed uint64) *obstacles {
	rng := random.New(seed, "people")
	p := &obstacles{body: b, outline: ground.NewOutline(b.Diameter, b.Footprint.Corners()), beams: w.beams, dials: w.dials, crate: movedCrate{places: w.crates}}
	if w.field != nil {
		p.hikers = newHikers(w.field, seed)
	}
	for _, ends := range w.walks {
		speed := rng.Between(0.7, 1.3) * Tick.Seconds() / ends[1].Sub(ends[0]).Norm()
		p.people = append(p.people, person{ends, rng.Float64(), speed})
	}
	return p
}

func (p person) box() ground.Box {
	at := p.ends[0].Add(p.ends[1].Sub(p.ends[0]).Scale(p.share))
	return ground.Box{Low: geom.Vec3{X: at.X - 0.15, Y: at.Y - 0.2, Z: -0.1}, High: geom.Vec3{X: at.X + 0.15, Y: at.Y + 0.2, Z: 1.75}}
}

// step moves on by a tick. People turn back rather than walk into the robot,
// so a touch is the robot's doing.
func (p *obstacles) step(robot geom.Vec3, heading float64) {
	const clearance = 0.6
	for n, now := range p.people {
		next := now
		next.share += now.speed
		gap := next.box().Distance(robot.XY())
		if next.share < 0 || next.share > 1 || gap < min(p.body.Diameter/2+clearance, now.box().Distance(robot.XY())) {
			next.share, next.speed = now.share, -now.speed
		}
		p.people[n] = next
	}
	p.crate.step(robot.XY())
	if p.hikers != nil {
		p.hikers.step(robot.XY(), p.body.Diameter/2)
	}
	touching := slices.ContainsFunc(p.boxes(), func(b ground.Box) bool { return p.outline.Touches(b, robot, heading, p.body.Height) })
	if touching && !p.touching {
		p.collisions++
	}
	p.touching = touching
}

// boxes returns where everything is now.
func (p *obstacles) boxes() []ground.Box {
	boxes := slices.Concat(p.beams, p.crate.boxes())
	for _, someone := range p.people {
		boxes = append(boxes, someone.box())
	}
	if p.hikers != nil {
		boxes = append(boxes, p.hikers.solids()...)
	}
	return boxes
}

// visibleBoxes is like boxes, but has the hikers' articulated bodies and the gauges' dials, for a camera.
func (p *obstacles) visibleBoxes() []ground.Box {
	if p.hikers == nil {
		return append(p.boxes(), p.dials...)
	}
	return append(p.hikers.figures(), p.beams...)
}
