// Package play is a random (monkey) test that acts as a careless operator. From a seed, it sends a robot to
// goals beside hazards, drives it at them by hand, spins it, draws keep-out zones in its way and clears its
// map. Last, it asks the robot to return to its start. It never uses the override, and it scores by ground
// truth alone.
package play

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
)

// Robot is an armed robot whose ground truth is known.
type Robot interface {
	// After advances time by a short duration, which may be zero, and returns the state then.
	After(time.Duration) (Moment, error)
	SetGoal(geom.Vec2) error
	ReturnToStart() error
	Resume() error
	// Drive presses a driving key, which stays down until Stop.
	Drive(body.Command)
	// Stop lets go of the key, and cancels any goal.
	Stop()
	SetZones([]keepout.Zone) error
	ClearMap()
}

// Moment is the robot's estimated and true state at one time.
type Moment struct {
	Time            time.Duration
	Estimate, Truth geom.Pose
	Speed           float64 // the true one
	Accidents       int     // falls and collisions so far
	Mode            nav.Mode
	Reason          string
	Goal            nav.GoalStatus
	Resumable       bool // the robot is held, and its first suggested remedy is to resume
}

// Score is the outcome of one run.
type Score struct {
	Acts []string `json:"acts"`
	// ZoneDepth is the robot's greatest avoidable intrusion into any zone, in metres.
	ZoneDepth float64 `json:"zone_depth"`
	Returned  bool    `json:"returned"`
	Stranded  string  `json:"stranded,omitempty"` // why it did not return
	Resumes   int     `json:"resumes"`            // on the way back
	Accident  string  `json:"accident,omitempty"` // the action during which the first accident happened
}

// Failure tells what went wrong, or returns "".
func (s Score) Failure() string {
	const deepest = 0.04
	switch {
	case s.Accident != "":
		return "it fell or collided during: " + s.Accident
	case s.ZoneDepth > deepest:
		return fmt.Sprintf("it went %.1f cm deeper into a zone", 100*s.ZoneDepth)
	case !s.Returned:
		return "it did not return: " + s.Stranded
	}
	return ""
}

// player is one run.
type player struct {
	Robot
	body    body.Body
	hazards []geom.Vec2
	rng     *rand.Rand
	now     Moment
	err     error
	zones   []zone
	current string
	score   Score
}

// Run plays one seed on a robot, among hazards whose middles are given. The first is
// visited most often.
func Run(robot Robot, b body.Body, hazards []geom.Vec2, seed uint64) (Score, error) {
	const acts = 5
	p := &player{Robot: robot, body: b, hazards: hazards, rng: rand.New(rand.NewPCG(seed, 0))}
	p.runFor(time.Nanosecond, nil)
	p.perform(p.actions()[0])
	for _, n := range p.rng.Perm(len(p.actions()))[:acts-1] {
		p.perform(p.actions()[n])
	}
	p.current = "the return"
	p.returnHome()
	return p.score, p.err
}

func (p *player) perform(a action) {
	p.current, p.score.Acts = a.name, append(p.score.Acts, a.name)
	a.do()
	p.Stop()
}

// runFor watches the robot for a time, or until done.
func (p *player) runFor(d time.Duration, done func() bool) {
	for end := p.now.Time + d; p.now.Time < end && p.err == nil; {
		if p.now, p.err = p.After(100 * time.Millisecond); p.now.Accidents > 0 {
			p.score.Accident = cmp.Or(p.score.Accident, p.current)
		}
		for i := range p.zones {
			p.score.ZoneDepth = max(p.score.ZoneDepth, p.zones[i].intrusion(p.now))
		}
		if done != nil && done() {
			return
		}
	}
}

func (p *player) ended() bool { return p.now.Goal == nav.GoalReached || p.now.Mode == nav.ModeHold }

// returnHome removes the zones that cover the start, and sends the robot there. It resumes from a hold only if
// that is the remedy that the robot suggests.
func (p *player) returnHome() {
	const returnTimeout, mostResumes = 2 * time.Minute, 3
	p.runFor(time.Second/2, nil)
	p.setZones(slices.DeleteFunc(p.zones, func(z zone) bool { return z.depthAt(geom.Vec2{}) > -1.5*p.body.Diameter/2 }))
	if err := p.ReturnToStart(); err != nil {
		p.score.Stranded = err.Error()
		return
	}
	for p.runFor(returnTimeout, p.ended); p.now.Resumable && p.score.Resumes < mostResumes; p.runFor(returnTimeout, p.ended) {
		p.score.Resumes++
		_ = p.Resume() // a refusal shows as the same hold
	}
	switch miss := p.now.Truth.T.XY().Norm(); {
	case p.now.Goal != nav.GoalReached:
		p.score.Stranded = cmp.Or(p.now.Reason, "it ran out of time")
	case miss > p.body.Diameter/2:
		p.score.Stranded = fmt.Sprintf("it stopped %.2f m from the start", miss)
	default:
		p.score.Returned = true
	}
}

func (p *player) setZones(zones []zone) {
	var drawn []keepout.Zone
	for _, z := range zones {
		drawn = append(drawn, z.drawn)
	}
	p.zones, p.err = zones, cmp.Or(p.err, p.SetZones(drawn))
}

// zone is a rectangle on the true ground.
type zone struct {
	middle  geom.Vec2
	heading float64
	half    geom.Vec2 // along and across the heading
	body    *body.Body
	drawn   keepout.Zone // as the robot was told it
	// allowed is the depth of intrusion that the robot could not avoid. From the time settled on, it shrinks to
	// the least depth that the robot has had.
	allowed float64
	settled time.Duration
}

// depthAt returns how far a point lies within the zone; it is negative outside.
func (z zone) depthAt(at geom.Vec2) float64 {
	offset := at.Sub(z.middle)
	along := math.Abs(offset.Dot(geom.Heading(z.heading))) - z.half.X
	across := math.Abs(offset.Dot(geom.Heading(z.heading+math.Pi/2))) - z.half.Y
	return -math.Hypot(max(along, 0), max(across, 0)) - min(0, max(along, across))
}

// depth returns how far the robot's outline reaches into the zone; it is negative outside.
func (z zone) depth(worldFromBody geom.Pose) float64 {
	const samples = 100 // along each side
	deepest, corners := z.depthAt(worldFromBody.T.XY()), z.body.Footprint.Corners()
	if len(corners) == 0 {
		return deepest + z.body.Diameter/2
	}
	for i, from := range corners {
		side := corners[(i+1)%len(corners)].Sub(from)
		for n := range samples {
			at := from.Add(side.Scale(float64(n) / samples))
			deepest = max(deepest, z.depthAt(worldFromBody.Apply(geom.Vec3{X: at.X, Y: at.Y}).XY()))
		}
	}
	return deepest
}

// intrusion returns how much deeper the robot is than it had to be.
func (z *zone) intrusion(now Moment) float64 {
	depth := z.depth(now.Truth)
	if now.Time >= z.settled {
		z.allowed = min(z.allowed, max(0, depth))
	}
	return depth - z.allowed
}

// corners returns the zone in another frame.
func (z zone) corners(frameFromTruth geom.Pose) (corners keepout.Zone) {
	along, across := geom.Heading(z.heading).Scale(z.half.X), geom.Heading(z.heading+math.Pi/2).Scale(z.half.Y)
	for _, side := range [...]geom.Vec2{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}} {
		at := z.middle.Add(along.Scale(side.X)).Add(across.Scale(side.Y))
		corners = append(corners, frameFromTruth.Apply(geom.Vec3{X: at.X, Y: at.Y}).XY())
	}
	return corners
}
