// Package sim simulates a robot and its sensors on rough ground, after the DLR
// Crawler and its testbed in Stelzer, Hirschmüller and Görner's navigation
// paper (sections 3, 6.1 and 12).
//
// The stack gets only what a real robot would send: noisy pictures that arrive
// late, inertial samples with drifting biases, and the angles and torques of
// joints. The truth is for scoring.
package sim

import (
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/axles"
	"github.com/cairn-nav/cairn/hardware/sim/internal/gimbal"
	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/imu"
	"github.com/cairn-nav/cairn/hardware/sim/internal/limbs"
	"github.com/cairn-nav/cairn/hardware/sim/internal/motion"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/hardware/sim/internal/receiver"
	"github.com/cairn-nav/cairn/hardware/sim/internal/tracks"
	"github.com/cairn-nav/cairn/hardware/sim/internal/walker"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Tick is the time by which a simulation advances in one step.
const Tick = 20 * time.Millisecond

const (
	framePeriod = 200 * time.Millisecond
	// A pair arrives at the end of the first tick after its delay has passed.
	minDelay, maxDelay = 60 * time.Millisecond, 100*time.Millisecond - Tick
)

// Truth is the simulation's ground truth.
type Truth struct {
	Time sensor.Time
	// WorldFromBody is the pose of the base, which lies on the ground under the
	// middle of the robot, or of a car's rear axle.
	WorldFromBody geom.Pose
	// Collisions counts contacts with obstacles and edges. A continuous scrape counts once.
	Collisions int
	// Fell tells that a tracked robot has gone over an edge, or tipped over on a flight.
	Fell bool
	// Distance is how far the robot has walked.
	Distance float64
	// Stuck is how long it has been told to move but has made almost no headway.
	Stuck time.Duration
	// WorldFromCamera is the pose of the left stereo camera.
	WorldFromCamera geom.Pose
	// Leader and Stranger are the people of the field.
	Leader, Stranger Hiker
}

// chassis is a body that follows commands, a tick at a time.
type chassis interface {
	Step(body.Command)
	Waypoint() motion.Waypoint
	Stats() walker.Stats
}

// Sim is one robot in a world. Advance it either with Step, from one goroutine,
// or with Live. Its other methods are safe for concurrent use.
type Sim struct {
	chassis     chassis
	walker      *walker.Walker // the chassis, if it has legs
	limbs       *limbs.Limbs   // nil if it has none
	path        motion.Spline
	imu         *imu.Unit
	imuMount    sensor.IMUMount
	stereo      *stereoCamera
	gimbal      *gimbal.Gimbal
	axles       *axles.Base      // the chassis, if it has wheels
	frontCamera *frontCamera     // nil unless the robot climbs stairs, and is tracked or has some to climb
	depthCamera *depthCamera     // nil unless the world fits one
	lidar       *lidarSensor     // nil unless it is a quadruped or a car
	building    *ground.Building // nil outdoors
	receiver    *receiver.Unit   // nil unless Defects fits one
	earth       geodesy.Anchor
	obstacles   *obstacles
	timing      random.Stream
	flaws       *flaws
	start       geom.Pose // see World.Start; only the truth is in the world frame
	faults      []*fault
	nominal     sensor.Suite // the extrinsics that the robot reports, which may be wrong

	now, nextSample, nextFrame sensor.Time
	occlusion                  float64        // the fraction of the last pair that a hand covered
	pending                    []pendingFrame // the frames that Step has yet to deliver
	off                        [imagerCount]bool

	speed atomic.Uint64 // of a live robot, as the bits of a float

	mu      sync.Mutex
	command body.Command
	covered bool
	truth   Truth
}

// New stands a robot at rest at the origin of a world. The seed decides its
// sensors' errors and how its feet slip. It has the flaws that are usual in that world.
func New(b body.Body, w *World, seed uint64) (*Sim, error) { return NewWith(b, w, seed, Defects{}) }

// NewWith is New with a choice of what is wrong with the robot.
func NewWith(b body.Body, w *World, seed uint64, d Defects) (*Sim, error) {
	flaws, err := newFlaws(d.Flaws, w, seed)
	if err != nil {
		return nil, err
	}
	if b.Kind == body.Humanoid {
		return nil, fmt.Errorf("the simulator has no %s robot: its kinds are %s, %s, %s and %s",
			b.Kind, body.Hexapod, body.Quadruped, body.Tracked, body.Wheeled)
	}
	if err := b.Validate(); err != nil {
		return nil, err
	}
	trunk, err := walker.New(b, w.surface, Tick.Seconds(), seed)
	if err != nil {
		return nil, fmt.Errorf("%s: the robot cannot stand here: %w", w.Name, err)
	}
	trunk.StartAt(w.start.At, w.start.Heading)
	trunk.Pivot, trunk.Building = w.pivot*b.Diameter, w.building
	head, err := newStereoCamera(b, w, seed, flaws.rectificationError())
	if err != nil {
		return nil, err
	}
	bodyFromIMU := geom.Pose{
		R: geom.FromEuler(2*geom.Degree, -3*geom.Degree, 90*geom.Degree),
		T: geom.Vec3{X: -0.04, Y: 0.025, Z: 0.12},
	}
	s := &Sim{
		chassis: trunk, path: motion.NewSpline(trunk.Waypoint(), Tick.Seconds()),
		imu: imu.New(bodyFromIMU, seed), imuMount: sensor.IMUMount{BodyFromIMU: bodyFromIMU},
		stereo: head, gimbal: gimbal.New(b.Head), obstacles: newObstacles(b, w, seed), timing: random.New(seed, "timing"), flaws: flaws,
		building: w.building,
	}
	if w.building.Gap(s.obstacles.outline, geom.Vec2{}, 0, b.Height) == 0 {
		return nil, fmt.Errorf("%s: the robot cannot stand here: it does not fit between the walls at the start", w.Name)
	}
	s.start = w.Start()
	// The robot has been on for a while, and its sensors are not in step.
	s.now = sensor.Time(time.Duration(1000+s.timing.IntN(1000)) * time.Second)
	s.nextSample = s.now.Add(imu.Period)
	s.nextFrame = s.now.Add(s.between(Tick/3, 2*Tick/3))
	if b.Stairs.Climbs && (w.depthCamera || d.DepthCamera) {
		if s.depthCamera, err = newDepthCamera(b, w, seed); err != nil {
			return nil, err
		}
		s.depthCamera.next = s.now.Add(framePeriod / 2)
	}
	if b.Stairs.Climbs && (b.Kind == body.Tracked || w.interior != nil) {
		if s.frontCamera, err = newFrontCamera(b, w, seed); err != nil {
			return nil, err
		}
		s.frontCamera.next = s.now.Add(Tick)
	}
	if b.Kind == body.Quadruped || !b.TurnsOnSpot() {
		s.lidar = newLidarSensor(b, w, seed)
	}
	if b.Kind == body.Wheeled {
		s.axles = axles.New(b, trunk, Tick.Seconds())
		s.chassis, s.path = s.axles, motion.NewSpline(s.axles.Waypoint(), Tick.Seconds())
	}
	if b.Kind == body.Tracked && w.interior != nil {
		s.chassis = tracks.New(b, w.interior, Tick.Seconds(), seed)
	}
	if b.Kind == body.Hexapod || b.Kind == body.Quadruped {
		s.walker = trunk
		s.limbs = limbs.New(b, limbs.Ground{Elevation: trunk.Elevation, Looseness: w.surface.Looseness}, s.stateAt(s.now), Tick.Seconds(), seed)
	}
	s.applyFlaws(b, w)
	if err := s.fitReceiver(d.Receiver, b, w, seed); err != nil {
		return nil, err
	}
	if err := s.injectFaults(d.Faults); err != nil {
		return nil, err
	}
	s.publish()
	return s, nil
}

// Sensors returns the robot's sensors with their nominal calibration, which does not include its flaws and
// faults.
func (s *Sim) Sensors() sensor.Suite {
	suite := sensor.Suite{IMU: new(s.imuMount), Stereo: new(*s.nominal.Stereo), Wheels: s.axles != nil}
	if s.stereo.panTilt.Fitted() {
		suite.Head = new(s.stereo.panTilt)
	}
	if s.frontCamera != nil {
		suite.Camera = new(*s.nominal.Camera)
	}
	if s.depthCamera != nil {
		suite.Depth = new(*s.nominal.Depth)
	}
	if s.lidar != nil {
		suite.Lidar = new(*s.nominal.Lidar)
	}
	if s.limbs != nil {
		suite.Legs = s.limbs.Legs()
	}
	if s.receiver != nil {
		suite.GNSS = &sensor.GNSSMount{Antenna: s.receiver.Antenna}
	}
	return suite
}

// Cover puts a hand over the cameras, or takes it away.
func (s *Sim) Cover(covered bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.covered = covered
}

// Send replaces the command, which the robot follows until the next one.
func (s *Sim) Send(c body.Command) error {
	if sum := c.Forward + c.Turn + c.Head.Pan + c.Head.Tilt + c.Head.Verge; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return fmt.Errorf("a command must be finite, not %g m/s and %g rad/s", c.Forward, c.Turn)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.command = c
	return nil
}

// Truth returns the state of things at the end of the latest tick.
func (s *Sim) Truth() Truth {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.truth
}

// Step advances by one Tick, and returns the readings that arrive in it. The
// same seeds and commands give the same readings.
func (s *Sim) Step() []sensor.Reading {
	readings, shots := s.advance()
	s.pending = slices.DeleteFunc(append(s.pending, shots...), func(taken pendingFrame) bool {
		arrived := taken.arrival <= s.now
		if arrived {
			readings = append(readings, taken.render())
		}
		return arrived
	})
	return readings
}

// StepUnseen is Step with the cameras off, which is far quicker.
func (s *Sim) StepUnseen() []sensor.Reading {
	readings, _ := s.advance()
	return readings
}

// advance moves the robot on by one tick. It returns the readings that need no rendering, and the frames that
// were captured.
func (s *Sim) advance() (samples []sensor.Reading, shots []pendingFrame) {
	s.mu.Lock()
	command, covered := s.command, s.covered
	s.mu.Unlock()
	s.chassis.Step(s.flaws.delay(command))
	s.path.Extend(s.chassis.Waypoint())
	s.now = s.now.Add(Tick)
	s.beginFaults()
	pose := s.stateAt(s.now).WorldFromBody
	s.obstacles.step(pose.T, pose.R.Yaw())

	for ; s.nextSample <= s.now; s.nextSample = s.nextSample.Add(imu.Period) {
		samples = append(samples, s.imu.Sample(s.nextSample, s.stateAt(s.nextSample)))
	}
	if s.limbs != nil {
		samples = append(samples, s.limbs.Step(s.now, s.stateAt(s.now), s.walker.LegMotion()))
	}
	if s.axles != nil {
		samples = append(samples, sensor.Wheels{Time: s.now, OdomFromBody: s.axles.Odometry()})
	}
	if s.stereo.panTilt.Fitted() {
		samples = append(samples, s.gimbal.Step(command.Head, s.now.Add(-Tick), s.now)...)
	}
	if t := s.nextFrame; t <= s.now {
		s.occlusion = stepOcclusion(s.occlusion, covered)
		e := s.expose(t)
		shots = append(shots, pendingFrame{stereoImager, t, t.Add(s.between(minDelay, maxDelay)), func() sensor.Reading { return s.stereo.render(e) }})
		s.nextFrame = t.Add(s.stereo.period)
	}
	if f := s.frontCamera; f != nil && f.next <= s.now {
		t, state, mount, boxes := f.next, s.stateAt(f.next), f.mount.BodyFromCamera, s.obstacles.visibleBoxes()
		arrival := t.Add(s.between(frontLeastDelay, frontMostDelay))
		shots = append(shots, pendingFrame{frontImager, t, arrival, func() sensor.Reading { return f.render(t, state, mount, boxes, covered) }})
		f.next = t.Add(frontPeriod)
	}
	if d := s.depthCamera; d != nil && d.next <= s.now {
		t, from, boxes := d.next, s.stateAt(d.next).WorldFromBody.Mul(d.mount.BodyFromCamera), s.obstacles.visibleBoxes()
		shots = append(shots, pendingFrame{depthImager, t, t.Add(s.between(minDelay, maxDelay)), func() sensor.Reading { return d.render(t, from, boxes, covered) }})
		d.next = t.Add(framePeriod)
	}
	if s.lidar != nil {
		shots = append(shots, s.lidar.step(s.now, pose, s.obstacles.boxes())...)
	}
	samples = append(samples, s.fixes(pose)...)
	s.corruptReadings(samples, shots)
	s.publish()
	return samples, slices.DeleteFunc(shots, func(taken pendingFrame) bool { return s.off[taken.imager] })
}

// stateAt returns the body's motion at a time within the latest tick.
func (s *Sim) stateAt(t sensor.Time) motion.State {
	return s.path.At(1 - float64(s.now.Sub(t))/float64(Tick))
}

func (s *Sim) between(least, most time.Duration) time.Duration {
	return least + time.Duration(s.timing.Int64N(int64(most-least)))
}

func (s *Sim) publish() {
	tally := s.chassis.Stats()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.truth = Truth{
		Time: s.now, WorldFromBody: s.start.Inverse().Mul(s.stateAt(s.now).WorldFromBody),
		Collisions: tally.Collisions + s.obstacles.collisions, Fell: tally.Fell, Distance: tally.Distance, Stuck: time.Duration(tally.StuckTicks) * Tick,
	}
	s.truth.WorldFromCamera = s.stereo.pose(s.truth.WorldFromBody, s.gimbal.At(s.now))
	if h := s.obstacles.hikers; h != nil {
		s.truth.Leader, s.truth.Stranger = h.leader.Hiker, h.stranger.Hiker
	}
}
