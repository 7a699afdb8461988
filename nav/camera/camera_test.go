package camera

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The pixels are those of OpenCV 4.6's projectPoints and fisheye.projectPoints.
func TestLensesAgreeWithOpenCV(t *testing.T) {
	point := geom.Vec3{X: 0.5, Y: -0.3, Z: 1.2}
	for name, c := range map[string]struct {
		model        Model
		coefficients [8]float64
		u, v         float64
	}{
		"radial-tangential": {Radial, [8]float64{-0.28, 0.07, 0.002, -0.001, 0.01}, 475.920484861, 144.244429588},
		"rational":          {Radial, [8]float64{0.5, -0.1, 0.002, -0.001, 0.01, 0.8, 0.05, -0.02}, 475.243241358, 144.660934343},
		"equidistant":       {Equidistant, [8]float64{-0.01, 0.04, -0.03, 0.006}, 475.046663476, 144.646301962},
	} {
		lens := Lens{Fx: 400, Fy: 410, Cx: 320, Cy: 240, Model: c.model, Coefficients: c.coefficients}
		if u, v := lens.Project(point); math.Hypot(u-c.u, v-c.v) > 1e-6 {
			t.Errorf("%s: projects to (%f, %f)", name, u, v)
		}
		if ray, ok := lens.Ray(c.u, c.v); !ok || ray.Scale(point.Z).Sub(point).Norm() > 1e-6 {
			t.Errorf("%s: the ray is %v, %v", name, ray, ok)
		}
	}
}

func TestNoRayBeyondTheFold(t *testing.T) {
	// r − 0.3r³ never exceeds 0.703.
	if ray, ok := (Lens{Fx: 1, Fy: 1, Coefficients: [8]float64{-0.3}}).Ray(0.8, 0); ok {
		t.Errorf("got the ray %v", ray)
	}
}

func TestStereoGeometry(t *testing.T) {
	s, point := Stereo{Focal: 500, Cx: 300, Cy: 200, Baseline: 0.1}, geom.Vec3{X: 1, Y: -0.5, Z: 2}
	if u, v, d := s.Project(point); u != 550 || v != 75 || d != 25 || s.Reconstruct(u, v, d).Sub(point).Norm() > 1e-12 {
		t.Errorf("projects to (%g, %g) with disparity %g", u, v, d)
	}
	if got := LinkFromOptical().Apply(point); got.Sub(geom.Vec3{X: 2, Y: -1, Z: 0.5}).Norm() > 1e-12 {
		t.Errorf("in the link frame it is at %v", got)
	}
}
