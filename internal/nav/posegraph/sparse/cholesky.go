package sparse

import (
	"context"
	"errors"
)

// ErrNotPositiveDefinite means that a matrix has no Cholesky factor, at least within rounding.
var ErrNotPositiveDefinite = errors.New("the matrix is not positive definite")

// columnsPerCheck is how many columns pass between looks at the context.
const columnsPerCheck = 64

// Factorise replaces the matrix by its Cholesky factor. After an error, the matrix must be cleared.
func (m *Matrix) Factorise(ctx context.Context) error {
	for k := range m.diagonal {
		if k%columnsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		// The factor's diagonal blocks are only ever divided by, so their inverses are stored.
		pivot, ok := InverseFactor(&m.diagonal[k])
		if !ok {
			return ErrNotPositiveDefinite
		}
		m.diagonal[k] = pivot
		rows, blocks := m.column(k)
		for a := range blocks {
			blocks[a] = MulTransposed(&blocks[a], &pivot)
		}
		for b, j := range rows {
			subtractProduct(&m.diagonal[j], &blocks[b], &blocks[b])
			// Elimination joined all these rows to each other, so column j has each of the later ones.
			at := m.start[j]
			for a := b + 1; a < len(rows); a++ {
				for m.rows[at] != rows[a] {
					at++
				}
				subtractProduct(&m.below[at], &blocks[a], &blocks[b])
			}
		}
	}
	return nil
}

// Solve replaces b by the x for which A·x = b, where A is the matrix that was factorised.
func (m *Matrix) Solve(b []Vector) {
	for k, node := range m.order {
		b[node] = Apply(&m.diagonal[k], &b[node])
		rows, blocks := m.column(k)
		for a, row := range rows {
			AddScaled(&b[m.order[row]], -1, Apply(&blocks[a], &b[node]))
		}
	}
	for k := len(m.order) - 1; k >= 0; k-- {
		x := &b[m.order[k]]
		rows, blocks := m.column(k)
		for a, row := range rows {
			AddScaled(x, -1, ApplyTransposed(&blocks[a], &b[m.order[row]]))
		}
		*x = ApplyTransposed(&m.diagonal[k], x)
	}
}
