package crosscheck

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// drive stands for two seconds, and then weaves over bumpy ground at a changing speed.
func drive(t float64) geom.Pose {
	s := math.Log1p(math.Exp(6*(t-2))) / 6
	x := 0.5*s + 0.15*math.Sin(2*s)
	return geom.Pose{
		R: geom.FromEuler(0.04*math.Sin(3.1*s), 0.04*math.Sin(4.3*s), math.Atan(0.4*math.Sin(0.8*x))),
		T: geom.Vec3{X: x, Y: 0.5 * (1 - math.Cos(0.8*x))},
	}
}

// injectedFault is what is wrong with one sensor between two times.
type injectedFault struct {
	from, to float64
	turn     geom.Vec3 // in degrees
	scale    float64
	late     float64
	frozen   bool

	silentFrom float64
}

func (f injectedFault) at(t float64) injectedFault {
	if t < f.from || f.to > 0 && t > f.to {
		f = injectedFault{}
	}
	if f.scale == 0 {
		f.scale = 1
	}
	return f
}

func (f injectedFault) rotation() geom.Quat { return geom.Exp(f.turn.Scale(geom.Degree)) }

var (
	imu    = Sensor{"imu", IMU, geom.Vec3{X: -0.1, Z: 0.05}}
	camera = Sensor{"camera", Camera, geom.Vec3{X: 0.2, Z: 0.4}}
	lidar  = Sensor{"lidar", Lidar, geom.Vec3{Z: 0.5}}
	wheels = Sensor{"wheels", Wheels, geom.Vec3{}}
)

// observe drives for 16 s, and returns the findings at the end and all that were ever made.
// Every reading comes from differences of the drive's poses.
func observe(sensors []Sensor, flaws map[Sensor]injectedFault) (last, ever []Finding) {
	const tick = 0.005
	m, random := New(sensors), rand.New(rand.NewPCG(1, 2))
	noise := func(deviation float64) geom.Vec3 {
		return geom.Vec3{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}.Scale(deviation)
	}
	stamp := func(i int) sensor.Time { return sensor.Time(1000*time.Second) + sensor.Time(i)*5e6 }
	var sample sensor.IMU
	for i := range 3200 {
		t := float64(i) * tick
		for _, s := range sensors {
			f, mount := flaws[s].at(t), geom.Pose{R: geom.NoRotation(), T: s.Position}
			at := func(t float64) geom.Pose {
				return drive(t - f.late).Mul(geom.Pose{R: f.rotation(), T: s.Position})
			}
			period := [...]int{Lidar: 40, Camera: 20, Wheels: 16, IMU: 1}[s.Kind]
			switch {
			case f.silentFrom > 0 && t > f.silentFrom:
			case s == imu:
				before, now, next := at(t-tick), at(t), at(t+tick)
				force := before.T.Add(next.T).Sub(now.T.Scale(2)).Scale(1 / (tick * tick)).Add(geom.Vec3{Z: sensor.Gravity})
				if sample.Time = stamp(i); !f.frozen {
					sample.Gyro = before.R.Inverse().Mul(next.R).Log().Scale(f.scale / (2 * tick)).Add(geom.Vec3{Z: 0.05}).Add(noise(0.003))
					sample.Accel = now.R.Inverse().Apply(force).Add(geom.Vec3{X: 0.1}).Add(noise(0.05))
				}
				m.AddIMU(s.Name, sample)
			case i%period == 0:
				moved := at(t - float64(period)*tick).Inverse().Mul(at(t))
				if s == wheels {
					moved.R, moved.T.Z = geom.FromEuler(0, 0, 1.3*moved.R.Yaw()), 0
				}
				if moved.T = moved.T.Scale(f.scale); f.frozen {
					moved = geom.Identity()
				}
				moved = mount.Mul(moved).Mul(geom.Pose{R: geom.Exp(noise(2e-4)), T: noise(3e-4)}).Mul(mount.Inverse())
				m.AddOdometry(s.Name, &sensor.Odometry{
					Time: stamp(i), Anchors: []sensor.Time{stamp(i)}, Motion: &sensor.Motion{Since: stamp(i - period), ThenFromNow: moved},
				}, 0)
			}
		}
		if i%80 == 0 {
			m.Diagnose(stamp(i))
			ever = append(ever, m.Findings()...)
		}
	}
	return m.Findings(), ever
}

func TestAShortSlideIsNoTurnedCamera(t *testing.T) {
	if _, ever := observe([]Sensor{camera, wheels}, map[Sensor]injectedFault{wheels: {from: 12, turn: geom.Vec3{Z: 11}}}); len(ever) > 0 {
		t.Errorf("it found %+v", ever[0])
	}
}

