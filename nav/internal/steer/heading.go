// Package steer keeps a robot straight and central on a flight: the two
// controllers of section IV of Mourikis and others, "Autonomous Stair Climbing
// for Tracked Vehicles".
package steer

import (
	"math"
	"math/cmplx"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Period is the time between the heading controller's steps.
const Period = time.Second / 30

const (
	damping = 0.7
	// delay is the number of steps that a command usually takes to reach the tracks.
	delay = 3
	// maxFrequency bounds the natural frequency, since the true delay may be from zero to 1.5 times the assumed
	// one.
	maxFrequency = 5.0
	// integralShare is the integrator's pole, as a share of the natural frequency.
	integralShare = 0.35
)

// Model is eq. 66: θ″ = Kv·(u − θ′) + Kg·θ, for a commanded turn rate u.
type Model struct{ Kv, Kg float64 }

// Heading is the heading controller. Its zero value is ready.
type Heading struct {
	integral float64        // of the error, over steps
	sent     [delay]float64 // the last commands, oldest first
}

// Turn takes one step, and returns a turn rate within a limit.
func (h *Heading) Turn(m Model, reference, heading, rate, limit float64) float64 {
	k, slowPole := m.gains()
	// The paper's reference acts through the integrator alone, which is slow. This feed-forward gain adds a
	// zero that cancels the integrator's pole.
	feedForward := -k.X / (1 - slowPole)
	// A Smith predictor: the feedback uses the state predicted for when this command takes effect.
	a, b := m.discrete()
	predicted := geom.Vec3{Y: heading, Z: rate}
	for _, sent := range h.sent {
		predicted = a.Apply(predicted).Add(b.Scale(sent))
	}
	predicted.X = h.integral
	turn := feedForward*reference - k.Dot(predicted)
	if headingError := reference - heading; math.Abs(turn) < limit || headingError*turn < 0 {
		h.integral += headingError
	}
	turn = max(-limit, min(limit, turn))
	copy(h.sent[:], h.sent[1:])
	h.sent[delay-1] = turn
	return turn
}

// Preload sets the integrator to its steady-state value for a heading, for a bumpless transfer.
func (h *Heading) Preload(m Model, heading float64) {
	k, slowPole := m.gains()
	*h = Heading{integral: -heading * (1/(1-slowPole) + k.Y/k.X)}
}

// discrete returns eq. 68, over the state (integral, θ, θ′).
func (m Model) discrete() (a geom.Mat3, b geom.Vec3) {
	// The exponential of [A b; 0 0] holds both of eq. 67's matrices.
	step := geom.Mat3{{0, 1, 0}, {m.Kg, -m.Kv, m.Kv}}.Scale(Period.Seconds())
	e, term := geom.Diagonal(1), geom.Diagonal(1)
	for n := 1.0; n < 20; n++ {
		term = term.Mul(step).Scale(1 / n)
		e = e.Add(term)
	}
	return geom.Mat3{{1, -1, 0}, {0, e[0][0], e[0][1]}, {0, e[1][0], e[1][1]}}, geom.Vec3{Y: e[0][2], Z: e[1][2]}
}

// poles returns one pole of the damped pair, and the integrator's pole. As in the paper, the pair stays near
// the base's own bandwidth.
func (m Model) poles() (pair complex128, slow float64) {
	frequency := min(maxFrequency, m.Kv) * Period.Seconds()
	return cmplx.Exp(complex(-damping*frequency, frequency*math.Sqrt(1-damping*damping))), math.Exp(-integralShare * frequency)
}

// gains places the poles by Ackermann's formula.
func (m Model) gains() (k geom.Vec3, slowPole float64) {
	a, b := m.discrete()
	pair, slow := m.poles()
	wanted := a.Mul(a).Add(a.Scale(-2 * real(pair))).Add(geom.Diagonal(real(pair * cmplx.Conj(pair)))).Mul(a.Add(geom.Diagonal(-slow)))
	controllability := geom.Columns(b, a.Apply(b), a.Apply(a.Apply(b)))
	return wanted.Transpose().Apply(controllability.Transpose().Solve(geom.Vec3{Z: 1})), slow
}
