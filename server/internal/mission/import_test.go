package mission

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/hardware"
)

func saved(t *testing.T, name string, content []byte) string {
	path := filepath.Join(t.TempDir(), name)
	must(0, os.WriteFile(path, content, 0o600))
	return path
}

func zipOf(name, content string) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	must(must(archive.Create(name)).Write([]byte(content)))
	must(0, archive.Close())
	return packed.Bytes()
}

func TestAZipKeepsTheMapsApartAndGivesAColleagueTheSameReview(t *testing.T) {
	mine, theirs := open(t, t.TempDir()), open(t, t.TempDir())
	id := outing(t, mine)
	original := must(mine.Label(t.Context(), id, Labels{new("Öland"), new("=muddy")}))
	file := unzipped(t, mine, id)
	for name, part := range map[string]string{
		"earlier-maps/1/elevation.asc": "ncols 64", "elevation.asc": "ncols 32", "earlier-maps/1/map.png": "PNG",
		"photos/1.jpg": "\xff\xd8", "photos.csv": "1403636584.000000000,0.400000,0.000000,0.000000,0.000000,photos/1.jpg\n",
		"series.csv": "1403636580.000000000,0.110000,speed.stereo\n1403636590.000000000,,speed.stereo\n",
	} {
		if !strings.Contains(file(name), part) {
			t.Errorf("%s lacks %q:\n%.400s", name, part, file(name))
		}
	}

	record(t, theirs, func(r *Recorder) { r.Map(0, mapOf(hillside(1))) }) // so that no number is the same
	copied := must(theirs.Import(t.Context(), saved(t, "m.zip", exported(t, mine, id, "zip"))))
	checkOuting(t, theirs, copied)
	if original.ID = copied; must(theirs.Get(t.Context(), copied)) != original {
		t.Errorf("the mission is %+v, not %+v", must(theirs.Get(t.Context(), copied)), original)
	}
	if !bytes.Equal(exported(t, theirs, copied, "mcap"), exported(t, mine, id, "mcap")) {
		t.Error("the copy has another MCAP")
	}
	if photos := must(theirs.Photos(t.Context(), PhotoQuery{Mission: copied})); len(photos) != 1 || photos[0].Frame != "" {
		t.Errorf("the photos are %+v", photos)
	}
	must(theirs.Import(t.Context(), saved(t, "repacked.zip", zipOf("mission-1/"+recordName, file(recordName)))))
}

func TestADamagedZipIsRefusedAndLeavesNothing(t *testing.T) {
	mine, theirs := open(t, t.TempDir()), open(t, t.TempDir())
	id := record(t, mine, func(r *Recorder) {
		walk(r, 50)
		r.Map(0, mapOf(hillside(1)))
	})
	whole, text := exported(t, mine, id, "zip"), unzipped(t, mine, id)(recordName)
	end := len(text) - 100 // in the tile
	for cause, content := range map[string][]byte{
		"only a part of one":  whole[:len(whole)/2],
		"has no record.cbor":  zipOf("notes.txt", "mud"),
		"does not begin":      zipOf(recordName, ""),
		"record is damaged":   zipOf(recordName, text[:end]),
		"cut short":           zipOf(recordName, text[:len(text)-1]),
		"map tile is damaged": zipOf(recordName, text[:end]+"damage"+text[end+6:]),
		"a newer Cairn":       zipOf(recordName, strings.Replace(text, "uncertainty", `uncert"; --`, 1)),
		"the robot of":        zipOf(recordName, strings.Replace(text, `{"name"`, `["name"`, 1)),
	} {
		_, err := theirs.Import(t.Context(), saved(t, "m.zip", content))
		if err == nil || !strings.Contains(err.Error(), cause) || count(theirs, "missions")+count(theirs, "poses") > 0 {
			t.Errorf("for %q, %d missions after: %v", cause, count(theirs, "missions"), err)
		}
	}
}

func TestAPresetsRobotFileTellsItsBody(t *testing.T) {
	s := open(t, t.TempDir())
	for _, preset := range hardware.SimulatedPresets() {
		setup := testSetup
		setup.Body = must(hardware.Load(preset)).Body
		id := must(s.Record(t.Context(), setup, func(*Recorder) error { return nil }))
		text := unzipped(t, s, id)("robot.yaml")
		if p, err := hardware.Load(saved(t, "robot.yaml", []byte(text))); err != nil || Describe(p.Body) != Describe(setup.Body) {
			t.Errorf("%s comes back as %+v from\n%s%v", preset, p.Body, text, err)
		}
	}
}