func TestASlideNeedNotBeAsLikelyAsATurnedCamera(t *testing.T) {
	tracks := []*track{{Sensor: camera}, {Sensor: wheels}}
	slide := &comparison{quantity: translations, sensors: [2]*track(tracks), floor: 0.003, tolerance: 0.1}
	for range 6 {
		slide.pairs = append(slide.pairs, [2]geom.Vec3{{X: 0.2, Y: 0.035}, {X: 0.2}})
	}
	all := []*comparison{slide}
	for lead, want := range map[float64]bool{3: true, 6: false} { // that other evidence gives the camera's fault
		if got := maySlip(tracks, all, fit(tracks[0], Rotated, all).cost(all)-lead); got != want {
			t.Errorf("against a lead of %g, maySlip is %t", lead, got)
		}
	}
}

func TestOnlyALongDriveTellsASlideFromATurnedCamera(t *testing.T) {
	for until, findings := range map[float64]int{6: 0, 16: 1} {
		// The wheels fall silent, so that the slide is all that they have reported.
		found, _ := observe([]Sensor{camera, wheels}, map[Sensor]injectedFault{wheels: {turn: geom.Vec3{Z: 11}, silentFrom: until}})
		if len(found) != findings {
			t.Errorf("after %g s it found %+v", until, found)
		}
	}
}

func TestWheelsThatSlipALittleAccuseNoOne(t *testing.T) {
	for _, scale := range []float64{1.125, 1.13, 1.2} {
		if found, _ := observe([]Sensor{imu, camera, wheels}, map[Sensor]injectedFault{wheels: {scale: scale}}); len(found) > 0 {
			t.Errorf("with a scale of %g it found %+v", scale, found)
		}
	}
}

func TestALateIMUIsNamedBesideTheCamera(t *testing.T) {
	for culprit, alternative := range map[Sensor]string{imu: imu.Name, camera: ""} {
		found, _ := observe([]Sensor{imu, camera, wheels}, map[Sensor]injectedFault{culprit: {late: 0.15}})
		if len(found) != 1 || found[0].Fault != TimeShifted || found[0].Alternative != alternative {
			t.Errorf("with a late %s it found %+v", culprit.Name, found)
		}
	}
}

func TestTheFlawsOfASoundRobotAreNoFaults(t *testing.T) {
	flaws := map[Sensor]injectedFault{
		camera: {turn: geom.Vec3{X: 1, Y: 1.5, Z: -1.5}, late: 0.04, scale: 1.01},
		lidar:  {turn: geom.Vec3{X: -1, Z: 2}, late: -0.03},
		wheels: {scale: 1.05},
		imu:    {turn: geom.Vec3{Y: 0.5}, scale: 0.99},
	}
	for _, sensors := range [][]Sensor{{imu, camera, lidar, wheels}, {imu, camera}, {imu, wheels}, {camera, wheels}, {camera, lidar}} {
		if _, ever := observe(sensors, flaws); len(ever) > 0 {
			t.Errorf("%v: it found %+v", sensors, ever[0])
		}
	}
}

func TestTheCulpritIsNamedWithTheValueThatFits(t *testing.T) {
	usual := []Sensor{imu, camera, wheels}
	for name, c := range map[string]struct {
		sensors []Sensor
		culprit Sensor
		fault   FaultKind
		flaw    injectedFault
	}{
		"a camera that faces backwards":  {usual, camera, Rotated, injectedFault{turn: geom.Vec3{Z: 180}}},
		"a camera that is knocked down":  {usual, camera, Rotated, injectedFault{from: 7, turn: geom.Vec3{Y: 20}}},
		"a turned LIDAR with no IMU":     {[]Sensor{camera, lidar, wheels}, lidar, Rotated, injectedFault{turn: geom.Vec3{Z: 30}}},
		"an IMU a quarter turn off":      {usual, imu, Rotated, injectedFault{turn: geom.Vec3{Z: 90}}},
		"an IMU upside down":             {usual, imu, Rotated, injectedFault{turn: geom.Vec3{X: 180}}},
		"a gyroscope in the wrong range": {usual, imu, Rescaled, injectedFault{scale: 2}},
		"a short baseline":               {usual, camera, Rescaled, injectedFault{scale: 0.7}},
		"wheels of twice the radius":     {usual, wheels, Rescaled, injectedFault{scale: 2}},
		"a late camera":                  {usual, camera, TimeShifted, injectedFault{late: 0.2}},
		"an early LIDAR":                 {[]Sensor{imu, lidar}, lidar, TimeShifted, injectedFault{late: -0.12}},
		"a frozen camera":                {[]Sensor{imu, camera, lidar}, camera, Frozen, injectedFault{from: 8, frozen: true}},
		"frozen wheels":                  {usual, wheels, Frozen, injectedFault{from: 8, frozen: true}},
		"a frozen IMU":                   {usual, imu, Frozen, injectedFault{from: 8, frozen: true}},
	} {
		t.Run(name, func(t *testing.T) {
			found, _ := observe(c.sensors, map[Sensor]injectedFault{c.culprit: c.flaw})
			if len(found) != 1 || found[0].Sensor != c.culprit || found[0].Fault != c.fault {
				t.Fatalf("it found %+v", found)
			}
			got, want := found[0], c.flaw.at(16)
			if got.Turn.Mul(want.rotation().Inverse()).Angle() > 3*geom.Degree || math.Abs(got.Scale/want.scale-1) > 0.03 ||
				math.Abs(got.TimeOffset.Seconds()-want.late) > 0.01 {
				t.Errorf("it fits %+v", got)
			}
		})
	}
}

