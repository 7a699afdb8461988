package steer

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestTheClosedLoopHasThePaperDamping(t *testing.T) {
	for _, m := range []Model{{Kv: 5, Kg: 1}, {Kv: 2}, {Kv: 50, Kg: 6}} {
		a, b := m.discrete()
		k, _ := m.gains()
		closed := a.Add(geom.Outer(b, k).Scale(-1))
		var eigen mat.Eigen
		eigen.Factorize(mat.NewDense(3, 3, append(append(closed[0][:], closed[1][:]...), closed[2][:]...)), mat.EigenNone)
		pairs := 0
		for _, z := range eigen.Values(nil) {
			s := cmplx.Log(z)
			if zeta := -real(s) / cmplx.Abs(s); math.Abs(zeta-0.7) < 1e-4 {
				pairs++
			} else if math.Abs(zeta-1) > 1e-4 {
				t.Errorf("%+v has a pole with a damping of %g", m, zeta)
			}
		}
		if pairs != 2 {
			t.Errorf("%+v has the poles %v", m, eigen.Values(nil))
		}
	}
}

// The base is integrated finely, is unlike the model, may obey late, and has tracks that pull.
func TestAHeadingIsHeldAgainstAPull(t *testing.T) {
	const reference, pull, limit, fine = 0.1, 0.08, 0.8, 100
	for _, base := range []struct {
		Model
		late int // steps
	}{{Model{5, 1}, 0}, {Model{3, 3}, 0}, {Model{30, 0}, 0}, {Model{5, 1}, 5}, {Model{30, 0}, 4}} {
		var h Heading
		queue := make([]float64, base.late)
		var heading, rate, furthest float64
		for range 300 {
			queue = append(queue, h.Turn(Model{Kv: 5, Kg: 1}, reference, heading, rate, limit))
			turn := queue[0]
			queue = queue[1:]
			for range fine {
				rate += (base.Kv*(turn+pull-rate) + base.Kg*math.Sin(heading)) * Period.Seconds() / fine
				heading += rate * Period.Seconds() / fine
			}
			furthest = max(furthest, heading)
		}
		if math.Abs(heading-reference) > 1e-3 || furthest > 1.5*reference {
			t.Errorf("%+v ends at %.4f, having been at %.4f", base, heading, furthest)
		}
	}
}

func TestCentringHasHysteresis(t *testing.T) {
	var c Centring
	for _, step := range []struct{ leftShare, inward float64 }{
		{0.5, 0}, {0.56, 0}, {0.62, 1}, {0.56, 1}, {0.51, 0}, {0.56, 0}, {0.3, -1}, {0.56, 0}, {0.3, -1}, {math.NaN(), 0},
	} {
		if got := c.Reference(step.leftShare); got != step.inward*towardMiddle {
			t.Errorf("at %g it steers %g", step.leftShare, got)
		}
	}
}
