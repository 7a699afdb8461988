package nav

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/descent"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
)

// otherFloor is the difference in height from which the end of a flight is not on the robot's floor.
const otherFloor = 0.6

// flightFinder decides which views are searched for flights. It belongs to the mapping worker.
type flightFinder struct {
	searched map[*rangeSensor]sensor.Time
	// A LIDAR's beams are too far apart to show steps in one scan, so scans from several places are kept.
	scans [][]stairway.Return
}

// due reports whether a view is to be searched. Every view is while the robot prepares to take a flight.
func (f *flightFinder) due(view *View, eager bool) bool {
	const period = 450 * time.Millisecond
	if !eager && view.Time.Sub(f.searched[view.from]).Abs() < period {
		return false
	}
	if f.searched == nil {
		f.searched = map[*rangeSensor]sensor.Time{}
	}
	f.searched[view.from] = view.Time
	return true
}

// withEarlierScans keeps a scan, and returns it together with those before it.
func (f *flightFinder) withEarlierScans(scan []stairway.Return) []stairway.Return {
	const kept, spacing = 6, 0.03
	if n := len(f.scans); n > 0 && f.scans[n-1][0].From.Sub(scan[0].From).Norm() < spacing {
		return slices.Concat(slices.Concat(f.scans[:n-1]...), scan)
	}
	f.scans = append(f.scans[max(0, len(f.scans)+1-kept):], scan)
	return slices.Concat(f.scans...)
}

// returnsOf returns a sample of what a view shows nearby, in the world frame. Seen from above, a tread may be
// only a pixel tall, so it is mostly the columns of an image that are thinned. A LIDAR's returns from within a
// radius are from the robot itself.
func returnsOf(view *View, worldFromBody geom.Pose, radius float64) (returns []stairway.Return) {
	const reach, columns, rows = 7, 80, 240
	worldFromSensor := worldFromBody.Mul(view.BodyFromCamera)
	turn := worldFromSensor.R.Matrix()
	add := func(p geom.Vec3) {
		if p.Dot(p) < reach*reach {
			returns = append(returns, stairway.Return{At: turn.Apply(p).Add(worldFromSensor.T), From: worldFromSensor.T})
		}
	}
	for i := 0; i < len(view.Points); i += 1 + len(view.Points)/(columns*rows) {
		if view.Points[i].Norm() > radius {
			add(view.Points[i])
		}
	}
	if d := view.staticDisparity(); d != nil {
		returns = slices.Grow(returns, columns*rows)
		across, down := max(1, d.Width/columns), max(1, (d.Height+rows/2)/rows)
		for y := 0; y < d.Height; y += down {
			for x := y / down % across; x < d.Width; x += across {
				if disparity := d.At(x, y); disparity > 0 {
					add(view.Camera.Reconstruct(float64(x), float64(y), float64(disparity)))
				}
			}
		}
	}
	return returns
}

// surveyView tracks the flight that the robot is taking, or else searches a view for flights.
func (c *stairClimb) surveyView(view *View, worldFromBody geom.Pose) {
	const fewest, mostTilt = 300, 6 * geom.Degree
	c.mu.Lock()
	t, eager := c.traversal, c.running
	var tracker *stairway.Tracker
	if t != nil && t.tracker != nil && c.underWay() {
		tracker = new(*t.tracker)
	}
	c.mu.Unlock()

	level := worldFromBody.R.Apply(geom.Vec3{Z: 1}).Z > math.Cos(mostTilt)
	if tracker == nil && (!level || !c.finder.due(view, eager)) {
		return
	}
	switch returns := returnsOf(view, worldFromBody, c.cfg.Body.Diameter/2); {
	case len(returns) < fewest:
	case tracker == nil:
		c.search(view, returns, worldFromBody)
	default:
		c.finder.scans = nil
		fix := tracker.Update(returns, worldFromBody, view.Disparity != nil, descent.LaneWidth(c.cfg.Body))
		c.mu.Lock()
		defer c.mu.Unlock()
		if t == c.traversal && !t.Done() {
			c.relocate(t.addFix(view.Time, worldFromBody, fix, tracker))
		}
	}
}

