package site

import (
	"context"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/nav/geom"
)

// tracking is the state of a robot that is localized.
type tracking struct {
	// pending holds the loop closures that wait for another to agree with them.
	pending []closure
	misses  int
	// These are how many keyframes and anchors there were before the first of those misses.
	keyframes, anchors int
}

// closure is a match with a keyframe, and the anchor that the robot had then.
type closure struct{ from, to anchor }

// candidate is a keyframe that the robot may be able to recognise.
type candidate struct {
	id    int
	guess place.Guess
}

// track matches a query against the keyframes round the robot. It then anchors the robot to a keyframe that
// is close by, or else makes a new keyframe.
func (m *Mapper) track(ctx context.Context, o Observation, query signature) {
	from := m.anchor()
	lengths := m.site.pathLengths(from.keyframe)
	near, far := m.candidates(o, lengths)
	tracked, found := m.firstMatch(o, query, near)
	looped, closes := m.firstMatch(o, query, m.likeliest(query, far))
	if m.countMiss(o, query, found || closes, near) {
		return
	}
	moved := m.odometer.distance-from.odometer.distance >= m.spacing.distance/2 || m.odometer.turn-from.odometer.turn >= m.spacing.turn/2
	edges := len(m.site.edges)
	switch {
	case found && m.covers(tracked, o):
		// An edge that only repeats a short chain of others tells nothing new.
		if e := m.edgeBetween(from, tracked); lengths[tracked.keyframe] > 2*(e.Length+m.spacing.distance) {
			m.site.edges = append(m.site.edges, e)
		}
		m.anchors = append(m.anchors, tracked)
	case moved || !m.anchoredHere():
		m.addKeyframe(o, query)
		if edges++; found {
			m.site.edges = append(m.site.edges, m.edgeBetween(m.anchor(), tracked))
		}
	}
	if closes {
		m.confirm(closure{m.anchor(), looped}, o)
	}
	if len(m.site.edges) > edges {
		m.changed = true
		m.site.optimise(ctx)
	}
}

// candidates returns the level's keyframes that are within reach, allowing for drift, the nearest first. A keyframe is
// far if the shortest way to it through the graph is a long way round, so that a match would close a loop.
func (m *Mapper) candidates(o Observation, lengths []float64) (near, far []candidate) {
	siteFromBody, since := m.siteFromWorld().Mul(o.WorldFromBody), m.odometer.lengthSince(m.anchor().odometer)
	for id, k := range m.site.keyframes[:m.trustedKeyframes()] {
		length, relative := lengths[id]+since, k.siteFromBody.Inverse().Mul(siteFromBody)
		c := candidate{id: id, guess: m.guess(relative, length)}
		distance := m.spacing.separation(relative)
		if k.level != m.solution.Level || distance > m.spacing.reach+c.guess.Distance {
			continue
		}
		// The keyframes that the robot has just left behind can tell it nothing that odometry has not.
		seenAt, own := m.seenAt[id]
		switch recent := own && m.odometer.distance-seenAt < 4*m.spacing.reach; {
		case length > 2*distance+4*m.spacing.reach:
			far = append(far, c)
		case distance <= m.spacing.reach && (!recent || m.spacing.close(relative)):
			near = append(near, c)
		}
	}
	slices.SortStableFunc(near, m.spacing.compare)
	slices.SortStableFunc(far, m.spacing.compare)
	return near, far
}

// guess allows for far more drift than is usual over a length, since a bound that is too tight would miss a loop for good.
func (m *Mapper) guess(referenceFromQuery geom.Pose, length float64) place.Guess {
	return place.Guess{
		ReferenceFromQuery: referenceFromQuery,
		Distance:           m.cfg.Diameter/2 + 0.03*length, Angle: min(math.Pi, geom.Degree*(5+0.03*length)),
	}
}

func (m *Mapper) covers(a anchor, o Observation) bool {
	return m.spacing.close(a.worldFromKeyframe.Inverse().Mul(o.WorldFromBody))
}

