package site

import (
	"context"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// All levels share one pose graph and one frame. Each keyframe belongs to a level, and a level's map is composed of its
// own keyframes' submaps alone.

// link is a flight of stairs between two levels. It is tied to a keyframe on each, so that on either level it moves with
// the ground before it.
type link struct {
	Lower, Upper     linkEnd
	Rise, Run, Width float64
	Steps            int32
	Estimated        bool
}

// linkEnd is the pose of a flight relative to a keyframe. The flight's frame is level, at its foot, and faces up it.
type linkEnd struct {
	Keyframe           int32
	KeyframeFromFlight geom.Pose
}

// ends returns the end from which a link is taken one way, and the other.
func (l *link) ends(way stairway.Way) (from, to *linkEnd) {
	if way == stairway.Down {
		return &l.Upper, &l.Lower
	}
	return &l.Lower, &l.Upper
}

func (a anchor) tie(f stairway.Flight) linkEnd {
	return linkEnd{int32(a.keyframe), a.worldFromKeyframe.Inverse().Mul(f.Frame())}
}

// Links returns the flights that join the site's levels, in the site frame. Those that touch a level lie as they do on its map.
func (s *Site) Links(level int) (links floors.Links) {
	for _, l := range s.links {
		lower, upper, end := s.keyframes[l.Lower.Keyframe].level, s.keyframes[l.Upper.Keyframe].level, l.Lower
		if upper == level {
			end = l.Upper
		}
		siteFromFlight := s.keyframes[end.Keyframe].siteFromBody.Mul(end.KeyframeFromFlight)
		links = append(links, floors.Link{Lower: lower, Upper: upper, Flight: stairway.Flight{
			Foot: siteFromFlight.T, Heading: siteFromFlight.R.Yaw(), Rise: l.Rise, Run: l.Run, Width: l.Width, Steps: int(l.Steps),
			FootSeen: true, TopSeen: true, Taken: true, Estimated: l.Estimated,
		}})
	}
	return links
}

// Levels returns the numbers of the levels that have keyframes, in order. A site always has level 0.
func (s *Site) Levels() []int {
	levels := []int{0}
	for i := range s.keyframes {
		if at, found := slices.BinarySearch(levels, s.keyframes[i].level); !found {
			levels = slices.Insert(levels, at, s.keyframes[i].level)
		}
	}
	return levels
}

// Passage is the robot's way through a flight of stairs.
type Passage struct {
	Time   sensor.Time     // when it ended
	Flight stairway.Flight // in the world frame
	Way    stairway.Way
	Change int // in the level's number
	// Left is the live map of the level that the robot has left. Entered is that of the other level, if this run has been there before.
	Left, Entered *terrain.Map
}

// crossing is a passage through a new flight, which has yet to be tied to a keyframe on the level that it led to.
type crossing struct {
	Passage
	link link
}

// Pass moves the robot to another level. A flight that the site knows closes a loop, and any other becomes a link.
func (m *Mapper) Pass(ctx context.Context, p Passage) {
	m.Flush(p.Left)
	m.submaps.restart(p.Entered)
	m.tracking.pending, m.crossing, m.search = nil, nil, search{}
	from, anchored := m.solution.Level, m.solution.Status == Localized && m.anchoredHere()
	m.solution.Level += p.Change
	m.solution.Passages++
	if m.solution.Status == Localized {
		taken := floors.HopFrom(from, m.solution.Level, p.Flight.Moved(m.solution.Upright(p.Flight.Foot)), p.Way)
		known := slices.IndexFunc(m.site.Links(from), func(l floors.Link) bool {
			return l.Lower == taken.Lower && l.Upper == taken.Upper && l.Same(taken.Flight)
		})
		if known >= 0 {
			m.closeAcross(ctx, m.site.links[known], p)
		} else if f := p.Flight; anchored {
			m.crossing = &crossing{p, link{Rise: f.Rise, Run: f.Run, Width: f.Width, Steps: int32(f.Steps), Estimated: f.Estimated}}
			departure, _ := m.crossing.link.ends(p.Way)
			*departure = m.anchor().tie(p.Flight)
		}
	}
	m.publish()
}

// closeAcross anchors the robot to the keyframe at the far end of a flight that it has taken again. The flight serves as
// a landmark, where a camera that now faces the other way may recognise nothing.
func (m *Mapper) closeAcross(ctx context.Context, l link, p Passage) {
	const position, attitude = 0.05, geom.Degree // how well a passage places its flight
	_, end := l.ends(p.Way)
	arrival := anchor{
		time: p.Time, keyframe: int(end.Keyframe), worldFromKeyframe: p.Flight.Frame().Mul(end.KeyframeFromFlight.Inverse()),
		recognised: true,
	}
	for i := range 3 {
		arrival.covariance[i][i], arrival.covariance[i+3][i+3] = position*position, attitude*attitude
	}
	_, exit := floors.Hop{Link: floors.Link{Flight: p.Flight}, Way: p.Way}.Ends()
	m.odometer.advance(Observation{Time: p.Time, WorldFromBody: geom.Pose{R: m.odometer.worldFromBody.R, T: exit.At}})
	arrival.odometer = m.odometer
	// An edge that is there already is not added again, so that the site does not grow with each round.
	if from := m.anchor(); !slices.ContainsFunc(m.site.edges, func(e edge) bool { return e.joins(from.keyframe, arrival.keyframe) }) {
		m.site.edges, m.changed = append(m.site.edges, m.edgeBetween(from, arrival)), true
		m.site.optimise(ctx)
	}
	m.solution.Loops++
	m.anchors = append(m.anchors, arrival)
}

func (e edge) joins(a, b int) bool {
	return int(e.From) == a && int(e.To) == b || int(e.From) == b && int(e.To) == a
}

// anchoredHere reports whether the robot's anchor is on the level that the robot is on. It is not just after a new flight.
func (m *Mapper) anchoredHere() bool {
	return m.site.keyframes[m.anchor().keyframe].level == m.solution.Level
}

// completeCrossing makes a link of a new flight, once the robot has an anchor beyond it.
func (m *Mapper) completeCrossing() {
	if c := m.crossing; c != nil && m.anchoredHere() {
		_, arrival := c.link.ends(c.Way)
		*arrival = m.anchor().tie(c.Flight)
		m.site.links, m.crossing, m.changed = append(m.site.links, c.link), nil, true
	}
}

// composeMaps brings the map of each level up to date.
func (m *Mapper) composeMaps() map[int]*terrain.Map {
	composed := map[int]*terrain.Map{}
	for _, level := range m.site.Levels() {
		if m.mosaics[level] == nil {
			m.mosaics[level] = newMosaic(m.site.lattice(), level)
		}
		composed[level] = m.mosaics[level].update(m.site.keyframes)
	}
	return composed
}

// MapOf returns the map of a level, in the site frame. It is empty for a level that the site does not have.
func (s Solution) MapOf(level int) *terrain.Map {
	if m, found := s.maps[level]; found {
		return m
	}
	return terrain.NewMap(s.Site.lattice(), nil)
}

// Upright returns SiteFromWorld without its tilt. The two agree at one point of the world.
func (s Solution) Upright(at geom.Vec3) geom.Pose {
	upright := geom.Pose{R: geom.FromEuler(0, 0, s.SiteFromWorld.R.Yaw())}
	upright.T = s.SiteFromWorld.Apply(at).Sub(upright.R.Apply(at))
	return upright
}
