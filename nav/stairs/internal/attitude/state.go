package attitude

import (
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/stairs/lines"
)

// State is the estimate. The true attitude is Exp(δθ)·StairsFromBody, and the
// true bias is Bias + δb.
type State struct {
	StairsFromBody geom.Quat
	Bias           geom.Vec3
	// The blocks of the covariance: of δθ, of δθ with δb, and of δb.
	Angles, Cross, Biases geom.Mat3
}

// Noise describes a gyro.
type Noise struct {
	// Rate and Walk are σ_r and σ_w of eqs. 11 and 12.
	Rate, Walk float64
	// Shock is how much Rate grows with each radian a second that is measured:
	// samples miss some of a jolt.
	Shock float64
}

// propagate is eqs. 22 to 26, where Φ = [I Ψ; 0 I].
func (s *State) propagate(gyro geom.Vec3, dt float64, noise Noise) State {
	rate := gyro.Sub(s.Bias)
	half := geom.Exp(rate.Scale(dt / 2))
	midway := s.StairsFromBody.Mul(half)
	psi := midway.Matrix().Scale(-dt)
	cross := s.Cross.Add(psi.Mul(s.Biases))
	density := noise.Rate*noise.Rate + noise.Shock*noise.Shock*rate.Dot(rate)
	return State{
		StairsFromBody: midway.Mul(half).Unit(),
		Bias:           s.Bias,
		Angles:         s.Angles.Add(psi.Mul(s.Cross.Transpose())).Add(cross.Mul(psi.Transpose())).Add(geom.Diagonal(density * dt)),
		Cross:          cross,
		Biases:         s.Biases.Add(geom.Diagonal(noise.Walk * noise.Walk * dt)),
	}
}

// measurement is one line's residual (eq. 38), its gradient over δθ (eq. 43) and
// its variance (eq. 47).
type measurement struct {
	residual float64
	gradient geom.Vec3
	variance float64
}

// measure asks that the plane through a line and the camera hold the y axis.
func (s *State) measure(l lines.Line, bodyFromCamera geom.Quat) measurement {
	along, stairsFromCamera := geom.Vec3{Y: 1}, s.StairsFromBody.Mul(bodyFromCamera)
	normal, seen := stairsFromCamera.Apply(l.Normal), stairsFromCamera.Inverse().Apply(along)
	h := normal.Cross(along)
	return measurement{normal.Y, h, h.Dot(s.Angles.Apply(h)) + seen.Dot(l.Covariance.Apply(seen)) + Askew*Askew}
}

// correct is eqs. 48 to 51 for one line. The lines' errors are independent, so
// taking them in turn is the same as stacking them.
func (s *State) correct(m measurement) {
	angles, biases := s.Angles.Apply(m.gradient), s.Cross.Transpose().Apply(m.gradient)
	k := -1 / m.variance
	s.StairsFromBody = geom.Exp(angles.Scale(k * m.residual)).Mul(s.StairsFromBody)
	s.Bias = s.Bias.Add(biases.Scale(k * m.residual))
	s.Angles = s.Angles.Add(geom.Outer(angles, angles).Scale(k))
	s.Cross = s.Cross.Add(geom.Outer(angles, biases).Scale(k))
	s.Biases = s.Biases.Add(geom.Outer(biases, biases).Scale(k))
}
