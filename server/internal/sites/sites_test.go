package sites_test

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/sites"
	"github.com/cairn-nav/cairn/server/internal/sites/sitestest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func openStore(t *testing.T, dir string) sites.Store {
	db := must(database.Open(t.Context(), dir, false))
	t.Cleanup(func() { _ = db.Close() })
	return sites.Store{DB: db}
}

// opened notes the site that a navigator is given.
type opened struct{ site *site.Site }

func (o *opened) OpenSite(s *site.Site) error {
	o.site = s
	return nil
}

// contents returns a site as bytes.
func contents(s *site.Site) map[uint32]string {
	all := map[uint32]string{0: string(s.Manifest())}
	for serial, part := range s.Parts() {
		all[serial] = string(must(part.MarshalBinary()))
	}
	return all
}

func load(t *testing.T, s sites.Store, name string) (*site.Site, sites.Settings) {
	var o opened
	k := must(s.Open(t.Context(), &o, name, ""))
	defer k.Close()
	return o.site, k.Settings()
}

var (
	pond     = []geom.Vec2{{X: 1, Y: 1}, {X: 2, Y: 1}, {X: 1.5, Y: 2.25}}
	pump     = sites.Place{Name: "Pumpe Ø/1", X: 3, Y: -0.5, Yaw: new(1.25)}
	cautious = sites.Settings{DMax: &sites.Change{From: 1, To: 0.4}, Step: &sites.Change{From: 0.08, To: 0.05}}
)

// furnish stores a site with something of every kind.
func furnish(t *testing.T, s sites.Store, name, robot string) {
	k := must(s.Open(t.Context(), new(opened), name, robot))
	defer k.Close()
	for _, version := range sitestest.Versions() {
		must(0, k.Save(version))
	}
	e := k.Entry()
	must(0, errors.Join(k.SaveSettings(cautious), s.SavePlace(t.Context(), e, pump), annotation.Store(s).SaveAnnotations(
		&annotation.Annotation{Kind: annotation.Zone, Frame: e.Frame, Points: pond},
		&annotation.Annotation{Kind: annotation.WaypointList, Name: "Round", Frame: e.Frame, Points: pond[:2]})))
}

func expectFurnished(t *testing.T, s sites.Store, name string) {
	t.Helper()
	e := must(s.Find(t.Context(), name))
	whole, settings := load(t, s, name)
	if want := sitestest.Versions()[3]; want.Keyframes() < 2 || !maps.Equal(contents(whole), contents(want)) {
		t.Errorf("%s has %d keyframes, and differs from the site of %d that was saved", name, whole.Keyframes(), want.Keyframes())
	}
	var drawn [][]geom.Vec2
	for _, k := range must(annotation.Store(s).Annotations(t.Context())) {
		if k.Frame == e.Frame {
			drawn = append(drawn, k.Points)
		}
	}
	got := []any{settings, must(s.Places(t.Context(), e)), drawn}
	if want := []any{cautious, []sites.Place{pump}, [][]geom.Vec2{pond, pond[:2]}}; !reflect.DeepEqual(got, want) {
		t.Errorf("%s has %s", name, must(json.Marshal(got)))
	}
}

func rows(t *testing.T, s sites.Store) (counts []int) {
	for _, table := range []string{"sites", "site_parts", "last_sites", "places", "sketches"} {
		counts = append(counts, must(database.Collect(database.Query(t.Context(), s.DB, database.ScanOne[int], `SELECT count(*) FROM `+table)))...)
	}
	return counts
}

func TestASiteIsStoredWholeAndDeletedWhole(t *testing.T) {
	s := openStore(t, t.TempDir())
	furnish(t, s, "hall", "rover")
	expectFurnished(t, s, "hall")
	if got, parts := rows(t, s), len(contents(sitestest.Versions()[3]))-1; !slices.Equal(got, []int{1, parts, 1, 1, 2}) {
		t.Errorf("the tables have %v rows, for a site of %d parts", got, parts)
	}
	k := must(s.Open(t.Context(), new(opened), "hall", ""))
	_, again := s.Open(t.Context(), new(opened), "hall", "")
	for _, err := range []error{again, s.Delete(t.Context(), "hall")} {
		if err == nil || !strings.Contains(err.Error(), "in use") {
			t.Errorf("while the site is open: %v", err)
		}
	}
	k.Close()
	must(0, s.Delete(t.Context(), "hall"))
	if got := rows(t, s); slices.Max(got) > 0 {
		t.Errorf("the tables still have %v rows", got)
	}
}