// likeliest ranks loop candidates by appearance once the drift may exceed the reach, since distance then tells little.
func (m *Mapper) likeliest(query signature, far []candidate) (ranked []candidate) {
	if len(far) == 0 || far[0].guess.Distance < m.spacing.reach {
		return far
	}
	byID := map[int]candidate{}
	for _, c := range far {
		byID[c.id] = c
	}
	for _, id := range m.recogniser.similar(query, matchesTried, func(id int) bool { _, ok := byID[id]; return ok }) {
		ranked = append(ranked, byID[id])
	}
	return ranked
}

// matchesTried bounds the work for one list of candidates.
const matchesTried = 2

// firstMatch returns the anchor that the first candidate to match would give the robot.
func (m *Mapper) firstMatch(o Observation, query signature, candidates []candidate) (anchor, bool) {
	for _, c := range candidates[:min(len(candidates), matchesTried)] {
		if match, ok := m.match(o, query, c.id, &c.guess); ok && within(c.guess, match) {
			return m.anchorBy(o, c.id, match), true
		}
	}
	return anchor{}, false
}

// match verifies a query against a keyframe by geometry and, if both have an IMU, by the direction of gravity.
func (m *Mapper) match(o Observation, query signature, id int, guess *place.Guess) (place.Match, bool) {
	const maxTilt = 5 * geom.Degree
	k := m.site.keyframes[id]
	match, ok := m.recogniser.match(query, k.signature, guess)
	if ok && m.cfg.Level && k.up != (geom.Vec3{}) {
		ok = match.ReferenceFromQuery.R.Apply(upOf(o.WorldFromBody)).AngleTo(k.up) <= maxTilt
	}
	return match, ok
}

// upOf returns the world's vertical in the body frame.
func upOf(worldFromBody geom.Pose) geom.Vec3 { return worldFromBody.R.Inverse().Apply(geom.Vec3{Z: 1}) }

func within(guess place.Guess, match place.Match) bool {
	miss := guess.ReferenceFromQuery.Inverse().Mul(match.ReferenceFromQuery)
	return miss.T.Norm() <= guess.Distance && miss.R.Angle() <= guess.Angle
}

func (m *Mapper) anchorBy(o Observation, id int, match place.Match) anchor {
	return anchor{
		time: o.Time, keyframe: id, worldFromKeyframe: o.WorldFromBody.Mul(match.ReferenceFromQuery.Inverse()),
		covariance: match.Covariance, recognised: true, odometer: m.odometer,
	}
}

// agree reports whether two anchors put the robot in the same place, as far as the drift between them allows.
func (m *Mapper) agree(earlier, later anchor, o Observation) bool {
	miss := m.siteFromWorldBy(earlier).Mul(o.WorldFromBody).Inverse().Mul(m.siteFromWorldBy(later).Mul(o.WorldFromBody))
	bound := m.guess(geom.Identity(), later.odometer.lengthSince(earlier.odometer))
	return miss.T.Norm() <= bound.Distance && miss.R.Angle() <= bound.Angle
}

// confirm closes a loop once two matches from different places agree. One match alone may be of a look-alike.
func (m *Mapper) confirm(c closure, o Observation) {
	t := &m.tracking
	t.pending = slices.DeleteFunc(t.pending, func(old closure) bool { return m.odometer.distance-old.to.odometer.distance > 4*m.spacing.reach })
	i := slices.IndexFunc(t.pending, func(old closure) bool { return old.from.keyframe != c.from.keyframe && m.agree(old.to, c.to, o) })
	if i < 0 {
		t.pending = append(t.pending, c)
		return
	}
	m.site.edges = append(m.site.edges, m.edgeBetween(t.pending[i].from, t.pending[i].to), m.edgeBetween(c.from, c.to))
	t.pending = nil
	m.solution.Loops++
}
