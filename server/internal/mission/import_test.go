package mission_test

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/archive"
	"github.com/cairn-nav/cairn/server/internal/mission/codec"
	"github.com/cairn-nav/cairn/server/internal/mission/missiontest"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
)

func saved(t *testing.T, name string, content []byte) string {
	path := filepath.Join(t.TempDir(), name)
	must(0, os.WriteFile(path, content, 0o600))
	return path
}

func zipOf(name, content string) []byte {
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	must(must(writer.Create(name)).Write([]byte(content)))
	must(0, writer.Close())
	return packed.Bytes()
}

func TestAZipKeepsTheMapsApartAndGivesAColleagueTheSameReview(t *testing.T) {
	mine, theirs := missiontest.Open(t, t.TempDir()), missiontest.Open(t, t.TempDir())
	id := recordSampleMission(t, mine)
	original := must(mine.Label(t.Context(), id, mission.Labels{new("Öland"), new("=muddy")}))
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

	record(t, theirs, func(r *recorder.Recorder) { r.Map(0, missiontest.MapOf(missiontest.Hillside(1))) }) // so that no number is the same
	copied := must(archive.Import(t.Context(), theirs, saved(t, "m.zip", exported(t, mine, id, "zip"))))
	checkSampleMission(t, theirs, copied)
	if original.ID = copied; !reflect.DeepEqual(must(theirs.Get(t.Context(), copied)), original) {
		t.Errorf("the mission is %+v, not %+v", must(theirs.Get(t.Context(), copied)), original)
	}
	if !bytes.Equal(exported(t, theirs, copied, "mcap"), exported(t, mine, id, "mcap")) {
		t.Error("the copy has another MCAP")
	}
	if photos := must(annotationsOf(theirs).Photos(t.Context(), annotation.PhotoQuery{Mission: copied})); len(photos) != 1 || photos[0].Frame != "" {
		t.Errorf("the photos are %+v", photos)
	}
	must(archive.Import(t.Context(), theirs, saved(t, "repacked.zip", zipOf("mission-1/"+archive.RecordName, file(archive.RecordName)))))
}

func TestADamagedZipIsRefusedAndLeavesNothing(t *testing.T) {
	mine, theirs := missiontest.Open(t, t.TempDir()), missiontest.Open(t, t.TempDir())
	id := record(t, mine, func(r *recorder.Recorder) {
		missiontest.Walk(r, 50)
		r.Map(0, missiontest.MapOf(missiontest.Hillside(1)))
	})
	whole, text := exported(t, mine, id, "zip"), unzipped(t, mine, id)(archive.RecordName)
	end := len(text) - 100 // in the tile
	for cause, content := range map[string][]byte{
		"or is truncated":     whole[:len(whole)/2],
		"has no record.cbor":  zipOf("notes.txt", "mud"),
		"does not begin":      zipOf(archive.RecordName, ""),
		"record is damaged":   zipOf(archive.RecordName, text[:end]),
		"cut short":           zipOf(archive.RecordName, text[:len(text)-1]),
		"map tile is damaged": zipOf(archive.RecordName, text[:end]+"damage"+text[end+6:]),
		"a newer Cairn":       zipOf(archive.RecordName, strings.Replace(text, "uncertainty", `uncert"; --`, 1)),
		"the robot of":        zipOf(archive.RecordName, strings.Replace(text, `{"name"`, `["name"`, 1)),
	} {
		_, err := archive.Import(t.Context(), theirs, saved(t, "m.zip", content))
		if err == nil || !strings.Contains(err.Error(), cause) || missiontest.Count(theirs, "missions")+missiontest.Count(theirs, "poses") > 0 {
			t.Errorf("for %q, %d missions after: %v", cause, missiontest.Count(theirs, "missions"), err)
		}
	}
}

func TestAPresetsRobotFileTellsItsBody(t *testing.T) {
	s := missiontest.Open(t, t.TempDir())
	for _, preset := range hardware.SimulatedPresets() {
		setup := missiontest.Setup
		setup.Body = must(hardware.Load(preset)).Body
		id := must(recorder.Record(t.Context(), s, setup, func(*recorder.Recorder) error { return nil }))
		text := unzipped(t, s, id)("robot.yaml")
		if p, err := hardware.Load(saved(t, "robot.yaml", []byte(text))); err != nil || !reflect.DeepEqual(mission.Describe(p.Body), mission.Describe(setup.Body)) {
			t.Errorf("%s comes back as %+v from\n%s%v", preset, p.Body, text, err)
		}
	}
}

