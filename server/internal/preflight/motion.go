package preflight

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Room is the furthest that Motion lets a robot get from where it stood.
const Room = 1.2

const (
	stroke = 2 * time.Second // of each move, and of the silence
	// moment is long enough to show a speed through a walker's sway.
	moment     = 500 * time.Millisecond
	mostToStop = 3 * time.Second
	// still is the share of the commanded speed under which a robot stands.
	still = 0.15
)

// The names of two of the checks.
const brokenOff, timeout = "motion", "timeout"

// Fix is where a robot was measured to be.
type Fix struct {
	Time          sensor.Time
	WorldFromBody geom.Pose
}

// Base is a robot under test.
type Base interface {
	// Step gives a command, or under silent leaves the last one unrepeated, and
	// returns a fix a control period later. It fails if it cannot measure.
	Step(command body.Command, silent bool) (Fix, error)
}

// Motion makes a few small moves and reports on them. If it has to break off, a
// check says why. It ends with a zero command, whatever happens.
func Motion(base Base, limits body.Limits) []hardware.Check {
	t := &test{base: base, speed: min(0.15, limits.Speed), turnRate: min(25*geom.Degree, limits.TurnRate)}
	defer func() { _, _ = base.Step(body.Command{}, false) }() // a link that is down sends its own zeros on return
	if err := t.run(); err != nil && !errors.Is(err, errUnfit) {
		t.found = append(t.found, hardware.Checkf(brokenOff, hardware.Fail, "the moves were broken off: %v", err))
	}
	return t.found
}

// errUnfit ends the moves after a check that has said why.
var errUnfit = errors.New("the base is unfit to go on")

type test struct {
	base            Base
	speed, turnRate float64
	track           []Fix
	found           []hardware.Check
}

func (t *test) note(c hardware.Check) error {
	if t.found = append(t.found, c); c.Status == hardware.Fail {
		return errUnfit
	}
	return nil
}

func (t *test) run() error {
	if err := t.hold(body.Command{}, moment); err != nil {
		return err
	}
	if err := t.hold(body.Command{Forward: t.speed}, stroke); err != nil {
		return err
	}
	velocity, _ := t.rates(stroke / 2)
	if err := t.note(checkForward(velocity, t.speed)); err != nil {
		return err
	}
	if err := t.brake(velocity.Norm()); err != nil {
		return err
	}
	if err := t.hold(body.Command{Turn: t.turnRate}, stroke); err != nil {
		return err
	}
	_, turnRate := t.rates(stroke / 2)
	if err := t.note(checkTurn(turnRate, t.turnRate)); err != nil {
		return err
	}
	if err := t.hold(body.Command{Turn: -t.turnRate}, stroke); err != nil {
		return err
	}
	return t.abandon(velocity.Norm())
}

func (t *test) now() Fix { return t.track[len(t.track)-1] }

func (t *test) step(command body.Command, silent bool) error {
	fix, err := t.base.Step(command, silent)
	if err != nil {
		return err
	}
	if t.track = append(t.track, fix); apart(t.track[0], fix) > Room {
		return fmt.Errorf("the robot has gone over %g m, which is far more than it was told to: check that its base takes metres a second", Room)
	}
	return nil
}

func apart(a, b Fix) float64 { return a.WorldFromBody.T.Sub(b.WorldFromBody.T).XY().Norm() }

// hold keeps to a command for a span of the robot's own time.
func (t *test) hold(command body.Command, span time.Duration) error {
	for first := len(t.track); len(t.track) == first || t.now().Time.Sub(t.track[first].Time) < span; {
		if err := t.step(command, false); err != nil {
			return err
		}
	}
	return nil
}

// rates returns the velocity, in the body frame, and the turn rate over the last span.
func (t *test) rates(span time.Duration) (geom.Vec2, float64) {
	i, turned := len(t.track)-1, 0.0
	for ; i > 0 && t.now().Time.Sub(t.track[i].Time) < span; i-- {
		turned += geom.WrapAngle(t.track[i].WorldFromBody.R.Yaw() - t.track[i-1].WorldFromBody.R.Yaw())
	}
	then, seconds := t.track[i].WorldFromBody, t.now().Time.Sub(t.track[i].Time).Seconds()
	return then.Inverse().Mul(t.now().WorldFromBody).T.XY().Scale(1 / seconds), turned / seconds
}

