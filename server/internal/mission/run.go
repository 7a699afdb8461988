package mission

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// commitPeriod leaves a commit most of a second before a crash could lose more
// than one second of a mission.
const commitPeriod = 333 * time.Millisecond

// run is a mission that is being written.
type run struct {
	Recorder
	store   *Store
	scribe  scribe
	release func() // see Store.claim
}

func (s *Store) begin(ctx context.Context, setup Setup) (*run, error) {
	robot, err := json.Marshal(Describe(setup.Body))
	if err != nil {
		return nil, err
	}
	r := &run{store: s, scribe: newScribe(setup)}
	r.keepsReadings, r.routes, r.values = setup.Raw, routeAllowance, map[string]float64{}
	lattice := setup.Lattice
	r.scribe.id, r.release, err = s.insertMission(ctx,
		`INSERT INTO missions (status, started, source, world, robot, robot_file, raw, cell, origin_x, origin_y)
		VALUES ('running', ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
		time.Now().UnixNano(), setup.Source, setup.World, string(robot), setup.RobotFile, setup.Raw, lattice.Cell, lattice.Origin.X, lattice.Origin.Y)
	return r, err
}

// insertMission adds the row of a running mission, and takes its lock.
func (s *Store) insertMission(ctx context.Context, statement string, args ...any) (id int64, release func(), err error) {
	err = s.transact(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRow(statement+` RETURNING id`, args...).Scan(&id)
		if err != nil {
			return err
		}
		// Before the commit, so that nobody ever sees the row without its lock.
		if release, err = s.claimMission(id); release == nil && err == nil {
			return fmt.Errorf("another process is recording mission %d", id)
		}
		return err
	})
	if err != nil && release != nil {
		release()
	}
	return id, release, err
}

// commit stores the queue. It takes no context, as it must also work while the
// program shuts down.
func (r *run) commit(status string) error {
	b := r.take()
	err := r.store.transact(context.Background(), func(tx *sql.Tx) error { return r.scribe.write(tx, b, status) })
	if err != nil {
		r.putBack(b)
	} else {
		r.scribe.committed(b)
	}
	return err
}

// Record stores a run that need not keep up with a clock, and returns its
// number. The recorder, which is for one goroutine, waits for the disk and
// drops nothing. If play or the disk fails, nothing is stored.
func (s *Store) Record(ctx context.Context, setup Setup, play func(*Recorder) error) (int64, error) {
	r, err := s.begin(ctx, setup)
	if err != nil {
		return 0, err
	}
	defer r.release()

	var diskErr error
	r.makeRoom = func() {
		if diskErr == nil {
			diskErr = r.commit("running")
		}
	}
	if err = play(&r.Recorder); err == nil {
		err = diskErr
	}
	if err == nil {
		err = r.commit("finished")
	}
	if err != nil {
		return 0, errors.Join(err, s.remove(ctx, r.scribe.id))
	}
	return r.scribe.id, nil
}

// Live is a mission under way. Its recorder never waits for the disk.
type Live struct {
	*Recorder
	ID     int64
	finish chan struct{}
	result chan error
}

// Begin starts a mission. If commits fail or stall, the mission goes on, and
// the store's Alarms say so.
func (s *Store) Begin(ctx context.Context, setup Setup) (*Live, error) {
	if err := s.makeRoom(ctx); err != nil {
		return nil, err
	}
	r, err := s.begin(ctx, setup)
	if err != nil {
		return nil, err
	}
	l := &Live{Recorder: &r.Recorder, ID: r.scribe.id, finish: make(chan struct{}), result: make(chan error)}
	go func() {
		err := r.commitUntil(l.finish)
		r.release()
		l.result <- err
	}()
	return l, nil
}

// Finish stores the rest of the mission and ends it. Call it once.
func (l *Live) Finish() error {
	close(l.finish)
	return <-l.result
}

// Discard is in place of Finish, for a mission that came to nothing. It gives
// its number back, unless a later one has been handed out.
func (s *Store) Discard(ctx context.Context, l *Live) error {
	if err := errors.Join(l.Finish(), s.remove(ctx, l.ID)); err != nil {
		return err
	}
	_, err := s.writer.ExecContext(context.WithoutCancel(ctx),
		`UPDATE sqlite_sequence SET seq = seq - 1 WHERE name = 'missions' AND seq = ?`, l.ID)
	return s.failure(err)
}

func (r *run) commitUntil(finish <-chan struct{}) error {
	for ticks := time.Tick(commitPeriod); ; {
		select {
		case <-finish:
			return r.store.alarms.watch(func() error { return r.commit("finished") })
		case <-ticks:
			_ = r.store.alarms.watch(func() error { return r.commit("running") }) // the next one tries again
		}
	}
}
