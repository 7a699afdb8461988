package body

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestATwoLinkLegMatchesItsClosedForm(t *testing.T) {
	down := func(length float64) geom.Pose { return geom.Pose{R: geom.NoRotation(), T: geom.Vec3{Z: -length}} }
	leg := Leg{LastFromFoot: down(0.2), Joints: []Joint{
		{PriorFromJoint: geom.Identity(), Axis: geom.Vec3{Y: 1}, Mass: 2, Centre: geom.Vec3{Z: -0.1}},
		{PriorFromJoint: down(0.3), Axis: geom.Vec3{Y: 1}},
	}}
	var p Posture
	p.Set(&leg, []float64{0.5, -1.2})
	want := geom.Vec3{X: -0.3*math.Sin(0.5) - 0.2*math.Sin(-0.7), Z: -0.3*math.Cos(0.5) - 0.2*math.Cos(-0.7)}
	if p.BodyFromFoot.T.Sub(want).Norm() > 1e-12 {
		t.Errorf("the foot is at %v, not %v", p.BodyFromFoot.T, want)
	}
	if got, want := p.GravityTorque(0, geom.Vec3{Z: 10}), 2*10*0.1*math.Sin(0.5); math.Abs(got-want) > 1e-12 {
		t.Errorf("the hip holds %g, not %g", got, want)
	}
}

// An effort is the derivative of the leg's energy, less the work of the ground.
func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	chance := rand.New(rand.NewPCG(1, 2))
	vector := func() geom.Vec3 {
		return geom.Vec3{X: chance.NormFloat64(), Y: chance.NormFloat64(), Z: chance.NormFloat64()}
	}
	for joints := 4; joints <= MostJoints; joints++ {
		leg, up, force := Leg{LastFromFoot: geom.Pose{R: geom.Exp(vector()), T: vector()}}, vector(), vector()
		var positions, efforts []float64
		for i := range joints {
			positions = append(positions, chance.NormFloat64())
			leg.Joints = append(leg.Joints, Joint{
				PriorFromJoint: geom.Pose{R: geom.Exp(vector()), T: vector()}, Axis: vector().Unit(),
				Slides: i%3 == 2, Mass: chance.Float64(), Centre: vector(),
			})
		}
		var p Posture
		p.Set(&leg, positions)
		for i := range joints {
			const h = 1e-6
			var velocity geom.Vec3
			var torque float64
			for _, side := range []float64{-1, 1} {
				moved, nudged := Posture{}, slices.Clone(positions)
				nudged[i] += side * h
				moved.Set(&leg, nudged)
				velocity = velocity.Add(moved.BodyFromFoot.T.Scale(side / 2 / h))
				for k, joint := range leg.Joints {
					torque += side / 2 / h * joint.Mass * moved.centre[k].Dot(up)
				}
			}
			if p.Jacobian(i, p.BodyFromFoot.T).Sub(velocity).Norm() > 1e-6 || math.Abs(p.GravityTorque(i, up)-torque) > 1e-6 {
				t.Errorf("joint %d of %d: want the column %v and the torque %g", i, joints, velocity, torque)
			}
			efforts = append(efforts, torque-velocity.Dot(force))
		}
		if got := p.GroundForce(p.BodyFromFoot.T, efforts, up); got.Sub(force).Norm() > 0.002 {
			t.Errorf("%d joints feel %v, not %v", joints, got, force)
		}
	}
}
