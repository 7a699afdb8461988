// Package bench times each stage of the stack on this computer, one at a time,
// and works out how a robot would fare on it. docs/load.md gives the method.
package bench

import (
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/stereo"
)

// Options set up a run.
type Options struct {
	Robot    body.Body
	Clock    func() time.Duration // monotonic
	Progress func(share float64)
}

// Report is what a run has found.
type Report struct {
	Arch    string `json:"arch"`
	Cores   int    `json:"cores"`
	Kernels string `json:"kernels"` // of stereo

	Robot   string   `json:"robot"`
	Cameras []Camera `json:"cameras"`
	Lidar   Lidar    `json:"lidar"`
	// Planning is a fresh route, and Filter an IMU sample with its share of the legs' readings.
	Planning Timing `json:"planning"`
	Filter   Timing `json:"filter"`
}

// Timing is how long a stage takes for one input, and so how many it can take in a second.
type Timing struct {
	Seconds float64 `json:"seconds"`
	Rate    float64 `json:"rate"`
}

func timingOf(d time.Duration) Timing {
	seconds := max(d, time.Nanosecond).Seconds() // a coarse clock may not have moved
	return Timing{seconds, 1 / seconds}
}

// Run takes some seconds, of which the first go on rendering what is to be seen.
func Run(ctx context.Context, o Options) (Report, error) {
	report := Report{Arch: runtime.GOARCH, Cores: cores.Count(), Kernels: stereo.Kernels(), Robot: o.Robot.Name}
	steps := float64(len(sizes) + 2)
	w, err := takeWalk(ctx)
	if err != nil {
		return report, err
	}
	t := trial{w, o}
	for i, size := range sizes {
		o.Progress(float64(1+i) / steps)
		camera, err := t.camera(ctx, size)
		if err != nil {
			return report, err
		}
		report.Cameras = append(report.Cameras, camera)
	}
	o.Progress(1 - 1/steps)
	return report, t.rest(ctx, &report)
}

// trial is the timing of the stages on one walk.
type trial struct {
	*walk
	Options
}

// laps are the times that a stage has taken.
type laps []time.Duration

func (t trial) time(l *laps, work func()) {
	began := t.Clock()
	work()
	*l = append(*l, t.Clock()-began)
}

// median leaves out the first lap's cold caches, and any interruption.
func (l laps) median() Timing { return timingOf(slices.Sorted(slices.Values(l))[len(l)/2]) }

func (l laps) sum() (total time.Duration) {
	for _, lap := range l {
		total += lap
	}
	return total
}

// enough keeps a run short on a slow computer.
func enough(stages ...laps) bool {
	const leastLaps, allowance = 3, time.Second
	return len(stages[0]) >= leastLaps && slices.Concat(stages...).sum() >= allowance
}
