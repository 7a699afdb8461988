package descent

import (
	"errors"
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// bench is a descent in a loop with the simulated robot. Its pose and its sightings come from the truth, which is
// a hundred times quicker than rendering them.
type bench struct {
	*Descent
	t           *testing.T
	robot       *sim.Sim
	truth       stairway.Flight
	bodyFromIMU geom.Quat
	given       body.Command
	ticks       int
	tamper      tampering
}

// tampering is what a test has made go wrong.
type tampering struct {
	blind, stuck bool
	pose         func(*geom.Pose)
	outlook      func(*Outlook)
	fix          func(*stairway.Fix, *stairway.Flight)
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

var upstairs = sync.OnceValue(func() *sim.World { return must(sim.NewWorld("upstairs", 1)) })

// newBench has the same flight each time. The seed decides how the robot slips.
func newBench(t *testing.T, seed uint64, backwards bool) *bench {
	b, world := must(hardware.Load("tracked")).Body, upstairs()
	b.Stairs.Backwards = backwards
	f := world.Flight
	r := &bench{t: t, robot: must(sim.New(b, world, seed)), truth: stairway.Flight{
		Rise: f.Rise, Run: f.Run, Width: f.Width, Steps: int(math.Round(f.Top.Z / f.Rise)), FootSeen: true, TopSeen: true,
	}.Moved(f.StairsFromWorld.Inverse())}
	r.bodyFromIMU = r.robot.Sensors().IMU.BodyFromIMU.R
	r.Descent = New(stairs.DefaultConfig(b), r.look(), nil, r.robot.Truth().Time, geom.Identity())
	return r
}

func (r *bench) look() Outlook {
	o := Outlook{
		Time: r.robot.Truth().Time, Flight: &stairway.Sighting{Flight: r.truth, Way: stairway.Down, Sided: true},
		edge: &stairway.Edge{Middle: r.truth.Top(), Outward: r.truth.Heading + math.Pi}, eye: geom.Vec3{X: 0.27, Z: 0.47},
		dense: true, conclusive: true, obstruction: math.Inf(1),
	}
	if r.tamper.outlook != nil {
		r.tamper.outlook(&o)
	}
	return o
}

func (r *bench) step() {
	for _, reading := range r.robot.StepUnseen() {
		r.AddRate(r.bodyFromIMU.Apply(reading.(sensor.IMU).Gyro))
	}
	now, pose := r.robot.Truth().Time, r.robot.Truth().WorldFromBody
	if r.tamper.pose != nil {
		r.tamper.pose(&pose)
	}
	switch r.ticks++; {
	case r.ticks%10 != 0 || r.tamper.blind:
	case r.Flight() == nil:
		r.AddOutlook(r.look())
	default:
		fix, flight := stairway.Fix{Blocked: math.Inf(1), Missing: math.Inf(1)}, r.truth
		if r.tamper.fix != nil {
			r.tamper.fix(&fix, &flight)
		}
		r.AddFix(now, pose, fix, flight)
	}
	r.given = r.Command(now, pose, r.given)
	sent := r.given
	if r.tamper.stuck {
		sent = body.Command{}
	}
	if err := r.robot.Send(sent); err != nil {
		r.t.Fatal(err)
	}
}

func (r *bench) runUntil(what string, done func() bool) stairs.Status {
	r.t.Helper()
	for range 2 * time.Minute / sim.Tick {
		if r.step(); done() {
			return r.Status()
		}
	}
	r.t.Fatalf("%s has not come: %+v at %+v", what, r.Status(), r.at)
	return stairs.Status{}
}

func (r *bench) runToStop() stairs.Status {
	r.t.Helper()
	return r.runUntil("a stop", func() bool { return !r.moving() })
}

// finish requires the robot to end unharmed, level and clear of one end of the flight.
func (r *bench) finish(want stairs.Stage) {
	r.t.Helper()
	status, truth := r.runToStop(), r.robot.Truth()
	x := r.truth.Frame().Inverse().Apply(truth.WorldFromBody.T).X
	if want == stairs.OnTop {
		x = r.truth.Length() - x
	}
	if status.Stage != want || truth.Fell || truth.Collisions > 0 || x > -r.cfg.Body.Circumscribed() || r.given.Moves() {
		r.t.Errorf("want it %s: %+v\n%+v", want, status, truth)
	}
}

func TestItGoesDownEitherWayRound(t *testing.T) {
	for seed := range uint64(4) {
		r := newBench(t, seed, seed%2 == 1)
		if s := r.runUntil("the flight", func() bool { return r.at.along > 1 }); s.Phase != stairs.PhaseDescend || (r.given.Forward < 0) != (seed%2 == 1) {
			t.Errorf("seed %d: %+v with %+v", seed, s, r.given)
		}
		r.finish(stairs.AtBottom)
	}
}

func TestEachStopOnTheFlightHasAWayOnAndAWayBack(t *testing.T) {
	turned := func(roll, pitch, yaw float64) func(*geom.Pose) {
		return func(p *geom.Pose) {
			p.R = p.R.Mul(geom.FromEuler(roll*geom.Degree, pitch*geom.Degree, yaw*geom.Degree))
		}
	}
	for words, fault := range map[string]tampering{
		"does not see":    {blind: true},
		"no progress":     {stuck: true},
		"rolls":           {pose: turned(18, 0, 0)},
		"off the flight":  {pose: turned(0, 0, 28)},
		"the slope is":    {pose: turned(0, 22, 0)},
		"close to":        {pose: func(p *geom.Pose) { p.T.Y += 0.7 }},
		"breaks off":      {fix: func(f *stairway.Fix, _ *stairway.Flight) { f.Missing = 1 }},
		"in the way":      {fix: func(f *stairway.Fix, _ *stairway.Flight) { f.Blocked = 0.7 }},
		"no further step": {fix: func(_ *stairway.Fix, f *stairway.Flight) { shorten(f, 6); f.FootSeen = false }},
		"flight goes on":  {fix: func(_ *stairway.Fix, f *stairway.Flight) { shorten(f, 3) }},
	} {
		for _, end := range []stairs.Stage{stairs.AtBottom, stairs.OnTop} {
			t.Run(words+", then "+string(end), func(t *testing.T) {
				r := newBench(t, 1, false)
				r.runUntil("the flight", func() bool { return r.at.along > 0.4 })
				r.tamper = fault
				s := r.runToStop()
				if s.Phase != stairs.PhaseAborted || !strings.Contains(s.Cause, words) || !s.OnFlight || r.given.Moves() {
					t.Fatalf("%+v", s)
				}
				if !fault.stuck && (s.CanResume || r.Resume() == nil) {
					t.Fatal("it may go on while the cause remains")
				}
				// Whatever is wrong with the flight ahead, the way back stays open.
				goOn := r.Reverse
				if end == stairs.AtBottom {
					goOn, r.tamper = r.Resume, tampering{}
				}
				r.tamper.pose, r.tamper.stuck = nil, false
				settled := r.ticks + 100
				r.runUntil("a pause", func() bool { return r.ticks > settled })
				if err := goOn(); err != nil {
					t.Fatal(err)
				}
				r.finish(end)
			})
		}
	}
}

// shorten leaves a flight its top steps.
func shorten(f *stairway.Flight, steps int) {
	top := f.Top()
	f.Steps = steps
	f.Foot = f.Foot.Add(top.Sub(f.Top()))
}

func TestItStaysOnTheLandingWithoutProof(t *testing.T) {
	for words, c := range map[string]struct {
		outlook            func(*Outlook)
		backwards, refused bool
	}{
		"no treads":         {outlook: func(o *Outlook) { o.Flight, o.Doubt = nil, errors.New("no treads") }, refused: true},
		"each step rises":   {outlook: func(o *Outlook) { o.Flight.Foot.Z, o.Flight.Rise = -0.21*float64(o.Flight.Steps), 0.21 }, refused: true},
		"do not agree":      {outlook: func(o *Outlook) { o.Flight.Rise += 0.02 * float64(int64(o.Time)/int64(200*time.Millisecond)%2) }, refused: true},
		"below the first 4": {outlook: func(o *Outlook) { shorten(&o.Flight.Flight, 4); o.Flight.FootSeen = false }, refused: true},
		"down backwards":    {outlook: func(o *Outlook) { o.Flight.FootSeen = false }, backwards: true, refused: true},
		"not clear":         {outlook: func(o *Outlook) { o.obstruction = 0.5 }},
		"no longer in view": {outlook: func(o *Outlook) { o.edge = nil }},
	} {
		t.Run(words, func(t *testing.T) {
			r := newBench(t, 1, c.backwards)
			r.tamper.outlook, r.proof.flight = c.outlook, nil
			if s := r.runToStop(); !strings.Contains(s.Cause, words) || r.Refused() != c.refused || s.OnFlight || r.at.along > -0.6 {
				t.Fatalf("%+v at %+v", s, r.at)
			}
			r.tamper = tampering{}
			settled := r.ticks + 20
			r.runUntil("a pause", func() bool { return r.ticks > settled })
			if err := r.Resume(); err != nil {
				t.Fatal(err)
			}
			r.finish(stairs.AtBottom)
		})
	}
}

func TestAKnownFlightNeedsNoTreadsButYieldsToALedge(t *testing.T) {
	for _, doubt := range []error{errors.New("no treads"), stairway.ErrLedge} {
		r := newBench(t, 2, false)
		r.known, r.tamper.outlook = &r.truth, func(o *Outlook) { o.Flight, o.Doubt = nil, doubt }
		if !errors.Is(doubt, stairway.ErrLedge) {
			r.finish(stairs.AtBottom)
		} else if s := r.runToStop(); !r.Refused() || s.OnFlight {
			t.Errorf("%+v", s)
		}
	}
}
