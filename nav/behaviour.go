package nav

import (
	"context"
	"sync"

	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/recovery"
	"github.com/cairn-nav/cairn/nav/lidar"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// behaviour is one way of deciding how to move. The executive runs one at a time, and a
// behaviour only proposes: the safety guard decides. A behaviour lives as long as the
// navigator, so that it can report its last result.
//
// A behaviour declares what else it needs by implementing the other interfaces of this
// file. Their methods are called under the navigator's lock, unless they say otherwise.
type behaviour interface {
	mode() Mode
	// propose returns the robot's next command, or reports that the work is done. It is also called during
	// waits and holds, and may be called more than once for one stamp. It must therefore depend on the
	// snapshot, and not on its last proposal.
	propose(s snapshot) (p safety.Proposal, done bool)
	// end is called once, when the work is done or given up.
	end(done bool)
}

// environment is what a behaviour may keep from one cycle to the next.
type environment struct {
	cfg     *Config
	events  *eventLog
	panTilt *panTilt
	// mu and predictPose are for code that runs outside the navigator's lock. mu is that lock, and predictPose
	// takes it.
	mu          sync.Locker
	predictPose lidar.Guide
	// flights lists the flights of stairs, and relocate corrects the pose by one. Both are for use under the lock.
	flights  *stairway.Catalogue
	relocate func(by geom.Pose)
}

// The navigator uses these optional interfaces only on the running behaviour.
type (
	// planner needs routes. nextSearch returns nil if there is nothing to plan.
	planner interface{ nextSearch(s snapshot) search }

	// search is one request to the planning stage.
	search interface {
		// run is called outside the lock.
		run(ctx context.Context, r *router)
		// adopt hands the answer to the behaviour. It is not called if the search was cancelled.
		adopt(s snapshot)
	}

	// headOwner is a behaviour that points the pan-tilt head itself.
	headOwner interface {
		gaze(s snapshot, worldFromBody geom.Pose) (target gazeTarget, wanted bool)
	}

	// resumer has to be told before a hold ends, and may refuse.
	resumer interface{ resume() error }

	// holdAdviser says how the behaviour's own holds can be ended. wayOut returns nil for any other hold.
	holdAdviser interface{ wayOut() *WayOut }

	// recoverable is a behaviour for which recovery behaviours are tried when the terrain blocks the robot.
	recoverable interface {
		routeStatus() routeStatus
		recoveries() *recovery.Sequence
		// recovered is called when a recovery has ended, and may have moved the robot.
		recovered()
	}
)

// The navigator uses these optional interfaces on every behaviour, whether it is running or not.
type (
	// reporter adds its part to the state, and changes nothing else.
	reporter interface {
		report(s snapshot, state *State)
	}

	// resultKeeper keeps its last result, which must be forgotten on a new level or when following begins.
	resultKeeper interface{ forgetResult() }

	// needsDeclarer changes how the core works, by setting fields of needs.
	needsDeclarer interface{ declareNeeds(*needs) }

	// cycleObserver is told of the end of each control cycle.
	cycleObserver interface{ afterCycle(s snapshot) requests }

	imuObserver interface{ observeIMU(sensor.IMU) }

	// frameObserver receives each frame before odometry does, outside the lock.
	frameObserver interface{ observeFrame(sensor.Frame) error }

	// viewObserver is shown each view that is to be mapped.
	viewObserver interface{ observeView(*View) }

	// viewSurveyor is shown each view with its pose by the mapping worker, outside the lock, even while mapping
	// is paused.
	viewSurveyor interface {
		surveyView(view *View, worldFromBody geom.Pose)
	}

	// viewFilter takes moving things out of views, outside the lock.
	viewFilter interface {
		// filterView masks each view of the main camera in place, before odometry reads it.
		filterView(*View)
		// filterForMap returns what is to be mapped of any sensor's view.
		filterForMap(view *View, worldFromBody geom.Pose) *View
	}
)

// needs is what the behaviours ask of the core at present.
type needs struct {
	// offMap says that the robot uses neither the map nor odometry, and may tilt further, as on stairs. The
	// sensors are not cross-checked meanwhile.
	offMap bool
	// pauseMapping says that nothing in view belongs on this level's map.
	pauseMapping bool
	// refusal is the error for an order that offMap or pauseMapping rules out.
	refusal error

	headAtRest   bool // the head ignores the gaze target
	bodyGazes    bool // the body turns to the gaze target, because the robot has no head
	teleoperated bool // a person is at the controls
}

// requests is what a behaviour asks of the core at the end of one cycle.
type requests struct {
	odometry *sensor.Odometry // for the pose filter
	giveUp   bool             // end the behaviour, if it is running
	newLevel *passage         // the flight of stairs by which the robot has reached another level
}

// registry groups the behaviours by the optional interfaces that they implement.
type registry struct {
	reporters      []reporter
	resultKeepers  []resultKeeper
	needsDeclarers []needsDeclarer
	cycleObservers []cycleObserver
	imuObservers   []imuObserver
	frameObservers []frameObserver
	viewObservers  []viewObserver
	viewSurveyors  []viewSurveyor
	viewFilters    []viewFilter

	declared needs // kept here, so that asking for the needs allocates nothing
}

func newRegistry(all ...behaviour) registry {
	return registry{
		reporters: implementing[reporter](all), resultKeepers: implementing[resultKeeper](all), needsDeclarers: implementing[needsDeclarer](all),
		cycleObservers: implementing[cycleObserver](all), imuObservers: implementing[imuObserver](all), frameObservers: implementing[frameObserver](all),
		viewObservers: implementing[viewObserver](all), viewSurveyors: implementing[viewSurveyor](all), viewFilters: implementing[viewFilter](all),
	}
}

func implementing[T any](all []behaviour) (found []T) {
	for _, b := range all {
		if t, ok := b.(T); ok {
			found = append(found, t)
		}
	}
	return found
}

func (r *registry) needs() needs {
	r.declared = needs{}
	for _, b := range r.needsDeclarers {
		b.declareNeeds(&r.declared)
	}
	return r.declared
}

func (r *registry) forgetResults() {
	for _, b := range r.resultKeepers {
		b.forgetResult()
	}
}
