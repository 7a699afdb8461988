// Package collision is the collision monitor. It sweeps the robot's footprint along where each command would take it
// before it could stop, and refuses any that goes deeper into a keep-out zone or a hazard's margin (its inflated area).
//
// The prediction uses the measured velocity and turn rate, the command, the base's centre of rotation, the
// recent drift under similar commands, and an allowance for unknown skid. Actual penetration is accumulated as
// it happens, so many short moves cannot go further in than one move may.
package collision

import (
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/footprint"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// The robot may go zoneTolerance deeper into a zone. That is less than footprint.ZoneMargin, so a robot
// that comes from outside stays outside.
const zoneTolerance = 0.01

// Config sets up a Monitor.
type Config struct {
	Body body.Body
	// A robot told to stop goes on for Reaction, and then slows by Braking, in m/s².
	Reaction time.Duration
	Braking  float64
}

func (c Config) radius() float64 { return c.Body.Diameter / 2 }

// tolerance is how far the robot may go into the margin of rough ground, a step or a drop, which is wider than the
// robot by over three times this.
func (c Config) tolerance() float64 { return c.Body.MeanRadius() / 8 }

// standoff is how far short of an obstacle's margin a manual command stops the robot. That margin is only the map's
// error, which suits passing through a door but not driving at a wall.
func (c Config) standoff() float64 { return c.Body.MeanRadius() / 4 }

// Motion is how the robot moves at one moment.
type Motion struct {
	Time          sensor.Time
	WorldFromBody geom.Pose
	Velocity      geom.Vec2    // in the world
	LastCommand   body.Command // the last that was sent
	// SeesSkid says that a camera or a LIDAR measures the motion, and so observes any skid.
	SeesSkid bool
}

func (m Motion) pose() pose { return pose{m.WorldFromBody.T.XY(), m.WorldFromBody.R.Yaw()} }

// Monitor follows one robot. It is for one goroutine at a time.
type Monitor struct {
	cfg                 Config
	now                 Motion
	ground              *terrain.Map       // nil until the first Observe
	checker             *footprint.Checker // on that ground
	skid                skid
	marginPenetration   float64 // the part of the robot's depth in a margin that its own motion caused
	obstaclePenetration float64 // the same, for the outline and the obstacle cells
	zones               []zone
	refused             [motionKinds]struct {
		why   code.Reason
		until sensor.Time
	}

	turnRate float64 // as measured
}

type zone struct {
	*keepout.Zones
	penetration float64
}

// New returns a monitor that has yet to observe the robot.
func New(cfg Config) *Monitor {
	return &Monitor{cfg: cfg, checker: footprint.NewChecker(cfg.Body, terrain.NewMap(geom.Lattice{Cell: 1}, nil), nil)}
}

// SetZones replaces the zones. Each is checked separately, so that being deep in one does not allow the robot
// to enter another.
func (m *Monitor) SetZones(zones *keepout.Zones) {
	old := m.zones
	m.zones = nil
	for _, each := range zones.Split() {
		z := zone{Zones: each}
		// An unchanged zone keeps its penetration. It is recognised by the robot's depth in it.
		if i := slices.IndexFunc(old, func(o zone) bool { return m.depthIn(o)(m.now.pose()) == m.depthIn(z)(m.now.pose()) }); i >= 0 {
			z.penetration = old[i].penetration
		}
		m.zones = append(m.zones, z)
	}
}

// Observe takes in the robot's motion and the map. Call it in every cycle.
func (m *Monitor) Observe(now Motion, ground *terrain.Map) {
	if math.IsNaN(now.WorldFromBody.T.Norm() + now.Velocity.Norm()) {
		return // the safety guard holds the robot in this case
	}
	if m.ground == nil {
		m.now = now
	}
	from, to := m.now.pose(), now.pose()
	if ground != m.ground {
		m.ground, m.checker = ground, footprint.NewChecker(m.cfg.Body, ground, nil)
	}
	m.obstaclePenetration = addPenetration(m.obstaclePenetration, m.obstacleDepth, from, to)
	m.marginPenetration = addPenetration(m.marginPenetration, m.marginDepth, from, to)
	for i, z := range m.zones {
		m.zones[i].penetration = addPenetration(z.penetration, m.depthIn(z), from, to)
	}
	m.skid.observe(m.cfg, m.now, now, m.sensed(to))
	m.measureTurn(now)
	m.now = now
}

// measureTurn differentiates the heading, through a low-pass filter that evens out the
// pose's corrections.
func (m *Monitor) measureTurn(now Motion) {
	const smoothing = 0.05 // seconds
	turned := geom.WrapAngle(now.WorldFromBody.R.Yaw() - m.now.WorldFromBody.R.Yaw())
	if rate := (m.turnRate*smoothing + turned) / (smoothing + now.Time.Sub(m.now.Time).Abs().Seconds()); !math.IsNaN(rate) {
		m.turnRate = m.cfg.Body.Limits.Clamp(body.Command{Turn: rate}).Turn
	}
}

func (m *Monitor) at() geom.Vec2 { return m.now.WorldFromBody.T.XY() }

// addPenetration updates the penetration by one move. A hazard that appears round a robot at rest adds nothing.
func addPenetration(penetration float64, depth depthFunc, from, to pose) float64 {
	now := depth(to)
	return max(0, min(now, penetration+now-depth(from)))
}

// Limit returns the command, slowed if necessary, or the reason why no slower version is safe. If mapped is
// false, only the zones are checked. A manual command keeps its arc, and is slowed only if it is a turn on the
// spot.
func (m *Monitor) Limit(c body.Command, mapped, manual bool) (allowed body.Command, refusal code.Reason) {
	c = m.cfg.Body.Drivable(c)
	k := m.cfg.kindOf(c)
	if last := m.refused[k]; mapped && m.now.Time < last.until {
		return c, last.why
	}
	// A refused turn stays refused for a second. Otherwise it would start and stop with the noise in the pose.
	if allowed, refusal = m.slow(c, mapped, manual); refusal.IsSet() && k != driving {
		m.refused[k].why, m.refused[k].until = refusal, m.now.Time.Add(time.Second)
	}
	return allowed, refusal
}

func (m *Monitor) slow(c body.Command, mapped, manual bool) (allowed body.Command, refusal code.Reason) {
	if refusal = m.check(c, mapped, manual); !refusal.IsSet() || manual && !m.cfg.onSpot(c) {
		return c, refusal
	}
	tries := []body.Command{c}
	if !manual && m.cfg.Body.TurnsOnSpot() && c.Forward != 0 && math.Abs(c.Turn) > m.cfg.Body.Limits.TurnRate/10 {
		turn := c
		turn.Forward = 0
		tries = append(tries, turn)
	}
	for _, try := range tries {
		for _, share := range [...]float64{0.7, 0.5, 0.35, 0.2} {
			slower := try
			slower.Forward, slower.Turn = share*try.Forward, share*try.Turn
			if !m.check(slower, mapped, manual).IsSet() {
				return slower, code.Reason{}
			}
		}
	}
	return c, refusal
}

// check tells why a command may not be given as it is, if anything stands against it.
func (m *Monitor) check(c body.Command, mapped, manual bool) code.Reason {
	if !c.Moves() || m.ground == nil || math.IsNaN(c.Forward+c.Turn) {
		return code.Reason{}
	}
	for _, path := range m.paths(c) {
		if refusal := m.checkPath(c, path, mapped, manual); refusal.IsSet() {
			return refusal
		}
	}
	return code.Reason{}
}

func (m *Monitor) checkPath(c body.Command, path path, mapped, manual bool) code.Reason {
	refusal := "that way leads to "
	if m.cfg.onSpot(c) {
		refusal = "turning here could skid the robot towards "
	}
	for _, z := range m.zones {
		if _, deeper := path.penetrates(m.depthIn(z), z.penetration, zoneTolerance); deeper {
			return Towards(refusal, terrain.KeepOut)
		}
	}
	if !mapped {
		return code.Reason{}
	}
	if at, deeper := path.penetrates(m.marginDepth, m.marginPenetration, m.cfg.tolerance()); deeper {
		_, cell := m.checker.Ground(at.at, at.heading)
		return Towards(refusal, cell.Hazard)
	}
	swept := path
	if manual && !path.onSpot {
		swept = m.extend(path, c, m.cfg.standoff()/math.Abs(c.Forward))
	}
	if _, deeper := swept.penetrates(m.obstacleDepth, m.obstaclePenetration, m.ground.Lattice().Cell/4); deeper {
		if path.onSpot && !m.cfg.Body.Footprint.IsZero() {
			refusal = "turning here would swing a corner of the robot into "
		}
		return Towards(refusal, terrain.Step)
	}
	if end := path.end(); m.cfg.onSpot(c) && !m.sensed(end) && end.at.Sub(m.skid.pivot).Norm() > m.cfg.Body.Diameter/10 {
		return code.GroundUnseen.Because(refusal + "ground that has not been seen")
	}
	return code.Reason{}
}

// Towards returns the reason for a stop before a hazard, whose name ends the sentence.
func Towards(sentence string, hazard terrain.Hazard) code.Reason {
	if hazard == terrain.KeepOut {
		return code.KeepOutZone.Because(sentence + hazard.Phrase())
	}
	return code.HazardAhead.Because(sentence + hazard.Phrase())
}

// sensed reports whether the sensors have shown a place to be safe, or near enough to
// safe ground for its depth in a margin to be known.
func (m *Monitor) sensed(p pose) bool {
	cell := m.ground.At(m.ground.Lattice().IndexOf(p.at))
	return cell.Assessed() && !cell.Driven() && m.marginDepth(p) < m.cfg.Body.Diameter
}

// marginDepth returns how far a pose lies inside untraversable ground, up to a diameter. It leaves a wall's margin to
// obstacleDepth, which measures more finely than a cell.
func (m *Monitor) marginDepth(p pose) float64 {
	at, cell := m.checker.Ground(p.at, p.heading)
	if !cell.Untraversable() || cell.Walled {
		return 0
	}
	return Distance(m.ground, at, m.cfg.Body.Diameter, func(c terrain.Cell) bool { return c.Danger <= 1 })
}

func (m *Monitor) obstacleDepth(p pose) float64 { return -m.checker.Clearance(p.at, p.heading, 0) }

func (m *Monitor) depthIn(z zone) depthFunc {
	return func(p pose) float64 { return -m.checker.ZoneClearance(z.Zones, p.at, p.heading, 0) }
}
