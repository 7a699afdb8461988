// Package nav joins the stages of the navigation stack into one cycle:
//
//	camera and LIDAR frames → AddFrame → UpdateMap → Plan → Command
//	   IMU, wheels and legs → AddReading ↗
//
// It follows Stelzer, Hirschmüller and Görner, "Stereo Vision Based Navigation
// of a Six-Legged Walking Robot in Unknown Rough Terrain", section 4.
//
// Nothing here reads a clock, a file or a socket. A live robot gives each heavy
// stage a worker of its own. Step runs the same stages in lockstep, so that the
// same readings always give the same result.
package nav

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/collision"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Navigator is the whole stack for one robot. It is a façade: each part owns its state
// and knows no other part, and the Navigator carries results from one to the next.
//
// Its methods may be called from any goroutine, with three limits. Only one goroutine at
// a time may map (UpdateMap, RefreshMap and Flush), only one may Plan, and only one may
// call AddFrame for each sensor.
type Navigator struct {
	cfg Config

	// Each of these belongs to the worker of one stage.
	frontEnd *frontEnd
	builder  *mapBuilder
	router   router
	// newestPicture is the main camera's newest view, until the site takes it.
	newestPicture atomic.Pointer[View]

	// mu guards the rest. No heavy work is done under it.
	mu         sync.Mutex
	localiser  *localiser
	mapping    *mapping
	planning   planning
	others     otherLevels
	head       *headControl
	executive  *executive
	site       *siteStage // nil until OpenSite
	gnss       *gnssStage // nil without a receiver
	flights    stairway.Catalogue
	behaviours behaviours
	events     eventLog
}

// New returns a navigator that is disarmed and knows nothing yet.
func New(cfg Config) (*Navigator, error) {
	if err := cfg.Body.Validate(); err != nil {
		return nil, err
	}
	n := &Navigator{cfg: cfg, planning: newPlanning(), head: newHeadControl(cfg.Sensors), gnss: newGNSSStage(cfg.Sensors)}
	n.events.clock = func() sensor.Time { return n.localiser.time }
	var errs [5]error
	n.frontEnd, errs[0] = newFrontEnd(cfg, n.head.panTilt, n.filterView)
	n.localiser, errs[1] = newLocaliser(&n.cfg, n.frontEnd.rangeSensors, &n.events)
	n.builder, errs[2] = newMapBuilder(&n.cfg)
	n.executive, errs[3] = newExecutive(&n.cfg, &n.events)
	n.behaviours, errs[4] = newBehaviours(environment{
		cfg: &n.cfg, events: &n.events, mu: &n.mu, predictPose: n.predictPose, panTilt: n.head.panTilt,
		flights: &n.flights, relocate: func(by geom.Pose) { n.localiser.filter.Relocate(by) },
	})
	if err := errors.Join(errs[0], errs[1], errs[2], cmp.Or(errs[3], errs[4])); err != nil { // the last two both check cfg.Drive
		return nil, err
	}
	n.mapping = newMapping(n.builder)
	return n, nil
}

// Step takes one reading through every stage that it concerns.
func (n *Navigator) Step(r sensor.Reading) error {
	frame, heavy := r.(sensor.Frame)
	if !heavy {
		n.AddReading(r)
		n.UpdateGNSS()
		n.mu.Lock()
		defer n.mu.Unlock()
		n.supervise()
		return nil
	}
	n.Expect(frame)
	view, err := n.AddFrame(frame)
	if view != nil {
		n.UpdateMap(view)
		n.UpdateSite(context.Background())
		n.Plan()
	}
	return err
}

// AddReading advances the pose estimate by a reading that is not a sensor.Frame.
func (n *Navigator) AddReading(r sensor.Reading) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.localiser.receive(r)
	switch r := r.(type) {
	case sensor.IMU:
		n.localiser.addIMU(r)
		n.head.stabiliser.addIMU(r, n.executive.command.Moves())
		for _, b := range n.behaviours.imuObservers {
			b.observeIMU(r)
		}
	case sensor.Fix:
		n.gnss.add(r)
	case sensor.Joints:
		n.head.panTilt.addJoints(r)
	}
	n.localiser.addOdometry(n.frontEnd.wheelOdometry(r), nil)
	n.localiser.addStride(n.frontEnd.legOdometry(r))
}

// Expect tells the navigator that a frame has arrived and is queued for AddFrame. If the map then goes stale,
// the cause is known to be a slow computer, and not the sensor.
func (n *Navigator) Expect(frame sensor.Frame) {
	if n.frontEnd.sensorOf(frame) != nil {
		n.mapping.lastArrival.Store(int64(frame.Stamp()))
	}
}

