package visual

import (
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// minDisparity leaves out what cannot be told from infinity.
const minDisparity = 1.0

// surface is a view's shape, as a coarse grid of blocks of pixels.
type surface struct {
	disparity           *camera.Disparity
	side, columns, rows int
	blocks              []block
}

type block struct {
	point geom.Vec3 // in the level frame
	known bool
	level bool // it is below the camera, and faces up
}

func newSurface(v *viewpoint, d *camera.Disparity) *surface {
	const maxSlope = 35 * geom.Degree
	side := int(6 * v.finestScale().size())
	s := &surface{disparity: d, side: side, columns: d.Width / side, rows: d.Height / side}
	s.blocks = make([]block, s.columns*s.rows)
	levelFromCamera := v.levelFromCamera().Matrix()
	for i := range s.blocks {
		if mean, ok := s.meanOf(i%s.columns*side, i/s.columns*side); ok {
			s.blocks[i] = block{point: levelFromCamera.Apply(v.camera.Reconstruct(mean.X, mean.Y, mean.Z)), known: true}
		}
	}
	for i := range s.blocks {
		b, x, y := &s.blocks[i], i%s.columns, i/s.columns
		neighbour := func(x, y int) geom.Vec3 {
			if n := s.block(x, y); n.known {
				return n.point
			}
			return b.point
		}
		normal := neighbour(x, y+1).Sub(neighbour(x, y-1)).Cross(neighbour(x+1, y).Sub(neighbour(x-1, y)))
		b.level = b.known && b.point.Z < 0 && normal.Z > math.Cos(maxSlope)*normal.Norm()
	}
	return s
}

// block returns a block, which is unknown outside the grid.
func (s *surface) block(column, row int) block {
	if column < 0 || row < 0 || column >= s.columns || row >= s.rows {
		return block{}
	}
	return s.blocks[row*s.columns+column]
}

// measured reports whether a disparity is usable. It is false for NaN.
func measured(disparity float32) bool { return disparity >= minDisparity && disparity < maxSide }

// meanOf returns the mean column, row and disparity of the block with a given corner.
func (s *surface) meanOf(x0, y0 int) (mean geom.Vec3, ok bool) {
	var n, sumX, sumY int
	var sum float32
	step, tried := s.side/3, 0
	for y := y0; y < y0+s.side; y += step {
		for x := x0; x < x0+s.side; x += step {
			if tried++; measured(s.disparity.At(x, y)) {
				n, sumX, sumY, sum = n+1, sumX+x, sumY+y, sum+s.disparity.At(x, y)
			}
		}
	}
	return geom.Vec3{X: float64(sumX), Y: float64(sumY), Z: float64(sum)}.Scale(1 / float64(n)), 2*n > tried
}

// disparityAt fits a plane to the disparities about a pixel. It fails at a depth discontinuity, where a blob may
// be made of two things that slide past each other.
func (s *surface) disparityAt(u, v float64) (disparity float64, ok bool) {
	const radius, minSamples = 2, 15
	step, d := s.side/4, s.disparity
	x0, y0 := int(u+0.5), int(v+0.5)
	if reach := radius * step; x0 < reach || y0 < reach || x0 >= d.Width-reach || y0 >= d.Height-reach {
		return 0, false
	}
	var n, x, y, z, xx, xy, yy, xz, yz, zz float64
	for j := y0 - radius*step; j <= y0+radius*step; j += step {
		for i := x0 - radius*step; i <= x0+radius*step; i += step {
			if value := d.At(i, j); measured(value) {
				a, b, c := float64(i)-u, float64(j)-v, float64(value)
				n, x, y, z = n+1, x+a, y+b, z+c
				xx, xy, yy, xz, yz, zz = xx+a*a, xy+a*b, yy+b*b, xz+a*c, yz+b*c, zz+c*c
			}
		}
	}
	if n < minSamples {
		return 0, false
	}
	xx, xy, yy, xz, yz, zz = xx-x*x/n, xy-x*y/n, yy-y*y/n, xz-x*z/n, yz-y*z/n, zz-z*z/n
	slant := geom.Vec2{X: yy*xz - xy*yz, Y: xx*yz - xy*xz}.Scale(1 / (xx*yy - xy*xy))
	disparity = (z - slant.X*x - slant.Y*y) / n
	maxRoughness := 0.4 + 0.01*disparity
	return disparity, (zz-slant.X*xz-slant.Y*yz)/n < maxRoughness*maxRoughness && slant.Norm() < 1 && measured(float32(disparity))
}
