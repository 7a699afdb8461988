// Package replay runs the stack over a recording, in lockstep and as fast as it can.
package replay

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

const (
	// settling is how long after its moment a pose is read, so that late
	// measurements and the filter's start-up have had their say.
	settling = 3 * time.Second
	// The trajectory has a pose for each picture. Where none has come for
	// pictureGap, it has one every inertialPeriod.
	pictureGap, inertialPeriod = 250 * time.Millisecond, 50 * time.Millisecond
)

// player gathers a trajectory as readings pass through a navigator.
type player struct {
	navigator *nav.Navigator
	recorder  *mission.Recorder

	due           []mission.Sample // their poses are yet to be read
	last, picture sensor.Time      // of the newest sample and the newest picture
	trajectory    []tum.Stamped
}

// Run plays readings to a navigator, records the mission, and returns the
// trajectory of the base. It tells progress the stamp of each reading.
func Run(ctx context.Context, readings iter.Seq2[sensor.Reading, error], n *nav.Navigator,
	recorder *mission.Recorder, progress func(sensor.Time),
) ([]tum.Stamped, error) {
	const never = -sensor.Time(time.Hour)
	p := player{navigator: n, recorder: recorder, last: never, picture: never}
	var now sensor.Time
	for reading, err := range readings {
		if err == nil {
			err = context.Cause(ctx)
		}
		if err == nil {
			err = n.Step(reading)
		}
		if err != nil {
			return nil, err
		}
		now = reading.Stamp()
		p.note(reading)
		p.settle(now.Add(-settling))
		progress(now)
	}
	n.Flush()
	if now.Sub(p.last) >= inertialPeriod/2 {
		p.mark(now)
	}
	p.settle(now)
	if len(p.trajectory) == 0 {
		return nil, errors.New("no pose could be estimated: the pictures show nothing to track, and there is no usable IMU")
	}
	recorder.Map(now, n.Map())
	recorder.Outcome("replayed")
	return p.trajectory, nil
}

func (p *player) note(reading sensor.Reading) {
	t := reading.Stamp()
	if _, isPicture := reading.(sensor.StereoPair); isPicture {
		p.picture = t
		p.mark(t)
		p.recorder.Map(t, p.navigator.Map())
	} else if t.Sub(p.picture) > pictureGap && t.Sub(p.last) >= inertialPeriod {
		p.mark(t)
	}
}

func (p *player) mark(t sensor.Time) {
	if t > p.last {
		state := p.navigator.State()
		p.due, p.last = append(p.due, mission.Sample{Time: t, Speed: state.Speed, Uncertainty: state.Uncertainty}), t
	}
}

// settle reads the poses that are due, up to a moment.
func (p *player) settle(until sensor.Time) {
	for ; len(p.due) > 0 && p.due[0].Time <= until; p.due = p.due[1:] {
		sample := p.due[0]
		if pose, known := p.navigator.PoseAt(sample.Time); known {
			sample.WorldFromBody = pose
			p.recorder.Pose(sample)
			p.trajectory = append(p.trajectory, tum.Stamped{Time: sample.Time, Pose: pose})
		}
	}
}
