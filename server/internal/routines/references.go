package routines

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// Reference is the photo with which the later photos of a view are compared.
type Reference struct {
	View
	JPEG []byte `json:"jpeg"`
}

// Reference returns the reference photo of one of a routine's views.
func (s Store) Reference(ctx context.Context, routine string, v View) ([]byte, error) {
	jpeg, found, err := database.First(database.Query(ctx, s.DB, database.ScanOne[[]byte],
		`SELECT jpeg FROM routine_references WHERE site = ? AND routine = ? AND stop = ? AND label = ?`, s.Site.ID, routine, v.Stop, v.Label))
	if !found {
		return nil, cmp.Or(s.DB.Explain(err), fmt.Errorf("%w reference photo of %.80q", sites.ErrNotFound, v.Label))
	}
	return jpeg, nil
}

// SetReference replaces the reference photo of one of a routine's views.
func (s Store) SetReference(ctx context.Context, routine string, reference Reference) error {
	r, err := s.Find(ctx, routine)
	if err != nil {
		return err
	}
	b := Bundle{Routine: r, References: []Reference{reference}}
	if err := b.check(); err != nil {
		return err
	}
	return s.DB.Transact(func(tx *sql.Tx) error { return s.writeReferences(ctx, tx, b) })
}

// OfferReference makes a photo the reference of a view that has none.
func (s Store) OfferReference(routine string, v View, photo int64) error {
	return s.DB.Transact(database.Execute(`INSERT OR IGNORE INTO routine_references
		SELECT site, name, ?, ?, jpeg FROM routines, photos WHERE site = ? AND name = ? AND photos.id = ?`, v.Stop, v.Label, s.Site.ID, routine, photo))
}

// writeReferences stores those of a bundle, and deletes those of views that its routine no longer has.
func (s Store) writeReferences(ctx context.Context, tx *sql.Tx, b Bundle) error {
	name, wanted := b.Routine.Name, b.Routine.views()
	stored, err := database.Collect(database.Query(ctx, tx, func(row database.Row) (v View, err error) {
		err = row.Scan(&v.Stop, &v.Label)
		return v, err
	}, `SELECT stop, label FROM routine_references WHERE site = ? AND routine = ?`, s.Site.ID, name))
	if err != nil {
		return err
	}
	stale := slices.DeleteFunc(stored, func(v View) bool { return slices.Contains(wanted, v) })
	if err := database.InsertAll(tx, `DELETE FROM routine_references WHERE site = ? AND routine = ? AND stop = ? AND label = ?`,
		stale, func(v View) []any { return []any{s.Site.ID, name, v.Stop, v.Label} }); err != nil {
		return err
	}
	return database.InsertAll(tx, `REPLACE INTO routine_references VALUES (?, ?, ?, ?, ?)`,
		b.References, func(r Reference) []any { return []any{s.Site.ID, name, r.Stop, r.Label, r.JPEG} })
}
