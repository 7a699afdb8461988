package review

import (
	"context"
	"database/sql"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/codec"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// Generation is one map of a mission, from one reset of the map to the next. The database calls it an edition.
type Generation struct {
	number      int // see terrain.Map.Edition
	From, until sensor.Time
	Level       int
}

// Generations returns the mission's map generations in order. There is at least one, and together they cover
// all time.
func (s Snapshot) Generations() ([]Generation, error) {
	all, err := database.Collect(database.Query(s.Ctx, s.Tx, func(rows database.Row) (e Generation, err error) {
		err = rows.Scan(&e.number, &e.From)
		return e, err
	}, `SELECT edition, time FROM editions WHERE mission = ? ORDER BY time, edition`, s.Mission.ID))
	if len(all) == 0 {
		all = []Generation{{}}
	}
	for i := range all[1:] {
		all[i].until = all[i+1].From - 1
	}
	all[0].From, all[len(all)-1].until = minTime, maxTime
	for i := 0; i < len(all) && err == nil; i++ {
		// The last value counts, since a robot learns its level only when it is localized.
		var level float64
		if level, _, err = s.valueAt(mission.LevelSeries, all[i].until); math.Abs(level) <= floors.MaxLevel {
			all[i].Level = int(level)
		}
	}
	return all, err
}

// StoredTile is one state of one tile.
type StoredTile struct {
	Key  geom.Index
	Tile *terrain.Tile
	Time sensor.Time
}

const (
	tileColumns = `x, y, time, cells`
	selectTiles = `SELECT ` + tileColumns + ` FROM tiles `
)

func scanTile(rows database.Row) (t StoredTile, err error) {
	var cells sql.RawBytes
	if err = rows.Scan(&t.Key.X, &t.Key.Y, &t.Time, &cells); err == nil {
		t.Tile, err = codec.DecodeTile(cells)
	}
	return t, err
}

// History yields every stored state of a generation's tiles, oldest first.
func (s Snapshot) History(e Generation) iter.Seq2[StoredTile, error] {
	return Paged(s, mission.TableOf("tiles").OrderedBy("time, id"), scanTile, tileColumns, fmt.Sprint(`+edition = `, e.number))
}

// FinalMap returns the map as it was at the end of a generation.
func (s Snapshot) FinalMap(e Generation) (*terrain.Map, error) {
	tiles := map[geom.Index]*terrain.Tile{}
	for t, err := range database.Query(s.Ctx, s.Tx, scanTile, selectTiles+`WHERE (mission, edition, x, y, era) IN
		(SELECT mission, edition, x, y, max(era) FROM tiles WHERE mission = ? AND edition = ? GROUP BY x, y)`, s.Mission.ID, e.number) {
		if err != nil {
			return nil, err
		}
		tiles[t.Key] = t.Tile
	}
	return terrain.NewMap(s.Mission.Lattice, tiles), nil
}

// Map returns the map as a mission left it.
func (r Reader) Map(ctx context.Context, id int64) (*terrain.Map, error) {
	return View(ctx, r, id, func(snap Snapshot) (*terrain.Map, error) {
		generations, err := snap.Generations()
		if err != nil {
			return nil, err
		}
		return snap.FinalMap(generations[len(generations)-1])
	})
}

// FloorMap returns the map of the floor on which a mission began: the generation that was in use at its first
// stair climb, or else its last.
func (r Reader) FloorMap(ctx context.Context, id int64) (*terrain.Map, error) {
	return View(ctx, r, id, func(snap Snapshot) (*terrain.Map, error) {
		generations, err := snap.Generations()
		if err != nil {
			return nil, err
		}
		left, _, err := database.First(database.Query(ctx, snap.Tx, database.ScanOne[sensor.Time],
			`SELECT coalesce(min(time), ?) FROM events WHERE mission = ? AND kind = 'stairs'`, maxTime, id))
		if err != nil {
			return nil, err
		}
		return snap.FinalMap(generations[slices.IndexFunc(generations, func(e Generation) bool { return left <= e.until })])
	})
}

// Overlay returns a generation's trail, its last goal, and the remaining route to that goal.
func (s Snapshot) Overlay(e Generation) (o paint.Overlay, err error) {
	for here, err := range database.Query(s.Ctx, s.Tx, func(rows database.Row) (p geom.Vec2, err error) {
		err = rows.Scan(&p.X, &p.Y)
		return p, err
	}, `SELECT x, y FROM poses WHERE mission = ? AND time BETWEEN ? AND ? ORDER BY time`, s.Mission.ID, e.From, e.until) {
		if err != nil {
			return o, err
		}
		if n := len(o.Trail); n == 0 || here.Sub(o.Trail[n-1]).Norm() >= s.Mission.Lattice.Cell {
			o.Trail = append(o.Trail, here)
		}
	}
	last, found, err := s.sampleAt(e.until)
	if err != nil {
		return o, err
	}
	if o.Body = s.Mission.Description.Shape(); found && last.Time >= e.From {
		o.AddRobot(last.WorldFromBody)
	}
	route, found, err := s.routeAt(e.until)
	if found && route.Time >= e.From {
		o.AddRoute(route.Route, route.Goal.At, route.Goal.Yaw)
	}
	return o, err
}

// MapWithOverlay returns a generation's final map, and what is drawn over it.
func (s Snapshot) MapWithOverlay(e Generation) (*terrain.Map, paint.Overlay, error) {
	m, err := s.FinalMap(e)
	if err != nil {
		return nil, paint.Overlay{}, err
	}
	overlay, err := s.Overlay(e)
	return m, overlay, err
}
