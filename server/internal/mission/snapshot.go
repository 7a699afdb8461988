package mission

import (
	"context"
	"database/sql"
	"errors"
	"iter"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// snapshot reads one mission's records within one transaction.
type snapshot struct {
	ctx     context.Context
	tx      *sql.Tx
	mission Mission
}

func (s snapshot) samples() iter.Seq2[Sample, error] {
	return query(s.ctx, s.tx, func(rows *sql.Rows) (sample Sample, err error) {
		t, q := &sample.WorldFromBody.T, &sample.WorldFromBody.R
		err = rows.Scan(&sample.Time, &t.X, &t.Y, &t.Z, &q.X, &q.Y, &q.Z, &q.W, &sample.Speed, &sample.Uncertainty)
		return sample, err
	}, `SELECT time, x, y, z, qx, qy, qz, qw, speed, uncertainty FROM poses WHERE mission = ? ORDER BY time`, s.mission.ID)
}

func (s snapshot) events() iter.Seq2[Event, error] {
	return query(s.ctx, s.tx, func(rows *sql.Rows) (e Event, err error) {
		err = rows.Scan(&e.Time, &e.Kind, &e.Text)
		return e, err
	}, `SELECT time, kind, text FROM events WHERE mission = ? ORDER BY time, id`, s.mission.ID)
}

// Map returns the map as a mission left it.
func (s *Store) Map(ctx context.Context, id int64) (m *terrain.Map, err error) {
	err = s.inspect(ctx, id, func(snap snapshot) (err error) {
		m, err = snap.lastMap()
		return err
	})
	return m, err
}

// lastMap returns the map as the mission left it.
func (s snapshot) lastMap() (*terrain.Map, error) {
	type stored struct {
		key   geom.Index
		cells []byte
	}
	tiles := map[geom.Index]*terrain.Tile{}
	for t, err := range query(s.ctx, s.tx, func(rows *sql.Rows) (t stored, err error) {
		err = rows.Scan(&t.key.X, &t.key.Y, &t.cells)
		return t, err
	}, `SELECT x, y, cells FROM tiles WHERE (mission, x, y, era) IN
		(SELECT mission, x, y, max(era) FROM tiles WHERE mission = ? GROUP BY x, y)`, s.mission.ID) {
		if err == nil {
			tiles[t.key], err = decodeTile(t.cells)
		}
		if err != nil {
			return nil, err
		}
	}
	return terrain.NewMap(s.mission.lattice, tiles), nil
}

// overlay returns the whole trail, the last goal, and what was left of the
// route to it.
func (s snapshot) overlay() (o paint.Overlay, err error) {
	for sample, err := range s.samples() {
		if err != nil {
			return o, err
		}
		here := sample.WorldFromBody.T.XY()
		if n := len(o.Trail); n == 0 || here.Sub(o.Trail[n-1]).Norm() >= s.mission.lattice.Cell {
			o.Trail = append(o.Trail, here)
		}
	}
	var goal geom.Vec2
	var points []byte
	err = s.tx.QueryRowContext(s.ctx, `SELECT goal_x, goal_y, points FROM routes WHERE mission = ? ORDER BY time DESC LIMIT 1`,
		s.mission.ID).Scan(&goal.X, &goal.Y, &points)
	if errors.Is(err, sql.ErrNoRows) {
		return o, nil
	}
	if err == nil {
		o.Goal = &goal
		o.Route, err = decodePoints(points)
	}
	return o, err
}
