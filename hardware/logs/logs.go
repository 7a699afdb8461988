// Package logs reads recordings, and plays them as if they were robots. It
// tells them apart by what they hold: ROS recordings of every kind, and the
// folders of KITTI odometry, KITTI raw and EuRoC. A video is known by the robot file.
package logs

import (
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/internal/format/rosdb"
	"github.com/cairn-nav/cairn/internal/format/roslog"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Log is a recording. It holds no file open, and is safe for concurrent use.
type Log struct {
	name        string
	suite       sensor.Suite
	first, last sensor.Time
	readings    iter.Seq2[sensor.Reading, error]
	frames      func() []sensor.Time
	checks      []hardware.Check // of a data set's folder
	ros         *rosLog          // nil for a data set's folder
	calibrated  bool
	withGNSS    func() *Log // nil unless fixes are withheld
}

// Open recognises a recording and finds its sensors, with the help of what is
// known of the robot, which may be nothing. Pictures are decoded later, by
// Readings. A ROS recording opens even if it is of no use: see Usable.
func Open(path string, robot hardware.Profile) (*Log, error) {
	file, err := os.Stat(path)
	if err != nil {
		return nil, lines.FileError(path, err)
	}
	var read func(dir string) (folder, error)
	switch {
	case isVideo(file, robot):
		return openVideo(path, robot)
	case containsAny(path, "mav0", "cam0", "cam1", "imu0"):
		read = readEuRoC
	case containsAny(path, "image_0", "image_1", "image_2", "image_3"):
		read = readKITTIOdometry
	case containsAny(path, "image_00", "image_01", "image_02", "image_03"):
		read = readKITTIRaw
	default:
		log, err := openROS(path, robot)
		if errors.Is(err, roslog.ErrUnknown) {
			err = fmt.Errorf("%s: not a recording that Cairn reads: give an MCAP file, a ROS 1 bag, a ROS 2 .db3 file or bag folder, "+
				"a KITTI odometry folder (with image_0), a KITTI raw folder (with image_00), a EuRoC folder (with mav0), "+
				"or a video that --robot's file names as camera.video", path)
		}
		return log, err
	}
	f, err := read(path)
	if err != nil {
		return nil, err
	}
	log := f.log(nameOf(path))
	log.calibrated = true
	return log, nil
}

// Name returns a short name for the recording: that of its folder or file.
func (l *Log) Name() string { return l.name }

// Sensors tells what was recorded.
func (l *Log) Sensors() sensor.Suite { return l.suite }

// Calibrated reports whether the recording comes with a calibration that was made
// with a target, for sensors on one clock, as the folders of KITTI and EuRoC do.
func (l *Log) Calibrated() bool { return l.calibrated }

// Span returns the stamps of the first and the last reading. For a ROS
// recording the last is an estimate, from the times of receipt.
func (l *Log) Span() (first, last sensor.Time) { return l.first, l.last }

// FrameStamps returns the stamp of each stereo pair, for which it may have to
// read the whole recording.
func (l *Log) FrameStamps() []sensor.Time { return l.frames() }

// Readings streams the recording in time order, from its start each time. A LIDAR sweep with per-point times is
// ordered by its end time, not by its stamp. An error ends the sequence.
func (l *Log) Readings() iter.Seq2[sensor.Reading, error] { return l.readings }

// Only returns the recording with fewer sensors. keep returns what is left of a
// reading, or nil.
func (l *Log) Only(sensors sensor.Suite, keep func(sensor.Reading) sensor.Reading) *Log {
	part := *l
	part.suite = sensors
	part.readings = func(yield func(sensor.Reading, error) bool) {
		for reading, err := range l.readings {
			if reading = keep(reading); (reading != nil || err != nil) && !yield(reading, err) {
				return
			}
		}
	}
	return &part
}

// WithGNSS returns the recording with the fixes that Open withholds. Those are KITTI raw's, which are also that
// data set's truth. It fails if the recording has no fixes at all.
func (l *Log) WithGNSS() (*Log, error) {
	switch {
	case l.withGNSS != nil:
		full := l.withGNSS()
		full.calibrated = l.calibrated
		return full, nil
	case l.suite.GNSS == nil:
		return nil, fmt.Errorf("%s has no GNSS fixes", l.name)
	}
	return l, nil
}

func nameOf(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		path = full
	}
	if base := filepath.Base(path); base == "mav0" || base == rosdb.Metadata {
		path = filepath.Dir(path)
	}
	name := filepath.Base(path)
	for _, extension := range []string{".zstd", ".active", ".mcap", ".bag", ".db3"} {
		name = strings.TrimSuffix(name, extension)
	}
	return name
}

func containsAny(dir string, names ...string) bool {
	for _, name := range names {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return true
		}
	}
	return false
}
