package drive

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// facingTolerance is the heading error within which the robot counts as facing a place.
const facingTolerance = 6 * geom.Degree

// explorer turns the robot to look at route cells that are in the camera's
// range, poorly known, and not wholly in its picture.
type explorer struct {
	headings []float64   // those still to be faced in this turn
	until    sensor.Time // when the dwell at the first heading ends
	dwelling bool

	target, from geom.Vec2 // of the last turn
	turns        int       // how many turns were made from about that place
}

// look returns how far to turn while an exploration turn is under way.
func (e *explorer) look(s Situation, cfg Config) (bearing float64, looking bool) {
	if len(e.headings) == 0 {
		e.begin(s, cfg)
	}
	for len(e.headings) > 0 {
		bearing = geom.WrapAngle(e.headings[0] - s.Heading)
		if !e.dwelling && math.Abs(bearing) <= facingTolerance {
			e.dwelling, e.until = true, s.Time.Add(cfg.Dwell)
		}
		if !e.dwelling || s.Time < e.until {
			return bearing, true
		}
		e.headings, e.dwelling = e.headings[1:], false
	}
	return 0, false
}

func (e *explorer) begin(s Situation, cfg Config) {
	radius := cfg.Body.Diameter / 2
	for _, target := range routeWithin(s, cfg.Range-radius) {
		offset := target.Sub(s.At)
		// The camera cannot see what is at the robot's feet, wherever it turns.
		if offset.Norm() < 2*radius || float64(s.cell(target).Certainty) >= cfg.WantedCertainty {
			continue
		}
		// How far off the target the robot may face, and still see all around it.
		slack := cfg.HalfView - math.Asin(radius/offset.Norm())
		if math.Abs(s.bearing(target)) <= slack || !e.mayTurn(s, target, cfg) {
			continue
		}
		if isHidden(s, target) {
			return
		}
		if e.hasMoved(s, cfg) {
			e.turns = 0
		}
		e.turns, e.target, e.from = e.turns+1, target, s.At
		e.headings = []float64{offset.Angle()}
		if slack < 0 { // a narrow camera has to sweep
			e.headings = []float64{offset.Angle() - cfg.LookAngle, offset.Angle() + cfg.LookAngle}
		}
		return
	}
}

// isHidden reports whether the line of sight to a place meets a wall, or passes so near one that a turn would show
// little of the ground there.
func isHidden(s Situation, target geom.Vec2) bool {
	return slices.ContainsFunc(line(s, target), func(at geom.Vec2) bool { return s.cell(at).Walled })
}

// mayTurn applies the paper's rules, which stop the robot from turning for ever towards ground that it cannot
// see. The rules remember only the last turn, so the robot could alternate between two such places. The limit
// on turns from one position prevents that.
func (e *explorer) mayTurn(s Situation, target geom.Vec2, cfg Config) bool {
	const maxTurns = 2 // this many take less time than the safety guard's stall timeout
	if e.turns == 0 {
		return true
	}
	elsewhere := math.Abs(geom.WrapAngle(s.bearing(target)-s.bearing(e.target))) >= cfg.LookAngle
	return target.Sub(e.target).Norm() >= cfg.LookSpacing && (e.hasMoved(s, cfg) || elsewhere && e.turns < maxTurns)
}

func (e *explorer) hasMoved(s Situation, cfg Config) bool {
	return s.At.Sub(e.from).Norm() >= cfg.LookSpacing
}
