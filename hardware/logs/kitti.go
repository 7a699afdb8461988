package logs

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/internal/format/calib"
	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/internal/format/picture"
	"github.com/cairn-nav/cairn/internal/stamps"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// kittiPeriod is the time between frames where no file gives it.
const kittiPeriod = 100 * time.Millisecond

func readKITTIOdometry(dir string) (folder, error) {
	pair, err := findKITTIPair(dir, "image_%d", filepath.Join(dir, "calib.txt"))
	if err != nil {
		return folder{}, err
	}
	if containsAny(dir, "times.txt") {
		return pair.stamped(filepath.Join(dir, "times.txt"), func(row lines.Row) (sensor.Time, error) {
			if _, err := row.Numbers(1); err != nil {
				return 0, err
			}
			return row.Stamp(time.Second)
		})
	}
	times := make([]sensor.Time, len(pair.left.names))
	for i := range times {
		times[i] = sensor.Time(i) * sensor.Time(kittiPeriod)
	}
	return pair.folder(times), nil
}

func readKITTIRaw(dir string) (folder, error) {
	// KITTI keeps one calibration beside all the drives of a day.
	calibDir := dir
	if parent := filepath.Join(dir, ".."); !containsAny(dir, calib.KITTICameras) && containsAny(parent, calib.KITTICameras) {
		calibDir = parent
	}
	pair, err := findKITTIPair(dir, "image_%02d/data", filepath.Join(calibDir, calib.KITTICameras))
	if err != nil {
		return folder{}, err
	}
	f, err := pair.stamped(rawStampsPath(pair.left), parseDate)
	if err != nil || !containsAny(dir, "oxts") {
		return f, err
	}
	leftFromIMU, err := calib.KITTICameraFromIMU(calibDir, pair.number)
	if err != nil {
		return folder{}, err
	}
	f.suite.IMU = &sensor.IMUMount{BodyFromIMU: f.suite.Stereo.BodyFromLeft.Mul(leftFromIMU)}
	if f.imu, f.fixes, err = readOXTS(filepath.Join(dir, "oxts", "data")); err != nil {
		return folder{}, err
	}
	return f, f.checkClocks(filepath.Join(dir, "oxts", "timestamps.txt"))
}

// kittiPair is the pictures and the calibration of two of KITTI's four cameras.
type kittiPair struct {
	number      int // of the left camera
	left, right fileSequence
	rig         camera.Rig
}

// findKITTIPair takes the grey cameras, 0 and 1, or else the colour ones, 2
// and 3. The layout gives the folder of a camera's pictures from its number.
func findKITTIPair(dir, layout, calibration string) (p kittiPair, err error) {
	var present [4]int
	for number := range present {
		if containsAny(dir, fmt.Sprintf(layout, number)) {
			present[number] = 1
		}
	}
	if present[2]+present[3] > present[0]+present[1] {
		p.number = 2
	}
	for side, s := range []*fileSequence{&p.left, &p.right} {
		if *s, err = listSequence(filepath.Join(dir, fmt.Sprintf(layout, p.number+side)), pictureTypes...); err != nil {
			return p, err
		}
	}
	if err := cmp.Or(p.left.covers(p.right), p.right.covers(p.left)); err != nil {
		return p, err
	}
	first, err := picture.ReadGray(p.left.path(0))
	if err != nil {
		return p, err
	}
	p.rig, err = calib.KITTIRig(calibration, p.number, first.Rect.Size())
	return p, err
}

// stamped reads the frames' stamps from a file. They must already be in order, because ground-truth poses are
// matched to frames by index.
func (p kittiPair) stamped(path string, parse func(lines.Row) (sensor.Time, error)) (folder, error) {
	var previous *sensor.Time
	times, err := p.left.readStamps(path, func(row lines.Row) (sensor.Time, error) {
		t, err := parse(row)
		if err == nil && previous != nil && t <= *previous {
			return 0, row.Errorf("the stamp is no later than the one before")
		}
		previous = &t
		return t, err
	})
	return p.folder(times), err
}

func (p kittiPair) folder(times []sensor.Time) folder {
	f := folder{suite: sensor.Suite{Stereo: &sensor.StereoMount{Rig: p.rig, BodyFromLeft: geom.Pose{R: camera.LinkFromOptical()}}}}
	for i, t := range times {
		f.frames = append(f.frames, frame{t, p.left.path(i), p.right.path(i)})
	}
	return f
}

func rawStampsPath(data fileSequence) string { return filepath.Join(data.dir, "..", "timestamps.txt") }

// parseDate reads a stamp of KITTI raw. It names no zone, and is taken as UTC.
func parseDate(row lines.Row) (sensor.Time, error) {
	t, err := time.Parse(time.DateTime, strings.Join(row.Fields, " "))
	if err != nil {
		return 0, row.Errorf("%.40q is not a time like 2011-09-26 13:04:32.351950336", row.Text)
	}
	return sensor.Time(t.UnixNano()), nil
}

func readOXTS(dir string) ([]sensor.IMU, []sensor.Fix, error) {
	files, err := listSequence(dir, ".txt")
	if err != nil {
		return nil, nil, err
	}
	times, err := files.readStamps(rawStampsPath(files), parseDate)
	if err != nil {
		return nil, nil, err
	}
	samples, fixes := make([]sensor.IMU, len(times)), make([]sensor.Fix, len(times))
	for i, t := range times {
		v, err := readOXTSValues(files.path(i))
		if err != nil {
			return nil, nil, err
		}
		// The attitude and the velocity come from the unit's own filter, and are never read.
		const accel, gyro, accuracy = 11, 17, 23
		variance := v[accuracy] * v[accuracy]
		samples[i] = sensor.IMU{Time: t, Gyro: vector(v[gyro:]), Accel: vector(v[accel:])}
		fixes[i] = sensor.Fix{Time: t, Status: sensor.PlainFix, Lat: v[0], Lon: v[1], Alt: v[2], Variance: geom.Vec3{X: variance, Y: variance}}
	}
	return stamps.Order(samples), stamps.Order(fixes), nil
}

func readOXTSValues(path string) ([]float64, error) {
	const values = 30
	for row, err := range lines.Rows(path) {
		if err != nil {
			return nil, err
		}
		return row.Numbers(values)
	}
	return nil, fmt.Errorf("%s: holds no values", path)
}

func vector(v []float64) geom.Vec3 { return geom.Vec3{X: v[0], Y: v[1], Z: v[2]} }
