package logs

import (
	"context"
	"fmt"
	"image"
	"math"
	"sync"

	"github.com/cairn-nav/cairn/internal/format/picture"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// folder is a recording that keeps each picture in a file of its own. Its
// lists are in time order, and it has frames or IMU samples.
type folder struct {
	suite  sensor.Suite
	frames []frame
	imu    []sensor.IMU
	// fixes are streamed only if the suite has a receiver.
	fixes []sensor.Fix
}

// frame names the files of one stereo pair.
type frame struct {
	time        sensor.Time
	left, right string
}

func (f folder) log(name string) *Log {
	l := &Log{name: name, suite: f.suite, first: math.MaxInt64, last: math.MinInt64, readings: f.stream, checks: f.checks()}
	if len(f.fixes) > 0 && f.suite.GNSS == nil {
		l.withGNSS = func() *Log {
			f.suite.GNSS = &sensor.GNSSMount{Antenna: f.suite.IMU.BodyFromIMU.T} // the unit reports the IMU's own place
			return f.log(name)
		}
	}
	var stamps []sensor.Time
	l.frames = func() []sensor.Time { return stamps }
	for _, frame := range f.frames {
		stamps = append(stamps, frame.time)
		l.first, l.last = min(l.first, frame.time), max(l.last, frame.time)
	}
	if n := len(f.imu); n > 0 {
		l.first, l.last = min(l.first, f.imu[0].Time), max(l.last, f.imu[n-1].Time)
	}
	return l
}

// checkClocks refuses an IMU that was recorded at another time than the pictures.
func (f folder) checkClocks(imuPath string) error {
	if len(f.frames) == 0 || len(f.imu) == 0 {
		return nil
	}
	from, to := f.imu[0].Time, f.imu[len(f.imu)-1].Time
	if first, last := f.frames[0].time, f.frames[len(f.frames)-1].time; to < first || from > last {
		return fmt.Errorf("%s: runs from %.3f to %.3f s, but the pictures from %.3f to %.3f s",
			imuPath, from.Seconds(), to.Seconds(), first.Seconds(), last.Seconds())
	}
	return nil
}

type decoded struct {
	pair sensor.StereoPair
	err  error
}

// stream merges the IMU's samples with the pictures, which another goroutine
// decodes while the caller works on those before.
func (f folder) stream(yield func(sensor.Reading, error) bool) {
	const ahead = 2
	pairs := make(chan decoded, ahead)
	ctx, stop := context.WithCancel(context.Background())
	var decoder sync.WaitGroup
	decoder.Go(func() { f.decode(ctx, pairs) })
	defer decoder.Wait()
	defer stop()

	imu, fixes := f.imu, f.fixes
	yieldIMU := func(until sensor.Time) bool {
		for ; len(imu) > 0 && imu[0].Time <= until; imu = imu[1:] {
			if !yield(imu[0], nil) {
				return false
			}
			for ; f.suite.GNSS != nil && len(fixes) > 0 && fixes[0].Time <= imu[0].Time; fixes = fixes[1:] {
				if !yield(fixes[0], nil) {
					return false
				}
			}
		}
		return true
	}
	for _, frame := range f.frames {
		if !yieldIMU(frame.time) {
			return
		}
		next := <-pairs
		if next.err != nil {
			yield(nil, next.err)
			return
		}
		if !yield(next.pair, nil) {
			return
		}
	}
	yieldIMU(math.MaxInt64)
}

func (f folder) decode(ctx context.Context, pairs chan<- decoded) {
	for _, frame := range f.frames {
		next := decoded{pair: sensor.StereoPair{Time: frame.time}}
		next.pair.Left, next.err = readPicture(frame.left, f.suite.Stereo.Rig.Left)
		if next.err == nil {
			next.pair.Right, next.err = readPicture(frame.right, f.suite.Stereo.Rig.Right)
		}
		select {
		case pairs <- next:
		case <-ctx.Done():
			return
		}
	}
}

func readPicture(path string, lens camera.Lens) (*image.Gray, error) {
	img, err := picture.ReadGray(path)
	if err != nil {
		return nil, err
	}
	if size := img.Rect.Size(); size != image.Pt(lens.Width, lens.Height) {
		return nil, fmt.Errorf("%s: is %d×%d, but the camera's pictures are %d×%d", path, size.X, size.Y, lens.Width, lens.Height)
	}
	return img, nil
}
