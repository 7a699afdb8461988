package sim

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/laser"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Defects chooses what is wrong with a simulated robot.
type Defects struct {
	// Flaws are the small errors that every real robot has: names from FlawNames,
	// "all" or "none". If it is empty, the world decides.
	Flaws []string
	// Faults are gross failures, each as SENSOR:KIND[=VALUE][@TIME]. Examples are
	// "stereo:frozen@20s", "lidar:turned=30" and "wheels:rescaled=2@5s".
	Faults []string
	// Receiver fits a GNSS receiver, with the errors of its kind: one of Receivers. If it is empty, there is none.
	Receiver string
	// DepthCamera fits a depth camera to a robot that takes stairs. Some worlds fit one anyway.
	DepthCamera bool
}

// FlawNames lists the flaws that a robot can have.
func FlawNames() []string {
	return []string{"mounts", "clocks", "latency", "rectify", "exposure", "imu", "dust", "wheels"}
}

// flaws holds the sensor errors that were drawn from a seed. Each flaw has its own random streams, so it is the
// same alone as with others.
type flaws struct {
	seed    uint64
	names   []string
	offsets [imagerCount]time.Duration // each stamp minus the true time
	// latencies are the mean times from the end of a capture to its arrival. Zero leaves the imager's default
	// latency.
	latencies [imagerCount]time.Duration
	jitter    random.Stream
	commands  []body.Command // on their way to the base, oldest first
}

func newFlaws(names []string, w *World, seed uint64) (*flaws, error) {
	switch {
	case slices.Equal(names, []string{"all"}), len(names) == 0 && !w.calibrated:
		names = FlawNames()
	case slices.Equal(names, []string{"none"}):
		names = nil
	}
	for _, name := range names {
		if !slices.Contains(FlawNames(), name) {
			return nil, fmt.Errorf("there is no flaw %q: give all, none, or some of %s", name, strings.Join(FlawNames(), ", "))
		}
	}
	return &flaws{seed: seed, names: names}, nil
}

// stream returns a flaw's random stream, and whether the robot has that flaw.
func (f *flaws) stream(name string) (random.Stream, bool) {
	return random.New(f.seed, "flaw "+name), slices.Contains(f.names, name)
}

func milliseconds(n float64) time.Duration { return time.Duration(n * float64(time.Millisecond)) }

// rectificationError returns how far the right picture's content has moved, to the right and down.
func (f *flaws) rectificationError() geom.Vec2 {
	if rng, ok := f.stream("rectify"); ok {
		return geom.Vec2{X: rng.Sign() * rng.Between(0.2, 0.4), Y: rng.Sign() * rng.Between(0.4, 0.8)}
	}
	return geom.Vec2{}
}

// applyFlaws gives the sensors their errors. Call it once all the sensors exist.
func (s *Sim) applyFlaws(b body.Body, w *World) {
	f := s.flaws
	s.setNominalMounts(b)
	if rng, ok := f.stream("clocks"); ok {
		for by, size := range [imagerCount][2]float64{stereoImager: {15, 40}, frontImager: {15, 40}, lidarImager: {10, 30}, depthImager: {15, 40}} {
			f.offsets[by] = milliseconds(rng.Sign() * rng.Between(size[0], size[1]))
		}
	}
	if rng, ok := f.stream("latency"); ok {
		for by := range depthImager {
			f.latencies[by] = milliseconds(rng.Between(60, 120))
		}
		f.latencies[depthImager] = f.latencies[stereoImager] // the two share a link
		f.commands, f.jitter = make([]body.Command, milliseconds(rng.Between(100, 160))/Tick), rng
	}
	if rng, ok := f.stream("exposure"); ok {
		s.stereo.shutter = max(w.lighting.shutter, milliseconds(rng.Between(10, 20)))
		s.stereo.gain = newAutoExposure(rng, s.now)
		if s.frontCamera != nil {
			s.frontCamera.shutter, s.frontCamera.gain = s.stereo.shutter, newAutoExposure(random.New(f.seed, "front exposure"), s.now)
		}
	}
	if _, ok := f.stream("imu"); ok {
		s.imu.AddCalibrationErrors(f.seed)
	}
	if _, ok := f.stream("dust"); ok && s.lidar != nil {
		s.lidar.dust = laser.NewDust(f.seed)
	}
	if s.depthCamera != nil {
		_, s.depthCamera.dusty = f.stream("dust")
	}
	if rng, ok := f.stream("wheels"); ok && s.axles != nil {
		s.axles.Scale = 1 + 0.03*rng.Sign()
	}
}

