package site_test

import (
	"encoding/json"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var (
	long      = flag.Bool("long", false, "relocalise on the real circuit, which takes minutes")
	lapDir    = flag.String("lap", "", "the folder of a lap that the rig has recorded on its site")
	visitDirs = flag.String("visits", "", "the folders of other drives on that site, with commas between them")
	otherDirs = flag.String("elsewhere", "", "the folders of drives on other sites")
	alcoves   = flag.Bool("alcoves", false, "start in those drives only beside the alcoves that look alike")
	every     = flag.Duration("every", time.Hour, "start again this far into each of those drives")
)

// recording is a log with its ground truth.
type recording struct {
	log    *logs.Log
	cfg    nav.Config
	truth  []tum.Stamped
	frames []sensor.Time
}

func openRecording(t *testing.T, dir string) *recording {
	t.Helper()
	var profile hardware.Profile
	truthFile := "groundtruth.tum"
	_, err := os.Stat(filepath.Join(dir, "robot.yaml"))
	fromRig := err == nil
	if fromRig {
		profile, truthFile = must(hardware.Load(filepath.Join(dir, "robot.yaml"))), "groundtruth-site.tum"
	}
	r := &recording{log: must(logs.Open(filepath.Join(dir, "log.mcap"), profile)), truth: must(tum.Read(filepath.Join(dir, truthFile), nil))}
	body := r.log.Body()
	if fromRig {
		body = &profile.Body
	}
	r.cfg = must(nav.Survey(r.log.Sensors(), r.log.Readings(), body))
	r.cfg.Calibrated = r.log.Calibrated()
	for reading, err := range r.log.Readings() {
		if _, isFrame := must(reading, err).(sensor.Frame); isFrame {
			r.frames = append(r.frames, reading.Stamp())
		}
	}
	return r
}

func (r *recording) truthAt(t sensor.Time) geom.Pose {
	i, _ := slices.BinarySearchFunc(r.truth, t.Add(-time.Millisecond), func(s tum.Stamped, t sensor.Time) int { return int(s.Time - t) })
	return r.truth[min(i, len(r.truth)-1)].Pose
}

// drive is a part of a recording, replayed in a site.
type drive struct {
	site.Solution
	// inSite and truth are the body's poses at each frame. inSite is empty if the robot was never localized.
	inSite, truth []geom.Pose
	duration      time.Duration
	distance      float64
}

// play replays the readings between two times, with only those frames whose index the filter keeps. In a site
// from an earlier run it stops at the first fix.
func (r *recording) play(t *testing.T, s *site.Site, from, to sensor.Time, keep func(frame int) bool) (d drive) {
	t.Helper()
	n := must(nav.New(r.cfg))
	if err := n.OpenSite(s); err != nil {
		t.Fatal(err)
	}
	var world []tum.Stamped
	for reading, err := range r.log.Readings() {
		now := must(reading, err).Stamp()
		_, isFrame := reading.(sensor.Frame)
		if index, _ := slices.BinarySearch(r.frames, now); now < from || isFrame && keep != nil && !keep(index) {
			continue
		}
		if now > to {
			break
		}
		if err := n.Step(reading); err != nil {
			t.Fatal(err)
		}
		if pose, known := n.PoseAt(now); isFrame && known {
			world, d.truth = append(world, tum.Stamped{Time: now, Pose: pose}), append(d.truth, r.truthAt(now))
			if d.duration = now.Sub(max(from, r.frames[0])); s != nil && n.State().Site.Status == site.Localized {
				break
			}
		}
	}
	n.FlushSite()
	d.Solution = *n.State().Site
	for i, p := range world {
		if pose, known := n.InSite(p.Time, p.Pose); known {
			d.inSite = append(d.inSite, pose)
		}
		d.distance += d.truth[i].T.Sub(d.truth[max(0, i-1)].T).Norm()
	}
	return d
}

// errorOf returns the error of a later drive's fix, in metres and degrees. The fix should lie where the truth
// puts it relative to the nearest pose of the drive that made the site.
func (d drive) errorOf(later drive) (shift, turn float64) {
	fix, truth := later.inSite[len(later.inSite)-1], later.truth[len(later.truth)-1]
	nearest := 0
	for i, p := range d.truth {
		if p.T.Sub(truth.T).Norm() < d.truth[nearest].T.Sub(truth.T).Norm() {
			nearest = i
		}
	}
	miss := d.inSite[nearest].Mul(d.truth[nearest].Inverse()).Mul(truth).Inverse().Mul(fix)
	return miss.T.Norm(), math.Abs(miss.R.Yaw()) / geom.Degree
}

// relocalise starts in the site at each of the times, and returns the errors of the fixes that came in time.
func (d drive) relocalise(t *testing.T, r *recording, starts []sensor.Time, limit time.Duration, keep func(int) bool) (shifts []float64) {
	t.Helper()
	stored := reopened(t, d.Site)
	for _, start := range starts {
		later, offset := r.play(t, stored, start, start.Add(limit), keep), max(0, start.Sub(r.frames[0]).Seconds())
		if later.Status != site.Localized {
			t.Logf("from %3.0f s: no fix in %.1f s and %.1f m", offset, later.duration.Seconds(), later.distance)
			continue
		}
		shift, turn := d.errorOf(later)
		shifts = append(shifts, shift)
		t.Logf("from %3.0f s: a fix after %.1f s and %.1f m, %.3f m and %.2f° off", offset, later.duration.Seconds(), later.distance, shift, turn)
	}
	return shifts
}

func TestAKitchenIsRecognisedByADepthCamera(t *testing.T) {
	r := openRecording(t, testenv.Data(t, "logs", "kitchen"))
	half := r.frames[len(r.frames)/2]
	first := r.play(t, nil, 0, half-1, nil)
	t.Run("storage", func(t *testing.T) { checkStorage(t, first.Site) })
	shifts := first.relocalise(t, r, []sensor.Time{half}, time.Minute, nil)
	if len(shifts) != 1 || shifts[0] > 0.1 {
		t.Errorf("the second half is placed in the first with the errors %.3f", shifts)
	}
}

func TestStartsOnTheRealCircuit(t *testing.T) {
	if !*long {
		t.Skip("this needs -long")
	}
	r := openRecording(t, testenv.Data(t, "logs", "nclt-circuit"))
	var starts []sensor.Time
	for n := range 20 {
		starts = append(starts, r.frames[(2*n+1)*len(r.frames)/41])
	}
	first := r.play(t, nil, 0, math.MaxInt64, func(frame int) bool { return frame%2 == 0 })
	first.logClosure(t)
	shifts := first.relocalise(t, r, starts, 15*time.Second, func(frame int) bool { return frame%2 == 1 })
	if good := slices.DeleteFunc(shifts, func(shift float64) bool { return shift > 0.3 }); len(good) < 19 {
		t.Errorf("only %d of 20 starts are placed within 0.3 m", len(good))
	}
}

// logClosure compares the site with the truth where the circuit comes back in sight of its start. The site has
// that relative pose from one registration of two scans, with no drift in it.
func (d drive) logClosure(t *testing.T) {
	half := len(d.truth) / 2
	i := half + slices.IndexFunc(d.truth[half:], func(p geom.Pose) bool { return p.T.Sub(d.truth[0].T).Norm() < 22 })
	miss := d.truth[0].Inverse().Mul(d.truth[i]).Inverse().Mul(d.inSite[0].Inverse().Mul(d.inSite[i]))
	up := geom.Vec3{Z: 1}
	t.Logf("22 m from the start, the truth differs by %.2f m in the plane, %.2f m in height and %.1f° in tilt",
		miss.T.XY().Norm(), math.Abs(miss.T.Z), miss.R.Apply(up).AngleTo(up)/geom.Degree)
}

func TestStartsOnTheRigsSite(t *testing.T) {
	if *lapDir == "" {
		t.Skip("this needs -lap")
	}
	lap := openRecording(t, *lapDir).play(t, nil, 0, math.MaxInt64, nil)
	t.Logf("the lap has %d keyframes and %d loops", lap.Site.Keyframes(), lap.Loops)
	t.Run("the loop is open", func(t *testing.T) { lap.checkOpen(t) })
	t.Run("a kilometre", func(t *testing.T) { lap.checkAKilometre(t) })
	try := func(dirs string, limit time.Duration) (shifts []float64, count int) {
		for dir := range strings.FieldsFuncSeq(dirs, func(c rune) bool { return c == ',' }) {
			t.Log(filepath.Base(dir))
			r, starts := openRecording(t, dir), []sensor.Time{}
			for at := r.truth[0].Time; at == r.truth[0].Time || at.Add(5*time.Second) < slices.Max(r.frames); at = at.Add(*every) {
				if !*alcoves || besideAnAlcove(dir, r.truthAt(at).T.XY()) {
					starts = append(starts, at)
				}
			}
			shifts, count = append(shifts, lap.relocalise(t, r, starts, limit, nil)...), count+len(starts)
		}
		return shifts, count
	}
	if shifts, count := try(*visitDirs, 15*time.Second); len(shifts) < count || count > 0 && slices.Max(shifts) > 0.1 {
		t.Errorf("%d starts give fixes with the errors %.3f", count, shifts)
	}
	if shifts, count := try(*otherDirs, 6*time.Second); len(shifts) > 0 {
		t.Errorf("%d of %d starts on other sites give a fix", len(shifts), count)
	}
}

func besideAnAlcove(dir string, at geom.Vec2) bool {
	var world struct{ Site struct{ Alcoves []geom.Vec2 } }
	must(0, json.Unmarshal(must(os.ReadFile(filepath.Join(dir, "world.json"))), &world))
	return slices.ContainsFunc(world.Site.Alcoves, func(alcove geom.Vec2) bool { return alcove.Sub(at).Norm() < 3 })
}

// checkOpen checks the site's map under each pose of the drive that made it.
func (d drive) checkOpen(t *testing.T) {
	var blocked, unassessed int
	for _, pose := range d.inSite {
		if cell := d.Map.At(d.Map.Lattice().IndexOf(pose.T.XY())); cell.Untraversable() {
			blocked++
		} else if !cell.Assessed() {
			unassessed++
		}
	}
	if t.Logf("of %d poses, %d are blocked and %d unassessed", len(d.inSite), blocked, unassessed); blocked > 0 {
		t.Fail()
	}
}
