package scan_test

import (
	"encoding/json"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/internal/nav/place/scan"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var (
	evaluate = flag.Bool("evaluate", false, "recognise places on the real circuit and on the rig's site, which takes minutes")
	siteSeed = flag.Int("seed", 3, "the seed of the rig's site")
)

// frame is a sweep with the body's pose by odometry, and its true pose.
type frame struct {
	*nav.View
	odometry, truth geom.Pose
}

// replay runs the navigator's front end over a log. robotFile may be empty.
func replay(t *testing.T, dir, robotFile, truthFile string) (frames []frame, diameter float64) {
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	var profile hardware.Profile
	var err error
	if robotFile != "" {
		profile, err = hardware.Load(filepath.Join(dir, robotFile))
		must(err)
	}
	log, err := logs.Open(filepath.Join(dir, "log.mcap"), profile)
	must(err)
	body := log.Body()
	if robotFile != "" {
		body = &profile.Body
	}
	cfg, err := nav.Survey(log.Sensors(), log.Readings(), body)
	must(err)
	cfg.Calibrated = log.Calibrated()
	navigator, err := nav.New(cfg)
	must(err)
	truth, err := tum.Read(filepath.Join(dir, truthFile), nil)
	must(err)
	for reading, err := range log.Readings() {
		must(err)
		sweep, ok := reading.(sensor.Scan)
		if !ok {
			must(navigator.Step(reading))
			continue
		}
		view, err := navigator.AddFrame(sweep)
		if must(err); view == nil {
			continue
		}
		if pose, known := navigator.PoseAt(view.Time); known {
			i := sort.Search(len(truth)-1, func(i int) bool { return truth[i].Time >= view.Time.Add(-time.Millisecond) })
			frames = append(frames, frame{view, pose, truth[i].Pose})
		}
	}
	return frames, cfg.Body.Diameter
}

type keyframe struct {
	*scan.Signature
	truth geom.Pose
}

// keyframes takes a signature at every two diameters of travel.
func keyframes(frames []frame, diameter float64) (keys []keyframe) {
	b := scan.NewBuilder(diameter)
	var last geom.Vec3
	for _, f := range frames {
		b.Add(f.Points, f.odometry.Mul(f.BodyFromCamera))
		if len(keys) == 0 || f.odometry.T.Sub(last).Norm() > 2*diameter {
			keys, last = append(keys, keyframe{b.Signature(f.odometry), f.truth}), f.odometry.T
		}
	}
	return keys
}

// starts takes signatures of single sweeps, which is all that a robot has when it is switched on.
func starts(frames []frame, diameter float64, count int) (keys []keyframe) {
	for n := range count {
		keys = append(keys, keyframes(frames[n*len(frames)/count:][:1], diameter)...)
	}
	return keys
}

// outcome gathers matches. A match is wrong if it is off by over a metre and a tenth of its length, since the
// real circuit's true headings are in error by up to a few degrees.
type outcome struct {
	wrong                   int
	metres, degrees, scores []float64
}

func (o *outcome) match(query, reference keyframe, guess *place.Guess) (right bool) {
	m, ok := scan.Match(query.Signature, reference.Signature, guess)
	if !ok {
		return false
	}
	off := query.truth.Inverse().Mul(reference.truth).Mul(m.ReferenceFromQuery)
	if off.T.Norm() > 1+m.ReferenceFromQuery.T.Norm()/10 {
		o.wrong++
		return false
	}
	o.metres, o.degrees, o.scores = append(o.metres, off.T.Norm()), append(o.degrees, off.R.Angle()/geom.Degree), append(o.scores, m.Score)
	return true
}

func (o *outcome) report(t *testing.T, name string, found, queries int) {
	spread := func(v []float64) []float64 {
		if slices.Sort(v); len(v) == 0 {
			return nil
		}
		return []float64{v[0], v[len(v)/2], v[len(v)*95/100], v[len(v)-1]}
	}
	t.Logf("%s: %d of %d found, %d wrong; least, median, 95 %% and most: %.3f m, %.2f°, score %.2f",
		name, found, queries, o.wrong, spread(o.metres), spread(o.degrees), spread(o.scores))
}

