package review

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// Moment is how things stood at one time of a mission.
type Moment struct {
	Sample *mission.Sample // nil in a mission without poses
	Goal   *nav.Goal       // nil before the first of a level
	Route  nav.Route
	Zones  []keepout.Zone
	Series map[string]float64 // NaN if unknown
	Frame  *float64           // when the camera's frame was taken; nil if there is none
}

// Moment returns how things stood some seconds after a mission's first pose.
func (r Reader) Moment(ctx context.Context, id int64, at float64) (Moment, error) {
	return View(ctx, r, id, func(snap Snapshot) (Moment, error) { return snap.moment(at) })
}

func (s Snapshot) moment(at float64) (m Moment, err error) {
	c, err := s.Clock()
	if err != nil {
		return m, err
	}
	t := c.time(at)
	sample, found, err := s.sampleAt(t)
	if !found {
		return m, err
	}
	m.Sample = &sample
	route, found, err := s.routeAt(t)
	if err != nil {
		return m, err
	}
	if found {
		m.Goal, m.Route = &route.Goal, route.Route
	}
	if m.Zones, err = s.zonesAt(t); err != nil {
		return m, err
	}
	if m.Series, err = s.seriesAt(t); err != nil {
		return m, err
	}
	taken, found, err := database.First(database.Query(s.Ctx, s.Tx, database.ScanOne[sensor.Time], `SELECT time`+lastFrame, s.Mission.ID, t))
	if found {
		m.Frame = new(c.at(taken))
	}
	return m, err
}

const lastFrame = ` FROM frames WHERE mission = ? AND time <= ? ORDER BY time DESC LIMIT 1`

func (s Snapshot) seriesAt(t sensor.Time) (map[string]float64, error) {
	names, err := s.seriesNames()
	if err != nil {
		return nil, err
	}
	values := map[string]float64{}
	for _, name := range names {
		value, found, err := s.valueAt(name, t)
		if err != nil {
			return nil, err
		}
		if found {
			values[name] = value
		}
	}
	return values, nil
}

// Frame returns, as a JPEG, the camera's last frame up to a moment.
func (r Reader) Frame(ctx context.Context, id int64, at float64) ([]byte, error) {
	return View(ctx, r, id, func(snap Snapshot) ([]byte, error) {
		c, err := snap.Clock()
		if err != nil {
			return nil, err
		}
		file, found, err := database.First(database.Query(ctx, snap.Tx, database.ScanOne[[]byte], `SELECT jpeg`+lastFrame, id, c.time(at)))
		if err == nil && !found {
			err = fmt.Errorf("%w %d with a camera frame by %g s", mission.ErrNotFound, id, at)
		}
		return file, err
	})
}

// Tiles returns the states of tiles that a Timeline has named, in the same order.
func (r Reader) Tiles(ctx context.Context, id int64, ids []int64) ([]StoredTile, error) {
	list, _ := json.Marshal(ids) // numbers cannot fail
	tiles, err := database.Collect(database.Query(ctx, r.Store.DB, scanTile,
		`SELECT x, y, time, cells FROM json_each(?) AS wanted CROSS JOIN tiles ON tiles.id = wanted.value WHERE +mission = ?`, string(list), id))
	if err == nil && len(tiles) < len(ids) {
		return nil, fmt.Errorf("%w %d with all of those tiles", mission.ErrNotFound, id)
	}
	return tiles, r.Store.DB.Explain(err)
}
