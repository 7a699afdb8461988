package routines

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// maxRoutines bounds the list that every console fetches.
const maxRoutines = 100

// Store keeps the routines of one site in a database.
type Store struct {
	DB   *database.DB
	Site sites.Entry
}

func (s Store) read(ctx context.Context, db database.Querier, rest string, args ...any) ([]Routine, error) {
	all, err := database.Collect(database.Query(ctx, db, func(row database.Row) (r Routine, err error) {
		var text []byte
		if err = row.Scan(&text); err == nil {
			err = json.Unmarshal(text, &r)
		}
		return r, err
	}, `SELECT definition FROM routines WHERE site = ? `+rest, append([]any{s.Site.ID}, args...)...))
	return append([]Routine{}, all...), s.DB.Explain(err)
}

// List returns the routines, in order of their names.
func (s Store) List(ctx context.Context) ([]Routine, error) {
	return s.read(ctx, s.DB, `ORDER BY name COLLATE NOCASE`)
}

// Find returns the routine of a name.
func (s Store) Find(ctx context.Context, name string) (Routine, error) {
	found, err := s.read(ctx, s.DB, `AND name = ?`, name)
	if len(found) == 0 || err != nil {
		return Routine{}, cmp.Or(err, fmt.Errorf("%w routine %.80q", sites.ErrNotFound, name))
	}
	return found[0], nil
}

// Plan returns a routine's plan, with its places as they are now.
func (s Store) Plan(ctx context.Context, r Routine) (routine.Plan, error) {
	places, err := sites.Store{DB: s.DB}.Places(ctx, s.Site)
	if err != nil {
		return routine.Plan{}, err
	}
	return r.Plan(places)
}

// Save stores a routine with any places and reference photos that come with it, all or nothing. Each replaces the one of
// its name.
func (s Store) Save(ctx context.Context, b Bundle) error {
	known, err := sites.Store{DB: s.DB}.Places(ctx, s.Site)
	others, othersErr := s.read(ctx, s.DB, `AND name != ?`, b.Routine.Name)
	if err := cmp.Or(err, othersErr, b.check()); err != nil {
		return err
	}
	if len(others) >= maxRoutines {
		return code.LimitReached.Errorf("the limit of %d routines is reached: delete some", maxRoutines)
	}
	if _, err := b.Routine.Plan(slices.Concat(b.Places, known)); err != nil {
		return err
	}
	b.Routine.OnFailure = cmp.Or(b.Routine.OnFailure, routine.Hold)
	return s.DB.Transact(func(tx *sql.Tx) error {
		if err := sites.SavePlaces(tx, s.Site, b.Places); err != nil {
			return err
		}
		if err := s.write(tx, b.Routine); err != nil {
			return err
		}
		return s.writeReferences(ctx, tx, b)
	})
}

// write starts a schedule from now if it has changed, so that its earlier times do not count as missed.
func (s Store) write(tx *sql.Tx, r Routine) error {
	text, err := json.Marshal(r)
	if err == nil {
		_, err = tx.Exec(`INSERT INTO routines VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET definition = excluded.definition,
			settled = iif(definition ->> 'schedule' IS excluded.definition ->> 'schedule', settled, excluded.settled)`,
			s.Site.ID, r.Name, string(text), time.Now().UnixNano())
	}
	return err
}

// Delete removes a routine with its reference photos, and returns it. Its places stay, and so do the missions of its runs.
func (s Store) Delete(ctx context.Context, name string) (Routine, error) {
	r, err := s.Find(ctx, name)
	if err != nil {
		return r, err
	}
	return r, s.DB.TransactToFree(database.Execute(`DELETE FROM routines WHERE site = ? AND name = ?`, s.Site.ID, name))
}

// MoveWithSite moves all that is saved in the site with the ground under it: the places, zones and waypoint lists, and
// the routines' paths and points to look at.
func (s Store) MoveWithSite(ctx context.Context, warp site.Warp) error {
	if err := (sites.Store{DB: s.DB}).Move(ctx, s.Site, warp); err != nil {
		return err
	}
	return s.DB.TransactWithReserve(func(tx *sql.Tx) error {
		all, err := s.read(ctx, tx, ``)
		for i := 0; i < len(all) && err == nil; i++ {
			for _, step := range all[i].Steps {
				step.move(warp)
			}
			err = s.write(tx, all[i])
		}
		return err
	})
}

func (s RoutineStep) move(warp site.Warp) {
	moved := func(x, y float64) (float64, float64) {
		to, _ := warp(s.Level, geom.Vec2{X: x, Y: y})
		return millimetres(to.X), millimetres(to.Y)
	}
	for i, at := range s.Path {
		s.Path[i][0], s.Path[i][1] = moved(at[0], at[1])
	}
	if s.Look != nil {
		s.Look.X, s.Look.Y = moved(s.Look.X, s.Look.Y)
	}
}
