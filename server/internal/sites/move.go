package sites

import (
	"context"
	"database/sql"
	"encoding/json"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// Move moves a site's places, zones and waypoint lists with the ground under them, in one transaction.
func (s Store) Move(ctx context.Context, e Entry, warp site.Warp) error {
	return s.DB.TransactWithReserve(func(tx *sql.Tx) error {
		if err := movePlaces(ctx, tx, e, warp); err != nil {
			return err
		}
		return moveDrawings(ctx, tx, e, warp)
	})
}

func movePlaces(ctx context.Context, tx *sql.Tx, e Entry, warp site.Warp) error {
	all, err := placesIn(ctx, tx, e)
	if err != nil {
		return err
	}
	for _, p := range all {
		to, turn := warp(p.Level, geom.Vec2{X: p.X, Y: p.Y})
		if p.X, p.Y = to.X, to.Y; p.Yaw != nil && turn != 0 {
			p.Yaw = new(geom.WrapAngle(*p.Yaw + turn))
		}
		if err := savePlace(e.ID, p)(tx); err != nil {
			return err
		}
	}
	return nil
}

func moveDrawings(ctx context.Context, tx *sql.Tx, e Entry, warp site.Warp) error {
	type stored struct {
		id     int64
		frame  string
		points []byte
	}
	all, err := database.Collect(database.Query(ctx, tx, func(row database.Row) (k stored, err error) {
		err = row.Scan(&k.id, &k.frame, &k.points)
		return k, err
	}, `SELECT id, frame, points FROM sketches WHERE `+ofSite, e.Frame))
	if err != nil {
		return err
	}
	for _, k := range all {
		var points []annotation.Point
		if err := json.Unmarshal(k.points, &points); err != nil {
			return err
		}
		_, level := SplitFrame(k.frame)
		for i, p := range points {
			to, turn := warp(level, p.Vec2)
			if points[i].Vec2 = to; p.Yaw != nil {
				points[i].Yaw = new(geom.WrapAngle(*p.Yaw + turn))
			}
		}
		text, err := json.Marshal(points)
		if err == nil {
			_, err = tx.Exec(`UPDATE sketches SET points = ? WHERE id = ?`, string(text), k.id)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
