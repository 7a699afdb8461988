package nav

import (
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav/drive"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// pathRepeater keeps the robot to a taught path. Where the path is closed, or the robot is outside its corridor, the
// planner makes a detour to a point further on. The robot returns to the path as soon as it is near it and it is open.
type pathRepeater struct {
	points []geom.Vec2 // in the site frame, a map cell apart
	driver *drive.Driver
	// These count points: the robot's diameter, and how far ahead the path must be open.
	diameter, horizon int

	at     int         // the point that the robot has come to
	openAt sensor.Time // when the path ahead was last open
	// During a detour, rejoin is its goal, and the robot must come to notBefore to return to the path.
	rejoin, notBefore int

	shown   Route // what is left of the path, in the world frame
	shownAt int
}

func newPathRepeater(s *snapshot, path []geom.Vec2) *pathRepeater {
	const warning = 4 // seconds
	cell, b := s.cfg.Terrain.Cell, s.cfg.Body
	driver, _ := drive.New(s.cfg.Drive) // which New has validated
	return &pathRepeater{
		points: routine.Resample(path, cell), driver: driver, openAt: s.time,
		diameter: int(math.Ceil(b.Diameter / cell)), horizon: int(max(3*b.Diameter, warning*b.Limits.Speed) / cell),
	}
}

// reshape replaces the path with the same one after a correction of the site, which hardly changes its length.
func (t *pathRepeater) reshape(s *snapshot, path []geom.Vec2) {
	t.points, t.shown = routine.Resample(path, s.cfg.Terrain.Cell), Route{}
	last := len(t.points) - 1
	t.at, t.rejoin, t.notBefore = min(t.at, last), min(t.rejoin, last), min(t.notBefore, last)
}

// repeat is one control cycle on a taught path.
func (r *routineRunner) repeat(s snapshot, path []geom.Vec2) (safety.Proposal, outcome) {
	// One poor frame may close the path, and the next reopen it.
	const grace, blockedFor = 400 * time.Millisecond, 1500 * time.Millisecond
	a := &r.attempt
	if a.path == nil {
		a.path = newPathRepeater(&s, path)
	}
	t := a.path
	inCorridor, last := t.locate(&s, a.driving), len(t.points)-1
	closed := t.firstClosed(&s, t.at, t.horizon)
	if closed < 0 {
		t.openAt = s.time
	}
	switch {
	case inCorridor && last-t.at <= t.diameter && r.run.LeadsToPlace():
		return pause(&s), outcome{done: true}
	case a.driving && inCorridor && closed < 0 && t.at >= t.notBefore:
		r.dropGoal(false)
		t.driver.Reset()
	case a.driving && t.rejoin < last && t.firstClosed(&s, t.rejoin, 1) >= 0:
		r.dropGoal(false)
		t.rejoin = t.openStretch(&s, t.rejoin)
	case a.driving:
	case !inCorridor:
		t.rejoin = t.openStretch(&s, t.at)
	case s.time.Sub(t.openAt) >= grace:
		t.rejoin = t.openStretch(&s, closed)
	case a.blocked >= blockedFor: // by something that the path's own cells do not show
		t.rejoin, t.notBefore = t.openStretch(&s, t.at+2*t.diameter), t.at+t.diameter
	default:
		return t.track(&s)
	}
	if !a.driving && inCorridor && closed < 0 && t.at >= t.notBefore {
		return t.track(&s)
	}
	return r.detour(s)
}

func (r *routineRunner) detour(s snapshot) (safety.Proposal, outcome) {
	t := r.attempt.path
	toEnd := t.rejoin == len(t.points)-1
	if toEnd && r.run.LeadsToPlace() {
		r.dropGoal(false)
		return pause(&s), outcome{done: true}
	}
	to := Destination{At: t.points[t.rejoin], InSite: true}
	if !s.cfg.Body.TurnsOnSpot() {
		to.Yaw = new(t.heading(t.rejoin))
	}
	p, o := r.drive(s, to)
	if o.done && !toEnd {
		r.dropGoal(true)
		t.at, t.notBefore, t.openAt = t.rejoin, 0, s.time
		return pause(&s), outcome{}
	}
	return p, o
}

// stretch returns up to n points, from one on.
func (t *pathRepeater) stretch(from, n int) []geom.Vec2 {
	return t.points[from:min(from+n, len(t.points))]
}

// heading returns the path's direction about a point.
func (t *pathRepeater) heading(i int) float64 {
	about := t.stretch(max(0, i-t.diameter/2), t.diameter)
	return about[len(about)-1].Sub(about[0]).Angle()
}

// locate moves the robot's place on the path forwards, and reports whether the robot is within the corridor. It looks only
// a little way ahead, since a path may cross itself. A car is within the corridor only if it also heads along it.
func (t *pathRepeater) locate(s *snapshot, onDetour bool) (inCorridor bool) {
	here, reach := s.site.ToSite(s.position()), t.diameter
	if onDetour {
		reach += max(0, t.rejoin-t.at)
	}
	nearest := t.at + routine.Nearest(t.stretch(t.at, reach), here)
	aligned := s.cfg.Body.TurnsOnSpot() || math.Abs(geom.WrapAngle(t.heading(nearest)-s.site.Heading-s.worldFromBody.R.Yaw())) < s.cfg.Drive.SpotTurn
	if inCorridor = aligned && t.points[nearest].Sub(here).Norm() <= s.cfg.Body.Diameter/2; inCorridor {
		t.at = nearest
	}
	return inCorridor
}

// firstClosed returns the first of some points that the robot has seen to be closed, or −1.
func (t *pathRepeater) firstClosed(s *snapshot, from, n int) int {
	ground := s.situation().Map
	i := slices.IndexFunc(t.stretch(from, n), func(at geom.Vec2) bool {
		cell := ground.At(ground.Lattice().IndexOf(s.site.ToWorld(at)))
		return cell.Untraversable() || cell.Assessed() && float64(cell.Danger) > s.params.DMax
	})
	if i < 0 {
		return -1
	}
	return from + i
}

// openStretch returns the end of the first open stretch of two diameters from a point on, or else the end of the path.
func (t *pathRepeater) openStretch(s *snapshot, from int) int {
	length := 2 * t.diameter
	for ; from+length < len(t.points); from++ {
		if closed := t.firstClosed(s, from, length+1); closed >= 0 {
			from = closed
		} else {
			return from + length
		}
	}
	return len(t.points) - 1
}

// track follows the path. The driver chooses the speed and the gait, and when to turn on the spot or to stop. Its steering
// is for a route that is planned afresh from wherever the robot is, so pure pursuit takes its place on this one.
func (t *pathRepeater) track(s *snapshot) (safety.Proposal, outcome) {
	if t.shown.Points == nil || t.at >= t.shownAt+t.diameter {
		left := t.inWorld(s, t.points[t.at:])
		t.shown, t.shownAt = Route{Points: left, Length: routine.Length(left)}, t.at
	}
	situation, cfg := s.situation(), s.cfg.Drive
	situation.Route = t.inWorld(s, t.stretch(t.at, t.horizon))
	steered := t.driver.Steer(situation)
	if steered.Arrived && t.at+t.horizon < len(t.points) { // the path doubles back on itself
		t.at += t.horizon - 1
		return pause(s), outcome{}
	}
	p := safety.Proposal{Command: steered.Command}
	p.Block(code.Reason{Code: steered.BlockedCode, Text: steered.Blocked})
	if !s.cfg.Body.TurnsOnSpot() && p.Command.Forward == 0 && p.Command.Turn != 0 { // a car turns only as it rolls
		p.Command.Forward = s.cfg.Body.Limits.Speed / 4
		p.Block(s.checkArc(p.Command))
	}
	if ahead := int(cfg.Lookahead / s.cfg.Terrain.Cell); p.Command.Forward > 0 && ahead < len(situation.Route) {
		chord := situation.Route[ahead].Sub(situation.At)
		if bearing := geom.WrapAngle(chord.Angle() - situation.Heading); math.Abs(bearing) < cfg.SpotTurn {
			// At a crawl, pure pursuit would ask for a turn too slow for a base that skids to make.
			gain := 2 * p.Command.Forward / chord.Norm()
			if s.cfg.Body.TurnsOnSpot() {
				gain = max(gain, cfg.TurnGain)
			}
			p.Command.Turn = gain * math.Sin(bearing)
		}
	}
	return p, outcome{done: steered.Arrived}
}

func (t *pathRepeater) inWorld(s *snapshot, points []geom.Vec2) []geom.Vec2 {
	world := make([]geom.Vec2, len(points))
	for i, at := range points {
		world[i] = s.site.ToWorld(at)
	}
	return world
}
