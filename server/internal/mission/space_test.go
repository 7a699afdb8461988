package mission_test

import (
	"context"
	"errors"
	"os"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/archive"
	"github.com/cairn-nav/cairn/server/internal/mission/missiontest"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
)

func bulky(t *testing.T, s *mission.Store, photos int) int64 {
	id := record(t, s, func(r *recorder.Recorder) { missiontest.Walk(r, 5000) })
	missiontest.AddPhotos(s, id, photos)
	return id
}

func TestEveryTableOfAMissionIsPaged(t *testing.T) {
	s := missiontest.Open(t, t.TempDir())
	for _, table := range must(database.TablesOf(t.Context(), s.DB)) {
		listed := slices.ContainsFunc(mission.Tables, func(r mission.Table) bool { return r.Name == table })
		ofSites := []string{"sites", "site_parts", "last_sites", "site_missions", "site_time_zones", "places", "routines", "routine_references", "routine_misses"}
		if !listed && !slices.Contains(append(ofSites, "missions", "sketches", "thumbnails"), table) {
			t.Errorf("%s is not among the records", table)
		}
	}
}

func TestADownloadOfADeletedMissionFails(t *testing.T) {
	s := missiontest.Open(t, t.TempDir())
	id := bulky(t, s, 0)
	download := &missiontest.WriteHook{Do: func() { _ = s.Delete(t.Context(), id) }}
	if err := must(archive.Prepare(t.Context(), s, id, "csv")).Write(download); !errors.Is(err, mission.ErrNotFound) {
		t.Errorf("a part was taken for the whole: %v", err)
	}
}

func TestALongLogCountsAgainstTheQuotaAndThenShrinks(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := must(mission.OpenToServe(t.Context(), t.TempDir(), mission.Quota{Bytes: 12e6}))
		defer s.Close()
		id := bulky(t, s, 0)
		backup := must(s.DB.BeginRead(t.Context()))
		must(backup.Exec(`SELECT count(*) FROM poses`))
		missiontest.AddPhotos(s, id, 60)
		time.Sleep(2 * mission.MaintenancePeriod)
		missiontest.CheckAlarm(t, s, "of their 12 MB quota")
		must(0, backup.Rollback())
		time.Sleep(2 * mission.MaintenancePeriod)
		if missiontest.CheckAlarm(t, s, ""); missiontest.LogSize(s) > 0 {
			t.Errorf("the log has %d bytes", missiontest.LogSize(s))
		}
	})
}

// stepHook does something whenever a long job looks whether it is to go on.
type stepHook struct {
	context.Context
	do func()
}

func (h stepHook) Err() error {
	h.do()
	return nil
}

// The work of one step bounds how long a live commit waits.
func TestADeletionGoesInSmallStepsAndGivesItsRoomBack(t *testing.T) {
	s := missiontest.Open(t, t.TempDir())
	first, kept := bulky(t, s, 120), bulky(t, s, 120)
	before := fileSize(s)
	last := before
	must(0, s.Remove(stepHook{context.Background(), func() {
		now := fileSize(s)
		if missiontest.LogSize(s) > 3e6 || last-now > 1.1e6 {
			t.Errorf("a step gave back %d bytes, with a log of %d", last-now, missiontest.LogSize(s))
		}
		last = now
	}}, first))
	if file := must(os.Stat(s.DB.Path())).Size(); before-file < 12e6 || len(must(annotationsOf(s).Photos(t.Context(), annotation.PhotoQuery{Mission: kept}))) != 120 {
		t.Errorf("the file went from %d bytes to %d", before, file)
	}
}

func TestArmingDoesNotWaitForPruning(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := missiontest.Open(t, t.TempDir())
		startChores := s.SetQuota(mission.Quota{Bytes: 4e6, Prune: true})
		for range 3 {
			bulky(t, s, 15)
		}
		start := time.Now()
		live := must(recorder.Begin(t.Context(), s, missiontest.Setup)) // nobody does the chores yet
		if took := time.Since(start); took > time.Second || missiontest.Count(s, "missions") != 4 {
			t.Errorf("it took %v", took)
		}
		startChores()
		time.Sleep(mission.MaintenancePeriod)
		live.Finish()
		if left := must(s.Search(t.Context(), "", 0, 10)); len(left) != 2 || left[1].ID != 3 {
			t.Errorf("%+v are left", left)
		}
	})
}

func TestAFailedDeletionKeepsNobodyOut(t *testing.T) {
	dir := t.TempDir()
	s := missiontest.Open(t, dir)
	first := bulky(t, s, 1)
	bulky(t, s, 1)
	must(0, s.DB.Transact(database.Execute(`CREATE TRIGGER refuse BEFORE DELETE ON poses BEGIN SELECT raise(FAIL, 'no'); END`)))
	if s.Delete(t.Context(), first) == nil {
		t.Fatal("the deletion did not fail")
	}
	if left := must(missiontest.Open(t, dir).Search(t.Context(), "", 0, 10)); len(left) != 1 {
		t.Errorf("%+v", left)
	}
}

// fileSize is the database's, with what its log adds.
func fileSize(s *mission.Store) int64 {
	size, _, err := database.First(database.Query(context.Background(), s.DB, database.ScanOne[int64], `SELECT page_size * page_count FROM pragma_page_size, pragma_page_count`))
	return must(size, err)
}
