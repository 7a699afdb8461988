package sparse

import "github.com/cairn-nav/cairn/nav/geom"

// Transpose returns aᵀ.
func Transpose(a *geom.Mat6) (t geom.Mat6) {
	for i := range a {
		t[0][i], t[1][i], t[2][i], t[3][i], t[4][i], t[5][i] = a[i][0], a[i][1], a[i][2], a[i][3], a[i][4], a[i][5]
	}
	return t
}

// Dot returns a · b.
func Dot(a, b *Vector) float64 {
	return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] + a[4]*b[4] + a[5]*b[5]
}

// Apply returns a·v.
func Apply(a *geom.Mat6, v *Vector) (out Vector) {
	for i := range a {
		out[i] = Dot(&a[i], v)
	}
	return out
}

// ApplyTransposed returns aᵀ·v.
func ApplyTransposed(a *geom.Mat6, v *Vector) (out Vector) {
	for i := range out {
		out[i] = a[0][i]*v[0] + a[1][i]*v[1] + a[2][i]*v[2] + a[3][i]*v[3] + a[4][i]*v[4] + a[5][i]*v[5]
	}
	return out
}

// AddScaled adds k·v to sum.
func AddScaled(sum *Vector, k float64, v Vector) {
	for i := range sum {
		sum[i] += k * v[i]
	}
}

// MulTransposed returns a·bᵀ.
func MulTransposed(a, b *geom.Mat6) (out geom.Mat6) {
	for i := range a {
		for j := range b {
			out[i][j] = Dot(&a[i], &b[j])
		}
	}
	return out
}

// subtractProduct takes a·bᵀ from c. A factorisation spends nearly all its time here, so a row of a is kept in
// registers.
func subtractProduct(c, a, b *geom.Mat6) {
	for i := range a {
		a0, a1, a2, a3, a4, a5 := a[i][0], a[i][1], a[i][2], a[i][3], a[i][4], a[i][5]
		row := &c[i]
		row[0] -= a0*b[0][0] + a1*b[0][1] + a2*b[0][2] + a3*b[0][3] + a4*b[0][4] + a5*b[0][5]
		row[1] -= a0*b[1][0] + a1*b[1][1] + a2*b[1][2] + a3*b[1][3] + a4*b[1][4] + a5*b[1][5]
		row[2] -= a0*b[2][0] + a1*b[2][1] + a2*b[2][2] + a3*b[2][3] + a4*b[2][4] + a5*b[2][5]
		row[3] -= a0*b[3][0] + a1*b[3][1] + a2*b[3][2] + a3*b[3][3] + a4*b[3][4] + a5*b[3][5]
		row[4] -= a0*b[4][0] + a1*b[4][1] + a2*b[4][2] + a3*b[4][3] + a4*b[4][4] + a5*b[4][5]
		row[5] -= a0*b[5][0] + a1*b[5][1] + a2*b[5][2] + a3*b[5][3] + a4*b[5][4] + a5*b[5][5]
	}
}

// InverseFactor returns L⁻¹, where L·Lᵀ = a is the Cholesky factorisation. It fails unless a is positive definite.
func InverseFactor(a *geom.Mat6) (inverse geom.Mat6, ok bool) {
	l, ok := a.Cholesky()
	if !ok {
		return inverse, false
	}
	for i := range l {
		inverse[i][i] = 1 / l[i][i]
		for j := range i {
			var sum float64
			for k := j; k < i; k++ {
				sum += l[i][k] * inverse[k][j]
			}
			inverse[i][j] = -sum * inverse[i][i]
		}
	}
	return inverse, true
}