func TestAFindingEndsWithItsFault(t *testing.T) {
	for name, f := range map[string]injectedFault{"turned": {turn: geom.Vec3{Z: 40}}, "late": {late: 0.25}, "frozen": {frozen: true}} {
		f.to = 8
		last, ever := observe([]Sensor{imu, camera, lidar, wheels}, map[Sensor]injectedFault{camera: f})
		if len(ever) == 0 || ever[0].Sensor != camera || len(last) > 0 {
			t.Errorf("%s: of %d findings, %+v still stand", name, len(ever), last)
		}
	}
}

func TestACameraThatWobblesAtRestDoesNotAccuseTheGyroscope(t *testing.T) {
	m := New([]Sensor{imu, camera})
	stamp := func(i int) sensor.Time { return sensor.Time(1000*time.Second) + sensor.Time(i)*5e6 }
	for i := range 1600 {
		rate := geom.Vec3{Y: 0.03 * math.Sin(float64(i)/50)}
		m.AddIMU(imu.Name, sensor.IMU{Time: stamp(i), Gyro: rate.Scale(0.06), Accel: geom.Vec3{Z: sensor.Gravity}})
		if i%20 == 0 {
			motion := &sensor.Motion{Since: stamp(i - 20), ThenFromNow: geom.Pose{R: geom.Exp(rate.Scale(0.1))}}
			m.AddOdometry(camera.Name, &sensor.Odometry{Time: stamp(i), Anchors: []sensor.Time{stamp(i)}, Motion: motion}, 0)
			if m.Diagnose(stamp(i)); len(m.Findings()) > 0 {
				t.Fatalf("it found %+v", m.Findings())
			}
		}
	}
}

func TestLegsAreJudgedByTheirWalkAndNotByTheirSkidInATurn(t *testing.T) {
	legs := Sensor{"legs", Legs, geom.Vec3{}}
	stamp := func(i int) sensor.Time { return sensor.Time(1000*time.Second) + sensor.Time(i)*1e8 }
	for name, c := range map[string]struct {
		step     geom.Pose // in a tenth of a second
		findings int
	}{
		"turning on the spot":  {geom.Pose{R: geom.FromEuler(0, 0, 0.07), T: geom.Vec3{Y: -0.01}}, 0},
		"walking round a bend": {geom.Pose{R: geom.FromEuler(0, 0, 0.02), T: geom.Vec3{X: 0.02}}, 1},
	} {
		m := New([]Sensor{lidar, legs})
		for i := range 100 {
			felt := geom.Pose{R: c.step.R, T: c.step.T.Scale(0.7)}
			for s, moved := range map[Sensor]geom.Pose{lidar: c.step, legs: felt} {
				m.AddOdometry(s.Name, &sensor.Odometry{Time: stamp(i), Anchors: []sensor.Time{stamp(i)}, Motion: &sensor.Motion{Since: stamp(i - 1), ThenFromNow: moved}}, 0)
			}
		}
		if m.Diagnose(stamp(99)); len(m.Findings()) != c.findings {
			t.Errorf("%s: it found %+v", name, m.Findings())
		}
	}
}

func TestACameraThatCannotMeasureTheTravelIsNotFrozen(t *testing.T) {
	for partial, want := range map[bool]int{true: 0, false: 1} {
		m, now := New([]Sensor{camera, lidar}), sensor.Time(0)
		for range 30 {
			since := now
			now = now.Add(100 * time.Millisecond)
			report := func(name string, motion sensor.Motion) {
				motion.Since, motion.ThenFromNow.R = since, geom.NoRotation()
				m.AddOdometry(name, &sensor.Odometry{Time: now, Motion: &motion, Anchors: []sensor.Time{now}}, 0)
			}
			report(lidar.Name, sensor.Motion{ThenFromNow: geom.Pose{T: geom.Vec3{X: 0.05}}})
			report(camera.Name, sensor.Motion{Partial: partial})
		}
		if m.findFrozen(now); len(m.Findings()) != want {
			t.Errorf("with partial motions %t, the findings are %+v", partial, m.Findings())
		}
	}
}