// setNominalMounts sets the extrinsics that the robot reports for its cameras and its LIDAR. With the mounts
// flaw they have errors, and the error of position grows with the robot's size.
func (s *Sim) setNominalMounts(b body.Body) {
	rng, mismeasured := s.flaws.stream("mounts")
	measure := func(mount *geom.Pose) {
		if mismeasured {
			mount.R = geom.Exp(rng.Normal3(1).Unit().Scale(rng.Between(1, 2) * geom.Degree)).Mul(mount.R)
			mount.T = mount.T.Add(rng.Normal3(1).Unit().Scale(rng.Between(0.015, 0.03) * b.Diameter))
		}
	}
	s.nominal.Stereo = new(s.stereo.mount)
	measure(&s.nominal.Stereo.BodyFromLeft)
	if s.frontCamera != nil {
		s.nominal.Camera = new(s.frontCamera.mount)
		measure(&s.nominal.Camera.BodyFromCamera)
	}
	if s.lidar != nil {
		s.nominal.Lidar = new(s.lidar.mount)
		measure(&s.nominal.Lidar.BodyFromLidar)
	}
	if s.depthCamera != nil {
		s.nominal.Depth = &sensor.DepthMount{CameraMount: s.depthCamera.mount}
		measure(&s.nominal.Depth.BodyFromCamera)
	}
}

// delay takes a command, and returns the one that reaches the base in this tick.
func (f *flaws) delay(c body.Command) body.Command {
	if len(f.commands) == 0 {
		return c
	}
	due := f.commands[0]
	copy(f.commands, f.commands[1:])
	f.commands[len(f.commands)-1] = c
	return due
}

// corruptReadings applies timing errors and faults to one tick's readings, in place.
func (s *Sim) corruptReadings(samples []sensor.Reading, shots []pendingFrame) {
	for i, sample := range samples {
		switch sample.(type) {
		case sensor.IMU:
			samples[i] = applyFaults(sample, s.faultsOf("imu"))
		case sensor.Wheels:
			samples[i] = applyFaults(sample, s.faultsOf("wheels"))
		}
	}
	for i, taken := range shots {
		if mean := s.flaws.latencies[taken.imager]; mean > 0 {
			end := taken.time
			if taken.imager == lidarImager {
				end = end.Add(laser.Period)
			}
			// A frame is delivered at the end of a tick, which adds half a tick on average.
			shots[i].arrival = end.Add(mean - Tick/2 + milliseconds(s.flaws.jitter.Between(-10, 10)))
		}
		offset, faults := s.flaws.offsets[taken.imager], s.faultsOf(imagerNames[taken.imager])
		shots[i].render = func() sensor.Reading { return applyFaults(restamp(taken.render(), taken.time.Add(offset)), faults) }
	}
}

func restamp(reading sensor.Reading, t sensor.Time) sensor.Reading {
	switch r := reading.(type) {
	case sensor.IMU:
		r.Time = t
		return r
	case sensor.Wheels:
		r.Time = t
		return r
	case sensor.StereoPair:
		r.Time = t
		return r
	case sensor.DepthFrame:
		r.Time = t
		return r
	case sensor.Picture:
		r.Time = t
		return r
	case sensor.Scan:
		r.Time = t
		return r
	}
	return reading
}

// Calibration is one sensor's ground-truth calibration, for scoring the stack's online estimates.
type Calibration struct {
	// TimeOffset is a reading's stamp minus its true time.
	TimeOffset time.Duration
	// BodyFromSensor is the sensor's true pose. For a camera it is the optical frame's, and for a pair the left
	// camera's.
	BodyFromSensor geom.Pose
	// Scale is the distance that the sensor reports, over the true one.
	Scale float64
	// Shift is how far a pair's right picture has moved, in pixels to the right and down.
	Shift geom.Vec2
	// Faulty tells that an injected fault has begun. The values above include it.
	Faulty bool
}

// Calibrations returns the truth about the imu, stereo, camera, depth, lidar and wheels, as
// far as the robot has them. Call it between steps.
func (s *Sim) Calibrations() map[string]Calibration {
	all := map[string]Calibration{
		"imu":    {BodyFromSensor: s.imuMount.BodyFromIMU, Scale: 1},
		"stereo": {s.flaws.offsets[stereoImager], s.stereo.mount.BodyFromLeft, 1, s.flaws.rectificationError(), false},
	}
	if s.frontCamera != nil {
		all["camera"] = Calibration{TimeOffset: s.flaws.offsets[frontImager], BodyFromSensor: s.frontCamera.mount.BodyFromCamera, Scale: 1}
	}
	if d := s.depthCamera; d != nil {
		all["depth"] = Calibration{TimeOffset: s.flaws.offsets[depthImager], BodyFromSensor: d.mount.BodyFromCamera, Scale: 1}
	}
	if s.lidar != nil {
		all["lidar"] = Calibration{TimeOffset: s.flaws.offsets[lidarImager], BodyFromSensor: s.lidar.mount.BodyFromLidar, Scale: 1}
	}
	if s.axles != nil {
		all["wheels"] = Calibration{BodyFromSensor: geom.Identity(), Scale: s.axles.Scale}
	}
	for name, c := range all {
		for _, f := range s.faultsOf(name) {
			c.Faulty, c.TimeOffset, c.Scale = true, c.TimeOffset+f.shift, c.Scale*f.scale
			if name == "imu" {
				c.BodyFromSensor.R = f.rotation.Mul(c.BodyFromSensor.R)
			}
		}
		all[name] = c
	}
	return all
}
