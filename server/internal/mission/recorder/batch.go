package recorder

import (
	"cmp"
	"database/sql"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/raw"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/codec"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// batch is what one transaction stores.
type batch struct {
	samples      []mission.Sample
	events       []mission.Event
	routes       []mission.TimedRoute
	zones        []timedZones
	seriesValues []mission.SeriesValue
	anchors      []mission.TimedAnchor
	annotations  *timedAnnotations
	maps         []timedMap
	frames       []sensor.Picture
	readings     []sensor.Reading
	rangeFrames  int // how many of the readings are camera frames or scans
	withheld     int // the records that stay in the queue
	totals
}

// totals cover the whole mission so far.
type totals struct {
	duration time.Duration
	distance float64
	dropped  int
	outcome  mission.Outcome

	calibration []nav.Calibration
}

// records counts the small records, which must not be lost. A later map or frame makes up for one that was not
// stored, and readings have their own limit.
func (b *batch) records() int {
	return len(b.samples) + len(b.events) + len(b.routes) + len(b.zones) + len(b.seriesValues) + len(b.anchors)
}

// size returns how much the mission's count of dropped records would rise if the batch were lost.
func (b *batch) size() int { return b.records() + len(b.frames) + len(b.readings) }

func (b *batch) full() bool {
	const reserve = 64 // for the records that one call may add
	return b.records() >= maxRecords-reserve || len(b.maps) >= maxMaps || len(b.frames) == maxFrames ||
		len(b.readings) == maxReadings || b.rangeFrames == maxRangeFrames
}

// batchWriter writes the batches of one mission, in order.
type batchWriter struct {
	id       int64
	started  int64 // distinguishes the mission from a later one that reuses its ID
	tiles    tileWriter
	frames   tokenBucket
	readings readingWriter
	sensors  selfcal.Sensors
}

func newBatchWriter(setup mission.Setup) batchWriter {
	return batchWriter{
		tiles:    tileWriter{budget: tileBudget, withinBudget: true, newest: map[geom.Index]tileRow{}},
		frames:   frameBudget,
		sensors:  setup.Described,
		readings: readingWriter{robot: raw.Robot{Body: setup.Body, Sensors: setup.Sensors}},
	}
}

func (s *batchWriter) write(tx *sql.Tx, b batch, status string) error {
	result, err := tx.Exec(`UPDATE missions SET status = ?, duration = ?, distance = ?, dropped = ?, outcome = ?
		WHERE id = ? AND started = ? AND NOT partial`, status, b.duration, b.distance, b.dropped+b.withheld, b.outcome, s.id, s.started)
	if err != nil {
		return err
	}
	if updated, _ := result.RowsAffected(); updated == 0 { // SQLite always knows
		return errDeleted
	}
	for _, step := range []func(*sql.Tx, batch) error{
		s.writeSamples, s.writeEvents, s.writeRoutes, s.writeZones, s.writeSeries, s.writeAnchors, s.writeMaps, s.writeFrames, s.writeReadings, s.writeCalibration,
		s.writeAnnotations,
	} {
		if err := step(tx, b); err != nil {
			return err
		}
	}
	if status != "running" { // a thumbnail may have been drawn before the last records were stored
		_, err = tx.Exec(`DELETE FROM thumbnails WHERE mission = ?`, s.id)
	}
	return err
}

// committed tells the writer that a batch is safely stored.
func (s *batchWriter) committed(b batch) {
	if len(b.maps) > 0 {
		s.tiles.stored = b.maps[len(b.maps)-1].Map
	}
	s.readings.begun = s.readings.begun || len(b.readings) > 0
}

func (s *batchWriter) writeSamples(tx *sql.Tx, b batch) error {
	return database.InsertAll(tx, `INSERT INTO poses VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`, b.samples, func(sample mission.Sample) []any {
		t, q := sample.WorldFromBody.T, sample.WorldFromBody.R
		return []any{s.id, sample.Time, t.X, t.Y, t.Z, q.X, q.Y, q.Z, q.W, sample.Speed, sample.Uncertainty}
	})
}

func (s *batchWriter) writeEvents(tx *sql.Tx, b batch) error {
	return database.InsertAll(tx, `INSERT INTO events (mission, time, kind, code, text) VALUES (?, ?, ?, ?, ?)`, b.events, func(e mission.Event) []any {
		return []any{s.id, e.Time, e.Kind, cmp.Or(e.Code, code.Unspecified), e.Text}
	})
}

func (s *batchWriter) writeRoutes(tx *sql.Tx, b batch) error {
	return database.InsertAll(tx, `REPLACE INTO routes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`, b.routes, func(r mission.TimedRoute) []any {
		return []any{s.id, r.Time, r.Goal.At.X, r.Goal.At.Y, r.Length, r.Cost, r.Worst, codec.EncodePoints(r.Points), r.Goal.Status}
	})
}
