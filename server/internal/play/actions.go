package play

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

// action is one thing that the operator does.
type action struct {
	name string
	do   func()
}

func (p *player) actions() []action {
	return []action{
		{"a goal beside a hazard", func() { p.setGoalNearHazard(); p.runFor(12*time.Second, p.stopped()) }},
		{"driving at a hazard and spinning", func() { p.driveAtHazard(); p.spin(8 * time.Second) }},
		{"arcs by hand", p.swerve},
		{"a zone on the way to a goal", func() { p.drawZone(p.setGoalNearHazard); p.runFor(5*time.Second, p.ended) }},
		{"a zone while driving by hand", func() {
			p.face(math.Pi)
			p.Stop()
			p.drawZone(func() { p.Drive(body.Command{Forward: p.teleopSpeed()}) })
			p.runFor(1500*time.Millisecond, nil)
			p.spin(3 * time.Second)
		}},
		{"clearing the map and reversing", p.clearAndReverse},
	}
}

func (p *player) between(least, most float64) float64 { return least + (most-least)*p.rng.Float64() }

func (p *player) sign() float64 { return float64(2*p.rng.IntN(2) - 1) }

// teleopSpeed is at most the console's, which is half of the robot's limit.
func (p *player) teleopSpeed() float64 { return p.between(0.25, 0.5) * p.body.Limits.Speed }

// setGoalNearHazard tries random goals round a hazard, until the robot accepts one that is over a diameter
// away.
func (p *player) setGoalNearHazard() {
	for range 20 {
		hazard := p.hazards[max(0, p.rng.IntN(len(p.hazards)+2)-2)]
		side := geom.Heading(hazard.Angle() + math.Pi + p.between(-1.7, 1.7))
		goal := hazard.Add(side.Scale(p.between(1, 1.7)))
		if goal.Sub(p.now.Truth.T.XY()).Norm() > p.body.Diameter && p.SetGoal(goal) == nil {
			return
		}
	}
}

// hold keeps a key down for a time, or until done.
func (p *player) hold(c body.Command, d time.Duration, done func() bool) {
	p.Stop()
	p.Drive(c)
	p.runFor(d, done)
}

// stopped returns a condition that holds once the robot has not been under way for a while.
func (p *player) stopped() func() bool {
	moved := p.now.Time
	return func() bool {
		if p.now.Mode == nav.ModeTeleop || p.now.Mode == nav.ModeGoal {
			moved = p.now.Time
		}
		return p.now.Time-moved > 1200*time.Millisecond
	}
}

// face turns until the nearest hazard lies at an angle to the heading.
func (p *player) face(angle float64) {
	at := p.now.Truth.T.XY()
	hazard := slices.MinFunc(p.hazards, func(a, b geom.Vec2) int { return cmp.Compare(a.Sub(at).Norm(), b.Sub(at).Norm()) })
	off := func() float64 {
		return geom.WrapAngle(hazard.Sub(p.now.Truth.T.XY()).Angle() + angle - p.now.Truth.R.Yaw())
	}
	side, stopped := math.Copysign(1, off()), p.stopped()
	p.hold(body.Command{Turn: side * min(1, p.body.Limits.TurnRate)}, 5*time.Second, func() bool { return math.Abs(off()) < 0.35 || stopped() })
}

func (p *player) driveAtHazard() {
	p.face(0)
	p.hold(body.Command{Forward: p.teleopSpeed()}, 5*time.Second, p.stopped())
	p.hold(body.Command{Forward: p.body.Diameter / 8}, 3*time.Second, p.stopped()) // a slow robot is allowed closer
}

func (p *player) spin(d time.Duration) {
	turn := p.sign() * p.between(0.4, 1) * min(1.2, p.body.Limits.TurnRate)
	p.hold(body.Command{Turn: turn}, d, p.stopped())
	p.hold(body.Command{Turn: -turn}, d/4, p.stopped())
}

func (p *player) swerve() {
	for range 3 {
		c := body.Command{Forward: p.sign() * p.teleopSpeed(), Turn: p.between(-0.5, 0.5) * p.body.Limits.TurnRate}
		p.hold(c, 2*time.Second, p.stopped())
	}
}

func (p *player) clearAndReverse() {
	p.face(math.Pi)
	for range 3 {
		p.Stop()
		p.ClearMap()
		p.runFor(600*time.Millisecond, nil)
		p.hold(body.Command{Forward: -p.body.Diameter / 3}, 2*time.Second, p.stopped())
	}
}

// drawZone calls start to get the robot moving, and then draws a zone across its path or over its front. An
// operator draws on the map, so the zone is placed in the map's frame, and earlier pose drift does not count.
func (p *player) drawZone(start func()) {
	// No base stops at once, so the distance covered in this many seconds is allowed.
	const stoppingTime = 0.3
	p.runFor(600*time.Millisecond, nil) // at rest, the estimate and the truth are of the same moment
	level := func(pose geom.Pose) geom.Pose { return geom.Pose{R: geom.FromEuler(0, 0, pose.R.Yaw()), T: pose.T} }
	mapFromTruth := level(p.now.Estimate).Mul(level(p.now.Truth).Inverse())
	from, radius := p.now.Truth.T, p.body.Diameter/2
	start()
	p.runFor(5*time.Second, func() bool { return p.now.Truth.T.Sub(from).Norm() > radius || p.now.Mode == nav.ModeWait })

	yaw := p.now.Truth.R.Yaw()
	z := zone{heading: yaw + p.between(-0.5, 0.5), half: geom.Vec2{X: p.between(0.05, 0.3), Y: p.between(0.1, 0.4)}, body: &p.body}
	ahead, aside := z.half.X+radius*p.between(0.6, 2), p.between(-0.3, 0.3)
	z.middle = p.now.Truth.T.XY().Add(geom.Heading(yaw).Scale(ahead)).Add(geom.Heading(yaw + math.Pi/2).Scale(aside))
	z.drawn = z.corners(mapFromTruth)
	p.setZones(append(p.zones, z))
	now, err := p.After(0)
	last := &p.zones[len(p.zones)-1]
	last.allowed, last.settled, p.err = max(0, z.depth(now.Truth)+stoppingTime*now.Speed), now.Time+time.Second, cmp.Or(p.err, err)
}
