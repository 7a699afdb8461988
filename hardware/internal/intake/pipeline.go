package intake

import (
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/internal/intake/clock"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// pipeline converts messages to readings according to a layout. It holds the state of one pass over the
// messages.
type pipeline struct {
	*layout
	in                   *Intake
	timeline             *clock.Timeline[inputMessage]
	inputs               map[*channel]*input
	cameraAndLidarInputs []*input // in the order of channelsByTrust

	imuMerger       imuMerger
	pairers         map[*rangeCamera]*pairer
	moved           map[*rangeSensor]bool
	accumulators    map[*lidar]*scanAccumulator
	battery         batteryGauge
	lastBatteryTime sensor.Time // when a LowState last gave the charge
	crossCheck      crossCheck
	fixes           fixTally

	out []sensor.Reading
}

// input is one channel's state in a pipeline.
type input struct {
	*channel
	stream *clock.Stream // nil for a battery, whose stamps do not matter
	// rejected counts the unusable messages, and rejectStreak those since the last good one.
	rejected     clock.EventCount
	rejectStreak int
	reason       error

	waiting  []pendingReading
	released int  // counts the pictures or clouds that have left waiting
	lostTF   bool // the latest rejection was for lack of transforms
}

type inputMessage struct {
	input   *input
	message any
}

func newPipeline(in *Intake) *pipeline {
	f := &pipeline{layout: in.layout, in: in, inputs: map[*channel]*input{}, pairers: map[*rangeCamera]*pairer{}, moved: map[*rangeSensor]bool{}, accumulators: map[*lidar]*scanAccumulator{}}
	for _, camera := range f.cameras {
		f.pairers[camera] = &pairer{}
	}
	var timed []*input
	var sources []*clock.Source
	for _, c := range in.channelsByTrust() {
		if !f.uses(c.role) {
			continue
		}
		f.inputs[c] = &input{channel: c}
		if isCamera(c.role) || f.cloudSources[c.role] != nil {
			f.cameraAndLidarInputs = append(f.cameraAndLidarInputs, f.inputs[c])
		}
		if c.role != hardware.Battery {
			timed, sources = append(timed, f.inputs[c]), append(sources, &c.clockStats)
		}
	}
	var streams []*clock.Stream
	f.timeline, streams = clock.New[inputMessage](in.live, sources)
	for i, l := range timed {
		l.stream = streams[i]
	}
	return f
}

func (f *pipeline) input(role hardware.Role) *input { return f.inputs[f.in.channel(role)] }

func (f *pipeline) take(c *channel, message any, err error, received sensor.Time) []sensor.Reading {
	l := f.inputs[c]
	if err == nil {
		err = l.validate(message)
	}
	switch {
	case err != nil:
		l.reject(err, received)
	case l.stream == nil:
		f.read(l, message, f.timeline.ApproximateTime(stampOf(message), received))
	default:
		for _, timed := range f.timeline.Admit(l.stream, stampOf(message), received, inputMessage{l, message}) {
			f.read(timed.Message.input, timed.Message.message, timed.Time)
		}
	}
	f.release(received)
	return f.drain()
}

func (f *pipeline) drain() (out []sensor.Reading) {
	out, f.out = f.out, nil
	return out
}

func (f *pipeline) emit(r sensor.Reading) { f.out = append(f.out, r) }

// validate rejects a message whose frame or picture size has changed since start-up, or that lacks what its
// role needs.
func (l *input) validate(message any) error {
	placed := slices.Contains(mountedRoles, l.role) || l.role == hardware.Gyro || l.role == hardware.Odometry
	if frame := frameOf(message); placed && frame != l.frame {
		return fmt.Errorf("its frame was %.60q, and is now %.60q: give each publisher a topic of its own", l.frame, frame)
	}
	if m, ok := message.(picture); ok {
		size, err := m.Size()
		if err == nil && size != l.size {
			err = fmt.Errorf("its pictures were %d×%d, and are now %d×%d: keep one size, or restart Cairn", l.size.X, l.size.Y, size.X, size.Y)
		}
		return err
	}
	return validateMessage(l.role, message)
}

func (l *input) reject(err error, received sensor.Time) {
	l.rejected.Add(received)
	l.rejectStreak, l.reason = l.rejectStreak+1, err
}

// recordDecode records the result of decoding a picture or a cloud, and reports whether it succeeded.
func (l *input) recordDecode(err error) (ok bool) {
	if err != nil {
		l.reject(err, l.stream.LastReceived)
		return false
	}
	l.rejectStreak = 0
	return true
}

func (f *pipeline) read(l *input, message any, t sensor.Time) {
	switch m := message.(type) {
	case picture:
		f.resolveCameraPose(&lazyImage{input: l, time: t.Add(f.in.files.timeShift(l.role)), picture: m}, l.tfStamp(m, t).Sub(t))
		return
	case cloud:
		f.scan(l, m, t)
		return
	case *rosmsg.Imu:
		for _, sample := range f.imuMerger.join(l.role, sensor.IMU{Time: t, Gyro: m.AngularVelocity, Accel: m.LinearAcceleration}) {
			f.emitIMU(sample)
		}
	case *rosmsg.LowState:
		f.readUnitree(l, m, t)
	case *rosmsg.Odometry:
		odomFromChild, _ := m.Pose.Pose.Rigid()
		odomFromChild.T = odomFromChild.T.Scale(1 / f.in.source(l.role, l.channel).Scale)
		wheels := sensor.Wheels{Time: t, OdomFromBody: odomFromChild.Mul(f.childFromBody)}
		f.crossCheck.addOdometry(wheels, m.Twist.Twist)
		f.emit(wheels)
	case *rosmsg.WrenchStamped:
		foot := slices.IndexFunc(f.in.choice.Feet, func(t *rosmsg.Topic) bool { return t != nil && t.Name == l.name })
		if plausible(m.Wrench.Force) && plausible(m.Wrench.Torque) {
			f.emit(sensor.FootForce{Time: t, Foot: foot, Force: m.Wrench.Force, Torque: m.Wrench.Torque})
		}
	case *rosmsg.BatteryState:
		f.emit(f.battery.read(m, t))
	default:
		f.decode(l.role, m, t)
	}
	l.rejectStreak = 0
}

// decode emits the reading of a message that needs nothing but its kind's row of the table.
func (f *pipeline) decode(role hardware.Role, message any, t sensor.Time) {
	if _, kind := kinds.Find(role); kind.Decode != nil {
		if reading := kind.Decode(message, t); reading != nil {
			if fix, ok := reading.(sensor.Fix); ok {
				f.fixes.add(fix)
			}
			f.emit(reading)
		}
	}
}

func (f *pipeline) emitIMU(sample sensor.IMU) {
	sample.Gyro = f.imu.accelFromGyro.Apply(sample.Gyro).Scale(f.imu.gyroScale)
	sample.Accel = sample.Accel.Scale(f.imu.accelScale)
	bodyFromIMU := f.suite.IMU.BodyFromIMU.R
	f.crossCheck.addIMU(sample.Time, bodyFromIMU.Apply(sample.Gyro), bodyFromIMU.Apply(sample.Accel))
	f.emit(sample)
}
