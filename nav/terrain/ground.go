package terrain

import (
	"math"
	"math/rand/v2"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Ground is the plane that a camera looks down on.
type Ground struct {
	Up      geom.Vec3 // its normal, in the optical frame
	Height  float64   // of the camera above it
	Nearest float64   // the distance along it to the closest part in view
}

// FindGround returns the largest plane below the camera whose normal lies
// within tolerance of up. It fails when no such plane fills a fair part of the
// picture.
//
// A plane in space is a plane in (column, row, disparity) too, and there the
// matcher's error is the same everywhere. So the search is by RANSAC in that space.
func FindGround(cam camera.Stereo, d *camera.Disparity, up geom.Vec3, tolerance float64) (Ground, bool) {
	const stride, trials, leastShare = 6, 1000, 0.03
	var points []geom.Vec3
	for y := 0; y < d.Height; y += stride {
		for x := 0; x < d.Width; x += stride {
			if disparity := float64(d.At(x, y)); disparity >= 1 {
				points = append(points, geom.Vec3{X: float64(x) - cam.Cx, Y: float64(y) - cam.Cy, Z: disparity})
			}
		}
	}
	least := max(3, leastShare*float64(d.Width*d.Height)/(stride*stride))
	if float64(len(points)) < least {
		return Ground{}, false
	}

	var best moments
	random := rand.New(rand.NewPCG(1, 1))
	for range trials {
		var m moments
		for range 3 {
			m.add(points[random.IntN(len(points))])
		}
		if p, ok := m.fit(); ok && groundOf(cam, p).Up.Dot(up.Unit()) >= math.Cos(tolerance) {
			if m = support(points, p); m.n > best.n {
				best = m
			}
		}
	}
	p, ok := best.fit()
	if !ok || best.n < least {
		return Ground{}, false
	}
	refined := support(points, p)
	if p, ok = refined.fit(); !ok {
		return Ground{}, false
	}
	g := groundOf(cam, p)
	lowest := geom.Vec2{Y: float64(cam.Height-1) - cam.Cy}
	slant := cam.Reconstruct(cam.Cx, float64(cam.Height-1), max(1, p.heightAt(lowest))).Norm()
	g.Nearest = math.Sqrt(max(0, square(slant)-square(g.Height)))
	return g, true
}

// support sums the points that lie on a plane.
func support(points []geom.Vec3, p plane) (m moments) {
	const within = 0.7 // pixels of disparity
	for _, point := range points {
		if math.Abs(point.Z-p.heightAt(point.XY())) <= within {
			m.add(point)
		}
	}
	return m
}

// groundOf turns a plane of disparities into a plane in the optical frame.
func groundOf(cam camera.Stereo, p plane) Ground {
	down := geom.Vec3{X: p.gradient.X, Y: p.gradient.Y, Z: p.heightAt(geom.Vec2{}) / cam.Focal}
	return Ground{Up: down.Unit().Scale(-1), Height: cam.Baseline / down.Norm()}
}
