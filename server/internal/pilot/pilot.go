// Package pilot runs one robot in real time. Its control loop never waits for
// stereo, mapping, planning, the disk or a browser: each heavy stage has one
// worker, which takes the newest input and counts what it skipped. When they
// skip too much, a governor lowers the resolution and slows the robot.
//
//	robot → IMU → AddReading          control loop: Command → gate → robot
//	robot → frame → AddFrame → UpdateMap → Plan        stops, watchdog ↗
//
// A stop goes straight to the gate, past every lock that other work may hold.
// The pilot also keeps the operator's lease, and a mission from arm to disarm.
package pilot

import (
	"context"
	"crypto/rand"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
	"github.com/cairn-nav/cairn/server/internal/ortho"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// Navigator is what the pilot needs of a nav.Navigator.
type Navigator interface {
	climber
	follower
	siteNavigator
	routineNavigator

	// The heavy calls, which are never made under the pilot's lock.
	AddFrame(sensor.Frame) (*nav.View, error)
	UpdateMap(*nav.View)
	RefreshMap()
	UpdateGNSS()
	Flush()
	PlanContext(context.Context)
	PreviewTo(ctx context.Context, d nav.Destination, p plan.Params) (nav.Route, error)

	// The quick ones.
	AddReading(sensor.Reading)
	Expect(sensor.Frame)
	Command(now time.Duration) body.Command
	State() nav.State
	Map() *terrain.Map
	PoseAt(sensor.Time) (worldFromBody geom.Pose, known bool)
	Arm() error
	Disarm()
	EStop()
	ClearEStop()
	HoldFor(c code.Code, reason string)
	Events(after int) (events []nav.Event, next int)
	GoThrough([]nav.Destination) error
	ReturnToStart() error
	ReturnHome() error
	BeginTeleop(command body.Command, override bool) error
	Teleop(command body.Command, override bool)
	Cancel()
	Resume() error
	SetParams(plan.Params) error
	SetLimits(body.Limits) error
	SetZones([]keepout.Zone) error
	ClearMap()
	ConfirmGround()
	CanCoarsen() bool
	SetEffort(nav.Effort)
}

// Config is what a pilot works with.
type Config struct {
	Robot     hardware.Robot
	Navigator Navigator
	Store     *mission.Store
	Site      *sites.Keeper // nil unless the navigator has a site open
	// Unopened is the site that the robot last used, if it could not be opened.
	Unopened *sites.OpenError
	Setup    mission.Setup
	Clock    func() time.Duration // monotonic
	Log      *slog.Logger
	// Checks, if set, returns the robot's preflight checks. It must be quick.
	Checks   func() []hardware.Check
	Routines RoutineConfig
}

// Pilot runs one robot. Its methods are safe for concurrent use.
type Pilot struct {
	cfg         Config
	framePrefix string // makes the names of this pilot's world frames unique
	annotations annotation.Store
	gate        commandGate
	journal     journal
	pipelines   [pipelineCount]*sensorPipeline
	meters      [stageCount]meter
	mosaic      ortho.Mosaic
	monitor     loadMonitor // used only by the load monitor's worker

	// These wake mapping, the site's worker, planning and the control loop.
	mapWake, siteWake, replan, controlWake chan struct{}
	recordingEnded                         chan struct{} // closed at the end of a recording
	routineWake                            chan struct{}
	siteJobs                               chan func() // for the site's worker

	published     atomic.Pointer[Status]
	load          atomic.Pointer[Load]
	lastPreflight atomic.Pointer[preflightResult]
	estimates     atomic.Pointer[[]selfcal.Calibration]
	picture       atomic.Pointer[sensor.Picture]
	rangePicture  atomic.Pointer[sensor.Picture] // a range camera's newest picture, at full resolution
	unadopted     atomic.Bool                    // some annotations are stored in the current world frame
	pinAnchor     atomic.Pointer[geodesy.Anchor] // by which the annotations in degrees are in force
	ticks         atomic.Uint64                  // passes of the control loop

	arming     sync.Mutex // one mission begins at a time; held while the disk works
	annotating sync.Mutex // likewise for a change to the annotations
	teaching   sync.Mutex // and for a change to the lesson

	// mu makes it atomic to check the lease, change the navigator and send the command. Nothing slow happens
	// under it.
	mu           sync.Mutex
	appliedStops stopCounts // the stops that the navigator has been told of
	lease        lease
	state        nav.State // as of the last step
	eventCursor  int       // how many of the navigator's events have been relayed
	ended        bool
	mission      *recorder.Live
	zones        []keepout.Zone // in force on this level
	fences       []keepout.Zone // the outline of the geofence among them, if any
	outsideFence bool
	placement    placement
	periods      periodStats
	revision     int // counts the changes to annotations, photos and routines
	photos       int // how many have been taken

	routines        RoutineStatus
	lesson          *routines.Lesson // nil unless a routine is being taught
	standby         *standby         // nil unless the mission is one
	warnedOfBattery bool

	annotationRecord annotationRecord
}

// New returns a pilot, which is disarmed, and does nothing until it is run.
func New(cfg Config) *Pilot {
	p := &Pilot{
		cfg:         cfg,
		framePrefix: rand.Text()[:10],
		annotations: annotation.Store{DB: cfg.Store.DB},
		gate:        commandGate{robot: cfg.Robot},
		journal: journal{
			events: backlog[mission.Event]{limit: maxEvents},
			trail:  backlog[geom.Vec2]{limit: maxTrail},
			counts: Counts{map[FaultClass]int{}, map[code.Code]int{}},
		},
		monitor:        loadMonitor{governor: newGovernor(cfg.Navigator.CanCoarsen())},
		mapWake:        make(chan struct{}, 1),
		siteWake:       make(chan struct{}, 1),
		replan:         make(chan struct{}, 1),
		controlWake:    make(chan struct{}, 1),
		routineWake:    make(chan struct{}, 1),
		siteJobs:       make(chan func()),
		recordingEnded: make(chan struct{}),
		state:          cfg.Navigator.State(),
	}
	for i := range p.meters {
		p.meters[i].clock = cfg.Clock
	}
	p.pipelines = newPipelines(p.meters[:])
	p.preflight()
	p.publishEstimates()
	p.publish()
	p.relayEvents()
	if cfg.Unopened != nil {
		p.alarm(Alarm{Name: "site", Code: code.SiteAlarm, Text: cfg.Unopened.Error() + "; its zones, places and settings are not in force"})
	}
	p.updateLoad()
	return p
}

// Setup tells which robot this is, and where.
func (p *Pilot) Setup() mission.Setup { return p.cfg.Setup }

// Map returns the newest map.
func (p *Pilot) Map() *terrain.Map { return p.cfg.Navigator.Map() }

// Preview returns the route that a goal would take. It may be slow.
func (p *Pilot) Preview(ctx context.Context, d nav.Destination, params plan.Params) (nav.Route, error) {
	return p.cfg.Navigator.PreviewTo(ctx, d, params)
}
