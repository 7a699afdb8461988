package site

import "slices"

// maxMisses is how many queries in a row may fail where the site should be recognised, before the robot is lost.
const maxMisses = 6

// trustedKeyframes returns how many keyframes are from before the first of the current misses. The others may be
// misplaced, so a match with one of them would confirm nothing.
func (m *Mapper) trustedKeyframes() int {
	if m.tracking.misses > 0 {
		return m.tracking.keyframes
	}
	return len(m.site.keyframes)
}

// countMiss reports whether the robot is lost. A query is a miss if it fails to match a keyframe that should be
// right beside the robot. After one miss, a query that matches somewhere else is a miss too.
func (m *Mapper) countMiss(o Observation, query signature, matched bool, near []candidate) (lost bool) {
	t := &m.tracking
	expected := len(near) > 0 && m.spacing.close(near[0].guess.ReferenceFromQuery)
	switch {
	case matched, !expected && (t.misses == 0 || !m.matchesElsewhere(o, query)):
		t.misses = 0
		return false
	case t.misses == 0:
		t.keyframes, t.anchors = len(m.site.keyframes), len(m.anchors)
	}
	if t.misses++; t.misses < maxMisses {
		return false
	}
	m.becomeLost()
	return true
}

// matchesElsewhere reports whether a query is recognised in a place where the robot does not believe itself to be.
func (m *Mapper) matchesElsewhere(o Observation, query signature) bool {
	trusted := m.trustedKeyframes()
	return slices.ContainsFunc(m.recogniser.similar(query, matchesTried, func(id int) bool { return id < trusted }), func(id int) bool {
		match, ok := m.match(o, query, id, nil)
		return ok && !m.agree(m.anchor(), m.anchorBy(o, id, match), o)
	})
}

// becomeLost removes the keyframes that the robot has made since the first miss.
func (m *Mapper) becomeLost() {
	t := m.tracking
	for id := t.keyframes; id < len(m.site.keyframes); id++ {
		m.recogniser.remove(id)
		delete(m.seenAt, id)
	}
	m.site.truncate(t.keyframes)
	m.anchors = m.anchors[:t.anchors]
	m.solution.Status, m.tracking, m.crossing, m.changed = Lost, tracking{}, nil, true
}