// relocalise matches each query with the five most similar keyframes, without a guess.
func relocalise(t *testing.T, name string, queries, site []keyframe) (found, accepted, wrong int) {
	var index scan.Index
	for id, k := range site {
		index.Add(id, k.Signature)
	}
	var o outcome
	for _, q := range queries {
		before := len(o.scores)
		for _, id := range index.Similar(q.Signature, 5, nil) {
			o.match(q, site[id], nil)
		}
		if len(o.scores) > before {
			found++
		}
	}
	o.report(t, name, found, len(queries))
	return found, len(o.scores) + o.wrong, o.wrong
}

// track matches each query with the nearest keyframe, from a guess that is off by 0.3 m and 2°.
func track(t *testing.T, name string, queries, site []keyframe) (found int) {
	offset := geom.Pose{R: geom.FromEuler(0, 0, 2*geom.Degree), T: geom.Vec3{X: 0.2, Y: -0.2, Z: 0.1}}
	var o outcome
	for _, q := range queries {
		nearest := site[0]
		for _, k := range site {
			if k.truth.T.Sub(q.truth.T).Norm() < nearest.truth.T.Sub(q.truth.T).Norm() {
				nearest = k
			}
		}
		if o.match(q, nearest, &place.Guess{ReferenceFromQuery: nearest.truth.Inverse().Mul(q.truth).Mul(offset), Distance: 0.6, Angle: 4 * geom.Degree}) {
			found++
		}
	}
	o.report(t, name, found, len(queries))
	return found
}

func checkSite(t *testing.T, site []keyframe, later []frame, diameter float64) {
	const count = 40
	if found, _, wrong := relocalise(t, "starts", starts(later, diameter, count), site); found < count*95/100 || wrong > 0 {
		t.Error("too few starts are found, or one is wrong")
	}
	if queries := keyframes(later, diameter); track(t, "tracking", queries, site) < len(queries)*95/100 {
		t.Error("too few keyframes are matched")
	}
}

func TestPlacesOnTheRealCircuit(t *testing.T) {
	if !*evaluate {
		t.Skip("this needs -evaluate")
	}
	frames, diameter := replay(t, testenv.Data(t, "logs", "nclt-circuit"), "", "groundtruth.tum")
	var halves [2][]frame
	for i, f := range frames {
		halves[i%2] = append(halves[i%2], f)
	}
	site := keyframes(halves[0], diameter)
	checkSite(t, site, halves[1], diameter)
	if found, _, wrong := relocalise(t, "loop", site[len(site)-4:], site[:len(site)/2]); found == 0 || wrong > 0 {
		t.Error("the loop is not closed, or is closed wrongly")
	}
}

func trueMount(t *testing.T, dir string) (bodyFromLidar geom.Pose) {
	var flaws struct {
		Mounts map[string]struct {
			True struct {
				XYZ [3]float64
				RPY [3]float64 `json:"rpy_deg"`
			}
		}
	}
	data, err := os.ReadFile(filepath.Join(dir, "flaws.json"))
	if err = errors.Join(err, json.Unmarshal(data, &flaws)); err != nil {
		t.Fatal(err)
	}
	m := flaws.Mounts["lidar"].True
	return geom.Pose{
		R: geom.FromEuler(m.RPY[0]*geom.Degree, m.RPY[1]*geom.Degree, m.RPY[2]*geom.Degree),
		T: geom.Vec3{X: m.XYZ[0], Y: m.XYZ[1], Z: m.XYZ[2]},
	}
}

func TestPlacesOnTheRigsSite(t *testing.T) {
	if !*evaluate {
		t.Skip("this needs -evaluate")
	}
	drive := func(seed int, args ...string) ([]frame, float64) {
		dir := testenv.RigRecording(t, seed, append([]string{"--world", "site", "--sensors", "lidar", "--flaws", "all"}, args...)...)
		frames, diameter := replay(t, dir, "robot.yaml", "groundtruth-site.tum")
		// A match can only place the LIDAR. The error that is left in its calibrated mounting is not counted.
		mount := trueMount(t, dir)
		for i, f := range frames {
			frames[i].truth = f.truth.Mul(mount).Mul(f.BodyFromCamera.Inverse())
		}
		return frames, diameter
	}
	first, diameter := drive(*siteSeed, "--laps", "1")
	site := keyframes(first, diameter)
	later, _ := drive(*siteSeed, "--laps", "1", "--day", "2", "--start", "2", "--reverse")
	checkSite(t, site, later, diameter)
	other, _ := drive(*siteSeed+1, "--laps", "0.5")
	if _, accepted, _ := relocalise(t, "another site", starts(other, diameter, 40), site); accepted > 0 {
		t.Error("another site is taken for this one")
	}
}
