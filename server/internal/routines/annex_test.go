package routines_test

import (
	"bytes"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/sites"
	"github.com/cairn-nav/cairn/server/internal/sites/sitestest"
)

func TestASitesExportHasItsLevelsRoutinesAndTimeZone(t *testing.T) {
	ctx := t.Context()
	missions := must(mission.Open(ctx, t.TempDir()))
	db := missions.DB
	t.Cleanup(func() { _ = missions.Close() })
	store, annex, drawings := sites.Store{DB: db}, routines.Annex{DB: db}, annotation.Store{DB: db}
	keeper := must(store.Open(ctx, new(sitestest.Navigator), "plant", ""))
	must(0, keeper.Save(sitestest.Versions()[0]))
	keeper.Close()

	var photo bytes.Buffer
	must(0, jpeg.Encode(&photo, image.NewGray(image.Rect(0, 0, 8, 8)), nil))
	original := routines.Store{DB: db, Site: keeper.Entry()}
	must(0, original.Save(ctx, routines.Bundle{
		Routine: routines.Routine{Name: "round", Steps: []routines.RoutineStep{
			{Flight: new(stairway.Up)}, {Path: [][2]float64{{0, 0}, {1, 1}}, Level: 1}, {GoTo: new("tank")}, {Photo: new("gauge")},
		}},
		Places:     []sites.Place{{Name: "tank", X: 1, Y: 2, Level: 1}},
		References: []routines.Reference{{View: routines.View{Stop: "tank", Label: "gauge"}, JPEG: photo.Bytes()}},
	}))
	must(0, original.SetTimeZone("Europe/Oslo"))
	must(0, drawings.SaveAnnotations(&annotation.Annotation{Kind: annotation.Zone, Frame: original.Site.FrameOf(-1), Points: []geom.Vec2{{}, {X: 1}, {Y: 1}}}))

	var packed bytes.Buffer
	path := filepath.Join(t.TempDir(), "site.zip")
	must(0, must(store.Export(ctx, "plant", annex))(&packed))
	must(0, os.WriteFile(path, packed.Bytes(), 0o600))
	want, marshalled := must(original.Export(ctx, "round")), string(must(annex.Marshal(ctx, original.Site)))
	must(0, store.Delete(ctx, "plant"))

	copied := routines.Store{DB: db, Site: must(store.Import(ctx, path, "", annex))}
	if got := must(copied.Export(ctx, "round")); !reflect.DeepEqual(got, want) || len(got.References) != 1 {
		t.Errorf("the routine comes back as %+v", got)
	}
	if zone, _, err := copied.TimeZone(ctx); zone != "Europe/Oslo" {
		t.Errorf("the time zone comes back as %q: %v", zone, err)
	}
	if all := must(drawings.Annotations(ctx)); len(all) != 1 || all[0].Frame != copied.Site.FrameOf(-1) {
		t.Errorf("the cellar's zone comes back as %+v", all)
	}
	if plan := must(copied.Plan(ctx, want.Routine)); !plan.Stairs || plan.Steps[2].Level != 1 {
		t.Errorf("the plan is %+v", plan)
	}

	for _, damage := range [][3]string{{"Europe/Oslo", "Europe/Atlantis", "Atlantis"}, {`"up"`, `"sideways"`, "up or down"}, {`"steps"`, `steps`, "damaged"}} {
		insert, err := annex.Unmarshal(ctx, []byte(strings.Replace(marshalled, damage[0], damage[1], 1)))
		if insert != nil || err == nil || !strings.Contains(err.Error(), damage[2]) {
			t.Errorf("with %s: %v", damage[1], err)
		}
	}
}
