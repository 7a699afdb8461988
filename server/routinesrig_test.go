package server

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/routines"
)

var (
	roundDays = flag.String("round.days", "", "the days of the rig's site on which to teach (0) and to repeat a round, as 0,1,2")
	roundData = flag.String("round.data", "", "a `folder` that keeps the round, so that its days can be run one at a time")
)

// rigRound is the truth of the day on which a round was taught, in the rig's site frame.
type rigRound struct {
	Track []geom.Vec2
	Stops map[string]testenv.RigPose
}

// TestRigRepeatsATaughtRound teaches a lap with three stops, and runs it unattended on each other day from another start.
func TestRigRepeatsATaughtRound(t *testing.T) {
	if *roundDays == "" {
		t.Skip("each day takes some minutes: pass -round.days 0,1,2,3,4,5")
	}
	data := *roundData
	if data == "" {
		data = t.TempDir()
	}
	for text := range strings.SplitSeq(*roundDays, ",") {
		day, err := strconv.Atoi(text)
		if err != nil {
			t.Fatal(err)
		}
		t.Run("day "+text, func(t *testing.T) {
			start := map[bool]int{true: 3 - (day-1)%3}[day > 0]
			rig := startRig(t, withFlaws("--world", "site", "--seed", *rigSeeds, "--day", text, "--start", strconv.Itoa(start), "--sensors", *rigSensors)...)
			check(t, os.WriteFile(rig.RobotFile, append(read(t, rig.RobotFile), "failsafe: {unattended: true}\n"...), 0o600))
			cairn := startProcess(t, "serve", "--robot", rig.RobotFile, "--data", data, "--site", "rig")
			d, truthFile := &rigDrive{served: cairn.operator(t), cairn: cairn, rig: rig}, filepath.Join(data, "truth.json")
			d.arm()
			if day == 0 {
				truth, _ := json.Marshal(d.teachRound())
				check(t, os.WriteFile(truthFile, truth, 0o600))
			} else {
				var taught rigRound
				check(t, json.Unmarshal(read(t, truthFile), &taught))
				d.repeatRound(taught)
			}
			check(t, cairn.Process.Signal(os.Interrupt))
			_ = cairn.Wait() // so that the site is saved
		})
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	return content
}

// order gives an order until it is taken.
func (d *rigDrive) order(method, path, body string) {
	d.t.Helper()
	d.until(method+" "+path, func(servedState, testenv.RigStatus) bool {
		_, ok := d.call(method, path, body)
		return ok
	})
}

// teachRound drives by goals a few metres apart, and changes each before it is reached, as a person would steer.
func (d *rigDrive) teachRound() rigRound {
	const stride = 12 // points of the loop
	world, taught := d.rig.World(), rigRound{Stops: map[string]testenv.RigPose{}}
	var loop []geom.Vec2
	for _, p := range world.Loop {
		loop = append(loop, geom.Vec2{X: p[0], Y: p[1]})
	}
	drive := func(body string, arrived func(servedState, testenv.RigStatus) bool) {
		d.order("PUT", "/goal", body)
		d.until("the goal "+body, func(now servedState, truth testenv.RigStatus) bool {
			if taught.Track = append(taught.Track, truth.Site.At()); now.Mode == "hold" {
				d.call("POST", "/resume", "")
			}
			return now.Goal.Status == "reached" || arrived(now, truth)
		})
	}
	d.order("POST", "/teaching", `{"name": "round"}`)
	at := routine.Nearest(loop, geom.Vec2{})
	for _, name := range []string{"pump", "store", "gate"} {
		station := world.Stations[name]
		for ahead := (routine.Nearest(loop, station.At()) - at + len(loop)) % len(loop); ahead > 3*stride/2; ahead -= stride {
			at = (at + stride) % len(loop)
			drive(fmt.Sprintf(`{"x": %g, "y": %g}`, loop[at].X, loop[at].Y), func(_ servedState, truth testenv.RigStatus) bool {
				return math.Hypot(truth.X-loop[at].X, truth.Y-loop[at].Y) < 1
			})
		}
		at = routine.Nearest(loop, station.At())
		drive(fmt.Sprintf(`{"x": %g, "y": %g, "yaw": %g}`, station.X, station.Y, geom.WrapAngle(station.Yaw-1)), func(servedState, testenv.RigStatus) bool { return false })
		taught.Stops[name] = d.awaitSilence().Site
		d.order("POST", "/teaching/stops", `{"name": "`+name+`"}`)
	}
	d.order("POST", "/teaching/finish", "")

	// Without a camera there are no photos, so a wait shows where each would have been taken.
	var round routines.Routine
	d.decode("GET", "/routines/round", &round)
	for i := len(round.Steps) - 1; i >= 0 && *rigSensors == "lidar"; i-- {
		if round.Steps[i].GoTo != nil {
			round.Steps = slices.Insert(round.Steps, i+1, routines.RoutineStep{Wait: new(1.0)})
		}
	}
	body, _ := json.Marshal(round)
	d.order("PUT", "/routines/round", string(body))
	d.t.Logf("taught %.0f m, with %d collisions", routine.Length(taught.Track), d.rig.Status().Collisions)
	return taught
}

func (d *rigDrive) repeatRound(taught rigRound) {
	const detour, settling = 3, 1.5
	var round routines.Routine
	d.decode("GET", "/routines/round", &round)
	d.order("POST", "/routines/round/run", `{"unattended": true}`)
	crate, joined := d.rig.World().Site.Obstacle.At(), false
	inTheWay := d.obstaclesOn(taught.Track)
	var track []testenv.RigStatus
	var lateral []float64
	var now servedState
	for step := -1; now.Routine.Status == "" || now.Routine.Status == "running"; step = now.Routine.Step {
		now, _ = d.until("the next step", func(now servedState, truth testenv.RigStatus) bool {
			at := truth.Site.At()
			if now.Mode == "hold" && causedBySlowMachine(now.Reason) {
				if _, resumed := d.call("POST", "/resume", ""); resumed {
					d.holds = append(d.holds, now.Reason)
				}
			} else if now.Mode == "hold" {
				d.t.Fatalf("it holds at %v: %s", at, now.Reason)
			}
			if len(track) == 0 || truth.T > track[len(track)-1].T {
				track = append(track, truth)
				// The robot joins the path near its start, or else at the first stop.
				fromStart := at.Sub(taught.Track[0]).Norm()
				joined = joined || now.Routine.Step > 0 || fromStart < 2*settling && routine.Distance(taught.Track, at) < 0.05
				open := inTheWay[routine.Nearest(inTheWay, at)].Sub(at).Norm() > detour
				if joined && fromStart > 2*settling && round.Steps[now.Routine.Step].Path != nil && open && truth.Speed > 0.05 {
					lateral = append(lateral, routine.Distance(taught.Track, at))
				}
			}
			return now.Routine.Step != step || now.Routine.Status != "running"
		})
	}
	var report routines.Report
	d.decode("GET", fmt.Sprintf("/missions/%d/report", now.Routine.Mission), &report)
	end, squares := d.awaitSilence(), 0.0
	for _, e := range lateral {
		squares += e * e
	}
	rms, worst := math.Sqrt(squares/float64(len(lateral))), slices.Max(append(lateral, 0))
	d.t.Logf("%s after %.0f s, %.2f m from the crate at the least, with %d collisions and the holds %q; lateral error %.1f cm RMS, %.1f cm at worst",
		report.Status, end.T, nearestTo(track, crate), end.Collisions, d.holds, 100*rms, 100*worst)
	if report.Status != routine.Done || end.Collisions > 0 || !(rms <= 0.04) || worst > 0.15 {
		d.t.Errorf("the report is %+v", report)
	}
	for i, step := range round.Steps {
		if step.GoTo == nil || report.Steps[i+1].Status != routine.Done {
			continue
		}
		const clockStart = 1000
		n := slices.IndexFunc(track, func(s testenv.RigStatus) bool { return s.T >= *report.Steps[i+1].Time-clockStart-0.15 })
		got, want := track[n].Site, taught.Stops[*step.GoTo]
		off, turned := got.At().Sub(want.At()).Norm(), math.Abs(geom.WrapAngle(got.Yaw-want.Yaw))/geom.Degree
		if d.t.Logf("%s: %.1f cm and %.1f° from where it was taught", *step.GoTo, 100*off, turned); off > 0.08 || turned > 3 {
			d.t.Fail()
		}
	}
}

// obstaclesOn returns the crate, and the boulders that lie too near a track for the rover and its margin.
func (d *rigDrive) obstaclesOn(track []geom.Vec2) []geom.Vec2 {
	const room = 0.45
	site := d.rig.World().Site
	obstacles := []geom.Vec2{site.Obstacle.At()}
	for _, b := range site.Boulders {
		if at := (geom.Vec2{X: b.X, Y: b.Y}); routine.Distance(track, at) < b.R+room {
			obstacles = append(obstacles, at)
		}
	}
	return obstacles
}

func nearestTo(track []testenv.RigStatus, at geom.Vec2) float64 {
	least := math.Inf(1)
	for _, s := range track {
		least = min(least, s.Site.At().Sub(at).Norm())
	}
	return least
}
