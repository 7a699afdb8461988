package scan

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/nav/geom"
)

func (v visit) from(reference visit) geom.Pose { return reference.pose.Inverse().Mul(v.pose) }

// checkMatch requires a match within some metres and 0.2° of the truth, and within its own covariance.
func checkMatch(t *testing.T, query, reference visit, guess *place.Guess, metres float64) place.Match {
	t.Helper()
	m, ok := Match(query.Signature, reference.Signature, guess)
	if !ok {
		t.Errorf("the match is refused")
		return m
	}
	want := query.from(reference)
	shift, turn := want.T.Sub(m.ReferenceFromQuery.T), m.ReferenceFromQuery.R.Inverse().Mul(want.R).Log()
	l, positive := m.Covariance.Cholesky()
	e := join(shift, turn)
	for i := range e {
		for j := range i {
			e[i] -= l[i][j] * e[j]
		}
		e[i] /= l[i][i]
	}
	t.Logf("%.3f m and %.2f° off, NEES %.1f, score %.2f", shift.Norm(), turn.Norm()/geom.Degree, dot(&e, &e), m.Score)
	const chiSquared = 22.5 // 99.9 %, for six degrees of freedom
	if shift.Norm() > metres || turn.Norm() > 0.2*geom.Degree || !positive || dot(&e, &e) > chiSquared {
		t.Error("that is too far off")
	}
	return m
}

func TestAStreetIsRecognisedWithOtherCarsInIt(t *testing.T) {
	for seed := range uint64(3) {
		reference := carScanner.visit(street(seed, 0), at(0, -2, 0, 0), 4)
		pose := geom.Pose{R: geom.FromEuler(0.03, -0.05, 3-float64(seed)), T: geom.Vec3{X: 5, Y: 1.5}}
		query := carScanner.visit(street(seed, 1), pose, 1)
		checkMatch(t, query, reference, nil, 0.05)
		checkMatch(t, query, reference, &place.Guess{ReferenceFromQuery: query.from(reference).Mul(at(0.5, -0.4, 0.2, 0.03)), Distance: 1, Angle: 0.04}, 0.05)
		checkMatch(t, query, reference, &place.Guess{ReferenceFromQuery: query.from(reference).Mul(at(-6, 4, 4, 0.2)), Distance: 10, Angle: 0.3}, 0.05)
		if _, ok := Match(query.Signature, reference.Signature, &place.Guess{ReferenceFromQuery: query.from(reference).Mul(at(2, 0, 0, 0)), Distance: 0.3, Angle: 0.02}); ok {
			t.Error("a match is accepted far outside its guess")
		}
	}
}

func TestOtherStreetsAreRefused(t *testing.T) {
	var visits []visit
	for seed := range uint64(5) {
		visits = append(visits, carScanner.visit(street(seed, 0), at(0, -2, 0, 0), 1))
	}
	for i, query := range visits {
		for j, reference := range visits[:i] {
			for _, guess := range []*place.Guess{nil, {ReferenceFromQuery: geom.Identity(), Distance: 1, Angle: 0.05}} {
				if m, ok := Match(query.Signature, reference.Signature, guess); ok {
					t.Errorf("street %d is taken for street %d, with a score of %.2f", i, j, m.Score)
				}
			}
		}
	}
}

func TestABridgeIsNotTheStreetBelowIt(t *testing.T) {
	for seed := range uint64(6) {
		s := append(street(seed, 0), box(0, 0, 5, 9, 200, 1), box(4.4, 0, 6, 0.2, 200, 0.8), box(-4.4, 0, 6, 0.2, 200, 0.8))
		below, above := carScanner.visit(s, at(1, 0, 0, 0), 2), carScanner.visit(s, at(1, 1, 6, math.Pi/2), 2)
		flattened := above.from(below)
		flattened.T.Z = 0
		for _, guess := range []*place.Guess{nil, {ReferenceFromQuery: flattened, Distance: 1, Angle: 0.05}, {ReferenceFromQuery: flattened, Distance: 8, Angle: 0.1}} {
			if m, ok := Match(above.Signature, below.Signature, guess); ok && m.ReferenceFromQuery.T.Sub(above.from(below).T).Norm() > 0.2 {
				t.Errorf("the bridge is put at %.2f, with a score of %.2f", m.ReferenceFromQuery.T, m.Score)
			}
		}
	}
}

func TestACorridorLeavesThePositionAlongItOpen(t *testing.T) {
	for _, l := range []scanner{sparseScanner, carScanner} {
		for _, sweeps := range []int{1, 5} {
			reference, query := l.visit(corridor(), at(0, 0, 0, 0), 5), l.visit(corridor(), at(1.3, 0.3, 0, 1), sweeps)
			if _, ok := Match(query.Signature, reference.Signature, nil); ok {
				t.Error("a bare corridor is recognised without a guess")
			}
			for _, distance := range []float64{0.5, 4} {
				m := checkMatch(t, query, reference, &place.Guess{ReferenceFromQuery: at(1.7, 0.4, 0, 1.02), Distance: distance, Angle: 0.05}, 0.5)
				if along, across := math.Sqrt(m.Covariance[0][0]), math.Sqrt(m.Covariance[1][1]); along < 5 || across > 0.3 {
					t.Errorf("the deviation is %.3f m along the corridor and %.3f m across it", along, across)
				}
			}
		}
	}
}

func TestASymmetricRoomNeedsAGuess(t *testing.T) {
	room := append(field(), box(0, 5, 0, 20, 1, 3), box(0, -5, 0, 20, 1, 3), box(8, 0, 0, 1, 20, 3), box(-8, 0, 0, 1, 20, 3))
	reference, query := sparseScanner.visit(room, at(1, 0, 0, 0), 3), sparseScanner.visit(room, at(0.5, 1, 0, 2), 1)
	if _, ok := Match(query.Signature, reference.Signature, nil); ok {
		t.Error("one of two equal fits is accepted")
	}
	checkMatch(t, query, reference, &place.Guess{ReferenceFromQuery: query.from(reference).Mul(at(0.3, 0.2, 0, 0.1)), Distance: 0.5, Angle: 0.15}, 0.02)
}

func TestUnusableArgumentsAreRefused(t *testing.T) {
	s := sparseScanner.visit(street(0, 0), geom.Identity(), 1).Signature
	for _, guess := range []place.Guess{
		{}, {ReferenceFromQuery: at(math.NaN(), 0, 0, 0)}, {ReferenceFromQuery: at(1e9, 0, 0, 0), Distance: 1},
		{ReferenceFromQuery: geom.Identity(), Distance: math.NaN()}, {ReferenceFromQuery: at(150, 0, 0, 0), Distance: 5},
	} {
		if _, ok := Match(s, s, &guess); ok {
			t.Errorf("the guess %v is accepted", guess)
		}
	}
	for _, empty := range []*Signature{nil, {}} {
		if _, ok := Match(s, empty, nil); ok {
			t.Error("an empty signature is matched")
		}
	}
	if _, ok := Match(s, s, &place.Guess{ReferenceFromQuery: geom.Identity(), Distance: math.Inf(1), Angle: math.Inf(1)}); !ok {
		t.Error("a guess without bounds is refused")
	}
}