// AddFrame corrects the pose by the motion that a stereo pair, a depth frame or a LIDAR
// scan shows. It returns the view that is to be mapped, or nil.
func (n *Navigator) AddFrame(frame sensor.Frame) (*View, error) {
	from := n.frontEnd.sensorOf(frame)
	frame, view, odometry, err := n.process(from, frame)

	n.mu.Lock()
	defer n.mu.Unlock()
	if err == nil {
		n.localiser.receive(frame)
		if odometry != nil {
			n.localiser.addOdometry(odometry, from.viewpoint())
		}
		n.supervise()
	}
	if err != nil || view == nil || from.dropped.Load() {
		// A stereo pair also gives no view while a depth camera maps in its place.
		if from != nil && (from.stereo == nil || n.cfg.Sensors.Depth == nil) {
			n.mapping.lastGroundless = frame.Stamp()
		}
		return nil, err
	}
	for _, b := range n.behaviours.viewObservers {
		b.observeView(view)
	}
	return view, nil
}

// process does the heavy work on a frame, outside the lock. It returns the frame with
// its stamp corrected. from is nil for a plain camera.
func (n *Navigator) process(from *rangeSensor, frame sensor.Frame) (sensor.Frame, *View, *sensor.Odometry, error) {
	if from != nil {
		repeated := from.compareWithPrevious(frame)
		n.mu.Lock()
		fresh := n.localiser.supervisor.withoutRepeats(from, frame, repeated, n.executive.command.Moves())
		calibration, calibrated := n.localiser.filter.Calibration(from.source)
		n.mu.Unlock()
		if fresh == nil {
			return frame, nil, nil, nil
		}
		if frame = fresh; calibrated {
			frame = from.recalibrate(calibration, frame)
		}
	}
	// The behaviours come first, since one may steer by the picture.
	for _, b := range n.behaviours.frameObservers {
		if err := b.observeFrame(frame); err != nil {
			return frame, nil, nil, err
		}
	}
	view, odometry, err := n.frontEnd.process(frame, n.predictPose)
	return frame, view, odometry, err
}

// filterView lets the behaviours mask a view before odometry and mapping read it.
func (n *Navigator) filterView(view *View) {
	for _, b := range n.behaviours.viewFilters {
		b.filterView(view)
	}
	n.newestPicture.Store(view)
}

// predictPose is a lidar.Guide: the pose at a time, or the newest pose for a later time.
func (n *Navigator) predictPose(t sensor.Time) (worldFromBody geom.Pose, at sensor.Time, known bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	filter := n.localiser.filter
	if newest, located := filter.Estimate(); located && t >= newest.Time {
		return newest.WorldFromBody, newest.Time, true
	}
	worldFromBody, known = filter.PoseAt(t)
	return worldFromBody, t, known
}

// supervise runs fault detection if that is due, and clears the map if a faulty sensor has corrupted it. It
// takes about a millisecond, so AddReading leaves it to the other stages.
func (n *Navigator) supervise() {
	for _, cause := range n.localiser.supervise(n.mapping.lastGround, n.behaviours.needs().offMap) {
		if n.cfg.Sensors.Ranges() {
			n.clearMapFor(code.MapCleared.Because("the map was cleared because " + cause + ": check the ground round the robot"))
		}
	}
}

// Command returns what the robot is to do now. now is the caller's monotonic
// time, by which silent sensors are noticed.
func (n *Navigator) Command(now time.Duration) body.Command {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.supervise()
	x := n.executive
	previous := x.command
	command := body.Command{Gait: previous.Gait} // behaviours see the previous one while they propose
	if estimate, located := n.localiser.filter.Estimate(); located && !n.cfg.Passive {
		x.observe(n.conditions(now, estimate), collision.Motion{
			Time: estimate.Time, WorldFromBody: estimate.WorldFromBody, Velocity: estimate.Velocity.XY(), LastCommand: previous,
			SeesSkid: n.localiser.hasRangeOdometry(),
		}, n.mapping.terrain)
		if proposal, wanted := n.propose(); wanted {
			command = x.guard.Pass(proposal)
		}
		x.command = command
		command.Head = x.guard.PassHead(n.head.steer(n.snapshot(), estimate, x.active, n.behaviours.needs()))
	}
	x.command = command
	for _, b := range n.behaviours.cycleObservers {
		n.apply(b, b.afterCycle(n.snapshot()))
	}
	x.announceCycle(previous)
	return x.command
}

// conditions gathers what the safety guard judges the robot by.
func (n *Navigator) conditions(now time.Duration, e fusion.Estimate) safety.Conditions {
	l, m := n.localiser, n.mapping
	return safety.Conditions{
		Now: now, Time: e.Time, WorldFromBody: e.WorldFromBody, Covariance: e.Covariance,
		IMU: l.lastIMU, Odometry: l.lastOdometry, Battery: l.battery,
		Ground: m.lastGround, Groundless: m.lastGroundless, Frame: sensor.Time(m.lastArrival.Load()),
		OnStairs: n.behaviours.needs().offMap,
	}
}

// Flush is for the end of a recording that is too short for the pose filter's start-up.
// It starts the filter on what there is, and maps the views that were waiting.
func (n *Navigator) Flush() {
	n.mu.Lock()
	n.localiser.filter.Flush()
	n.mu.Unlock()
	n.mapQueued()
}
