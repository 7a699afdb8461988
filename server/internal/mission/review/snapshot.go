// Package review reads a stored mission: its timeline, any moment of it, its plots and its maps.
package review

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"iter"
	"math"

	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/manoeuvre"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/codec"
)

// The earliest and latest representable times.
const (
	minTime = sensor.Time(math.MinInt64)
	maxTime = sensor.Time(math.MaxInt64)
)

// Reader reads the missions of a store.
type Reader struct{ Store *mission.Store }

// Snapshot reads one mission's records: within one transaction, or as Reader.Stream does.
type Snapshot struct {
	Ctx     context.Context
	Tx      database.Querier
	Mission mission.Mission
	newest  map[string]int64 // by table, the last row to read; nil within a transaction
}

// Inspect reads a mission as it stands at one moment.
func (r Reader) Inspect(ctx context.Context, id int64, read func(Snapshot) error) error {
	return r.InspectAs(ctx, id, mission.Whole, read)
}

// InspectAs is Inspect for a mission in the given state, mission.Whole or mission.Partial.
func (r Reader) InspectAs(ctx context.Context, id int64, isPartial bool, read func(Snapshot) error) error {
	tx, err := r.Store.DB.BeginRead(ctx)
	if err != nil {
		return r.Store.DB.Explain(err)
	}
	defer func() { _ = tx.Rollback() }() // it has changed nothing
	m, err := r.Store.Find(ctx, tx, id, isPartial)
	if err != nil {
		return err
	}
	return read(Snapshot{Ctx: ctx, Tx: tx, Mission: m})
}

// View is like Reader.Inspect, for a function that returns a result.
func View[T any](ctx context.Context, r Reader, id int64, read func(Snapshot) (T, error)) (result T, err error) {
	err = r.Inspect(ctx, id, func(snap Snapshot) (err error) {
		result, err = read(snap)
		return err
	})
	return result, err
}

const (
	sampleColumns = `time, x, y, z, qx, qy, qz, qw, speed, uncertainty`
	selectSamples = `SELECT ` + sampleColumns + ` FROM poses WHERE mission = ?1 `
)

func scanSample(rows database.Row) (sample mission.Sample, err error) {
	t, q := &sample.WorldFromBody.T, &sample.WorldFromBody.R
	err = rows.Scan(&sample.Time, &t.X, &t.Y, &t.Z, &q.X, &q.Y, &q.Z, &q.W, &sample.Speed, &sample.Uncertainty)
	return sample, err
}

// Samples yields the mission's poses in the order of time.
func (s Snapshot) Samples() iter.Seq2[mission.Sample, error] {
	return Paged(s, mission.TableOf("poses"), scanSample, sampleColumns)
}

// start returns the time of the first pose, from which a review counts.
func (s Snapshot) start() (sensor.Time, error) {
	sample, _, err := database.First(database.Query(s.Ctx, s.Tx, scanSample, selectSamples+`ORDER BY time LIMIT 1`, s.Mission.ID))
	return sample.Time, err
}

// Events yields the mission's events in the order in which they were recorded.
func (s Snapshot) Events() iter.Seq2[mission.Event, error] {
	return Paged(s, mission.TableOf("events"), func(rows database.Row) (e mission.Event, err error) {
		err = rows.Scan(&e.Time, &e.Kind, &e.Code, &e.Text)
		return e, err
	}, `time, kind, code, text`)
}

const (
	routeColumns = `time, goal_x, goal_y, status, length, cost, worst, points`
	selectRoutes = `SELECT ` + routeColumns + ` FROM routes WHERE mission = ?1 `
)

func scanRoute(rows database.Row) (r mission.TimedRoute, err error) {
	var points []byte
	if err = rows.Scan(&r.Time, &r.Goal.At.X, &r.Goal.At.Y, &r.Goal.Status, &r.Length, &r.Cost, &r.Worst, &points); err == nil {
		r.Points, err = codec.DecodePoints(points)
	}
	return r, err
}

