package sites

import (
	"context"
	"fmt"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// AddMission notes that a mission was driven in a site. It does nothing for a mission that has been deleted.
func (s Store) AddMission(e Entry, mission int64) error {
	return s.DB.TransactWithReserve(database.Execute(`REPLACE INTO site_missions SELECT id, ? FROM missions WHERE id = ?`, e.ID, mission))
}

// OfMission returns the site that a mission was driven in, if there is one and it is still stored.
func (s Store) OfMission(ctx context.Context, mission int64) (e Entry, found bool, err error) {
	all, err := s.entries(ctx, `WHERE id = (SELECT site FROM site_missions WHERE mission = ?)`, mission)
	if len(all) == 0 {
		return e, false, err
	}
	return all[0], true, nil
}

// Map returns the map of a stored site's level, in the site frame.
func (s Store) Map(ctx context.Context, e Entry, level int) (*terrain.Map, error) {
	var m *terrain.Map
	err := s.read(ctx, e, func(manifest, _ []byte, part site.PartReader) (err error) {
		if m, err = site.DecodeMap(manifest, part, level); err != nil {
			return fmt.Errorf("the map of the site %q cannot be read: %w", e.Name, err)
		}
		return nil
	})
	return m, err
}
