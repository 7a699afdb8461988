// Package sparse solves symmetric positive definite systems that are sparse in 6×6 blocks. It uses a block
// Cholesky factorisation in minimum degree order (Tinney and Walker, 1967), and finds selected blocks of the
// inverse by Takahashi's recurrence (Takahashi, Fagan and Chen, 1973).
package sparse

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Vector is the part of a vector that belongs to one row of blocks.
type Vector = [6]float64

// Matrix is a symmetric matrix with a fixed pattern, which has room for its own factor. Its life is a cycle:
// Clear, Add, Factorise, any number of calls of Solve, and perhaps Invert. Each step overwrites the last in place.
type Matrix struct {
	// order lists the caller's indices as they are eliminated, and position undoes it. All else is by position.
	order, position []int
	// Column k has the blocks below[start[k]:start[k+1]], in the rising rows that the same part of rows gives.
	start, rows []int
	below       []geom.Mat6
	diagonal    []geom.Mat6
}

// New returns a zero matrix of size by size blocks. Its pattern is the diagonal and the given pairs, which may
// repeat and may come in either order.
func New(size int, pairs [][2]int) *Matrix {
	order, neighbours := minimumDegree(size, pairs)
	m := &Matrix{order: order, position: make([]int, size), start: make([]int, size+1)}
	for k, node := range order {
		m.position[node] = k
	}
	for k, node := range order {
		for _, other := range neighbours[node] {
			m.rows = append(m.rows, m.position[other])
		}
		slices.Sort(m.rows[m.start[k]:])
		m.start[k+1] = len(m.rows)
	}
	m.below, m.diagonal = make([]geom.Mat6, len(m.rows)), make([]geom.Mat6, size)
	return m
}

// Clear makes the matrix zero.
func (m *Matrix) Clear() {
	clear(m.below)
	clear(m.diagonal)
}

// Add adds to block (i, j), which must be in the pattern, and so adds the transpose to block (j, i).
func (m *Matrix) Add(i, j int, block *geom.Mat6) {
	stored, transposed := m.find(i, j)
	if transposed {
		t := Transpose(block)
		block = &t
	}
	for r := range stored {
		for c := range stored[r] {
			stored[r][c] += block[r][c]
		}
	}
}

// At returns block (i, j), which must be in the pattern: the matrix's before Factorise, and its inverse's after
// Invert.
func (m *Matrix) At(i, j int) geom.Mat6 {
	stored, transposed := m.find(i, j)
	if transposed {
		return Transpose(stored)
	}
	return *stored
}

func (m *Matrix) find(i, j int) (stored *geom.Mat6, transposed bool) {
	i, j = m.position[i], m.position[j]
	if i == j {
		return &m.diagonal[i], false
	}
	rows, blocks := m.column(min(i, j))
	at, found := slices.BinarySearch(rows, max(i, j))
	if !found {
		panic("sparse: a block outside the pattern")
	}
	return &blocks[at], i < j
}

func (m *Matrix) column(k int) (rows []int, blocks []geom.Mat6) {
	return m.rows[m.start[k]:m.start[k+1]], m.below[m.start[k]:m.start[k+1]]
}
