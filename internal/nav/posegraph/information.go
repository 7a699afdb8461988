package posegraph

import (
	"math"

	"github.com/cairn-nav/cairn/internal/nav/posegraph/sparse"
	"github.com/cairn-nav/cairn/nav/geom"
)

// InformationOf returns the inverse of a covariance. It fails unless that is finite and positive definite.
func InformationOf(covariance geom.Mat6) (geom.Mat6, bool) {
	root, ok := sparse.InverseFactor(&covariance)
	root = sparse.Transpose(&root)
	information := sparse.MulTransposed(&root, &root)
	if !ok || !finiteMatrix(&covariance) || !finiteMatrix(&information) {
		return geom.Mat6{}, false
	}
	return information, true
}

// squareRoot returns the W for which Wᵀ·W is the information. A direction that was not measured gets a trace of
// information, which keeps it at its nominal value if nothing else constrains it.
func squareRoot(information geom.Mat6) (geom.Mat6, bool) {
	const trace = 1e-10
	l, ok := information.Cholesky()
	if !ok {
		var largest float64
		for i := range information {
			largest = max(largest, information[i][i])
		}
		for i := range information {
			information[i][i] += trace * largest
		}
		l, ok = information.Cholesky()
	}
	return sparse.Transpose(&l), ok && finiteMatrix(&information)
}

func finiteMatrix(m *geom.Mat6) bool {
	var sum float64
	for i := range m {
		sum += sparse.Dot(&m[i], &m[i])
	}
	return finite(sum)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
