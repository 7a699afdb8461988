package geom

import "math"

// Mat3 is a 3×3 matrix, indexed by row and then column.
type Mat3 [3][3]float64

// Skew returns [v×], the matrix for which [v×]·w = v × w.
func Skew(v Vec3) Mat3 {
	return Mat3{{0, -v.Z, v.Y}, {v.Z, 0, -v.X}, {-v.Y, v.X, 0}}
}

// Columns returns the matrix whose columns are x, y and z.
func Columns(x, y, z Vec3) Mat3 {
	return Mat3{{x.X, y.X, z.X}, {x.Y, y.Y, z.Y}, {x.Z, y.Z, z.Z}}
}

// Diagonal returns k times the identity.
func Diagonal(k float64) Mat3 { return Mat3{{k, 0, 0}, {0, k, 0}, {0, 0, k}} }

// Outer returns a·bᵀ.
func Outer(a, b Vec3) Mat3 { return Columns(a.Scale(b.X), a.Scale(b.Y), a.Scale(b.Z)) }

// Trace returns the sum of the diagonal.
func (m Mat3) Trace() float64 { return m[0][0] + m[1][1] + m[2][2] }

// Inverse returns m⁻¹, which is not finite if m is singular.
func (m Mat3) Inverse() Mat3 {
	a, b, c := m.row(0), m.row(1), m.row(2)
	return Columns(b.Cross(c), c.Cross(a), a.Cross(b)).Scale(1 / a.Dot(b.Cross(c)))
}

// Solve returns the x for which m·x = v.
func (m Mat3) Solve(v Vec3) Vec3 { return m.Inverse().Apply(v) }

func (m Mat3) row(i int) Vec3 { return Vec3{m[i][0], m[i][1], m[i][2]} }

// Add returns m + n.
func (m Mat3) Add(n Mat3) Mat3 {
	for i := range m {
		m[i] = [3]float64{m[i][0] + n[i][0], m[i][1] + n[i][1], m[i][2] + n[i][2]}
	}
	return m
}

// Scale returns k·m.
func (m Mat3) Scale(k float64) Mat3 {
	for i := range m {
		m[i] = [3]float64{k * m[i][0], k * m[i][1], k * m[i][2]}
	}
	return m
}

// Apply returns m·v.
func (m Mat3) Apply(v Vec3) Vec3 {
	return Vec3{
		m[0][0]*v.X + m[0][1]*v.Y + m[0][2]*v.Z,
		m[1][0]*v.X + m[1][1]*v.Y + m[1][2]*v.Z,
		m[2][0]*v.X + m[2][1]*v.Y + m[2][2]*v.Z,
	}
}

// Mul returns m·n.
func (m Mat3) Mul(n Mat3) Mat3 {
	var out Mat3
	for i := range 3 {
		for j := range 3 {
			out[i][j] = m[i][0]*n[0][j] + m[i][1]*n[1][j] + m[i][2]*n[2][j]
		}
	}
	return out
}

// Transpose returns mᵀ.
func (m Mat3) Transpose() Mat3 {
	return Mat3{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}
}

// Mat6 is a 6×6 matrix over a pose's error: translation first, then rotation.
type Mat6 [6][6]float64

// Cholesky returns the lower triangle L for which L·Lᵀ = m, reading only m's
// own lower triangle. It fails unless m is positive definite. Unlike gonum's,
// it leaves its argument on the stack.
func (m Mat6) Cholesky() (l Mat6, ok bool) {
	for i := range m {
		for j := range i + 1 {
			rest := m[i][j]
			for k := range j {
				rest -= l[i][k] * l[j][k]
			}
			switch {
			case j < i:
				l[i][j] = rest / l[j][j]
			case rest > 0:
				l[i][i] = math.Sqrt(rest)
			default:
				return Mat6{}, false
			}
		}
	}
	return l, true
}
