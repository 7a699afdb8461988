package mission

import (
	"database/sql"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// eraLength is how finely the map's history is kept. A tile in view changes
// with every picture, so each new state replaces the last of the same era.
const eraLength = 2 * time.Second

// batch is what one transaction stores.
type batch struct {
	samples []Sample
	events  []Event
	routes  []timedRoute
	maps    []timedMap
	totals
}

// totals cover the whole mission so far.
type totals struct {
	duration time.Duration
	distance float64
	dropped  int
	outcome  string
}

type timedRoute struct {
	time sensor.Time
	goal geom.Vec2
	nav.Route
}

type timedMap struct {
	time sensor.Time
	*terrain.Map
}

func (m timedMap) era() int64 { return int64(m.time) / int64(eraLength) }

// records counts all but the maps, which are never lost: a later one makes up
// for any that was not stored.
func (b *batch) records() int { return len(b.samples) + len(b.events) + len(b.routes) }

// scribe writes the batches of one mission, in order.
type scribe struct {
	id     int64
	stored *terrain.Map // as of the last transaction that succeeded
	tiles  tileEncoder
}

func (s *scribe) write(tx *sql.Tx, b batch, status string) error {
	for _, step := range []func(*sql.Tx, batch) error{s.writeSamples, s.writeEvents, s.writeRoutes, s.writeMaps} {
		if err := step(tx, b); err != nil {
			return err
		}
	}
	_, err := tx.Exec(`UPDATE missions SET status = ?, duration = ?, distance = ?, dropped = ?, outcome = ? WHERE id = ?`,
		status, b.duration, b.distance, b.dropped, b.outcome, s.id)
	return err
}

func (s *scribe) writeSamples(tx *sql.Tx, b batch) error {
	insert, err := tx.Prepare(`INSERT INTO poses VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`)
	if err != nil {
		return err
	}
	defer insert.Close()
	for _, sample := range b.samples {
		t, q := sample.WorldFromBody.T, sample.WorldFromBody.R
		if _, err := insert.Exec(s.id, sample.Time, t.X, t.Y, t.Z, q.X, q.Y, q.Z, q.W, sample.Speed, sample.Uncertainty); err != nil {
			return err
		}
	}
	return nil
}

func (s *scribe) writeEvents(tx *sql.Tx, b batch) error {
	for _, e := range b.events {
		if _, err := tx.Exec(`INSERT INTO events (mission, time, kind, text) VALUES (?, ?, ?, ?)`,
			s.id, e.Time, e.Kind, e.Text); err != nil {
			return err
		}
	}
	return nil
}

func (s *scribe) writeRoutes(tx *sql.Tx, b batch) error {
	for _, r := range b.routes {
		if _, err := tx.Exec(`REPLACE INTO routes VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
			s.id, r.time, r.goal.X, r.goal.Y, r.Length, r.Cost, r.Worst, encodePoints(r.Points)); err != nil {
			return err
		}
	}
	return nil
}

func (s *scribe) writeMaps(tx *sql.Tx, b batch) error {
	earlier := s.stored
	for _, m := range b.maps {
		for key, tile := range m.ChangedSince(earlier) {
			cells, err := s.tiles.encode(tile)
			if err != nil {
				return err
			}
			if _, err := tx.Exec(`REPLACE INTO tiles VALUES (?, ?, ?, ?, ?, ?)`,
				s.id, key.X, key.Y, m.era(), m.time, cells); err != nil {
				return err
			}
		}
		earlier = m.Map
	}
	return nil
}