// awaitRest tells how far the robot goes from now until it stands, and how long
// that takes, if it does within a span.
func (t *test) awaitRest(command body.Command, silent bool, speed float64, span time.Duration) (distance float64, took time.Duration, rests bool, err error) {
	for from := t.now(); !rests && took < span; {
		if err := t.step(command, silent); err != nil {
			return 0, 0, false, err
		}
		velocity, _ := t.rates(moment)
		distance, took, rests = apart(from, t.now()), t.now().Time.Sub(from.Time), velocity.Norm() < still*speed
	}
	return distance, max(0, took-moment), rests, nil
}

func (t *test) brake(speed float64) error {
	const name, long = "stopping", time.Second
	distance, took, rests, err := t.awaitRest(body.Command{}, false, speed, mostToStop)
	switch {
	case err != nil:
		return err
	case !rests:
		return t.note(hardware.Checkf(name, hardware.Fail, "the base still moves %v after a zero command: stop it by hand, and mend its driver", mostToStop))
	case took > long || distance > speed*long.Seconds()/2:
		return t.note(hardware.Checkf(name, hardware.Warn, "the base takes %.2f m and %.1f s to stop from %.2f m/s: raise its deceleration, or lower limits.speed", distance, took.Seconds(), speed))
	}
	return t.note(hardware.Checkf(name, hardware.OK, "the base stops in %.0f mm from %.2f m/s", 1000*distance, speed))
}

// abandon sets the robot going, and falls silent as a broken link would.
func (t *test) abandon(speed float64) error {
	forward := body.Command{Forward: t.speed}
	if err := t.hold(forward, 3*moment); err != nil {
		return err
	}
	if velocity, _ := t.rates(moment); velocity.Norm() < speed/2 {
		return errors.New("the robot did not get going again: see that its way is clear")
	}
	distance, took, rests, err := t.awaitRest(forward, true, speed, stroke+moment)
	if err != nil {
		return err
	}
	if rests {
		return t.note(hardware.Checkf(timeout, hardware.OK, "the base stops by itself %.1f s and %.2f m after its last command", took.Seconds(), distance))
	}
	return t.note(hardware.Checkf(timeout, hardware.Warn, "the base does not stop by itself within %v of its last command, so it drives on if the link or Cairn fails: "+
		"give it a command timeout, such as cmd_vel_timeout in diff_drive_controller, and keep an emergency stop in hand", stroke))
}

func checkForward(velocity geom.Vec2, commanded float64) hardware.Check {
	const name = "forward"
	switch bearing := velocity.Angle(); {
	case velocity.Norm() < still*commanded:
		return hardware.Checkf(name, hardware.Fail, "the robot did not move when told %.2f m/s: enable its motors, and check ros.topics.cmd_vel and any twist_mux", commanded)
	case math.Abs(bearing) > 135*geom.Degree:
		return hardware.Checkf(name, hardware.Fail, "the robot goes backwards when told forwards: correct the sign of its wheels, or the yaw of its sensors' mountings")
	case math.Abs(bearing) > 20*geom.Degree:
		return hardware.Checkf(name, hardware.Fail, "the robot goes %.0f° off its x axis when told forwards: correct base_frame, or the yaw of its sensors' mountings", bearing/geom.Degree)
	}
	return checkScale(name, velocity.X/commanded, "drives forwards", "its wheel radius, or the scale of the camera's depths")
}

func checkTurn(rate, commanded float64) hardware.Check {
	const name = "turn"
	switch {
	case math.Abs(rate) < still*commanded:
		return hardware.Checkf(name, hardware.Fail, "the robot did not turn when told %.0f°/s: Cairn needs a base that turns on the spot", commanded/geom.Degree)
	case rate < 0:
		return hardware.Checkf(name, hardware.Fail, "the robot turns right when told left: exchange its left and right wheels, or correct the IMU's mounting")
	}
	return checkScale(name, rate/commanded, "turns left", "its wheel separation, or ros.gyro_unit")
}

func checkScale(name string, ratio float64, does, suspects string) hardware.Check {
	const text = "the robot %s at %.2f times the commanded speed"
	switch {
	case ratio > 2 || ratio < 0.3:
		return hardware.Checkf(name, hardware.Fail, text+": correct %s", does, ratio, suspects)
	case ratio > 1.25 || ratio < 0.7:
		return hardware.Checkf(name, hardware.Warn, text+": unless it slips that much, correct %s", does, ratio, suspects)
	}
	return hardware.Checkf(name, hardware.OK, text, does, ratio)
}
