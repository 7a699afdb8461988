package mission

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"
	"github.com/pressly/goose/v3"
	_ "modernc.org/sqlite" // the driver

	"github.com/cairn-nav/cairn/migrations"
)

const (
	writerOptions = "_txlock=immediate&_pragma=auto_vacuum(FULL)&_pragma=foreign_keys(ON)" +
		"&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)"
	readerOptions = "_pragma=query_only(ON)"
)

// Store is the database of a data folder. Several processes may have it open.
type Store struct {
	path   string
	writer *sql.DB // one connection
	reader *sql.DB // so that a long download never holds up a recorder
	alarms alarms

	drawing sync.Mutex // of thumbnails

	// A server's store has these too.
	quota Quota
	leave func()
}

// Open opens the store in a folder, and makes both if need be.
func Open(ctx context.Context, dir string) (*Store, error) {
	s := &Store{path: filepath.Join(dir, "missions.db")}
	if err := os.MkdirAll(s.lockDir(), 0o700); err != nil {
		return nil, fmt.Errorf("cannot use %s as the data folder: %w", dir, errors.Unwrap(err))
	}
	var err error
	if s.writer, err = s.connect(writerOptions); err != nil {
		return nil, s.failure(err)
	}
	s.writer.SetMaxOpenConns(1)
	if s.reader, err = s.connect(readerOptions); err != nil {
		return nil, s.failure(errors.Join(err, s.writer.Close()))
	}
	if err = s.migrate(ctx); err == nil {
		err = s.tidyAfterCrashes(ctx)
	}
	if err != nil {
		return nil, s.failure(errors.Join(err, s.Close()))
	}
	return s, nil
}

// Path returns the name of the database file.
func (s *Store) Path() string { return s.path }

// Close closes the store. Finish its recorders first.
func (s *Store) Close() error {
	if s.leave != nil {
		s.leave()
	}
	return errors.Join(s.reader.Close(), s.writer.Close())
}

func (s *Store) connect(options string) (*sql.DB, error) {
	absolute, err := filepath.Abs(s.path)
	if err != nil {
		return nil, err
	}
	file := url.URL{Path: filepath.ToSlash(absolute)}
	return sql.Open("sqlite", "file:"+file.EscapedPath()+"?_pragma=busy_timeout(10000)&"+options)
}

func (s *Store) migrate(ctx context.Context) error {
	turn := flock.New(filepath.Join(s.lockDir(), "schema"))
	if err := turn.Lock(); err != nil {
		return err
	}
	defer turn.Close()

	provider, err := goose.NewProvider(goose.DialectSQLite3, s.writer, migrations.Files)
	if err != nil {
		return err
	}
	// The first contact is made here, where a file that is no database gets
	// SQLite's own short message.
	if err := s.writer.PingContext(ctx); err != nil {
		return err
	}
	found, known, err := provider.GetVersions(ctx)
	if err != nil {
		return err
	}
	if found > known {
		return fmt.Errorf("a newer Cairn wrote it (format %d, and this one reads up to %d): upgrade, or choose another --data", found, known)
	}
	_, err = provider.Up(ctx)
	return err
}

func (s *Store) lockDir() string { return filepath.Join(filepath.Dir(s.path), "locks") }

// claim takes a lock that its owner holds for as long as it lives. The system
// frees the locks of a process however it dies, so one that can be taken shows
// that there is no owner. It returns nil for one that cannot.
func (s *Store) claim(name string) (release func(), err error) {
	lock := flock.New(filepath.Join(s.lockDir(), name))
	if free, err := lock.TryLock(); !free {
		return nil, err
	}
	return func() { _ = lock.Close() }, nil
}

// claimMission takes the lock of a mission's recorder, whose file lasts no longer.
func (s *Store) claimMission(id int64) (release func(), err error) {
	name := fmt.Sprint("mission-", id)
	unlock, err := s.claim(name)
	if unlock == nil {
		return nil, err
	}
	return func() {
		unlock()
		_ = os.Remove(filepath.Join(s.lockDir(), name)) // one left behind does no harm
	}, nil
}

// tidyAfterCrashes closes the missions whose recorders have died, and removes
// what is left of any whose import or deletion was cut short.
func (s *Store) tidyAfterCrashes(ctx context.Context) error {
	unsettled, err := collect(query(ctx, s.reader, scanOne[int64], `SELECT id FROM missions WHERE status = 'running' OR partial`))
	if err != nil {
		return err
	}
	for _, id := range unsettled {
		release, err := s.claimMission(id)
		if release != nil {
			err = s.settle(ctx, id)
			release()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// settle looks again, as the mission may have been finished since it was listed.
func (s *Store) settle(ctx context.Context, id int64) error {
	remnant, _, err := first(query(ctx, s.reader, scanOne[bool], `SELECT partial FROM missions WHERE id = ?`, id))
	switch {
	case err != nil:
		return err
	case remnant:
		return s.remove(ctx, id)
	}
	_, err = s.writer.ExecContext(ctx, `UPDATE missions SET status = 'interrupted' WHERE id = ? AND status = 'running'`, id)
	return err
}

// transact does all of some writing, or none of it.
func (s *Store) transact(ctx context.Context, write func(*sql.Tx) error) error {
	tx, err := s.writer.BeginTx(ctx, nil)
	if err != nil {
		return s.failure(err)
	}
	defer func() { _ = tx.Rollback() }() // the first error is the cause
	if err := write(tx); err != nil {
		return s.failure(err)
	}
	return s.failure(tx.Commit())
}

// failure names the database in an error, and leaves nil as it is.
func (s *Store) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", s.path, err)
}
