package routines

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/schedule"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// Annex adds a site's routines, their reference photos and their time zone to the site's export.
type Annex struct{ DB *database.DB }

type annexContent struct {
	TimeZone string   `json:"time_zone,omitempty"`
	Routines []Bundle `json:"routines"` // without their places, which the site has
}

// File names the annex in the export.
func (Annex) File() string { return "routines.json" }

// Marshal returns the annex of a site.
func (a Annex) Marshal(ctx context.Context, e sites.Entry) ([]byte, error) {
	s := Store{a.DB, e}
	all, err := s.List(ctx)
	zone, _, zoneErr := s.TimeZone(ctx)
	if err := cmp.Or(err, zoneErr); err != nil {
		return nil, err
	}
	content := annexContent{TimeZone: zone}
	for _, r := range all {
		b, err := s.Export(ctx, r.Name)
		if err != nil {
			return nil, err
		}
		b.Places = nil
		content.Routines = append(content.Routines, b)
	}
	return json.MarshalIndent(content, "", "  ")
}

// Unmarshal checks an annex, and returns what stores it. A routine may name a place that has been deleted, as it may in
// the site that it came from.
func (a Annex) Unmarshal(ctx context.Context, data []byte) (insert func(*sql.Tx, sites.Entry) error, err error) {
	var content annexContent
	if json.Unmarshal(data, &content) != nil {
		return nil, errors.New("its routines are damaged")
	}
	if err := content.check(); err != nil {
		return nil, err
	}
	return func(tx *sql.Tx, e sites.Entry) error {
		s := Store{a.DB, e}
		for _, b := range content.Routines {
			b.Routine.OnFailure = cmp.Or(b.Routine.OnFailure, routine.Hold)
			if err := s.write(tx, b.Routine); err != nil {
				return err
			}
			if err := s.writeReferences(ctx, tx, b); err != nil {
				return err
			}
		}
		if content.TimeZone == "" {
			return nil
		}
		return database.Execute(`INSERT INTO site_time_zones VALUES (?, ?)`, e.ID, content.TimeZone)(tx)
	}, nil
}

func (c annexContent) check() error {
	if len(c.Routines) > maxRoutines {
		return fmt.Errorf("it has over %d routines", maxRoutines)
	}
	names := map[string]bool{}
	for _, b := range c.Routines {
		name := b.Routine.Name
		if err := b.check(); err != nil {
			return fmt.Errorf("the routine %.80q: %w", name, err)
		}
		if names[name] {
			return fmt.Errorf("it has two routines named %q", name)
		}
		names[name] = true
	}
	_, err := schedule.Zone(c.TimeZone)
	return err
}
