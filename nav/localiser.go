package nav

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// localiser estimates the pose. It gives each measurement to the supervisor, which
// cross-checks the sensors, and to the pose filter unless the sensor has been dropped.
type localiser struct {
	cfg          *Config
	events       *eventLog
	filter       *fusion.Filter
	supervisor   *supervisor
	rangeSensors []*rangeSensor
	speeds       speedometers

	time sensor.Time // of the newest reading
	// These are the stamps of the newest IMU sample, of the newest complete motion from
	// any odometry, and of the newest from a camera or a LIDAR.
	lastIMU, lastOdometry, lastRangeOdometry sensor.Time
	battery                                  *sensor.Battery
}

func newLocaliser(cfg *Config, rangeSensors []*rangeSensor, events *eventLog) (*localiser, error) {
	filter, err := fusion.New(cfg.Sensors, cfg.Fusion)
	if err != nil {
		return nil, err
	}
	l := &localiser{cfg: cfg, events: events, filter: filter, rangeSensors: rangeSensors, speeds: speedometers{}}
	l.supervisor = newSupervisor(cfg, filter, rangeSensors, events)
	return l, l.beginCalibration()
}

// receive advances the time to a reading's stamp, and keeps the IMU's stamp and the battery's state for the
// safety guard.
func (l *localiser) receive(r sensor.Reading) {
	l.time = max(l.time, r.Stamp())
	switch r := r.(type) {
	case sensor.IMU:
		// A driver that sends no finite number is as good as silent.
		if r.Gyro.Norm()+r.Accel.Norm() < math.Inf(1) {
			l.lastIMU = r.Time
		}
	case sensor.Battery:
		l.battery = &r
	}
}

func (l *localiser) addIMU(sample sensor.IMU) {
	if mount := l.cfg.Sensors.IMU; mount != nil {
		turn := mount.BodyFromIMU.R
		l.supervisor.monitor.AddIMU(imuName, sensor.IMU{Time: sample.Time, Gyro: turn.Apply(sample.Gyro), Accel: turn.Apply(sample.Accel)})
	}
	if l.supervisor.admits(imuSource) {
		l.filter.AddIMU(sample)
	}
}

// addOdometry takes a report, or nil. The viewpoint is nil for wheels.
func (l *localiser) addOdometry(odometry *sensor.Odometry, viewpoint *fusion.Viewpoint) {
	if odometry == nil {
		return
	}
	l.speeds.noteOdometry(odometry)
	if s := l.supervisor.of(odometry.Source); s != nil {
		if l.supervisor.compare(s, odometry, viewpoint); s.dropped() {
			return
		}
	}
	if odometry.Motion != nil && !odometry.Motion.Partial {
		if l.noteMeasured(odometry.Time); viewpoint != nil {
			l.lastRangeOdometry = odometry.Time
		}
	}
	l.filter.AddOdometryFrom(*odometry, viewpoint)
}

// addStride takes a report of the legs, or nil.
func (l *localiser) addStride(stride *sensor.Stride) {
	if stride == nil {
		return
	}
	l.speeds.noteStride(stride)
	if l.supervisor.monitor.AddStride(legsName, stride); !l.supervisor.admits(sensor.Legged) {
		return
	}
	if stride.Centre().Weight > 0 {
		l.noteMeasured(stride.Time)
	}
	l.filter.AddStride(stride)
}

// noteMeasured keeps the newest odometry stamp. A slow camera's report does not move the stamp back, unless the
// clock has jumped back.
func (l *localiser) noteMeasured(t sensor.Time) {
	const clockWentBack = 10 * time.Second
	if t > l.lastOdometry || l.lastOdometry.Sub(t) > clockWentBack {
		l.lastOdometry = t
	}
}

// hasRangeOdometry reports whether a camera or a LIDAR has recently measured the motion, and so would detect a
// skid.
func (l *localiser) hasRangeOdometry() bool {
	return l.time.Sub(l.lastRangeOdometry) <= l.cfg.Safety.Silence
}

// supervise returns the causes, if there are any, for which the map can no longer be trusted.
// lastGround is the stamp of the newest view that showed ground.
func (l *localiser) supervise(lastGround sensor.Time, paused bool) (mapFault []string) {
	mapFault = l.supervisor.diagnose(l.time, lastGround, paused)
	l.announceRejections()
	return mapFault
}

func (l *localiser) report(s *State) {
	s.Time, s.WorldFromBody, s.Battery = l.time, geom.Identity(), l.battery
	if e, located := l.filter.Estimate(); located {
		s.Located, s.WorldFromBody, s.Speed = true, e.WorldFromBody, e.Velocity.Norm()
		s.Measured = e.Time.Add(-e.Unaided)
		for i := range s.PositionCovariance {
			s.PositionCovariance[i] = [3]float64(e.Covariance[i][:])
		}
		s.Uncertainty = math.Sqrt(s.PositionCovariance.Trace())
	}
	s.Sources, s.Calibration, s.Faults = l.sources(), l.calibrations(), l.supervisor.faults
}
