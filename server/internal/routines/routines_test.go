package routines_test

import (
	"bytes"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

const exported = `{
  "format": 1, "site": "plant", "places": [{"name": "pump", "x": 1, "y": 2, "yaw": 0.5}],
  "routine": {"name": "round", "schedule": {"at": ["06:00"]}, "steps": [{"path": [[0, 0], [1, 2]]}, {"goto": "pump"}, {"look": {"x": 3, "y": 2}}]}
}`

func storeWithRound(t *testing.T, dir string) routines.Store {
	store := must(mission.Open(t.Context(), dir))
	t.Cleanup(func() { _ = store.Close() })
	must(0, store.DB.Transact(database.Execute(`INSERT INTO sites (name, frame, used, settings, manifest) VALUES ('plant', 'site-1', 0, '{}', x'')`)))
	s := routines.Store{DB: store.DB, Site: must(sites.Store{DB: store.DB}.Find(t.Context(), "plant"))}
	must(0, s.Import(t.Context(), must(routines.ReadBundle(strings.NewReader(exported)))))
	return s
}

func TestEachScheduledTimeIsTakenOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // which begins at midnight
		s, midnight := storeWithRound(t, t.TempDir()), time.Now()
		must(0, s.SetTimeZone("UTC"))
		for _, step := range []struct {
			why   string
			hours time.Duration
			want  int
		}{
			{"too early", 5, 0}, {"on time", 6, 1}, {"again", 6, 0}, {"with the clock set back", 5, 0}, {"as it passes 06:00 again", 6, 0},
			{"after three days switched off", 80, 3}, {"with the clock a year ahead", 9000, 31}, {"once that is put right", 102, 1},
		} {
			got := 0
			for _, due := range must(s.TakeDue(t.Context(), midnight.Add(step.hours*time.Hour))) {
				got += len(due.Times)
				must(0, s.AddMisses(due, code.ServerNotRunning.Because("off")))
			}
			if got != step.want {
				t.Errorf("%s: %d times are due, and not %d", step.why, got, step.want)
			}
		}
		if runs := must(s.Runs(t.Context(), "round", 100)); len(runs) != 36 || runs[35].Status != routines.Missed || !runs[35].Started.Equal(midnight.Add(6*time.Hour)) {
			t.Errorf("the runs are %+v", runs)
		}
	})
}

func TestARoutineMovesWithItsSiteAndOutlastsASalvage(t *testing.T) {
	dir, salvaged := t.TempDir(), t.TempDir()
	s := storeWithRound(t, dir)
	must(0, s.MoveWithSite(t.Context(), func(_ int, at geom.Vec2) (geom.Vec2, float64) { return at.Add(geom.Vec2{Y: at.X / 10}), 0 }))
	if steps := must(s.Find(t.Context(), "round")).Steps; steps[0].Path[0] != [2]float64{} || steps[0].Path[1] != [2]float64{1, 2.1} || steps[2].Look.Y != 2.3 {
		t.Errorf("the steps are %+v", steps)
	}
	must(0, s.AddMisses(routines.Due{Routine: "round", Times: []time.Time{time.Now()}}, code.RobotBusy.Because("busy")))
	if result := must(mission.Salvage(t.Context(), dir, salvaged)); len(result.Lost) > 0 {
		t.Errorf("a salvage lost %v", result.Lost)
	}
}

func TestAnImportMovesNoPlaceAndSurvivesDamage(t *testing.T) {
	s := storeWithRound(t, t.TempDir())
	renamed := strings.Replace(exported, `"round"`, `"other"`, 1)
	for _, test := range [][3]string{
		{`"x": 1,`, `"x": 4,`, "another pose"}, {`"goto": "pump"`, `"goto": "tank"`, `step 2: the site has no place "tank"`}, {`"goto"`, `"go"`, `unknown field "go"`},
		{`"format": 1`, `"format": 2`, "newer"}, {`["06:00"]`, `"06:00"`, "line 3: routine.schedule.at"}, {`"site"`, `site`, "line 2"},
	} {
		b, err := routines.ReadBundle(strings.NewReader(strings.Replace(renamed, test[0], test[1], 1)))
		if err == nil {
			err = s.Import(t.Context(), b)
		}
		if err == nil || !strings.Contains(err.Error(), test[2]) || len(must(s.List(t.Context()))) != 1 {
			t.Errorf("with %s: %v", test[1], err)
		}
	}
	for text := range testenv.Mutations([]byte(renamed), 300) {
		if b, err := routines.ReadBundle(bytes.NewReader(text)); err == nil && b.Routine.Check() == nil {
			_, _ = b.Routine.Plan(b.Places) // which must not panic
		}
	}
}

func TestALessonDropsWhatWasBackedOverAndKeepsToTheRest(t *testing.T) {
	lesson := routines.NewLesson("round", 0.8)
	stand := func(at geom.Vec2, yaw float64) {
		lesson.Observe(routine.Sample{WorldFromBody: geom.Pose{R: geom.FromEuler(0, 0, yaw), T: geom.Vec3{X: at.X, Y: at.Y}}})
	}
	for x := 0.0; x < 5; x += 0.01 { // 3.5 m forwards, and 1.5 m back
		stand(geom.Vec2{X: 3.5 - math.Abs(x-3.5)}, 0)
	}
	for turn := 0.0; turn < math.Pi/2; turn += 0.005 { // a quarter of a circle of 2 m
		stand(geom.Vec2{X: 2 + 2*math.Sin(turn), Y: 2 - 2*math.Cos(turn)}, turn)
	}
	lesson.AddStop(routines.Stop{Name: "pump", Gaze: &geom.Vec3{X: 4, Y: 5, Z: 1}})
	b := lesson.Bundle(func(s routine.Sample) geom.Pose {
		return geom.Pose{R: geom.Identity().R, T: geom.Vec3{X: 10, Z: 3}}.Mul(s.WorldFromBody)
	})
	steps := must(b.Routine.Plan(b.Places)).Steps
	if len(steps) != 3 || math.Abs(routine.Length(steps[0].Path)-(2+math.Pi)) > 0.03 || len(steps[0].Path) > 25 {
		t.Fatalf("the steps are %+v", steps)
	}
	if place, look := steps[1], steps[2]; place.At.Sub(geom.Vec2{X: 14, Y: 2}).Norm() > 0.01 || math.Abs(*place.Yaw-math.Pi/2) > 0.01 || look.At != (geom.Vec2{X: 14, Y: 5}) || look.Height != 1 {
		t.Errorf("the stop is %+v, and looks at %+v", place, look)
	}
}