func TestEachRobotReopensTheSiteThatItLastOpened(t *testing.T) {
	s := openStore(t, t.TempDir())
	furnish(t, s, "hall", "rover")
	furnish(t, s, "yard", "rover")
	for i, step := range []struct{ name, robot, want string }{
		{"", "rover", "yard"}, {"", "dog", ""},
		{"yard", "dog", "yard"}, {"", "rover", "yard"}, // two robots share a site
		{"hall", "", "hall"}, {"", "rover", "yard"}, {"", "", ""}, // a replay is no robot
		{"hall", "rover", "hall"}, {"", "rover", "hall"}, {"", "dog", "yard"}, // though it was never localized there
	} {
		k := must(s.Open(t.Context(), new(opened), step.name, step.robot))
		if k.Close(); k.Entry().Name != step.want {
			t.Errorf("step %d, %+v, opened %q", i, step, k.Entry().Name)
		}
	}
}

func TestAKillLeavesOneVersionWhole(t *testing.T) {
	const folder = "CAIRN_TEST_SAVE_FOR_EVER"
	versions := sitestest.Versions()
	if dir := os.Getenv(folder); dir != "" {
		k := must(openStore(t, dir).Open(t.Context(), new(opened), "hall", "rover"))
		for i := 0; ; i++ {
			must(0, k.Save(versions[i%len(versions)]))
			fmt.Println("saved")
		}
	}
	dir := t.TempDir()
	for round := range 5 {
		saver := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		saver.Env = append(os.Environ(), folder+"="+dir)
		printed := bufio.NewReader(must(saver.StdoutPipe()))
		must(0, saver.Start())
		line, _ := printed.ReadString('\n')
		time.Sleep(time.Duration(round) * 7 * time.Millisecond)
		_, _ = saver.Process.Kill(), saver.Wait()
		if line != "saved\n" {
			t.Fatalf("the saver printed %q", line)
		}
		s := openStore(t, dir)
		whole, _ := load(t, s, "hall")
		got := contents(whole)
		if !slices.ContainsFunc(versions, func(v *site.Site) bool { return maps.Equal(contents(v), got) }) || rows(t, s)[1] != len(got)-1 {
			t.Fatalf("round %d left a mixture of versions", round)
		}
	}
}

func TestASaveThatFailsHalfWayIsMadeUpByTheNext(t *testing.T) {
	s, versions := openStore(t, t.TempDir()), sitestest.Versions()
	k := must(s.Open(t.Context(), new(opened), "hall", ""))
	must(0, k.Save(versions[0]))
	before := rows(t, s)
	must(0, s.DB.Transact(database.Execute(`CREATE TRIGGER fail BEFORE UPDATE OF manifest ON sites BEGIN SELECT raise(ABORT, 'no'); END`)))
	if err := k.Save(versions[2]); err == nil || !slices.Equal(rows(t, s), before) {
		t.Fatalf("%v, and the tables have %v rows, after %v", err, rows(t, s), before)
	}
	must(0, s.DB.Transact(database.Execute(`DROP TRIGGER fail`)))
	must(0, k.Save(versions[3]))
	k.Close()
	if whole, _ := load(t, s, "hall"); !maps.Equal(contents(whole), contents(versions[3])) {
		t.Error("the site differs from the last that was saved")
	}
}

func export(t *testing.T, s sites.Store, name string) []byte {
	var packed bytes.Buffer
	must(0, must(s.Export(t.Context(), name))(&packed))
	return packed.Bytes()
}

func importBytes(t *testing.T, s sites.Store, packed []byte, name string) error {
	path := filepath.Join(t.TempDir(), "site.zip")
	must(0, os.WriteFile(path, packed, 0o600))
	_, err := s.Import(t.Context(), path, name)
	return err
}

func TestAnExportedSiteImportsWhole(t *testing.T) {
	from, to := openStore(t, t.TempDir()), openStore(t, t.TempDir())
	furnish(t, from, "other", "")
	furnish(t, from, "hall", "")
	packed := export(t, from, "hall")
	must(0, errors.Join(importBytes(t, to, packed, ""), importBytes(t, to, packed, "copy")))
	if err := importBytes(t, to, packed, ""); err == nil || !strings.Contains(err.Error(), "already") {
		t.Errorf("a second import: %v", err)
	}
	expectFurnished(t, to, "hall")
	expectFurnished(t, to, "copy")
}

// repack changes the entries of a zip whose names start with a prefix. It leaves out one that is changed to nil.
func repack(packed []byte, prefix string, change func([]byte) []byte) []byte {
	var out bytes.Buffer
	old, archive := must(zip.NewReader(bytes.NewReader(packed), int64(len(packed)))), zip.NewWriter(&out)
	for _, file := range old.File {
		data := must(fs.ReadFile(old, file.Name))
		if strings.HasPrefix(file.Name, prefix) {
			data = change(data)
		}
		if data != nil {
			must(must(archive.Create(file.Name)).Write(data))
		}
	}
	must(0, archive.Close())
	return out.Bytes()
}

