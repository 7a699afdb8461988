package mission

import (
	"math"
	"slices"
	"sync"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

const (
	// maxRecords bounds the queue. It is over a minute of driving.
	maxRecords = 4096
	// maxMaps bounds the old tiles that the queue keeps alive.
	maxMaps = 2
	// stride is the least move that counts as travel, so that the tremor of a
	// robot at rest adds no distance.
	stride = 0.02
)

// Recorder queues the records of one mission. It is safe for concurrent use.
type Recorder struct {
	// makeRoom is called, without the lock, when the queue is full. If it is
	// nil, the records that do not fit are dropped and counted.
	makeRoom func()

	mu     sync.Mutex
	queue  batch
	moving bool // a sample has come
	first  sensor.Time
	latest sensor.Time
	paced  geom.Vec3 // where the distance was last counted
	route  *timedRoute
	chart  timedMap
}

// Pose records the robot's motion. A sample that is no later than the last one
// is ignored.
func (r *Recorder) Pose(s Sample) {
	t, q := s.WorldFromBody.T, s.WorldFromBody.R
	sum := t.X + t.Y + t.Z + q.W + q.X + q.Y + q.Z + s.Speed + s.Uncertainty
	r.edit(func() {
		switch {
		case math.IsNaN(sum) || math.IsInf(sum, 0): // SQLite would refuse the whole batch
			r.queue.dropped++
			return
		case !r.moving:
			r.moving, r.first, r.paced = true, s.Time, t
		case s.Time <= r.latest:
			return
		}
		r.latest, r.queue.duration = s.Time, s.Time.Sub(r.first)
		if step := t.Sub(r.paced).Norm(); step >= stride {
			r.queue.distance += step
			r.paced = t
		}
		if r.admit() {
			r.queue.samples = append(r.queue.samples, s)
		}
	})
}

// Event records an event.
func (r *Recorder) Event(e Event) {
	r.edit(func() {
		if r.admit() {
			r.queue.events = append(r.queue.events, e)
		}
	})
}

// Route records a goal and the way to it, unless neither has changed.
func (r *Recorder) Route(t sensor.Time, goal geom.Vec2, route nav.Route) {
	r.edit(func() {
		same := r.route != nil && r.route.goal == goal && slices.Equal(r.route.Points, route.Points)
		if !same && r.admit() {
			r.route = &timedRoute{t, goal, route}
			r.queue.routes = append(r.queue.routes, *r.route)
		}
	})
}

// Map records the map, of which only the changed tiles are stored.
func (r *Recorder) Map(t sensor.Time, m *terrain.Map) {
	r.edit(func() {
		if m == r.chart.Map {
			return
		}
		if r.chart.Map != nil {
			t = max(t, r.chart.time) // the newest tile is found by its time
		}
		r.chart = timedMap{t, m}
		maps := r.queue.maps
		if n := len(maps); n == maxMaps || n > 0 && maps[n-1].era() == r.chart.era() {
			maps = maps[:n-1]
		}
		r.queue.maps = append(maps, r.chart)
	})
}

// Outcome says, in a few words, how the mission stands.
func (r *Recorder) Outcome(text string) {
	r.edit(func() { r.queue.outcome = text })
}

func (r *Recorder) edit(change func()) {
	r.mu.Lock()
	change()
	full := r.queue.records() == maxRecords || len(r.queue.maps) == maxMaps
	r.mu.Unlock()
	if full && r.makeRoom != nil {
		r.makeRoom()
	}
}

func (r *Recorder) admit() bool {
	if r.queue.records() == maxRecords {
		r.queue.dropped++
		return false
	}
	return true
}

// take empties the queue.
func (r *Recorder) take() batch {
	r.mu.Lock()
	defer r.mu.Unlock()
	b := r.queue
	r.queue = batch{totals: b.totals}
	return b
}

// putBack returns a batch that could not be stored to the head of the queue.
// What no longer fits is the newest, as it is while the queue is full.
func (r *Recorder) putBack(b batch) {
	r.mu.Lock()
	defer r.mu.Unlock()
	q, room := &r.queue, maxRecords-b.records()
	q.dropped += max(0, q.records()-room)
	q.events = appendWithin(b.events, q.events, &room)
	q.routes = appendWithin(b.routes, q.routes, &room)
	q.samples = appendWithin(b.samples, q.samples, &room)
	if len(q.maps) == 0 {
		q.maps = b.maps
	}
}

func appendWithin[T any](earlier, later []T, room *int) []T {
	n := min(len(later), *room)
	*room -= n
	return append(earlier, later[:n]...)
}
