package mission

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"time"
)

// ErrNotFound is the cause of an error about a mission that is not in the store.
var ErrNotFound = errors.New("there is no mission")

const selectMissions = `SELECT id, status, started, duration, distance, outcome, dropped,
	source, world, robot, cell, origin_x, origin_y FROM missions `

func scanMission(rows *sql.Rows) (m Mission, err error) {
	var started, duration int64
	var robot []byte
	if err := rows.Scan(&m.ID, &m.Status, &started, &duration, &m.Distance, &m.Outcome, &m.Dropped,
		&m.Source, &m.World, &robot, &m.lattice.Cell, &m.lattice.Origin.X, &m.lattice.Origin.Y); err != nil {
		return m, err
	}
	err = json.Unmarshal(robot, &m.Description)
	m.Started = time.Unix(0, started).UTC().Truncate(time.Second)
	m.Duration = time.Duration(duration).Seconds()
	m.Robot = m.Description.Name
	return m, err
}

// List returns up to limit missions that are older than the one numbered
// before, newest first. If before is 0, it starts with the newest of all.
func (s *Store) List(ctx context.Context, before int64, limit int) ([]Mission, error) {
	if before == 0 {
		before = math.MaxInt64
	}
	missions, err := collect(query(ctx, s.reader, scanMission,
		selectMissions+`WHERE id < ? ORDER BY id DESC LIMIT ?`, before, limit))
	return missions, s.failure(err)
}

// Get returns one mission.
func (s *Store) Get(ctx context.Context, id int64) (Mission, error) {
	return s.find(ctx, s.reader, id)
}

func (s *Store) find(ctx context.Context, db querier, id int64) (Mission, error) {
	for m, err := range query(ctx, db, scanMission, selectMissions+`WHERE id = ?`, id) {
		return m, s.failure(err)
	}
	return Mission{}, fmt.Errorf("%w %d", ErrNotFound, id)
}

// Delete removes a mission that has ended, with all that it recorded.
func (s *Store) Delete(ctx context.Context, id int64) error {
	m, err := s.Get(ctx, id)
	if err != nil {
		return err
	}
	if m.Status == "running" {
		return fmt.Errorf("mission %d is still running: disarm the robot first", id)
	}
	return s.remove(ctx, id)
}

func (s *Store) remove(ctx context.Context, id int64) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM missions WHERE id = ?`, id)
	return s.failure(err)
}

// Backup writes a sound copy of the database, even while a mission runs.
func (s *Store) Backup(ctx context.Context, w io.Writer) error {
	// Not in the system's temporary folder, which may be memory.
	draft := s.path + "." + rand.Text() + ".part"
	defer os.Remove(draft)
	if _, err := s.writer.ExecContext(ctx, `VACUUM INTO ?`, draft); err != nil {
		return s.failure(err)
	}
	f, err := os.Open(draft)
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = io.Copy(w, f)
	return err
}