func TestAZipThatNoMissionCouldGiveIsRefused(t *testing.T) {
	var padded bytes.Buffer
	plain := must(io.ReadAll(must(zlib.NewReader(bytes.NewReader(must(new(codec.TileEncoder).Encode(missiontest.Hillside(1))))))))
	packer := zlib.NewWriter(&padded)
	must(packer.Write(append(plain, make([]byte, 1<<20)...)))
	must(0, packer.Close())

	const thousands = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10001) `
	mine, theirs := missiontest.Open(t, t.TempDir()), missiontest.Open(t, t.TempDir())
	for _, c := range []struct{ cause, change string }{
		{"tile is damaged", fmt.Sprintf(`UPDATE tiles SET cells = x'%x' WHERE mission = ?`, padded.Bytes())},
		{"map is too wide", `INSERT INTO tiles SELECT NULL, mission, edition, 9000, 9000, era, time, cells FROM tiles WHERE mission = ?`},
		{"too far from the origin", `UPDATE tiles SET x = 1 << 62 WHERE mission = ?`},
		{"too far from the origin", `UPDATE poses SET y = 1e300 WHERE mission = ?`},
		{"figures are impossible", `UPDATE missions SET cell = 1e-300 WHERE id = ?`},
		{"may not hold the character", `UPDATE missions SET name = char(27) || '[2J' WHERE id = ?`},
		{"may not hold the character", `UPDATE missions SET outcome = char(27) || '[2J' WHERE id = ?`},
		{"too many series", thousands + `INSERT INTO series SELECT ?, i, 0, 0 FROM n WHERE i < 300`},
		{"too many maps", thousands + `INSERT INTO editions SELECT ?, i, i FROM n`},
		{"zones are damaged", `INSERT INTO zones VALUES (?, 0, '[[{"X": 1, "Y": 1}]]')`},
		{"route is too long", `INSERT INTO routes VALUES (?, 0, 0, 0, 0, 0, 0, zeroblob(2 << 20), 'active')`},
	} {
		id := record(t, mine, func(r *recorder.Recorder) {
			missiontest.Walk(r, 2)
			r.Map(0, missiontest.MapOf(missiontest.Hillside(1)))
		})
		must(0, mine.DB.Transact(database.Execute(c.change, id)))
		var text strings.Builder
		must(0, reviewOf(mine).Inspect(t.Context(), id, func(s review.Snapshot) error { return archive.WriteRecord(s, &text) }))
		_, err := archive.Import(t.Context(), theirs, saved(t, "m.zip", zipOf(archive.RecordName, text.String())))
		if err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("for %q: %v", c.cause, err)
		}
	}

	var huge bytes.Buffer
	packed := zip.NewWriter(&huge)
	must(packed.CreateRaw(&zip.FileHeader{Name: archive.RecordName, Method: zip.Deflate, UncompressedSize64: 1 << 40}))
	must(0, packed.Close())
	if _, err := archive.Import(t.Context(), theirs, saved(t, "m.zip", huge.Bytes())); err == nil || !strings.Contains(err.Error(), "the limit is 8.0 GB") {
		t.Errorf("for a terabyte: %v", err)
	}
}

func TestAPhotoKeepsItsNumberInAZipAndThroughAnImport(t *testing.T) {
	mine, theirs := missiontest.Open(t, t.TempDir()), missiontest.Open(t, t.TempDir())
	recordSampleMission(t, mine) // which takes photo 1
	id := record(t, mine, func(r *recorder.Recorder) {
		missiontest.Walk(r, 5)
		r.Event(mission.Event{Time: after(0), Kind: "photo", Text: "Photo 2 taken at (0.00, 0.00)"})
	})
	must(annotationsOf(mine).AddPhoto(annotation.Photo{Mission: id}, []byte("second")))
	if got := unzipped(t, mine, id)("photos/2.jpg"); got != "second" {
		t.Errorf("photos/2.jpg is %q", got)
	}
	numbered := exported(t, mine, id, "zip")
	must(0, mine.DB.Transact(database.Execute(`UPDATE photos SET number = 0`))) // as a record without numbers is read
	must(annotationsOf(theirs).AddPhoto(annotation.Photo{Mission: recordSampleMission(t, theirs)}, []byte("theirs")))
	for _, file := range [][]byte{numbered, exported(t, mine, id, "zip")} {
		copied := must(archive.Import(t.Context(), theirs, saved(t, "m.zip", file)))
		if photos := must(annotationsOf(theirs).Photos(t.Context(), annotation.PhotoQuery{Mission: copied})); len(photos) != 1 || photos[0].Number != 2 {
			t.Errorf("the photos are %+v", photos)
		}
	}
}
