package crosscheck

import (
	"slices"
	"sort"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const (
	// historyLength is how much of each track is kept.
	historyLength = 21 * time.Second
	// samplePeriod is the least time between two samples that are kept.
	samplePeriod = 10 * time.Millisecond
	// A track is trimmed to historyLength whenever it has grown a second beyond that.
	maxSamples = int((historyLength+time.Second)/samplePeriod) + 2
	// maxGap is the longest time that a track is interpolated across.
	maxGap = 1100 * time.Millisecond
)

// sample is a pose in a frame of the track's own. An IMU's T is the integral of its specific force.
type sample struct {
	time sensor.Time
	pose geom.Pose
	// Two samples are comparable if they have the same segment. Their positions are too if they have the same
	// count of partial motions.
	segment, partialSteps int
}

// track is the motion that one sensor reports by itself, on its own clock.
type track struct {
	Sensor
	samples   []sample
	segments  int
	keyframes []keyframe
	newest    sample
	// cleared is when a finding was last withdrawn. Older samples would only bring it back.
	cleared sensor.Time

	last         sensor.IMU
	changed      sensor.Time   // when an IMU last read something new
	timeOffset   time.Duration // that fits the gyroscope best
	displacement []sample      // an IMU's samples, with the second integral of its specific force as T
}

// keyframe is a sample that a later motion may start from. reportTime is the stamp by which the reports refer
// to it.
type keyframe struct {
	reportTime sensor.Time
	sample
}

func (k *track) restart(t sensor.Time) sample {
	k.segments++
	return sample{time: t, pose: geom.Identity(), segment: k.segments}
}

func (k *track) keep(s sample) {
	k.newest = s
	if n := len(k.samples); n > 0 {
		switch elapsed := s.time.Sub(k.samples[n-1].time); {
		case elapsed < -maxGap: // the clock has jumped back
			k.samples = k.samples[:0]
		case elapsed < samplePeriod:
			return
		case s.time.Sub(k.samples[0].time) > historyLength+time.Second:
			k.samples = slices.Delete(k.samples, 0, after(k.samples, s.time.Add(-historyLength)))
		}
	}
	k.samples = append(k.samples, s)
}

// integrate extends an IMU's track to its next sample.
func (k *track) integrate(r sensor.IMU) {
	const maxIMUGap = 300 * time.Millisecond
	s, elapsed := k.newest, r.Time.Sub(k.last.Time)
	if k.segments == 0 || elapsed.Abs() > maxIMUGap {
		s = k.restart(r.Time)
	} else if elapsed > 0 {
		half := geom.Exp(k.last.Gyro.Add(r.Gyro).Scale(elapsed.Seconds() / 4))
		midway := s.pose.R.Mul(half)
		s.time, s.pose.R = r.Time, midway.Mul(half).Unit()
		s.pose.T = s.pose.T.Add(midway.Apply(k.last.Accel.Add(r.Accel)).Scale(elapsed.Seconds() / 2))
	}
	if r.Gyro != k.last.Gyro || r.Accel != k.last.Accel {
		k.changed = r.Time
	}
	k.last = r
	k.keep(s)
}

// chain returns the sample after a motion, which may be nil. name is the report's stamp, and stamp is the same time
// on the sensor's own clock.
func (k *track) chain(name, stamp sensor.Time, motion *sensor.Motion, anchors []sensor.Time) sample {
	var s sample
	if i := slices.IndexFunc(k.keyframes, func(a keyframe) bool { return motion != nil && a.reportTime == motion.Since }); i >= 0 {
		s = k.keyframes[i].sample
		s.time, s.pose, s.partialSteps = stamp, s.pose.Mul(motion.ThenFromNow), k.newest.partialSteps
		if s.pose.R = s.pose.R.Unit(); motion.Partial {
			s.partialSteps++
		}
	} else {
		s = k.restart(stamp)
	}
	k.keyframes = slices.DeleteFunc(append(k.keyframes, keyframe{name, s}), func(a keyframe) bool { return !slices.Contains(anchors, a.reportTime) })
	return s
}

// integrateDisplacement fills displacement, by integrating an IMU's track a second time.
func (k *track) integrateDisplacement() {
	k.displacement = append(k.displacement[:0], k.samples...)
	var position geom.Vec3
	for i, s := range k.samples {
		if i > 0 {
			mean := s.pose.T.Add(k.samples[i-1].pose.T).Scale(0.5).Sub(k.samples[0].pose.T)
			position = position.Add(mean.Scale(s.time.Sub(k.samples[i-1].time).Seconds()))
		}
		k.displacement[i].pose.T = position
	}
}

// after returns the index of the first sample that is later than t.
func after(samples []sample, t sensor.Time) int {
	return sort.Search(len(samples), func(i int) bool { return samples[i].time > t })
}

func interpolate(samples []sample, t sensor.Time) (sample, bool) {
	i := after(samples, t)
	if i > 0 && samples[i-1].time == t {
		return samples[i-1], true
	}
	if i == 0 || i == len(samples) {
		return sample{}, false
	}
	a, b := samples[i-1], samples[i]
	span := b.time.Sub(a.time)
	b.time, b.pose = t, a.pose.Toward(b.pose, float64(t.Sub(a.time))/float64(span))
	return b, a.segment == b.segment && span <= maxGap
}

// step is a track's motion over an interval, along the body's axes at its start.
type step struct {
	rotation geom.Quat
	travel   geom.Vec3 // of the sensor itself, so that it does not depend on the mounting's angles
	partial  bool      // the travel was not measured
}

// step returns the motion between two moments on the IMU's clock.
func (k *track) step(from, to sensor.Time) (step, bool) {
	a, began := interpolate(k.samples, from.Add(k.timeOffset))
	b, ended := interpolate(k.samples, to.Add(k.timeOffset))
	if !began || !ended || a.segment != b.segment {
		return step{}, false
	}
	moved := a.pose.Inverse().Mul(b.pose)
	return step{moved.R, moved.Apply(k.Position).Sub(k.Position), k.Kind == IMU || a.partialSteps != b.partialSteps}, true
}

// sampleTimes returns the track's own stamps from one time to another, at least a period apart and on the IMU's
// clock.
func (k *track) sampleTimes(from, to sensor.Time, period time.Duration) (times []sensor.Time) {
	for _, s := range slices.Backward(k.samples) {
		t := s.time.Add(-k.timeOffset)
		if t >= from && t <= to && (len(times) == 0 || times[len(times)-1].Sub(t) >= period) {
			times = append(times, t)
		}
	}
	slices.Reverse(times)
	return times
}
