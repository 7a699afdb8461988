package sim

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// fault is a gross failure of one sensor, from some time on.
type fault struct {
	sensor string
	onset  sensor.Time
	begun  bool

	frozen   bool
	rotation geom.Quat // about the body's axes
	scale    float64
	shift    time.Duration
	outage   time.Duration // of a GNSS receiver

	imuRotation geom.Quat      // from the IMU's old frame to its new one
	first       sensor.Reading // the first reading since the onset
}

// injectFaults parses and schedules the faults of Defects.
func (s *Sim) injectFaults(specs []string) error {
	fitted := slices.Sorted(maps.Keys(s.Calibrations()))
	if s.receiver != nil {
		fitted = append(fitted, "gnss")
	}
	for _, spec := range specs {
		f, err := parseFault(spec, s.now)
		if err == nil && !slices.Contains(fitted, f.sensor) {
			err = fmt.Errorf("this robot's sensors are %s", strings.Join(fitted, ", "))
		}
		if err != nil {
			return fmt.Errorf("the fault %q cannot be injected: %w", spec, err)
		}
		s.faults = append(s.faults, f)
	}
	return nil
}

func parseFault(spec string, start sensor.Time) (*fault, error) {
	what, when, timed := strings.Cut(strings.ToLower(strings.TrimSpace(spec)), "@")
	what, size, sized := strings.Cut(what, "=")
	name, kind, ok := strings.Cut(what, ":")
	if !ok {
		return nil, errors.New("write it as SENSOR:KIND[=VALUE][@TIME], such as stereo:frozen@20s")
	}
	f := &fault{sensor: name, onset: start, rotation: geom.NoRotation(), scale: 1}
	if timed {
		after, err := time.ParseDuration(when)
		if err != nil || after < 0 || after > 1000*time.Hour {
			return nil, errors.New("the time after @ runs from the start, and needs its unit, such as 20s")
		}
		f.onset = start.Add(after)
	}
	var err error
	switch value, _ := strconv.ParseFloat(size, 64); {
	case name == "gnss":
		if f.outage, _ = time.ParseDuration(size); kind != "lost" || f.outage <= 0 {
			err = errors.New("a receiver can lose its fix for a time, such as gnss:lost=30s@1m")
		}
	case kind == "frozen":
		if f.frozen = true; sized {
			err = errors.New("frozen takes no value")
		}
	case kind == "shifted":
		if f.shift, _ = time.ParseDuration(size); f.shift == 0 || f.shift.Abs() > 1000*time.Hour {
			err = errors.New("shifted takes a time with its unit, such as shifted=500ms")
		}
	case kind == "rescaled" && name != "camera":
		if f.scale = value; !(value >= 0.001 && value <= 1000) {
			err = errors.New("rescaled takes a factor from 0.001 to 1000, such as rescaled=2")
		}
	case (kind == "turned" || kind == "tilted") && name != "wheels":
		if f.rotation = geom.FromEuler(0, 0, value*geom.Degree); kind == "tilted" {
			f.rotation = geom.FromEuler(0, value*geom.Degree, 0)
		}
		if value == 0 || !(math.Abs(value) <= 360) {
			err = fmt.Errorf("%s takes an angle in degrees, such as %[1]s=30", kind)
		}
	default:
		err = errors.New("any sensor can be frozen or shifted, any but the wheels turned or tilted, and any but the single camera rescaled")
	}
	return f, err
}

// beginFaults activates the faults whose onset has come, and changes the sensors' true mountings. applyFaults
// corrupts their readings later.
func (s *Sim) beginFaults() {
	for _, f := range s.faults {
		if f.begun || s.now < f.onset {
			continue
		}
		f.begun = true
		turn := func(mount *geom.Pose) { mount.R = f.rotation.Mul(mount.R) }
		switch f.sensor {
		case "imu":
			mount := s.imuMount.BodyFromIMU.R
			f.imuRotation = f.rotation.Mul(mount).Inverse().Mul(mount)
		case "stereo": // a baseline that is shorter than stated makes everything seem further
			turn(&s.stereo.mount.BodyFromLeft)
			s.stereo.mount.Rig.LeftFromRight.T = s.stereo.mount.Rig.LeftFromRight.T.Scale(1 / f.scale)
		case "camera":
			turn(&s.frontCamera.mount.BodyFromCamera)
		case "depth":
			turn(&s.depthCamera.mount.BodyFromCamera)
			s.depthCamera.scale *= float32(f.scale)
		case "lidar":
			turn(&s.lidar.mount.BodyFromLidar)
		}
	}
}

// faultsOf returns a sensor's active faults.
func (s *Sim) faultsOf(name string) (begun []*fault) {
	for _, f := range s.faults {
		if f.begun && f.sensor == name {
			begun = append(begun, f)
		}
	}
	return begun
}

// applyFaults returns a reading as it comes from a sensor with some faults.
func applyFaults(reading sensor.Reading, faults []*fault) sensor.Reading {
	for _, f := range faults {
		stamp := reading.Stamp().Add(f.shift)
		if f.first == nil {
			f.first = reading
		}
		if f.frozen {
			reading = f.first
		}
		switch r := reading.(type) {
		case sensor.IMU:
			reading = sensor.IMU{Gyro: f.imuRotation.Apply(r.Gyro).Scale(f.scale), Accel: f.imuRotation.Apply(r.Accel)}
		case sensor.Wheels:
			from := f.first.(sensor.Wheels).OdomFromBody.T
			r.OdomFromBody.T = from.Add(r.OdomFromBody.T.Sub(from).Scale(f.scale))
			reading = r
		case sensor.Scan:
			r.Points = slices.Clone(r.Points)
			for i, p := range r.Points {
				r.Points[i] = p.Scale(f.scale)
			}
			reading = r
		}
		reading = restamp(reading, stamp)
	}
	return reading
}
