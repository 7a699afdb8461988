package sparse

import (
	"context"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Invert replaces the factor by those blocks of the matrix's inverse that lie in the pattern, for At to read.
// It costs about as much as two factorisations.
//
// With U = L·diag(L)⁻¹, the inverse Z has Zik = −Σj Zij·Ujk and Zkk = (Lkk·Lkkᵀ)⁻¹ − Σj Ujkᵀ·Zjk, where j runs
// over the rows of column k. Every block on the right is in the pattern, and in a later column.
func (m *Matrix) Invert(ctx context.Context) error {
	var transposedU []geom.Mat6
	for k := len(m.diagonal) - 1; k >= 0; k-- {
		if k%columnsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		rows, blocks := m.column(k)
		pivot := Transpose(&m.diagonal[k])
		transposedU = transposedU[:0]
		for a := range blocks {
			transposedU = append(transposedU, MulTransposed(&pivot, &blocks[a]))
		}
		clear(blocks)
		for b, j := range rows {
			subtractProduct(&blocks[b], &m.diagonal[j], &transposedU[b])
			at := m.start[j]
			for a := b + 1; a < len(rows); a++ {
				for m.rows[at] != rows[a] {
					at++
				}
				mirrored := Transpose(&m.below[at])
				subtractProduct(&blocks[a], &m.below[at], &transposedU[b])
				subtractProduct(&blocks[b], &mirrored, &transposedU[a])
			}
		}
		z := MulTransposed(&pivot, &pivot)
		for a := range blocks {
			mirrored := Transpose(&blocks[a])
			subtractProduct(&z, &transposedU[a], &mirrored)
		}
		// The recurrence amplifies any asymmetry that rounding leaves.
		for i := range z {
			for j := range i {
				z[i][j] = (z[i][j] + z[j][i]) / 2
				z[j][i] = z[i][j]
			}
		}
		m.diagonal[k] = z
	}
	return nil
}