func (s Snapshot) routeAt(t sensor.Time) (route mission.TimedRoute, found bool, err error) {
	route, found, err = database.First(database.Query(s.Ctx, s.Tx, scanRoute, selectRoutes+`AND time <= ?2 ORDER BY time DESC LIMIT 1`, s.Mission.ID, t))
	if !found || route.Goal.Status == mission.NoGoal {
		return route, false, err
	}
	yaw, found, err := s.valueAt(mission.GoalYawSeries, t)
	if found && !math.IsNaN(yaw) {
		route.Goal.Yaw = &yaw
	}
	if err != nil || s.Mission.Description.TurningRadius == 0 {
		return route, true, err
	}
	then, found, err := s.sampleAt(route.Time)
	if found {
		route.Headings = manoeuvre.Headings(route.Points, then.WorldFromBody.R.Yaw())
	}
	return route, true, err
}

// sampleAt returns the last pose up to a time.
func (s Snapshot) sampleAt(t sensor.Time) (sample mission.Sample, found bool, err error) {
	return database.First(database.Query(s.Ctx, s.Tx, scanSample, selectSamples+`AND time <= ?2 ORDER BY time DESC LIMIT 1`, s.Mission.ID, t))
}

// valueAt returns a series' last value up to a time.
func (s Snapshot) valueAt(name string, t sensor.Time) (value float64, found bool, err error) {
	m, found, err := database.First(database.Query(s.Ctx, s.Tx, scanSeriesValue,
		`SELECT name, time, value FROM series WHERE mission = ? AND name = ? AND time <= ? ORDER BY time DESC LIMIT 1`, s.Mission.ID, name, t))
	return m.Value, found, err
}

// seriesNames lists a mission's series. It skips through the index from name to name, without reading the
// values.
func (s Snapshot) seriesNames() ([]string, error) {
	return database.Collect(database.Query(s.Ctx, s.Tx, database.ScanOne[string], `WITH RECURSIVE names(name) AS (
		SELECT min(name) FROM series WHERE mission = ?1 UNION ALL
		SELECT (SELECT min(name) FROM series WHERE mission = ?1 AND name > names.name) FROM names WHERE name IS NOT NULL
	) SELECT name FROM names WHERE name IS NOT NULL`, s.Mission.ID))
}

func scanSeriesValue(rows database.Row) (m mission.SeriesValue, err error) {
	var value sql.NullFloat64
	err = rows.Scan(&m.Name, &m.Time, &value)
	if m.Value = value.Float64; !value.Valid {
		m.Value = math.NaN()
	}
	return m, err
}

// SeriesValues yields the values of the mission's plots.
func (s Snapshot) SeriesValues() iter.Seq2[mission.SeriesValue, error] {
	return Paged(s, mission.TableOf("series"), scanSeriesValue, `name, time, value`)
}

// Readings yields the sensors' messages, of a mission that kept them.
func (s Snapshot) Readings() iter.Seq2[rosmsg.Message, error] {
	parcels := Paged(s, mission.TableOf("readings"), func(r database.Row) ([]rosmsg.Message, error) {
		packed, err := database.ScanOne[[]byte](r)
		if err != nil {
			return nil, err
		}
		return codec.Unpack(packed)
	}, `messages`)
	return database.FlatMap(parcels, func(messages []rosmsg.Message) []rosmsg.Message { return messages })
}

const selectZones = `SELECT outlines FROM zones WHERE mission = ?1 `

func scanZones(rows database.Row) (list []keepout.Zone, err error) {
	var outlines sql.RawBytes
	if err := rows.Scan(&outlines); err != nil {
		return nil, err
	}
	if err = json.Unmarshal(outlines, &list); err == nil {
		err = keepout.Check(list)
	}
	if err != nil {
		return nil, fmt.Errorf("the keep-out zones are damaged: %w", err)
	}
	return list, nil
}

func (s Snapshot) zonesAt(t sensor.Time) ([]keepout.Zone, error) {
	list, _, err := database.First(database.Query(s.Ctx, s.Tx, scanZones, selectZones+`AND time <= ?2 ORDER BY time DESC LIMIT 1`, s.Mission.ID, t))
	return list, err
}

// Routes yields each route that was stored, oldest first.
func (s Snapshot) Routes() iter.Seq2[mission.TimedRoute, error] {
	return Paged(s, mission.TableOf("routes"), scanRoute, routeColumns)
}
