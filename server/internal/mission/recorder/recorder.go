// Package recorder writes a mission: it queues the records, and commits them in batches.
// A live recorder never waits for the disk, and counts what it has to drop.
package recorder

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

const (
	// maxRecords bounds the queue. It is over a minute of driving.
	maxRecords = 8192
	// maxMaps bounds the queued maps, which keep old tiles in memory. The first and last maps of a generation
	// are exempt, and are bounded only by maxGenerations.
	maxMaps, maxGenerations = 2, 16
	// minTravel is the least movement that counts as travel, so that the pose jitter of a robot at rest adds no
	// distance.
	minTravel = 0.02
)

// Recorder queues the records of one mission. It is safe for concurrent use.
type Recorder struct {
	// flush is called, without the lock, when the queue is full. If it is nil, the records that do not fit are
	// dropped and counted.
	flush         func()
	keepsReadings bool

	mu           sync.Mutex
	queue        batch
	hasPose      bool // a sample has come
	first        sensor.Time
	latest       sensor.Time
	distanceFrom geom.Vec3 // where the distance was last counted
	lastMap      timedMap

	lastRoute      *mission.TimedRoute
	lastAnchor     *mission.TimedAnchor
	routes         tokenBucket
	zones          []keepout.Zone
	seriesThrottle throttle
	values         map[string]float64 // the last of each series
	selector       frameSelector
}

// Pose records the robot's motion. A sample that is no later than the last one
// is ignored.
func (r *Recorder) Pose(s mission.Sample) {
	t, q := s.WorldFromBody.T, s.WorldFromBody.R
	sum := t.X + t.Y + t.Z + q.W + q.X + q.Y + q.Z + s.Speed + s.Uncertainty
	r.edit(func() {
		switch {
		case !finite(sum): // SQLite would refuse the whole batch
			r.queue.dropped++
			return
		case !r.hasPose:
			r.hasPose, r.first, r.distanceFrom = true, s.Time, t
		case s.Time <= r.latest:
			return
		}
		r.latest, r.queue.duration = s.Time, s.Time.Sub(r.first)
		if step := t.Sub(r.distanceFrom).Norm(); step >= minTravel {
			r.queue.distance += step
			r.distanceFrom = t
		}
		if r.admit() {
			r.queue.samples = append(r.queue.samples, s)
		}
	})
}

// Event records an event.
func (r *Recorder) Event(e mission.Event) {
	r.edit(func() {
		if r.admit() {
			r.queue.events = append(r.queue.events, e)
		}
	})
}

// Route records a goal and its route, unless neither has changed. A replanned route to the same goal is skipped
// when the route budget is spent.
func (r *Recorder) Route(t sensor.Time, goal nav.Goal, route nav.Route) {
	r.edit(func() {
		last := r.lastRoute
		if last == nil && goal.Status == mission.NoGoal {
			return
		}
		if last != nil && last.Goal == goal && (len(last.Points) == 0) == (len(route.Points) == 0) &&
			(slices.Equal(last.Points, route.Points) || !r.routes.permits(t)) {
			return
		}
		if r.admit() {
			const rowSize, pointSize = 100, 3
			r.routes.spend(rowSize + pointSize*len(route.Points))
			r.lastRoute = &mission.TimedRoute{Time: t, Goal: goal, Route: route}
			r.queue.routes = append(r.queue.routes, *r.lastRoute)
		}
	})
}

// Map records the map, of which only the changed tiles are stored.
func (r *Recorder) Map(t sensor.Time, m *terrain.Map) {
	r.edit(func() {
		last := r.lastMap
		if m == last.Map {
			return
		}
		if last.Map != nil {
			t = max(t, last.time) // the newest tile is found by its time
		}
		r.lastMap = timedMap{t, m, last.Map == nil || last.Edition() != m.Edition()}
		r.queue.addMap(r.lastMap)
		if r.lastMap.isFirst && last.Map != nil && r.admit() {
			r.queue.events = append(r.queue.events, mission.Event{Time: t, Kind: "map", Code: code.MapRestarted, Text: "The map started afresh"})
		}
	})
}

// addMap queues a map. It replaces the newest queued map if both are from the same history period, or if the
// queue is at its limit.
func (b *batch) addMap(m timedMap) {
	if n := len(b.maps); n > 0 {
		last := b.maps[n-1]
		if n == maxGenerations || !last.isFirst && !m.isFirst && (n >= maxMaps || last.era() == m.era()) {
			b.maps = b.maps[:n-1]
		}
	}
	b.maps = append(b.maps, m)
}

// Outcome says, in a few words, how the mission stands.
func (r *Recorder) Outcome(outcome mission.Outcome) {
	r.edit(func() { r.queue.outcome = outcome })
}

func (r *Recorder) edit(change func()) {
	r.mu.Lock()
	change()
	full := r.queue.full()
	r.mu.Unlock()
	if full && r.flush != nil {
		r.flush()
	}
}

func (r *Recorder) admit() bool {
	if r.queue.records() == maxRecords {
		r.queue.dropped++
		return false
	}
	return true
}

// take removes a portion of the queue.
func (r *Recorder) take(p portion) batch {
	r.mu.Lock()
	defer r.mu.Unlock()
	b := r.queue
	switch p {
	case everything:
		r.queue = batch{totals: b.totals}
	case allButRaw:
		r.queue = batch{totals: b.totals, readings: b.readings, rangeFrames: b.rangeFrames}
		b.readings, b.rangeFrames = nil, 0
	case totalsOnly:
		b = batch{totals: b.totals}
	}
	b.withheld = r.queue.size()
	return b
}

// unstored counts the records that are in the queue, and those that are lost.
func (r *Recorder) unstored() (waiting, dropped int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.queue.size(), r.queue.dropped
}

// putBack returns a batch that could not be stored to the head of the queue. If the queue overflows, the newest
// records are dropped, as they are whenever it is full. The batch's frames are always dropped, so that no
// picture can keep the rest from being stored.
func (r *Recorder) putBack(b batch) {
	r.mu.Lock()
	defer r.mu.Unlock()
	q, room := &r.queue, maxRecords-b.records()
	q.dropped += max(0, q.records()-room) + len(b.frames)
	q.events = appendWithin(b.events, q.events, &room)
	q.zones = appendWithin(b.zones, q.zones, &room)
	q.routes = appendWithin(b.routes, q.routes, &room)
	q.samples = appendWithin(b.samples, q.samples, &room)
	q.anchors = appendWithin(b.anchors, q.anchors, &room)
	q.seriesValues = appendWithin(b.seriesValues, q.seriesValues, &room)
	q.annotations = cmp.Or(q.annotations, b.annotations)

	maps, readings := q.maps, q.readings
	q.maps, q.readings, q.rangeFrames = b.maps, b.readings, b.rangeFrames
	for _, m := range maps {
		q.addMap(m)
	}
	for _, reading := range readings {
		q.addReading(reading)
	}
}

func appendWithin[T any](earlier, later []T, room *int) []T {
	n := min(len(later), *room)
	*room -= n
	return append(earlier, later[:n]...)
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
