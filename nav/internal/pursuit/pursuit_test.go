package pursuit_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/internal/pursuit"
	"github.com/cairn-nav/cairn/nav/sensor"
)

const tick = 20 * time.Millisecond

// bicycle is a car with a slow servo, whose commands act late and whose tyres slip.
type bicycle struct {
	lockTime, slip float64
	delay          int // in ticks
}

// drive follows a path, and returns the last pose, the greatest distance from the path and the time taken.
func (c bicycle) drive(t *testing.T, b body.Body, path curve.Path, noise *rand.Rand) (pose curve.Pose, furthest, seconds float64) {
	f := pursuit.New(b)
	f.Follow(path)
	pose, dt := path.Start, tick.Seconds()
	commands, speed, steering := make([]body.Command, c.delay), 0.0, 2*noise.Float64()-1
	for now := sensor.Time(1); len(f.Remaining().Arcs) > 0 || speed != 0; now = now.Add(tick) {
		if seconds += dt; seconds > 200 {
			t.Fatalf("it never finished %v", path.Arcs)
		}
		seen := curve.Pose{At: pose.At.Add(geom.Vec2{X: noise.NormFloat64(), Y: noise.NormFloat64()}.Scale(0.002)), Heading: pose.Heading + 0.003*noise.NormFloat64()}
		last := commands[len(commands)-1]
		f.Observe(now, seen, last)
		next := f.Steer(seen, last, b.Limits.Speed)
		if math.Abs(next.Turn)*b.TurningRadius > math.Abs(next.Forward)+1e-9 {
			t.Fatalf("too sharp: %+v", next)
		}
		acting := commands[0]
		if commands = append(commands[1:], next); acting.Forward != 0 {
			steering += max(-dt/c.lockTime, min(dt/c.lockTime, b.TurningRadius*acting.Turn/acting.Forward-steering))
		}
		speed += max(-dt, min(dt, acting.Forward-speed))
		pose = pose.After(curve.Arc{Length: speed * dt, Curvature: (1 - c.slip) * steering / b.TurningRadius})
		aside, _ := f.Error(pose)
		furthest = max(furthest, aside)
	}
	return pose, furthest, seconds
}

func TestItEndsOnThePoseDespiteASlowServoAndLateCommands(t *testing.T) {
	b := body.Body{TurningRadius: 0.9, Limits: body.Limits{Speed: 0.6, TurnRate: 45 * geom.Degree}}
	// The bounds are multiples of 2 cm and 2.5°.
	for car, bound := range map[bicycle]float64{{0.1, 0, 1}: 1, {0.5, 0.03, 7}: 1, {0.6, 0.1, 7}: 2, {0.9, 0.05, 12}: 2} {
		random := rand.New(rand.NewPCG(1, 1))
		var aside, missed, turned, length, took float64
		for range 60 {
			goal := curve.Pose{At: geom.Vec2{X: 1.5 * random.NormFloat64(), Y: 1.5 * random.NormFloat64()}, Heading: 7 * random.Float64()}
			path := curve.Shortest(curve.Pose{}, goal, 1.25*b.TurningRadius)
			end, furthest, seconds := car.drive(t, b, path, random)
			aside, missed = max(aside, furthest), max(missed, end.At.Sub(goal.At).Norm())
			turned = max(turned, math.Abs(geom.WrapAngle(end.Heading-goal.Heading))/geom.Degree)
			length, took = length+path.Length(), took+seconds
		}
		t.Logf("%+v: at worst %.3f m aside, and %.3f m and %.1f° off at the end, at %.2f m/s", car, aside, missed, turned, length/took)
		if max(aside, missed) > 0.02*bound || turned > 2.5*bound {
			t.Fail()
		}
	}
}
