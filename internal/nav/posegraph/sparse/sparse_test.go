package sparse

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/nav/geom"
)

func TestSolutionAndInverseMatchDenseAlgebra(t *testing.T) {
	const size = 25
	random := rand.New(rand.NewPCG(1, 2))
	var pairs [][2]int
	for len(pairs) < 2*size {
		if i, j := random.IntN(size), random.IntN(size); i != j {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	for i := range size {
		pairs = append(pairs, [2]int{i, i})
	}
	m, dense := New(size, pairs), mat.NewDense(6*size, 6*size, nil)
	for _, pair := range pairs {
		var block geom.Mat6
		for n := range 36 {
			r, c := n/6, n%6
			if pair[0] != pair[1] {
				block[r][c] = random.NormFloat64()
			} else if r == c {
				block[r][c] = 20
			}
			i, j := 6*pair[0]+r, 6*pair[1]+c
			dense.Set(i, j, dense.At(i, j)+block[r][c])
			dense.Set(j, i, dense.At(i, j))
		}
		m.Add(pair[0], pair[1], &block)
	}
	var inverse mat.Dense
	if err := errors.Join(inverse.Inverse(dense), m.Factorise(t.Context())); err != nil {
		t.Fatal(err)
	}

	x, b := make([]Vector, size), mat.NewVecDense(6*size, nil)
	for i := range 6 * size {
		x[i/6][i%6] = random.NormFloat64()
		b.SetVec(i, x[i/6][i%6])
	}
	m.Solve(x)
	for i := range 6 * size {
		if want := mat.Dot(inverse.RowView(i), b); !(math.Abs(x[i/6][i%6]-want) < 1e-12) {
			t.Fatalf("element %d is %v, want %v", i, x[i/6][i%6], want)
		}
	}

	if err := m.Invert(t.Context()); err != nil {
		t.Fatal(err)
	}
	for _, pair := range pairs {
		block := m.At(pair[0], pair[1])
		for n := range 36 {
			if want := inverse.At(6*pair[0]+n/6, 6*pair[1]+n%6); !(math.Abs(block[n/6][n%6]-want) < 1e-12) {
				t.Fatalf("element %d of block %v of the inverse is %v, want %v", n, pair, block[n/6][n%6], want)
			}
		}
	}
}

// In its natural order, this tree would fill most of the factor.
func TestATreeHasNoFill(t *testing.T) {
	var pairs [][2]int
	for i := 1; i < 200; i++ {
		pairs = append(pairs, [2]int{i / 5, i})
	}
	if got := len(New(200, pairs).below); got != len(pairs) {
		t.Errorf("the factor has %d blocks below its diagonal, want %d", got, len(pairs))
	}
}

func TestFactoriseFails(t *testing.T) {
	if err := New(2, nil).Factorise(t.Context()); !errors.Is(err, ErrNotPositiveDefinite) {
		t.Errorf("a zero matrix gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := New(2, nil).Factorise(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}
