package routines

import (
	"context"
	"database/sql"
	"encoding/json"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/schedule"
)

const (
	// maxMisses is how many missed runs of a routine are kept.
	maxMisses = 200
	// longestGap is how far back missed runs are counted.
	longestGap = 31 * 24 * time.Hour
)

// TimeZone returns the site's time zone. Until one is set, its name is empty, and it is the computer's.
func (s Store) TimeZone(ctx context.Context) (name string, zone *time.Location, err error) {
	name, _, err = database.First(database.Query(ctx, s.DB, database.ScanOne[string], `SELECT zone FROM site_time_zones WHERE site = ?`, s.Site.ID))
	if err != nil {
		return "", nil, s.DB.Explain(err)
	}
	zone, err = schedule.Zone(name)
	return name, zone, err
}

// SetTimeZone changes the site's time zone, and starts its schedules from now.
func (s Store) SetTimeZone(name string) error {
	if _, err := schedule.Zone(name); err != nil {
		return code.InvalidValue.Wrap(err)
	}
	return s.DB.Transact(database.Execute(`REPLACE INTO site_time_zones VALUES (?1, ?2); UPDATE routines SET settled = ?3 WHERE site = ?1`,
		s.Site.ID, name, time.Now().UnixNano()))
}

// Due is the scheduled times of a routine that have come, oldest first.
type Due struct {
	Routine string
	Times   []time.Time
}

// TakeDue returns the scheduled times that have come since the last call, in this process or an earlier one. It notes
// that on the disk first, so that neither a restart nor a clock that is set back runs a routine twice.
func (s Store) TakeDue(ctx context.Context, now time.Time) (all []Due, err error) {
	_, zone, err := s.TimeZone(ctx)
	if err != nil {
		return nil, err
	}
	all, err = database.Collect(database.Query(ctx, s.DB, func(row database.Row) (d Due, err error) {
		var text []byte
		var settled int64
		var when schedule.Schedule
		if err = row.Scan(&d.Routine, &settled, &text); err == nil {
			err = json.Unmarshal(text, &when)
		}
		after := time.Unix(0, max(settled, now.Add(-longestGap).UnixNano()))
		if after.After(now.Add(24 * time.Hour)) { // the clock was far ahead, and must not silence the schedule until then
			after = now.Add(-time.Minute)
		}
		for t := range when.Between(after, now, zone) {
			d.Times = append(d.Times, t)
		}
		return d, err
	}, `SELECT name, settled, definition ->> 'schedule' AS schedule FROM routines WHERE site = ? AND schedule IS NOT NULL ORDER BY name`, s.Site.ID))
	if all = slices.DeleteFunc(all, func(d Due) bool { return len(d.Times) == 0 }); err != nil || len(all) == 0 {
		return nil, s.DB.Explain(err)
	}
	return all, s.DB.TransactWithReserve(func(tx *sql.Tx) error {
		return database.InsertAll(tx, `UPDATE routines SET settled = ? WHERE site = ? AND name = ?`, all, func(d Due) []any { return []any{now.UnixNano(), s.Site.ID, d.Routine} })
	})
}

// AddMisses records that some scheduled runs did not start.
func (s Store) AddMisses(d Due, why code.Reason) error {
	return s.DB.TransactWithReserve(func(tx *sql.Tx) error {
		err := database.InsertAll(tx, `INSERT INTO routine_misses VALUES (?, ?, ?, ?, ?)`, d.Times[max(0, len(d.Times)-maxMisses):],
			func(t time.Time) []any { return []any{s.Site.ID, d.Routine, t.UnixNano(), why.Code, why.Text} })
		if err == nil {
			_, err = tx.Exec(`DELETE FROM routine_misses WHERE rowid IN
				(SELECT rowid FROM routine_misses WHERE site = ? AND routine = ? ORDER BY due DESC LIMIT -1 OFFSET ?)`, s.Site.ID, d.Routine, maxMisses)
		}
		return err
	})
}
