package nav

import (
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/fusion"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/crosscheck"
	"github.com/cairn-nav/cairn/nav/safety"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// supervisionPeriod is how often the sensors are diagnosed.
const supervisionPeriod = 400 * time.Millisecond

// The names of the sensors of which a robot has at most one.
const (
	imuName    = "imu"
	wheelsName = string(sensor.Wheeled)
	legsName   = string(sensor.Legged)
)

// imuSource stands for the IMU where a source of odometry is expected.
const imuSource sensor.Source = ""

// supervisor does fault detection and isolation: it keeps a sensor that the others
// contradict out of the pose and the map.
type supervisor struct {
	cfg           *Config
	events        *eventLog
	filter        *fusion.Filter
	monitor       *crosscheck.Monitor
	sensors       []*sensorStatus
	lastDiagnosis sensor.Time
	faults        []Fault // never changed once made
}

// sensorStatus is the supervisor's record of one source of motion.
type sensorStatus struct {
	name        string
	source      sensor.Source
	rangeSensor *rangeSensor // nil for the IMU, the wheels and the legs

	fault             *Fault
	rejectionReported bool // the last event said that its odometry disagrees with the others
	frozen            bool // its driver sends one frame again and again
	imageFrozen       bool // only the image that comes with its depths repeats
	// rejectedOrLost is the share of the time for which the filter rejected its odometry or it lost track.
	// rejectedShare counts only the rejections.
	rejectedOrLost, rejectedShare recentShare
	// mapCalibration is the sensor's calibration when the current map was begun.
	mapCalibration *fusion.Calibration
	ground         groundCheck
}

func (s *sensorStatus) dropped() bool { return s.fault != nil && s.fault.Dropped }

func newSupervisor(cfg *Config, filter *fusion.Filter, rangeSensors []*rangeSensor, events *eventLog) *supervisor {
	v, has := &supervisor{cfg: cfg, events: events, filter: filter}, cfg.Sensors
	var compared []crosscheck.Sensor
	add := func(s sensorStatus, kind crosscheck.Kind, position geom.Vec3) {
		v.sensors, compared = append(v.sensors, &s), append(compared, crosscheck.Sensor{Name: s.name, Kind: kind, Position: position})
	}
	if has.IMU != nil {
		add(sensorStatus{name: imuName}, crosscheck.IMU, has.IMU.BodyFromIMU.T)
	}
	for i, r := range rangeSensors {
		kind := crosscheck.Camera
		if i >= len(rangeSensors)-len(has.Lidars()) {
			kind = crosscheck.Lidar
		}
		add(sensorStatus{name: r.name, source: r.source, rangeSensor: r}, kind, r.nominal.T)
	}
	if has.Wheels {
		add(sensorStatus{name: wheelsName, source: sensor.Wheeled}, crosscheck.Wheels, geom.Vec3{})
	}
	if has.Legs != nil {
		add(sensorStatus{name: legsName, source: sensor.Legged}, crosscheck.Legs, geom.Vec3{})
	}
	v.monitor = crosscheck.New(compared)
	return v
}

// of returns a source's status, or nil if the robot does not have that source.
func (v *supervisor) of(source sensor.Source) *sensorStatus {
	for _, s := range v.sensors {
		if s.source == source {
			return s
		}
	}
	return nil
}

// admits reports whether the pose filter may use a source.
func (v *supervisor) admits(source sensor.Source) bool {
	s := v.of(source)
	return s == nil || !s.dropped()
}

// compare gives a sensor's report to the cross-check. The viewpoint is nil for wheels.
//
// While a head turns, an error in its camera's time offset reads as a turn of the body. Until the offset is
// known well enough, such a frame is no evidence for or against any sensor.
func (v *supervisor) compare(s *sensorStatus, odometry *sensor.Odometry, viewpoint *fusion.Viewpoint) {
	const maxFalseTurn = 0.01 // rad
	if viewpoint == nil {
		v.monitor.AddOdometry(s.name, odometry, 0)
		return
	}
	c, _ := v.filter.Calibration(s.source)
	timeError := math.Abs(c.TimeOffset-viewpoint.TimeOffset.Seconds()) + 2*c.TimeDeviation
	if viewpoint.CarryRate.Norm()*timeError > maxFalseTurn {
		v.monitor.Bridge(s.name, odometry)
	} else {
		v.monitor.AddOdometry(s.name, odometry, viewpoint.TimeOffset)
	}
}

// diagnose updates each sensor's fault, if that is due. It returns the causes, if any, for which the map can no
// longer be trusted.
func (v *supervisor) diagnose(now, lastGround sensor.Time, paused bool) (mapFault []string) {
	elapsed := now.Sub(v.lastDiagnosis)
	if elapsed < supervisionPeriod {
		return nil
	}
	if v.lastDiagnosis = now; paused {
		return nil
	}
	v.monitor.Diagnose(now)
	findings := v.activeFindings(now)
	v.faults = nil
	for _, s := range v.sensors {
		s.addHealth(v.filter.Health(s.source), min(elapsed, 2*supervisionPeriod))
		fault := v.faultOf(s, findings, lastGround)
		v.announce(s, fault)
		if cause := v.setFault(s, fault); cause != "" {
			mapFault = append(mapFault, cause)
		}
		if fault != nil {
			v.faults = append(v.faults, *fault)
		}
	}
	return mapFault
}

// announce emits an event when a sensor's fault begins or ends, and when the sensor is dropped or taken back
// into use.
func (v *supervisor) announce(s *sensorStatus, fault *Fault) {
	continues := s.fault != nil && fault != nil && s.fault.Kind == fault.Kind
	if s.fault != nil && !continues {
		v.events.add(Event{Kind: "fault_cleared", Code: code.SensorFaultCleared, Text: "The fault of " + s.describe() + " has ended", Fault: s.fault})
	}
	if fault != nil && (!continues || fault.Dropped != s.fault.Dropped) {
		v.events.add(Event{Kind: "fault", Code: fault.Kind.Code(), Text: "Fault in " + s.describe() + ": " + fault.Cause, Fault: fault, Continues: continues})
	}
}

// activeFindings returns the cross-check's findings. A finding against the wheels or the legs expires, since
// the slip that caused it may have ended, and a robot at rest could not show that.
func (v *supervisor) activeFindings(now sensor.Time) []crosscheck.Finding {
	const lapse = 10 * time.Second
	monitor := v.monitor
	for _, f := range monitor.Findings() {
		if (f.Kind == crosscheck.Wheels || f.Kind == crosscheck.Legs) && now.Sub(f.Confirmed) > lapse {
			monitor.Dismiss(f.Name)
		}
	}
	return monitor.Findings()
}

// recentShare is the share of the recent time for which a condition has held: an exponential moving average
// with a time constant of 10 s. persistent is that share after a threshold with hysteresis.
type recentShare struct {
	share      float64
	persistent bool
}

func (r *recentShare) add(holds bool, elapsed time.Duration, onThreshold float64) {
	const memory, offThreshold = 10 * time.Second, 0.1
	keep := math.Exp(-float64(elapsed) / float64(memory))
	if r.share *= keep; holds {
		r.share += 1 - keep
	}
	r.persistent = r.share > onThreshold || r.persistent && r.share > offThreshold
}

func (s *sensorStatus) addHealth(health fusion.Health, elapsed time.Duration) {
	s.rejectedOrLost.add(health == fusion.Doubted || health == fusion.Lost && s.rangeSensor != nil, elapsed, 0.3)
	s.rejectedShare.add(health == fusion.Doubted, elapsed, 0.2)
}

// setFault gives a sensor its fault, or none, and takes a newly dropped sensor's measurements
// out of the filter. It returns why the map can no longer be trusted, or "".
func (v *supervisor) setFault(s *sensorStatus, fault *Fault) (mapFault string) {
	wasDropped := s.dropped()
	if s.fault = fault; s.rangeSensor != nil {
		s.rangeSensor.dropped.Store(s.dropped())
	}
	if !s.dropped() {
		return v.watchCalibration(s)
	}
	// Repeated frames were kept out from the start.
	if wasDropped || s.frozen {
		return ""
	}
	v.filter.Retract(s.source)
	// Faulty wheels or legs have done the map no harm if a camera or a LIDAR was tracking.
	if s.rangeSensor != nil || s.name == imuName || !v.seesMotion() {
		return s.describe() + " has a fault"
	}
	return ""
}

// watchCalibration returns a cause for clearing the map if the sensor's calibration has changed much since the
// map was begun.
func (v *supervisor) watchCalibration(s *sensorStatus) (mapFault string) {
	c, calibrated := v.filter.Calibration(s.source)
	switch {
	case !calibrated || s.rangeSensor == nil && v.cfg.Sensors.SeesMotion(): // with visual or LIDAR odometry, the wheels' scale does not affect the map
	case s.mapCalibration == nil:
		s.mapCalibration = &c
	case s.rangeSensor == nil && scaleDiffers(c, s.mapCalibration.Scale), s.rangeSensor != nil && (rotationDiffers(c, s.mapCalibration.Turn) || timeOffsetDiffers(c, s.mapCalibration.TimeOffset)):
		s.mapCalibration = &c
		return s.describe() + " was far from its stated calibration, which has now been corrected"
	}
	return ""
}

// seesMotion reports whether a camera or a LIDAR is tracking the robot.
func (v *supervisor) seesMotion() bool {
	return v.cfg.Sensors.SeesMotion() && slices.ContainsFunc(v.sensors, func(s *sensorStatus) bool {
		return s.rangeSensor != nil && !s.dropped() && v.filter.Health(s.source) == fusion.Sound
	})
}

// droppedSensorReason returns a reason to hold if a proposal needs a sensor that has been dropped. An operator
// may still drive by hand with the override.
func (v *supervisor) droppedSensorReason(p safety.Proposal) code.Reason {
	if p.Unmapped && p.Manual {
		return code.Reason{}
	}
	var blind code.Reason
	sees := p.Unmapped
	for _, s := range v.sensors {
		switch {
		case s.name == imuName && s.dropped():
			return code.SensorDropped.Because("the IMU has been dropped: " + s.fault.Cause)
		case s.rangeSensor != nil && s.dropped():
			blind = code.SensorDropped.Because("the robot is blind, since " + s.describe() + " has been dropped: " + s.fault.Cause)
		case s.rangeSensor != nil:
			sees = true
		}
	}
	if sees {
		return code.Reason{}
	}
	return blind
}

// describe names the sensor in a sentence.
func (s *sensorStatus) describe() string {
	switch {
	case s.rangeSensor != nil:
		return s.rangeSensor.description
	case s.name == imuName:
		return "the IMU"
	case s.name == wheelsName:
		return "the wheel odometry"
	}
	return "the leg odometry"
}
