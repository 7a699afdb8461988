// Package pilot runs one robot in real time. Its control loop never waits for
// stereo, mapping, planning, the disk or a browser: each heavy stage has one
// worker, which takes the newest input and counts what it skipped.
//
//	robot → IMU → Sense          control loop: Command → robot
//	robot → pair → See → Chart → Plan
//
// The pilot also keeps the operator's lease, and a mission from arm to disarm.
package pilot

import (
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// Navigator is what the pilot needs of a nav.Navigator.
type Navigator interface {
	// The heavy calls, which are never made under the pilot's lock.
	See(sensor.Sight) (*nav.View, error)
	Chart(*nav.View)
	Flush()
	Plan()
	Preview(goal geom.Vec2, p plan.Params) (nav.Route, error)

	// The quick ones.
	Sense(sensor.Reading)
	Command(now time.Duration) body.Command
	State() nav.State
	Map() *terrain.Map
	Arm() error
	Disarm()
	EStop()
	ClearEStop()
	Hold(reason string)
	SetGoal(geom.Vec2) error
	CancelGoal()
	SetParams(plan.Params) error
}

// Config is what a pilot works with.
type Config struct {
	Robot     hardware.Robot
	Navigator Navigator
	Store     *mission.Store
	Setup     mission.Setup
	Clock     func() time.Duration // monotonic
	Log       *slog.Logger
	// Checks, if set, tells how the robot's preflight stands. It must be quick.
	Checks func() []hardware.Check
}

// Pilot runs one robot. Its methods are safe for concurrent use.
type Pilot struct {
	cfg    Config
	pairs  newest[sensor.Sight]
	views  newest[*nav.View]
	replan chan struct{}
	ranOut chan struct{} // closed at the end of a recording
	view   atomic.Pointer[nav.View]
	halted atomic.Bool // for good: only zeros may be sent

	arming sync.Mutex // one mission begins at a time; held while the disk works

	// mu makes one step of checking the lease, changing the navigator and
	// sending the command, so that no stale command can overtake a stop.
	// Nothing slow happens under it.
	mu      sync.Mutex
	lease   lease
	state   nav.State // as of the last step
	ended   bool
	mission *mission.Live
	events  backlog[mission.Event]
	trail   backlog[geom.Vec2]
}

// New returns a pilot, which does nothing until it is run.
func New(cfg Config) *Pilot {
	return &Pilot{
		cfg:    cfg,
		pairs:  newest[sensor.Sight]{slot: make(chan sensor.Sight, 1)},
		views:  newest[*nav.View]{slot: make(chan *nav.View, 1)},
		replan: make(chan struct{}, 1),
		ranOut: make(chan struct{}),
		state:  cfg.Navigator.State(),
		events: backlog[mission.Event]{limit: maxEvents},
		trail:  backlog[geom.Vec2]{limit: maxTrail},
	}
}

// Status is the robot and its pilot at one moment.
type Status struct {
	nav.State
	Mission      int64 // 0 when there is none
	Controlled   bool  // someone holds the lease
	Ended        bool  // the recording has run out
	SkippedPairs int64 // that stereo had no time for
	SkippedViews int64 // that mapping had no time for
}

// Status returns how things stand, as of the last control step or order.
func (p *Pilot) Status() Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := Status{
		State:        p.state,
		Controlled:   p.lease.held(),
		Ended:        p.ended,
		SkippedPairs: p.pairs.skipped.Load(),
		SkippedViews: p.views.skipped.Load(),
	}
	if p.mission != nil {
		s.Mission = p.mission.ID
	}
	return s
}

// Setup tells which robot this is, and where.
func (p *Pilot) Setup() mission.Setup { return p.cfg.Setup }

// Map returns the newest map.
func (p *Pilot) Map() *terrain.Map { return p.cfg.Navigator.Map() }

// View returns the newest matched pair, or nil before the first.
func (p *Pilot) View() *nav.View { return p.view.Load() }

// Preview returns the route that a goal would take. It may be slow.
func (p *Pilot) Preview(goal geom.Vec2, params plan.Params) (nav.Route, error) {
	return p.cfg.Navigator.Preview(goal, params)
}
