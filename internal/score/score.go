// Package score compares a trajectory with ground truth, by the absolute trajectory error (ATE) and the
// relative pose error (RPE) of Sturm and others, "A Benchmark for the Evaluation of RGB-D SLAM Systems" (2012).
package score

import (
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/stamps"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// maxStampGap is how far apart the stamps of two matched poses may be.
const maxStampGap = 10 * time.Millisecond

// Recording is what a truth file belongs to.
type Recording interface {
	Span() (first, last sensor.Time)
	FrameStamps() []sensor.Time
}

// Truth is a reference trajectory.
type Truth struct {
	path  string
	poses []tum.Stamped // in time order
	// optical is set for KITTI's poses, whose world is the first camera's frame.
	optical bool
}

// Result tells how far a trajectory is from the truth.
type Result struct {
	Matched int     // poses that were compared
	ATE     float64 // RMS distance after rigid alignment
	RPE     *Drift  // nil when no two matched poses are a second apart
	Level   *Level  // nil when the truth does not tell which way is up
}

// Drift is the RMS error of the motion over one second.
type Drift struct {
	Translation, Rotation float64
}

// LoadTruth reads a recording's ground truth. It rejects a file that does not overlap the recording in time, so
// that the mistake shows before a trajectory is computed.
func LoadTruth(path string, of Recording) (*Truth, error) {
	optical := false
	poses, err := tum.Read(path, func() []sensor.Time {
		optical = true
		return of.FrameStamps()
	})
	if err != nil {
		return nil, err
	}
	poses = stamps.Order(poses)
	from, to := poses[0].Time, poses[len(poses)-1].Time
	if first, last := of.Span(); to < first || from > last {
		return nil, fmt.Errorf("%s: does not overlap the recording in time: it runs from %.3f to %.3f s, and the recording from %.3f to %.3f s",
			path, from.Seconds(), to.Seconds(), first.Seconds(), last.Seconds())
	}
	return &Truth{path, poses, optical}, nil
}

// ATE returns the absolute trajectory error against a truth that is in no file. It is NaN if they cannot be aligned.
func ATE(trajectory, truth []tum.Stamped) float64 {
	if ate, ok := absoluteError(associate(trajectory, truth)); ok {
		return ate
	}
	return math.NaN()
}

// Score compares a trajectory, in time order, with the truth.
func (t *Truth) Score(trajectory []tum.Stamped) (Result, error) {
	const minPairs = 2 // a single pose can always be aligned exactly
	pairs := associate(trajectory, t.poses)
	if len(pairs) < minPairs {
		return Result{}, fmt.Errorf("%s: fewer than %d of its stamps are within %v of the trajectory's", t.path, minPairs, maxStampGap)
	}
	ate, ok := absoluteError(pairs)
	if !ok {
		return Result{}, fmt.Errorf("%s: the trajectory cannot be aligned with it", t.path)
	}
	result := Result{Matched: len(pairs), ATE: ate, RPE: relativeError(pairs)}
	if !t.optical {
		result.Level = levelError(pairs)
	}
	return result, nil
}
