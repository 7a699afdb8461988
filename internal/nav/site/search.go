package site

import (
	"cmp"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/nav/geom"
)

// search is global relocalisation by multiple hypotheses. Each query adds evidence to the places
// that it matches, and the robot is localized only when one place clearly outweighs every other.
type search struct {
	hypotheses []*hypothesis
	queries    int
	hint       *floors.Spot
}

// hypothesis is one place that the robot may be in.
type hypothesis struct {
	first, best anchor       // the oldest match, and the best of the newest query
	keyframes   map[int]bool // that it has matched
	queries     int          // that it has matched in
	evidence    float64      // the sum of each query's best score, with older queries counting less
	score       float64      // the best of this query
}

// period is how long a robot that stands still waits between queries. A long search slows down, to spare the computer.
func (s *search) period() time.Duration { return time.Second * time.Duration(min(1+s.queries/10, 5)) }

// Hint tells a robot that is searching or lost that it is within a few of its own lengths of a place in the
// site. That decides between look-alikes, but a match is still needed.
func (m *Mapper) Hint(at floors.Spot) { m.search = search{hint: &at} }

func (m *Mapper) relocalise(o Observation, query signature) {
	const retrieved, memory = 5, 0.8
	s := &m.search
	s.queries++
	tried := map[int]bool{}
	for _, h := range s.hypotheses {
		h.evidence, h.score = memory*h.evidence, 0
	}
	// The floors of a building are often alike, so each is searched. One that was passed over could be no rival.
	for _, level := range m.site.Levels() {
		if s.hint != nil && s.hint.Level != level {
			continue
		}
		allowed := func(id int) bool {
			k := &m.site.keyframes[id]
			return k.level == level && m.fitsHint(o, k.siteFromBody)
		}
		for _, id := range m.recogniser.similar(query, retrieved, allowed) {
			tried[id] = true
			m.weigh(o, query, id, nil)
		}
	}
	// Every hypothesis gets its best chance, so that none loses only because retrieval passed it over.
	for _, h := range s.hypotheses {
		for _, c := range m.around(h, o) {
			if !tried[c.id] || h.score == 0 {
				tried[c.id] = true
				m.weigh(o, query, c.id, &c.guess)
			}
		}
	}
	for _, h := range s.hypotheses {
		if h.evidence += h.score; h.score > 0 {
			h.queries++
		}
	}
	s.prune()
	if winner := m.decide(); winner != nil {
		m.anchors = append(m.anchors, winner.best)
		m.localise(o.Time)
	}
}

// fitsHint reports whether the operator's hint, or else the receiver, allows a pose.
func (m *Mapper) fitsHint(o Observation, siteFromBody geom.Pose) bool {
	if m.search.hint == nil {
		return m.fitsFix(o, siteFromBody)
	}
	return siteFromBody.T.Sub(m.search.hint.At).XY().Norm() <= 3*m.cfg.Diameter+m.spacing.reach/2
}

// weigh matches a query against a keyframe, and credits the hypothesis that agrees with the result.
func (m *Mapper) weigh(o Observation, query signature, id int, guess *place.Guess) {
	match, ok := m.match(o, query, id, guess)
	if !ok {
		return
	}
	s, a := &m.search, m.anchorBy(o, id, match)
	if !m.fitsHint(o, m.siteFromWorldBy(a).Mul(o.WorldFromBody)) {
		return
	}
	i := slices.IndexFunc(s.hypotheses, func(h *hypothesis) bool { return m.agree(h.best, a, o) })
	if i < 0 {
		i, s.hypotheses = len(s.hypotheses), append(s.hypotheses, &hypothesis{first: a, keyframes: map[int]bool{}})
	}
	h := s.hypotheses[i]
	if h.keyframes[id] = true; match.Score > h.score {
		h.best, h.score = a, match.Score
	}
}

// around returns the keyframes nearest to where a hypothesis puts the robot.
func (m *Mapper) around(h *hypothesis, o Observation) (near []candidate) {
	siteFromBody := m.siteFromWorldBy(h.best).Mul(o.WorldFromBody)
	level := m.site.keyframes[h.best.keyframe].level
	for id, k := range m.site.keyframes {
		if relative := k.siteFromBody.Inverse().Mul(siteFromBody); k.level == level && m.spacing.separation(relative) <= m.spacing.reach {
			near = append(near, candidate{id: id, guess: m.guess(relative, m.odometer.lengthSince(h.best.odometer))})
		}
	}
	slices.SortStableFunc(near, m.spacing.compare)
	return near[:min(len(near), matchesTried)]
}

// prune keeps the few hypotheses with the most evidence, the strongest first.
func (s *search) prune() {
	const most, faded = 4, 0.05
	slices.SortStableFunc(s.hypotheses, func(a, b *hypothesis) int { return cmp.Compare(b.evidence, a.evidence) })
	s.hypotheses = slices.DeleteFunc(s.hypotheses[:min(len(s.hypotheses), most)], func(h *hypothesis) bool { return h.evidence < faded })
}

// decide returns the hypothesis that is beyond doubt, or nil. It must have matched in several queries and
// with several keyframes, and no rival may come near it, either in this query or over all of them.
func (m *Mapper) decide() *hypothesis {
	const minQueries, rivalry = 2, 0.65
	all := m.search.hypotheses
	if len(all) == 0 {
		return nil
	}
	h := all[0]
	if h.score == 0 || h.queries < minQueries || len(h.keyframes) < min(2, len(m.site.keyframes)) {
		return nil
	}
	if slices.ContainsFunc(all[1:], func(rival *hypothesis) bool {
		return rival.score > rivalry*h.score || rival.evidence > rivalry*h.evidence
	}) {
		return nil
	}
	return h
}
