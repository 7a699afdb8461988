package review

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/cairn-nav/cairn/server/internal/database"
)

// sanityChecks detect values that no real mission has, and that would exhaust the server's memory during a
// review or an export. Each query is true for a mission that fails the check.
var sanityChecks = []struct{ what, query string }{
	{"the mission's figures are impossible", `SELECT NOT (cell BETWEEN 1e-4 AND 100 AND max(abs(origin_x), abs(origin_y)) <= 1e7
		AND duration >= 0 AND distance BETWEEN 0 AND 1e12) FROM missions WHERE id = ?`},
	{"a pose is too far from the origin", `SELECT 1 FROM poses WHERE mission = ? AND max(abs(x), abs(y)) > 1e9`},
	{"a tile is too far from the origin", `SELECT 1 FROM tiles WHERE mission = ? AND (max(x, y) > 1 << 24 OR min(x, y) < -(1 << 24))`},
	{"a map is too wide", `SELECT 1 FROM tiles WHERE mission = ? GROUP BY edition
		HAVING (max(x) - min(x) + 1) * (max(y) - min(y) + 1) > 1 << 20`},
	{"an anchor is not on the Earth", `SELECT 1 FROM anchors WHERE mission = ? AND (abs(lat) > 90 OR abs(lon) > 180 OR max(abs(alt), abs(heading)) > 1e7)`},
	{"a route is too long", `SELECT 1 FROM routes WHERE mission = ? AND length(points) > 1 << 20`},
	{"a zone has too many corners", `SELECT 1 FROM zones WHERE mission = ? AND length(outlines) > 1 << 20`},
	{"its calibration is too long", `SELECT length(calibration) > 1 << 16 FROM missions WHERE id = ?`},
	{"it has too many maps", `SELECT count(*) > 10000 FROM editions WHERE mission = ?`},
	{"it has too many series", `SELECT count(DISTINCT name) > 256 FROM series WHERE mission = ?`},
}

// Verify checks an imported mission for the faults that the schema cannot catch.
func (s Snapshot) Verify() error {
	if err := s.Mission.CheckText(); err != nil {
		return fmt.Errorf("its record is damaged: %w", err)
	}
	for _, e := range sanityChecks {
		has, _, err := database.First(database.Query(s.Ctx, s.Tx, database.ScanOne[bool], e.query, s.Mission.ID))
		if err != nil {
			return err
		}
		if has {
			return errors.New("its record is damaged: " + e.what)
		}
	}
	return cmp.Or(
		s.verifyAnnotations(),
		database.Drain(database.Query(s.Ctx, s.Tx, scanTile, selectTiles+`WHERE mission = ?`, s.Mission.ID)),
		database.Drain(database.Query(s.Ctx, s.Tx, scanRoute, selectRoutes, s.Mission.ID)),
		database.Drain(database.Query(s.Ctx, s.Tx, scanZones, selectZones, s.Mission.ID)),
	)
}
