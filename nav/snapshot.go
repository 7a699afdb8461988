package nav

import (
	"cmp"
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/drive"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/collision"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// snapshot is the robot and its surroundings at one moment, as a behaviour sees them.
// Nothing in it changes, so it may be read outside the navigator's lock.
type snapshot struct {
	cfg  *Config
	time sensor.Time
	// worldFromBody is zero until the pose filter starts. The filter starts at the origin, so the position is
	// right even then.
	worldFromBody geom.Pose
	odometryAge   time.Duration // since any odometry last measured a motion

	costmap  costmap
	level    level
	flights  []stairway.Flight // those found or taken so far, on any level
	params   plan.Params
	site     *site.Plane     // nil unless the robot is localized in a site
	stations []site.Station  // of that site
	earth    *gnss.Placement // nil until the robot's place and heading on the Earth are known

	levelsLeft []level
	building   Building

	command body.Command    // the last one given
	busy    bool            // some behaviour is running
	hold    string          // why the robot is held, if it is
	wait    code.Reason     // why it waits, if it does
	battery *sensor.Battery // nil unless the robot reports one

	gazeTarget *geom.Vec3    // see Navigator.LookAt
	cameraYaw  float64       // of the main camera on the body, with the head at rest
	arcChecker *drive.Driver // only for its Check, which keeps no state
	pivot      collision.ICR
	monitor    *collision.Monitor // the exception: only for use under the lock
}

func (n *Navigator) snapshot() snapshot {
	l, x := n.localiser, n.executive
	estimate, _ := l.filter.Estimate()
	s := snapshot{
		cfg: &n.cfg, time: l.time, worldFromBody: estimate.WorldFromBody, odometryAge: l.time.Sub(l.lastOdometry),
		costmap: costmap{Map: n.mapping.terrain, prior: n.planning.prior, zones: n.planning.level.zones},
		level:   n.planning.level, flights: n.flights.List(), params: n.planning.params,
		command: x.command, busy: x.active != nil, hold: x.guard.Status().Hold, battery: l.battery,
		gazeTarget: n.head.target, cameraYaw: n.head.panTilt.line.Along.XY().Angle(), arcChecker: x.arcChecker,
		pivot: x.monitor.ICR(), monitor: x.monitor,
	}
	if status := x.guard.Status(); status.Wait != "" {
		s.wait = status.Code.Because(status.Wait)
	}
	s.levelsLeft, s.building = n.others.left, n.others.building
	s.earth = n.placement(s.worldFromBody.T)
	if n.site != nil && n.site.solution.Status == site.Localized {
		s.site, s.costmap.prior = new(n.site.solution.Plane), cmp.Or(s.costmap.prior, n.site.prior)
		s.stations = n.site.solution.Stations
	}
	return s
}

func (s *snapshot) position() geom.Vec2 { return s.worldFromBody.T.XY() }

// situation is what the path follower steers by.
func (s *snapshot) situation() drive.Situation {
	return drive.Situation{
		Time: s.time, At: s.position(), Heading: s.worldFromBody.R.Yaw(), Pivot: float64(s.pivot),
		Map: zonedMap{s.costmap.Map, s.costmap.zones}, Zones: s.costmap.zones,
	}
}

// routeTo returns the request for a route from the robot to a place.
func (s *snapshot) routeTo(to geom.Vec2) routeRequest {
	return routeRequest{from: s.position(), to: to, params: s.params, costmap: s.costmap, cfg: s.cfg, heading: s.worldFromBody.R.Yaw()}
}

// standStill proposes no motion, in the gait that the robot has. The reason may be zero.
func (s *snapshot) standStill(why code.Reason) safety.Proposal {
	p := safety.Proposal{Command: body.Command{Gait: s.command.Gait}}
	p.Block(why)
	return p
}

// checkArc returns a reason if the map rules out the arc of a command.
func (s *snapshot) checkArc(c body.Command) code.Reason { return s.arcChecker.Check(s.situation(), c) }

// face turns the body on the spot until a place is within an angle of the camera's direction with the head at
// rest. A car stands still.
func (s *snapshot) face(place geom.Vec2, within float64) safety.Proposal {
	const gain, minTurn = 2, 0.03
	p := s.standStill(code.Reason{})
	off := geom.WrapAngle(place.Sub(s.position()).Angle() - s.worldFromBody.R.Yaw() - s.cameraYaw)
	if beyond := math.Abs(off) - within; beyond > 0 && s.cfg.Body.TurnsOnSpot() {
		p.Command.Turn = math.Copysign(minTurn+gain*beyond, off)
	}
	p.Manual = true
	p.Block(s.checkArc(p.Command))
	return p
}

// nearestSafe returns the place to offer for a goal inside an inflated obstacle: the
// nearest with room to stand, within two of the robot's diameters.
func (s *snapshot) nearestSafe(goal geom.Vec2) (geom.Vec2, bool) {
	lattice := s.costmap.Lattice()
	across := s.cfg.Body.Diameter / lattice.Cell
	cell, found := plan.NearestSafe(s.costmap, lattice.IndexOf(goal), s.params, int(2*across), int(across/10))
	return lattice.Centre(cell), found
}
