// Package follow keeps track of a person in a range camera's pictures, and
// tells how to keep pace with them.
//
// It follows section 4.3 of Nickels and Huber, "Inertially Assisted Stereo
// Tracking for an Outdoor Rover". The target is kept in the world frame, so each
// search starts where the camera's own motion has put it, and runs level with
// the ground at its height. Depth finds what stands there (figures.go), and
// texture and outline tell which of those it is (look.go). Whatever has been seen
// beside the target is tracked too, since it cannot be the target.
package follow

import (
	"image"
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// disparityError is the matcher's standard deviation, in pixels.
const disparityError = 0.2

// leastDisparity is that beyond which depth says too little to track by.
const leastDisparity = 2

// Frame is a rectified picture, its disparity, and where they were taken.
type Frame struct {
	Time            sensor.Time
	Camera          camera.Stereo
	Image           *image.Gray
	Disparity       *camera.Disparity
	WorldFromCamera geom.Pose
}

// point returns what a pixel shows, in the world.
func (f *Frame) point(x, y int, disparity float32) geom.Vec3 {
	return f.WorldFromCamera.Apply(f.Camera.Reconstruct(float64(x), float64(y), float64(disparity)))
}

// project fails for a point that is behind the camera, or all but in it.
func (f *Frame) project(p geom.Vec3) (at geom.Vec2, ok bool) {
	const nearest = 0.1
	p = f.WorldFromCamera.Inverse().Apply(p)
	at.X, at.Y, _ = f.Camera.Project(p)
	return at, p.Z > nearest
}

func (f *Frame) bounds() image.Rectangle { return image.Rect(0, 0, f.Camera.Width, f.Camera.Height) }

// rangeError returns the standard deviation of a distance from the camera.
func (f *Frame) rangeError(distance float64) float64 {
	return disparityError * distance * distance / (f.Camera.Focal * f.Camera.Baseline)
}

// bearing is the level frame in which a place is seen: away from the camera, and to its right.
type bearing struct {
	place, away, right geom.Vec2
	distance           float64
	depth              float64 // how far along away a point may lie, and be of a person there
}

// The half width and half depth of a person, with their arms.
const halfWidth, halfDepth = 0.38, 0.28

func (f *Frame) bearing(place geom.Vec2) bearing {
	ray := place.Sub(f.WorldFromCamera.T.XY())
	away := geom.Heading(ray.Angle())
	return bearing{place, away, geom.Vec2{X: away.Y, Y: -away.X}, ray.Norm(), halfDepth + 1.5*f.rangeError(ray.Norm())}
}

// holds reports whether a point may be of a person at the place.
func (b bearing) holds(p geom.Vec2) bool {
	p = p.Sub(b.place)
	return math.Abs(p.Dot(b.right)) <= halfWidth && math.Abs(p.Dot(b.away)) <= b.depth
}

// apart returns the distance to a point, less what the error of depth explains.
func (b bearing) apart(p geom.Vec2) float64 {
	p = p.Sub(b.place)
	return math.Hypot(p.Dot(b.right), max(0, math.Abs(p.Dot(b.away))-(b.depth-halfDepth)))
}

func above(at geom.Vec2, height float64) geom.Vec3 { return geom.Vec3{X: at.X, Y: at.Y, Z: height} }
