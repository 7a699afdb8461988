package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// moments are the sums over points (x, y, z) that a plane fit needs.
type moments struct{ n, x, y, z, xx, xy, yy, xz, yz, zz float64 }

func (m *moments) add(p geom.Vec3) {
	m.n, m.x, m.y, m.z = m.n+1, m.x+p.X, m.y+p.Y, m.z+p.Z
	m.xx, m.xy, m.yy = m.xx+p.X*p.X, m.xy+p.X*p.Y, m.yy+p.Y*p.Y
	m.xz, m.yz, m.zz = m.xz+p.X*p.Z, m.yz+p.Y*p.Z, m.zz+p.Z*p.Z
}

// rowSums are the moments of points in one row.
type rowSums struct{ n, x, z, xx, xz, zz float64 }

func (r rowSums) with(x, z float64) rowSums {
	return rowSums{r.n + 1, r.x + x, r.z + z, r.xx + x*x, r.xz + x*z, r.zz + z*z}
}

// plane is a least-squares fit of z to x and y.
type plane struct {
	centre   geom.Vec3
	gradient geom.Vec2
	residual float64 // the standard deviation of z about the plane
}

func (p plane) heightAt(at geom.Vec2) float64 {
	return p.centre.Z + p.gradient.Dot(at.Sub(p.centre.XY()))
}

// fit fails when the points lie on one line, or there are none.
func (m *moments) fit() (plane, bool) {
	c := geom.Vec3{X: m.x, Y: m.y, Z: m.z}.Scale(1 / m.n)
	xx, xy, yy := m.xx/m.n-c.X*c.X, m.xy/m.n-c.X*c.Y, m.yy/m.n-c.Y*c.Y
	xz, yz, zz := m.xz/m.n-c.X*c.Z, m.yz/m.n-c.Y*c.Z, m.zz/m.n-c.Z*c.Z
	det := xx*yy - xy*xy
	if !(det > 1e-6*(xx+yy)*(xx+yy)) {
		return plane{}, false
	}
	g := geom.Vec2{X: (yy*xz - xy*yz) / det, Y: (xx*yz - xy*xz) / det}
	return plane{centre: c, gradient: g, residual: math.Sqrt(max(0, zz-g.X*xz-g.Y*yz))}, true
}
