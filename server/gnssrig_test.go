package server

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strconv"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The robot gets its goal before it has moved, and so before it knows its heading.
func TestRigDrivesToAGoalInDegrees(t *testing.T) {
	onlyIfLong(t)
	inEachRigWorld(t, "site", func(d *rigDrive) {
		goal := d.rig.World().GNSS.Goal
		d.degrees = fmt.Sprintf(`{"lat": %v, "lon": %v}`, goal.Lat, goal.Lon)
		d.finish(0.15)
	}, "--sensors", *rigSensors+",gnss")
}

type trackRow struct {
	time, headingDeg float64
	at               geodesy.Position
}

func readTrack(t *testing.T, out string) (rows []trackRow) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(out, "track.csv"))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || !slices.Equal(records[0], []string{"time", "lat", "lon", "alt", "heading_deg"}) {
		t.Fatalf("%.100s: %v", text, err)
	}
	for _, record := range records[1:] {
		var r trackRow
		for i, into := range []*float64{&r.time, &r.at.Lat, &r.at.Lon, &r.at.Alt, &r.headingDeg} {
			if *into, err = strconv.ParseFloat(record[i], 64); err != nil {
				t.Fatal(err)
			}
		}
		rows = append(rows, r)
	}
	return rows
}

func TestRigTrackOnTheEarth(t *testing.T) {
	onlyIfLong(t)
	for name, c := range map[string]struct {
		args             []string
		rms, worst, turn float64
	}{
		"rtk":   {nil, 0.05, 0.15, 1},
		"nofix": {[]string{"--fault", "nofix@45-105"}, 0.15, 0.3, 1},
		"plain": {[]string{"--gnss", "plain"}, 1.5 * math.Sqrt2, 5, 15},
	} {
		t.Run(name, func(t *testing.T) {
			seed, _ := strconv.Atoi(strings.Split(*rigSeeds, "-")[0])
			dir, out := testenv.RigRecording(t, seed, withFlaws(append(c.args, "--world", "site", "--sensors", *rigSensors+",gnss")...)...), t.TempDir()
			answer(t, new(bagReport), "replay", filepath.Join(dir, "log.mcap"), "--robot", filepath.Join(dir, "robot.yaml"), "--out", out, "--data", t.TempDir())
			rms, worst, turn, step := scoreTrack(t, readTrack(t, out), dir)
			t.Logf("%.3f m RMS and %.3f m at worst; heading within %.2f°; largest step %.3f m", rms, worst, turn, step)
			if !(rms <= c.rms && worst <= c.worst && turn <= c.turn && step <= 0.3) {
				t.Fail()
			}
		})
	}
}

// scoreTrack compares a track with the truth of a rig's recording. Nothing is aligned.
func scoreTrack(t *testing.T, track []trackRow, dir string) (rms, worst, turn, step float64) {
	t.Helper()
	var world testenv.RigWorld
	text, err := os.ReadFile(filepath.Join(dir, "world.json"))
	if err == nil {
		err = json.Unmarshal(text, &world)
	}
	truth, failed := tum.Read(filepath.Join(dir, "groundtruth-site.tum"), nil)
	if err != nil || failed != nil {
		t.Fatal(err, failed)
	}
	earth := geodesy.Anchor{Origin: geodesy.Position(world.GNSS.Origin), Heading: world.GNSS.BearingDeg * geom.Degree}.Frame()
	for i, row := range track {
		want := truth[sort.Search(len(truth)-1, func(n int) bool { return truth[n].Time.Seconds() >= row.time })].Pose
		miss := earth.Local(row.at).Sub(want.T).XY().Norm()
		rms, worst = rms+miss*miss/float64(len(track)), max(worst, miss)
		turn = max(turn, math.Abs(geom.WrapAngle(row.headingDeg*geom.Degree-earth.Heading(want.T, want.R.Yaw())))/geom.Degree)
		step = max(step, row.at.Distance(track[max(0, i-1)].at))
	}
	return math.Sqrt(rms), worst, turn, step
}
