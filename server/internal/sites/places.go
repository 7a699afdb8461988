package sites

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// maxPlaces bounds the list that every console fetches.
const maxPlaces = 500

// ErrTooManyPlaces refuses a new place in a site that has all it can.
var ErrTooManyPlaces = code.LimitReached.Errorf("the limit of %d places is reached: delete some", maxPlaces)

// Place is a named pose in the site frame.
type Place struct {
	Name string   `json:"name"`
	X    float64  `json:"x"`
	Y    float64  `json:"y"`
	Yaw  *float64 `json:"yaw" doc:"The heading to end with. Null if any will do"`

	Level int `json:"level" doc:"As the state counts them"`

	Tolerance    float64 `json:"tolerance,omitempty" doc:"As for a goal"`
	YawTolerance float64 `json:"yaw_tolerance,omitempty" doc:"As for a goal"`
}

// Destination returns the place as a goal.
func (p Place) Destination() nav.Destination {
	return nav.Destination{
		At: geom.Vec2{X: p.X, Y: p.Y}, Level: &p.Level, Yaw: p.Yaw, Tolerance: nav.Tolerance{Distance: p.Tolerance, Angle: p.YawTolerance},
		InSite: true, Place: p.Name,
	}
}

// Check tells why a place cannot be stored.
func (p Place) Check() error {
	const reach = 100_000
	if !(math.Hypot(p.X, p.Y) <= reach) || p.Yaw != nil && !(math.Abs(*p.Yaw) <= 2*math.Pi) {
		return code.InvalidValue.Errorf("a place must lie within %d km of the site's origin, and its yaw must be in radians, within ±2π", reach/1000)
	}
	if err := p.Destination().Tolerance.Validate(); err != nil {
		return code.InvalidValue.Errorf("%v", err)
	}
	return cmp.Or(CheckLevel(p.Level), CheckName(p.Name))
}

// Places returns those of a site, in order of their names.
func (s Store) Places(ctx context.Context, e Entry) ([]Place, error) {
	all, err := placesIn(ctx, s.DB, e)
	return all, s.DB.Explain(err)
}

func placesIn(ctx context.Context, db database.Querier, e Entry) ([]Place, error) {
	return database.Collect(database.Query(ctx, db, func(row database.Row) (p Place, err error) {
		err = row.Scan(&p.Name, &p.X, &p.Y, &p.Yaw, &p.Tolerance, &p.YawTolerance, &p.Level)
		return p, err
	}, `SELECT name, x, y, yaw, tolerance, yaw_tolerance, level FROM places WHERE site = ? ORDER BY name COLLATE NOCASE`, e.ID))
}

// Place returns a site's place of a name.
func (s Store) Place(ctx context.Context, e Entry, name string) (Place, error) {
	all, err := s.Places(ctx, e)
	if i := slices.IndexFunc(all, func(p Place) bool { return p.Name == name }); i >= 0 {
		return all[i], nil
	}
	return Place{}, cmp.Or(err, fmt.Errorf("%w place %q", ErrNotFound, name))
}

// CheckPlaces tells why SavePlaces would refuse some places.
func (s Store) CheckPlaces(ctx context.Context, e Entry, places ...Place) error {
	all, err := s.Places(ctx, e)
	names := map[string]bool{}
	for _, p := range slices.Concat(all, places) {
		names[p.Name] = true
	}
	if len(names) > max(maxPlaces, len(all)) {
		err = ErrTooManyPlaces
	}
	for _, p := range places {
		err = cmp.Or(p.Check(), err)
	}
	return err
}

// SavePlace adds a place to a site, or replaces the one of its name.
func (s Store) SavePlace(ctx context.Context, e Entry, p Place) error { return s.SavePlaces(ctx, e, p) }

// SavePlaces is SavePlace for all of some places, or none.
func (s Store) SavePlaces(ctx context.Context, e Entry, places ...Place) error {
	if err := s.CheckPlaces(ctx, e, places...); err != nil {
		return err
	}
	return s.DB.TransactWithReserve(func(tx *sql.Tx) (err error) {
		for i := 0; i < len(places) && err == nil; i++ {
			err = savePlace(e.ID, places[i])(tx)
		}
		return err
	})
}

// SavePlaces is SavePlace for some places that have passed their Check, within a transaction.
func SavePlaces(tx *sql.Tx, e Entry, places []Place) error {
	for _, p := range places {
		if err := savePlace(e.ID, p)(tx); err != nil {
			return err
		}
	}
	var count int
	if err := tx.QueryRow(`SELECT count(*) FROM places WHERE site = ?`, e.ID).Scan(&count); err != nil || count <= maxPlaces {
		return err
	}
	return ErrTooManyPlaces
}

func savePlace(site int64, p Place) func(*sql.Tx) error {
	return database.Execute(`REPLACE INTO places VALUES (?, ?, ?, ?, ?, ?, ?, ?)`, site, p.Name, p.X, p.Y, p.Yaw, p.Tolerance, p.YawTolerance, p.Level)
}

// DeletePlace removes a place, and returns it.
func (s Store) DeletePlace(ctx context.Context, e Entry, name string) (Place, error) {
	p, err := s.Place(ctx, e, name)
	if err != nil {
		return p, err
	}
	return p, s.DB.TransactWithReserve(database.Execute(`DELETE FROM places WHERE site = ? AND name = ?`, e.ID, name))
}