// search lists the flights in a view, and shows the view to a climb or a descent that has yet to reach its flight.
func (c *stairClimb) search(view *View, returns []stairway.Return, worldFromBody geom.Pose) {
	if view.Disparity == nil {
		returns = c.finder.withEarlierScans(returns)
	}
	scene, ok := stairway.NewScene(returns, worldFromBody)
	if !ok {
		return
	}
	sightings := scene.Flights()
	// A camera sees over an edge far better than a LIDAR does.
	var outlook *descent.Outlook
	if has := c.cfg.Sensors; view.unit() == 0 && (view.Disparity != nil || has.Stereo == nil && has.Depth == nil) {
		outlook = new(descent.Survey(c.cfg.Body, view.Time, scene, worldFromBody, view.Disparity != nil))
	}

	c.mu.Lock()
	defer c.mu.Unlock()
	t := c.traversal
	c.baseHeight = worldFromBody.T.Z - scene.Floor()
	for _, s := range sightings {
		if f, isNew := c.flights.Add(s); isNew {
			c.events.emit("stairs", code.FlightFound, fmt.Sprintf(
				"Found a flight of stairs that leads %s, with a rise of %.2f m and a run of %.2f m", s.Way, f.Rise, f.Run))
		}
		if t != nil {
			t.addSighting(s, worldFromBody)
		}
	}
	if outlook != nil {
		if c.outlook = *outlook; t != nil && t.descent != nil {
			t.descent.AddOutlook(*outlook)
		}
	}
}

// entries returns where to stand before each listed flight that has an end on the robot's floor.
func (c *stairClimb) entries(s snapshot) (entries map[int]FlightEntry) {
	for _, f := range s.flights {
		for way, seen := range map[stairway.Way]bool{stairway.Up: f.FootSeen, stairway.Down: f.TopSeen} {
			if end, _ := f.Entry(way, 0); !seen || math.Abs(s.worldFromBody.T.Z-c.baseHeight-end.Z) >= min(otherFloor, f.Height()/2) {
				continue
			}
			entry := FlightEntry{Way: way}
			entry.At, entry.Yaw = c.entry(f, way)
			if err := c.checkLimits(f); err != nil {
				entry.Refusal = err.Error()
			}
			if entries == nil {
				entries = map[int]FlightEntry{}
			}
			entries[f.ID] = entry
		}
	}
	return entries
}

// checkLimits returns the reason why a flight that the robot has not taken is too much for it, or nil.
func (c *stairClimb) checkLimits(f stairway.Flight) error {
	if f.Taken {
		return nil
	}
	return stairs.CheckLimits(c.cfg.Body.Stairs, stairs.Size{Rise: f.Rise, Run: f.Run, Width: f.Width})
}

// faces reports whether a robot stands before one end of a flight, on that end's floor, and faces it.
func faces(worldFromBody geom.Pose, f stairway.Flight, way stairway.Way) bool {
	const furthest, askew, beside = 3, 40 * geom.Degree, 0.3
	end, yaw := f.Entry(way, 0)
	at := geom.FromEuler(0, 0, -yaw).Apply(worldFromBody.T.Sub(end))
	return at.X < 0 && at.X > -furthest && math.Abs(at.Y) < f.Width/2+beside && math.Abs(at.Z) < otherFloor &&
		math.Abs(geom.WrapAngle(worldFromBody.R.Yaw()-yaw)) < askew
}

// takenFlight returns the flight that the robot faces, if it has been through it. The building's flights come
// first, since the site keeps them true to its maps.
func (s *snapshot) takenFlight(way stairway.Way) *stairway.Flight {
	for _, link := range s.building.Links {
		if faces(s.worldFromBody, link.Flight, way) {
			return &link.Flight
		}
	}
	for _, f := range slices.Backward(s.flights) {
		if f.Taken && faces(s.worldFromBody, f, way) {
			return &f
		}
	}
	return nil
}
