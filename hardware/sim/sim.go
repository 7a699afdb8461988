// Package sim simulates a robot and its sensors on rough ground, after the DLR
// Crawler and its testbed in Stelzer, Hirschmüller and Görner's navigation
// paper (sections 3, 6.1 and 12).
//
// The stack gets only what a real robot would send: noisy pictures that arrive
// late, and inertial samples with drifting biases. The truth is for scoring.
package sim

import (
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/hexapod"
	"github.com/cairn-nav/cairn/hardware/sim/internal/imu"
	"github.com/cairn-nav/cairn/hardware/sim/internal/motion"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Tick is the time by which a simulation advances in one step.
const Tick = 20 * time.Millisecond

const (
	framePeriod = 200 * time.Millisecond
	// A pair arrives at the end of the first tick after its delay has passed.
	leastDelay, mostDelay = 60 * time.Millisecond, 100*time.Millisecond - Tick
)

// Truth is what has really happened.
type Truth struct {
	Time sensor.Time
	// WorldFromBody is the pose of the base, which lies on the ground under the
	// middle of the robot.
	WorldFromBody geom.Pose
	// Collisions counts contacts with obstacles and edges. A scrape is one.
	Collisions int
	// Distance is how far the robot has walked.
	Distance float64
	// Stuck is how long it has been told to move but has made almost no headway.
	Stuck time.Duration
}

// Sim is one robot in a world. Advance it either with Step, from one goroutine,
// or with Live. Its other methods are safe for concurrent use.
type Sim struct {
	walker   *hexapod.Walker
	path     motion.Spline
	imu      *imu.Unit
	imuMount sensor.IMUMount
	head     *head
	props    *props
	timing   random.Stream

	now, nextSample, nextFrame sensor.Time
	pending                    *exposure // in lockstep, the pair that is on its way

	mu      sync.Mutex
	command body.Command
	truth   Truth
}

// New stands a robot at rest at the origin of a world. The seed decides its
// sensors' errors and how its feet slip.
func New(b body.Body, w *World, seed uint64) (*Sim, error) {
	if b.Kind != body.Hexapod {
		return nil, fmt.Errorf("the simulator has no %s robot, only a %s", b.Kind, body.Hexapod)
	}
	if err := b.Validate(); err != nil {
		return nil, err
	}
	walker, err := hexapod.New(b, w.surface, Tick.Seconds(), seed)
	if err != nil {
		return nil, fmt.Errorf("%s: the robot cannot stand here: %w", w.Name, err)
	}
	head, err := newHead(b, w.scene, seed)
	if err != nil {
		return nil, err
	}
	bodyFromIMU := geom.Pose{
		R: geom.FromEuler(2*geom.Degree, -3*geom.Degree, 90*geom.Degree),
		T: geom.Vec3{X: -0.04, Y: 0.025, Z: 0.12},
	}
	s := &Sim{
		walker: walker, path: motion.NewSpline(walker.Stance(), Tick.Seconds()),
		imu: imu.New(bodyFromIMU, seed), imuMount: sensor.IMUMount{BodyFromIMU: bodyFromIMU},
		head: head, props: newProps(b, w, seed), timing: random.New(seed, "timing"),
	}
	// The robot has been on for a while, and its sensors are not in step.
	s.now = sensor.Time(time.Duration(1000+s.timing.IntN(1000)) * time.Second)
	s.nextSample = s.now.Add(imu.Period)
	s.nextFrame = s.now.Add(s.between(Tick/3, 2*Tick/3))
	s.publish()
	return s, nil
}

// Sensors tells what the robot carries. The calibration is exact.
func (s *Sim) Sensors() sensor.Suite {
	imuMount, stereoMount := s.imuMount, s.head.mount
	return sensor.Suite{IMU: &imuMount, Stereo: &stereoMount}
}

// Send replaces the command, which the robot follows until the next one.
func (s *Sim) Send(c body.Command) error {
	if sum := c.Forward + c.Turn; math.IsNaN(sum) || math.IsInf(sum, 0) {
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
	readings, taken := s.advance()
	if taken != nil {
		s.pending = taken
	}
	if s.pending != nil && s.pending.arrival <= s.now {
		readings = append(readings, s.head.render(*s.pending))
		s.pending = nil
	}
	return readings
}

// advance moves the robot on by one tick. It returns the IMU's samples, and the
// stereo pair if one was taken.
func (s *Sim) advance() (samples []sensor.Reading, taken *exposure) {
	s.mu.Lock()
	command := s.command
	s.mu.Unlock()
	s.walker.Step(command)
	s.path.Extend(s.walker.Stance())
	s.now = s.now.Add(Tick)
	s.props.step(s.stateAt(s.now).WorldFromBody.T)

	for ; s.nextSample <= s.now; s.nextSample = s.nextSample.Add(imu.Period) {
		samples = append(samples, s.imu.Sample(s.nextSample, s.stateAt(s.nextSample)))
	}
	if t := s.nextFrame; t <= s.now {
		taken = &exposure{t, t.Add(s.between(leastDelay, mostDelay)), s.stateAt(t).WorldFromBody, s.props.boxes()}
		s.nextFrame = t.Add(framePeriod)
	}
	s.publish()
	return samples, taken
}

// stateAt returns the body's motion at a time within the latest tick.
func (s *Sim) stateAt(t sensor.Time) motion.State {
	return s.path.At(1 - float64(s.now.Sub(t))/float64(Tick))
}

func (s *Sim) between(least, most time.Duration) time.Duration {
	return least + time.Duration(s.timing.Int64N(int64(most-least)))
}

func (s *Sim) publish() {
	tally := s.walker.Tally()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.truth = Truth{
		Time: s.now, WorldFromBody: s.stateAt(s.now).WorldFromBody,
		Collisions: tally.Collisions + s.props.touches, Distance: tally.Distance, Stuck: time.Duration(tally.StuckTicks) * Tick,
	}
}
