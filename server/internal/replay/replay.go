// Package replay runs the stack over a recording, in lockstep and as fast as it can.
package replay

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

const (
	// poseLag is how long after its time a pose is read from the filter, so that it includes late measurements
	// and the filter's initialisation.
	poseLag = 3 * time.Second
	// The trajectory has a pose for each stereo pair, depth frame and scan. Where none
	// has come for pictureGap, it has one every inertialPeriod.
	pictureGap, inertialPeriod = 250 * time.Millisecond, 50 * time.Millisecond
	// An IMU alone gives only the attitude, which changes too fast for inertialPeriod. The trajectory then has
	// a pose for each IMU sample, at least samplePeriod apart.
	samplePeriod = 2500 * time.Microsecond
)

const never = -sensor.Time(time.Hour)

// Result is the outcome of a replay.
type Result struct {
	Trajectory  []tum.Stamped // of the base
	Deviations  []geom.Vec3   // the standard deviation of each position, along the world's axes
	Frames      int           // stereo pairs, depth frames or scans, whichever are most
	First, Last sensor.Time   // of the readings that tell of motion
	// Unmeasured is the longest time for which the filter accepted no odometry.
	Unmeasured time.Duration
	Track      *gnss.Track // nil without fixes
	Sources    []Source
	Faults     []selfcal.Fault   // every fault that occurred
	Estimates  []nav.Calibration // at the end
}

// pendingPose is a time at which the trajectory will have a pose. The mission stores only some of these poses.
type pendingPose struct {
	mission.Sample
	stored    bool
	deviation *geom.Vec3 // nil if the filter gave none for this time
}

// player gathers a trajectory as readings pass through a navigator.
type player struct {
	navigator *nav.Navigator
	recorder  *recorder.Recorder
	history   *selfcal.History
	sensors   selfcal.Sensors
	events    int // how many of the navigator's have been read

	imuOnly              bool          // an IMU is all there is
	pending              []pendingPose // the poses that are yet to be read
	last, picture        sensor.Time   // of the newest sample and the newest picture
	pairs, depths, scans int
	Result
}

// Run plays readings to a navigator, and records the mission. It tells progress
// the stamp of each reading.
func Run(ctx context.Context, readings iter.Seq2[sensor.Reading, error], n *nav.Navigator, sensors selfcal.Sensors,
	recorder *recorder.Recorder, progress func(sensor.Time),
) (Result, error) {
	p := player{navigator: n, recorder: recorder, sensors: sensors, history: selfcal.NewHistory(sensors), last: never, picture: never}
	n.KeepTrack()
	has := n.Config().Sensors
	p.imuOnly = !has.Ranges() && !has.FeelsMotion()
	for reading, err := range readings {
		if err == nil {
			err = context.Cause(ctx)
		}
		if err == nil {
			// Read the poses first, because a reading after a long gap clears the filter's pose history.
			p.readPoses(reading.Stamp().Add(-poseLag))
			err = n.Step(reading)
		}
		if err != nil {
			return Result{}, err
		}
		recorder.Reading(reading)
		p.note(reading)
		if p.history.Due(reading.Stamp()) {
			p.noteFaults(n.State())
		}
		progress(reading.Stamp())
	}
	n.Flush()
	p.schedulePose(p.Last)
	p.readPoses(p.Last)
	// Without any measurement the filter stays where it began, which only looks like a result.
	if len(p.Trajectory) == 0 || len(p.Trajectory) > 1 && n.Config().Sensors.IMU == nil && n.State().Measured <= p.Trajectory[0].Time {
		return Result{}, errors.New("no motion could be measured: there is no usable IMU, legs or wheel odometry, " +
			"and the pictures or scans show nothing to track, or no picture was taken together with a depth frame")
	}
	p.Track = n.Track()
	p.recordTrack(recorder)
	end := n.State()
	p.noteFaults(end)
	p.Faults, p.Estimates = p.history.Faults(), selfcal.Fitted(end)
	recorder.Calibrate(p.Estimates)
	recorder.Map(p.Last, n.Map())
	recorder.Outcome(mission.Replayed)
	p.Frames = max(p.pairs, p.depths, p.scans)
	return p.Result, nil
}

// noteFaults records the sensor faults that have begun or ended since the last call.
func (p *player) noteFaults(s nav.State) {
	p.history.Observe(s)
	var events []nav.Event
	events, p.events = p.navigator.Events(p.events)
	for _, e := range events {
		if e.Fault != nil || e.Kind == "gnss" {
			p.recorder.Event(mission.EventOf(p.sensors.Describe(e)))
		}
	}
}

func (p *player) note(reading sensor.Reading) {
	switch reading.(type) {
	case sensor.StereoPair:
		p.pairs++
	case sensor.DepthFrame:
		p.depths++
	case sensor.Scan:
		p.scans++
	case sensor.IMU, sensor.Wheels, sensor.Joints:
	default:
		return // the filter may have no pose for its moment
	}
	t := reading.Stamp()
	if p.last == never {
		p.First, p.Last = t, t
	}
	p.Last = max(p.Last, t) // a scan arrives later than its stamp
	if _, isPicture := reading.(sensor.Frame); isPicture {
		p.picture = p.Last
		p.schedulePose(t)
	} else if t.Sub(p.picture) > pictureGap && t.Sub(p.last) >= inertialPeriod {
		p.schedulePose(t)
	} else if p.imuOnly && len(p.pending) > 0 && t.Sub(p.pending[len(p.pending)-1].Time) >= samplePeriod {
		p.pending = append(p.pending, pendingPose{Sample: mission.Sample{Time: t}})
	}
}

func (p *player) schedulePose(t sensor.Time) {
	if t > p.last {
		state := p.navigator.State()
		p.recorder.Observe(state, p.navigator.Map())
		var deviation *geom.Vec3
		if state.Located {
			deviation = new(deviationOf(state))
			p.Unmeasured = max(p.Unmeasured, t.Sub(state.Measured))
			p.Sources = addHealthTimes(p.Sources, state.Sources, t.Sub(max(p.last, p.First)))
		}
		p.pending, p.last = append(p.pending, pendingPose{mission.Sample{Time: t, Speed: state.Speed, Uncertainty: state.Uncertainty}, true, deviation}), t
	}
}

// readPoses reads the pending poses from the filter, up to a time.
func (p *player) readPoses(until sensor.Time) {
	for ; len(p.pending) > 0 && p.pending[0].Time <= until; p.pending = p.pending[1:] {
		sample := p.pending[0]
		if n := len(p.Trajectory); n > 0 && p.Trajectory[n-1].Time >= sample.Time {
			continue
		}
		if pose, known := p.navigator.PoseAt(sample.Time); known {
			sample.WorldFromBody = pose
			if sample.stored {
				p.recorder.Pose(sample.Sample)
			}
			p.Trajectory = append(p.Trajectory, tum.Stamped{Time: sample.Time, Pose: pose})
			p.Deviations = append(p.Deviations, p.deviation(sample))
		}
	}
}

// deviation returns the standard deviation of a pose. A pose from before the filter started gets the first one
// that the filter gave. A pose between two stored poses gets that of the previous pose.
func (p *player) deviation(m pendingPose) geom.Vec3 {
	if n := len(p.Deviations); m.deviation == nil && n > 0 {
		return p.Deviations[n-1]
	}
	for _, later := range p.pending {
		if later.deviation != nil {
			return *later.deviation
		}
	}
	return deviationOf(p.navigator.State())
}
