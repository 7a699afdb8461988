package review

import (
	"context"
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// The trail of a timeline has a point every trailPeriod, up to maxTrailPoints.
const (
	trailPeriod    = 200 * time.Millisecond
	maxTrailPoints = 3000
)

// Timeline is the data that a review loads once. Each "at" is in seconds from the first pose.
type Timeline struct {
	Mission mission.Mission `json:"mission"`
	Start   float64         `json:"start" doc:"The first pose, in seconds on the robot's clock"`
	Cell    float64         `json:"cell"`
	Origin  [2]float64      `json:"origin"`
	Maps    []MapHistory    `json:"maps" doc:"One for each time that the map started afresh, or the robot came to another level"`
	Trail   [][3]float64    `json:"trail" doc:"at, x, y"`
	Target  [][3]float64    `json:"target" doc:"The trail of whoever was followed: at, x, y"`
	Events  []TimedEvent    `json:"events"`
	Anchor  *LastAnchor     `json:"anchor" doc:"Null for a mission that was never placed on the Earth"`
}

// MapHistory tells how one generation of the map grew.
type MapHistory struct {
	At    float64      `json:"at"`
	Level int          `json:"level"`
	Tiles [][4]float64 `json:"tiles" doc:"at, x, y, id; oldest first. The map at a moment is each tile's last state up to then"`
}

// TimedEvent is an event on a timeline.
type TimedEvent struct {
	At   float64   `json:"at"`
	Kind string    `json:"kind"`
	Code code.Code `json:"code"`
	Text string    `json:"text"`
}

// Clock converts stamps to seconds on a timeline. Stamps before the first pose or after the last are clamped to
// its ends.
type Clock struct {
	Start    sensor.Time
	Duration float64
}

// Clock returns the clock of the mission's timeline.
func (s Snapshot) Clock() (Clock, error) {
	start, err := s.start()
	return Clock{start, s.Mission.Duration}, err
}

func (c Clock) at(t sensor.Time) float64 {
	return min(c.Duration, math.Ceil(max(t, c.Start).Sub(c.Start).Seconds()*1000)/1000)
}

// time is the inverse of at. The end of the timeline maps to maxTime, so it includes every later record.
func (c Clock) time(at float64) sensor.Time {
	if at >= c.Duration {
		return maxTime
	}
	return c.Start + sensor.Time(math.Round(at*1e9))
}

// Timeline returns the outline of a mission, as far as it has been stored.
func (r Reader) Timeline(ctx context.Context, id int64) (Timeline, error) {
	return View(ctx, r, id, Snapshot.timeline)
}

func (s Snapshot) timeline() (t Timeline, err error) {
	c, err := s.Clock()
	if err != nil {
		return t, err
	}
	l := s.Mission.Lattice
	t = Timeline{Mission: s.Mission, Start: c.Start.Seconds(), Cell: l.Cell, Origin: [2]float64{l.Origin.X, l.Origin.Y}}
	if t.Maps, err = s.mapHistories(c); err != nil {
		return t, err
	}
	if t.Trail, err = s.trail(c); err != nil {
		return t, err
	}
	if t.Target, err = s.targetTrail(c); err != nil {
		return t, err
	}
	if t.Anchor, err = s.lastAnchor(); err != nil {
		return t, err
	}
	t.Events, err = database.Collect(database.FlatMap(s.Events(), func(e mission.Event) []TimedEvent { return []TimedEvent{{c.at(e.Time), e.Kind, e.Code, e.Text}} }))
	return t, err
}

func (s Snapshot) mapHistories(c Clock) (all []MapHistory, err error) {
	generations, err := s.Generations()
	if err != nil {
		return nil, err
	}
	for _, e := range generations {
		tiles, err := database.Collect(database.Query(s.Ctx, s.Tx, func(rows database.Row) ([4]float64, error) {
			var t, x, y, id int64
			err := rows.Scan(&t, &x, &y, &id)
			return [4]float64{c.at(sensor.Time(t)), float64(x), float64(y), float64(id)}, err
		}, `SELECT time, x, y, id FROM tiles INDEXED BY tiles_by_time WHERE mission = ? AND edition = ? ORDER BY time, id`, s.Mission.ID, e.number))
		if err != nil {
			return nil, err
		}
		all = append(all, MapHistory{c.at(e.From), e.Level, tiles})
	}
	return all, nil
}

// trail samples the poses at intervals through the index, which is much quicker than reading them all.
func (s Snapshot) trail(c Clock) ([][3]float64, error) {
	step := max(trailPeriod, time.Duration(c.Duration*1e9)/maxTrailPoints)
	return database.Collect(database.Query(s.Ctx, s.Tx, c.scanPlace, `WITH RECURSIVE steps(t) AS (
		SELECT ?2 UNION ALL
		SELECT (SELECT min(time) FROM poses WHERE mission = ?1 AND time >= t + ?3) FROM steps WHERE t IS NOT NULL
	) SELECT time, x, y FROM steps CROSS JOIN poses ON mission = ?1 AND time = t`, s.Mission.ID, c.Start, step))
}

func (s Snapshot) targetTrail(c Clock) ([][3]float64, error) {
	step := max(trailPeriod, time.Duration(c.Duration*1e9)/maxTrailPoints)
	trail, err := database.Collect(database.Query(s.Ctx, s.Tx, c.scanPlace, `SELECT min(x.time), x.value, y.value FROM series AS x
		JOIN series AS y ON y.mission = x.mission AND y.name = 'target.y' AND y.time = x.time
		WHERE x.mission = ? AND x.name = 'target.x' AND x.value + y.value IS NOT NULL GROUP BY x.time / ? ORDER BY 1`, s.Mission.ID, step))
	return append([][3]float64{}, trail...), err
}

func (c Clock) scanPlace(rows database.Row) ([3]float64, error) {
	var t int64
	var x, y float64
	err := rows.Scan(&t, &x, &y)
	return [3]float64{c.at(sensor.Time(t)), math.Round(x*1000) / 1000, math.Round(y*1000) / 1000}, err
}