func TestADamagedSiteIsRefusedAndChangesNothing(t *testing.T) {
	s := openStore(t, t.TempDir())
	furnish(t, s, "hall", "")
	packed, before := export(t, s, "hall"), rows(t, s)
	replace := func(old, replacement string) []byte {
		return repack(packed, "site.json", func(data []byte) []byte { return bytes.Replace(data, []byte(old), []byte(replacement), 1) })
	}
	half, gone := func(data []byte) []byte { return data[:len(data)/2] }, func([]byte) []byte { return nil }
	flipped := slices.Clone(packed)
	flipped[len(flipped)/2] ^= 0x10
	var huge bytes.Buffer
	archive := zip.NewWriter(&huge)
	must(archive.CreateRaw(&zip.FileHeader{Name: "site.json", Method: zip.Deflate, UncompressedSize64: 1 << 40}))
	must(0, archive.Close())

	for i, c := range []struct {
		file  []byte
		cause string
	}{
		{nil, "not an exported site"}, {half(packed), "cut short"}, {packed[:len(packed)-1], "cut short"}, {flipped, "damaged"},
		{huge.Bytes(), "too large"},
		{repack(packed, "site.json", func(data []byte) []byte { return append(data, bytes.Repeat([]byte(" "), 16<<20)...) }), "too large"},
		{repack(packed, "site.json", gone), "no site.json"}, {repack(packed, "manifest", gone), "no manifest"}, {repack(packed, "parts/", gone), "no parts/"},
		{repack(packed, "site.json", half), "damaged"}, {repack(packed, "manifest", half), "damaged"}, {repack(packed, "parts/", half), "damaged"},
		{replace(`"format": 2`, `"format": 3`), "newer Cairn"}, {replace(`"zone"`, `"moat"`), "moat"}, {replace(`"Round"`, `"a\nb"`), "one line"},
		{replace(`"Y": 2.25`, `"Y": 1e9`), "corners"}, {replace(`"x": 3`, `"x": 1e300`), "place"},
		{replace(`"level": 0`, `"level": 999`), "level"},
		{replace(`"to": 0.4`, `"to": 4`), "d_max"}, {replace(`"to": 0.05`, `"to": -1`), "limits"},
	} {
		if err := importBytes(t, s, c.file, "copy"); err == nil || !strings.Contains(err.Error(), c.cause) || !slices.Equal(rows(t, s), before) {
			t.Fatalf("case %d: want %q, got %v; the tables have %v rows, after %v", i, c.cause, err, rows(t, s), before)
		}
	}
}

func TestAReleasedDatabaseTakesSitesAndKeepsItsZones(t *testing.T) {
	testenv.EachRelease(t, func(t *testing.T, r testenv.Release) {
		if r.Recording {
			t.Skip("its database is yet to be written")
		}
		dir := t.TempDir()
		must(0, os.WriteFile(filepath.Join(dir, "missions.db"), must(os.ReadFile(r.Path("missions.db"))), 0o600))
		s := openStore(t, dir)
		before := must(annotation.Store(s).Annotations(t.Context()))
		furnish(t, s, "new hall", "rover")
		expectFurnished(t, s, "new hall")
		must(0, s.Delete(t.Context(), "new hall"))
		if after := must(annotation.Store(s).Annotations(t.Context())); len(before) == 0 || !reflect.DeepEqual(after, before) {
			t.Errorf("the zones and lists were %v, and are %v", before, after)
		}
	})
}

func TestBackupAndSalvageKeepSites(t *testing.T) {
	dir, copied, salvaged := t.TempDir(), t.TempDir(), t.TempDir()
	s := openStore(t, dir)
	furnish(t, s, "hall", "rover")
	must(0, s.DB.Backup(t.Context(), filepath.Join(copied, "missions.db")))
	if lost := must(mission.Salvage(t.Context(), dir, salvaged)).Lost; len(lost) > 0 {
		t.Errorf("the salvage lost %v", lost)
	}
	for _, dir := range []string{copied, salvaged} {
		other := openStore(t, dir)
		if expectFurnished(t, other, "hall"); !slices.Equal(rows(t, other), rows(t, s)) {
			t.Errorf("the tables have %v rows, and had %v", rows(t, other), rows(t, s))
		}
	}
}

func TestAnotherRobotsLimitsOnlyTighten(t *testing.T) {
	tank := body.Limits{Slope: 0.6, Roughness: 0.05, Step: 0.2}
	chosen := sites.DefaultChoices(body.Limits{Slope: 0.5, Roughness: 0.02, Step: 0.3})
	chosen.Params.DMax, chosen.Params.Beta = 0.5, 9
	settings := sites.SettingsOf(chosen, tank)
	if got := settings.Restore(sites.DefaultChoices(tank), tank); got != chosen {
		t.Errorf("the same robot gets %+v", got)
	}
	rover := body.Limits{Slope: 0.3, Roughness: 0.04, Step: 0.15}
	now := sites.DefaultChoices(rover)
	now.Params.Beta = math.Pi // chosen while it searched
	want := now
	want.Params.DMax, want.Limits.Roughness = 0.5, 0.02
	if got := settings.Restore(now, rover); got != want {
		t.Errorf("another robot gets %+v", got)
	}
}
