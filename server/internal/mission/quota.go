package mission

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/dustin/go-humanize"
)

const (
	// warnShare of the quota raises the warning, and is what pruning gets below.
	warnShare = 0.8
	// sizePeriod is how often the size is looked at. Other processes change it too.
	sizePeriod = 5 * time.Second
)

// Quota bounds the size of the database. A mission under way is never cut
// short for it: one is only not begun.
type Quota struct {
	Bytes uint64 // 0 for no bound
	Prune bool   // delete the oldest missions to make room
}

// OpenToServe opens a store for the one server that may use its folder.
func OpenToServe(ctx context.Context, dir string, quota Quota) (*Store, error) {
	s, err := Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	release, err := s.claim("server")
	if release == nil {
		if err == nil {
			err = fmt.Errorf("another Cairn is serving from %s: stop it, or give this one its own --data", filepath.Dir(s.path))
		}
		return nil, errors.Join(err, s.Close())
	}
	s.quota = quota
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	watched := make(chan struct{})
	s.leave = func() {
		cancel()
		<-watched
		release()
	}
	go func() {
		defer close(watched)
		for ticks := time.Tick(sizePeriod); quota.Bytes > 0 && ctx.Err() == nil; {
			_, _ = s.usedShare(ctx) // a commit meets the same trouble, and reports it
			select {
			case <-ctx.Done():
			case <-ticks:
			}
		}
	}()
	return s, nil
}

// usedShare measures the database against the quota, and raises or clears the alarm.
func (s *Store) usedShare(ctx context.Context) (float64, error) {
	var used uint64
	err := s.reader.QueryRowContext(ctx, `SELECT page_count * page_size FROM pragma_page_count, pragma_page_size`).Scan(&used)
	if err != nil {
		return 0, s.failure(err)
	}
	share, alarm := float64(used)/float64(s.quota.Bytes), ""
	if share >= warnShare {
		next := "delete some, as none is begun once it is full"
		if s.quota.Prune {
			next = "the oldest will be deleted at the next arming"
		}
		alarm = fmt.Sprintf("Missions fill %.0f %% of their %s quota: %s", 100*share, humanize.Bytes(s.quota.Bytes), next)
	}
	s.alarms.edit(func() { s.alarms.quota = alarm })
	return share, nil
}

// makeRoom prunes, if that is allowed, and refuses a new mission if the quota is
// full. Pruning is done only here because it would hold up a mission's commits.
func (s *Store) makeRoom(ctx context.Context) error {
	for s.quota.Bytes > 0 {
		share, err := s.usedShare(ctx)
		if err != nil || share < warnShare {
			return err
		}
		if s.quota.Prune {
			var oldest sql.NullInt64
			if err := s.reader.QueryRowContext(ctx, `SELECT min(id) FROM missions WHERE status != 'running'`).Scan(&oldest); err != nil {
				return s.failure(err)
			}
			if oldest.Valid {
				if err := s.remove(ctx, oldest.Int64); err != nil {
					return err
				}
				continue
			}
		}
		if share >= 1 {
			return fmt.Errorf("missions fill their %s quota: delete some, raise --quota, or allow --prune", humanize.Bytes(s.quota.Bytes))
		}
		break
	}
	return nil
}
