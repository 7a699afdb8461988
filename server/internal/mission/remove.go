package mission

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/server/internal/database"
)

// Delete removes a mission that has ended, with all that it recorded.
func (s *Store) Delete(ctx context.Context, id int64) error {
	m, err := s.Get(ctx, id)
	if err != nil {
		return err
	}
	release, err := s.DB.Claim(missionLock(id))
	if err == nil {
		defer release()
	} else if m.Status == "running" {
		return fmt.Errorf("mission %d is still running: %w", id, ErrRunning)
	}
	return s.Remove(context.WithoutCancel(ctx), id) // finish even if cancelled, to free the space now
}

// Remove hides a mission, and deletes it a little at a time.
func (s *Store) Remove(ctx context.Context, id int64) error {
	if err := s.DB.TransactToFree(database.Execute(`UPDATE missions SET partial = 1 WHERE id = ?`, id)); err != nil {
		return err
	}
	s.SetDropMarker(id, 0)
	present, err := database.TablesOf(ctx, s.DB) // a full disk may have prevented the migration that adds one
	if err != nil {
		return err
	}
	var statements []string
	for _, t := range Tables {
		if slices.Contains(present, t.Name) {
			statements = append(statements, t.deletion())
		}
	}
	for _, statement := range append(statements, `DELETE FROM missions WHERE id = ?1`) {
		if err := s.DB.DeleteInSteps(ctx, func(tx *sql.Tx) (more bool, err error) {
			result, err := tx.Exec(statement, id)
			if err != nil {
				return false, err
			}
			deleted, _ := result.RowsAffected() // SQLite always knows
			return deleted > 0, nil
		}); err != nil {
			return err
		}
	}
	s.DB.Checkpoint()
	return nil
}

// removePartial removes what is left of any mission whose import or deletion was cut short.
func (s *Store) removePartial(ctx context.Context) error {
	const selectPartial = `SELECT id FROM missions WHERE partial `
	partial, err := database.Collect(database.Query(ctx, s.DB, database.ScanOne[int64], selectPartial))
	for _, id := range partial {
		release, held := s.DB.Claim(missionLock(id))
		if held != nil {
			continue
		}
		// Check again, as its import may have finished since it was listed.
		if _, found, _ := database.First(database.Query(ctx, s.DB, database.ScanOne[int64], selectPartial+`AND id = ?`, id)); found {
			err = errors.Join(err, s.Remove(ctx, id))
		}
		release()
	}
	return err
}

// Discard removes a mission that never started properly. Its ID will be reused, unless a later one has already
// been assigned.
func (s *Store) Discard(ctx context.Context, id int64) error {
	release, held := s.DB.Claim(missionLock(id))
	if held == nil {
		defer release()
	}
	// Without the lock, another process may still be deleting rows with this ID, so it must not be reused.
	if err := s.Remove(context.WithoutCancel(ctx), id); err != nil || held != nil {
		return err
	}
	return s.DB.Transact(database.Execute(`UPDATE sqlite_sequence SET seq = seq - 1 WHERE name = 'missions' AND seq = ?`, id))
}
