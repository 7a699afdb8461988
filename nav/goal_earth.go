package nav

import (
	"cmp"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/nav/geom"
)

// ErrNotPlaced refuses an order in degrees while the robot does not know where it is on the Earth.
var ErrNotPlaced = code.NotPlaced.Errorf("the robot has no place on the Earth yet: drive a few metres with a GNSS fix, or place the site by two known points")

// earthReach is how far from the world's origin a place in degrees may lie, in metres.
const earthReach = 10_000

// Placed returns a destination that was given in degrees with its At in the world frame. It refuses one that is
// far away, and names the slip that would explain that.
func (d Destination) Placed(earth *gnss.Placement) (Destination, error) {
	if d.OnEarth == nil {
		return d, nil
	}
	if earth == nil {
		return d, ErrNotPlaced
	}
	var err error
	if d.At, err = earth.Anchor.Locate(*d.OnEarth, earthReach); err != nil && d.OnEarth.Validate() == nil {
		err = code.GoalTooFar.Wrap(err)
	}
	return d, err
}

// A robot that has a fix but has not moved knows how far away a goal in degrees is, but not in which direction. It
// drives a few short legs over ground that it has seen, until the fixes show its heading.
const mostLegs = 20

// seekHeading is GoTo for such a robot.
func (n *Navigator) seekHeading(s *snapshot, d Destination, fixes gnss.Solution) error {
	world, err := d.Placed(&fixes.Placement)
	if err != nil {
		return err
	}
	if err := cmp.Or(d.check(), n.checkCanNavigate(), checkDistance(s.cfg, s.position(), world.At)); err != nil {
		return err
	}
	leg, found := nextLeg(s)
	if !found {
		return ErrNotPlaced
	}
	n.events.emit("gnss", code.HeadingSought, "The heading is not known yet, so the robot first drives ahead until the fixes show it")
	n.driveTo(leg, goalState{Goal: Goal{Tolerance: d.Tolerance}, ordered: d, legs: 1})
	return nil
}

// nextLeg returns a safe place that the robot has seen, as nearly straight ahead as may be.
func nextLeg(s *snapshot) (geom.Vec2, bool) {
	const step = 20 * geom.Degree
	for i := range 18 {
		turn := float64((i+1)/2*(1-i%2*2)) * step
		for _, diameters := range []float64{4, 3, 2} {
			at := s.position().Add(geom.Heading(s.worldFromBody.R.Yaw() + turn).Scale(diameters * s.cfg.Body.Diameter))
			if cell, _ := s.costmap.cell(s.costmap.Lattice().IndexOf(at)); cell.Assessed() && float64(cell.Danger) <= s.params.DMax {
				return at, true
			}
		}
	}
	return geom.Vec2{}, false
}

// followEarth moves a goal that was given in degrees as the fixes correct the robot's place.
func (g *goalNavigation) followEarth(s *snapshot) {
	if g.ordered.OnEarth == nil {
		return
	}
	world, err := g.ordered.Placed(s.earth)
	switch away := world.At.Sub(s.position()).Norm(); {
	case err != nil && g.legs > 0:
		g.extendLegs(s)
	case err != nil:
	case g.legs > 0:
		g.startGoal(world.At, goalState{Goal: Goal{Yaw: world.Yaw, Tolerance: world.Tolerance}, ordered: g.ordered, orderedAt: world.At})
	// Each move costs a new search, so a far goal waits for a larger one, and a rough fix for one that means something.
	case g.arrival == nil && world.At.Sub(g.orderedAt).Norm() > max(s.cfg.Terrain.Cell/2, away/50, s.earth.Uncertainty/5):
		g.At, g.orderedAt = world.At, world.At
	}
}

// extendLegs begins another leg before the robot has to slow down, or if this one has no route.
func (g *goalNavigation) extendLegs(s *snapshot) {
	if g.legs >= mostLegs || g.At.Sub(s.position()).Norm() > s.cfg.Body.Diameter && !g.noRoute.IsSet() {
		return
	}
	if leg, found := nextLeg(s); found && leg.Sub(g.At).Norm() > s.cfg.Body.Diameter/2 {
		g.At, g.route = leg, Route{}
		g.legs++
	}
}

var noHeading = code.NotPlaced.Because("the fixes have not shown the robot's heading: drive it by hand under open sky, and give the goal again")
