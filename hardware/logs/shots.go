package logs

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/internal/stamps"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// pairTolerance is how far apart the stamps of a left and a right picture may be.
const pairTolerance = 10 * time.Millisecond

// shot is one picture of one EuRoC camera.
type shot struct {
	time sensor.Time
	path string
}

func (s shot) Stamp() sensor.Time { return s.time }

// readEuRoCFrames pairs the two cameras' pictures. Cameras drop frames, so it
// lets some go without a partner, but not so many that a list must be wrong.
func readEuRoCFrames(dir string) ([]frame, error) {
	short, long := filepath.Join(dir, "cam1", "data.csv"), filepath.Join(dir, "cam0", "data.csv")
	left, err := readShots(long)
	if err != nil {
		return nil, err
	}
	right, err := readShots(short)
	if err != nil {
		return nil, err
	}
	if len(left) < len(right) {
		short, long = long, short
	}
	frames, most := pairShots(left, right), max(len(left), len(right))
	if 3*len(frames) < 2*most {
		return nil, fmt.Errorf("%s: has a picture within %v for only %d of the %d in %s", short, pairTolerance, len(frames), most, long)
	}
	return frames, nil
}

// pairShots pairs the pictures that are each other's nearest in time.
func pairShots(left, right []shot) []frame {
	var frames []frame
	for i, l := range left {
		j, ok := stamps.Nearest(right, l.time, pairTolerance)
		if back, _ := stamps.Nearest(left, right[j].time, pairTolerance); ok && back == i {
			frames = append(frames, frame{l.time, l.path, right[j].path})
		}
	}
	return frames
}

func readShots(list string) ([]shot, error) {
	return readEuRoCList(list, func(t sensor.Time, row lines.Row) (shot, error) {
		if len(row.Fields) != 2 || !filepath.IsLocal(row.Fields[1]) || filepath.Ext(row.Fields[1]) == "" {
			return shot{}, row.Errorf("needs a stamp and the name of a picture in the data folder")
		}
		path := filepath.Join(filepath.Dir(list), "data", row.Fields[1])
		if _, err := os.Stat(path); err != nil {
			return shot{}, fmt.Errorf("%w (line %d of %s lists it)", lines.FileError(path, err), row.Number, list)
		}
		return shot{t, path}, nil
	})
}
