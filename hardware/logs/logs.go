// Package logs reads recordings, and plays them as if they were robots. It
// tells the layouts apart by what they hold: KITTI odometry, KITTI raw and EuRoC.
package logs

import (
	"fmt"
	"iter"
	"os"
	"path/filepath"

	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Log is a recording. It holds no file open, and is safe for concurrent use.
type Log struct {
	name        string
	suite       sensor.Suite
	first, last sensor.Time
	frames      []sensor.Time
	readings    iter.Seq2[sensor.Reading, error]
}

// Open recognises a recording, reads its calibration and its lists, and checks
// that every listed file is there. Pictures are decoded later, by Readings.
func Open(path string) (*Log, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, lines.FileError(path, err)
	}
	var read func(dir string) (folder, error)
	switch {
	case holdsAny(path, "mav0", "cam0", "cam1", "imu0"):
		read = readEuRoC
	case holdsAny(path, "image_0", "image_1", "image_2", "image_3"):
		read = readKITTIOdometry
	case holdsAny(path, "image_00", "image_01", "image_02", "image_03"):
		read = readKITTIRaw
	default:
		return nil, fmt.Errorf("%s: not a recording that Cairn reads: give a KITTI odometry folder (with image_0), a KITTI raw folder (with image_00) or a EuRoC folder (with mav0)", path)
	}
	f, err := read(path)
	if err != nil {
		return nil, err
	}
	return f.log(nameOf(path)), nil
}

// Name returns a short name for the recording: that of its folder.
func (l *Log) Name() string { return l.name }

// Sensors tells what was recorded.
func (l *Log) Sensors() sensor.Suite { return l.suite }

// Span returns the stamps of the first and the last reading.
func (l *Log) Span() (first, last sensor.Time) { return l.first, l.last }

// Frames returns the number of stereo pairs.
func (l *Log) Frames() int { return len(l.frames) }

// FrameStamps returns the stamp of each stereo pair. The caller must not change them.
func (l *Log) FrameStamps() []sensor.Time { return l.frames }

// Readings streams the recording in time order, from its start each time. An
// error ends the sequence.
func (l *Log) Readings() iter.Seq2[sensor.Reading, error] { return l.readings }

func nameOf(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		path = full
	}
	if filepath.Base(path) == "mav0" {
		path = filepath.Dir(path)
	}
	return filepath.Base(path)
}

func holdsAny(dir string, names ...string) bool {
	for _, name := range names {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return true
		}
	}
	return false
}
