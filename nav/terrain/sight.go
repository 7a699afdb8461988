package terrain

import (
	"math"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Frame is a disparity image and where it was taken.
type Frame struct {
	Camera         camera.Stereo
	Disparity      *camera.Disparity
	WorldFromBody  geom.Pose
	BodyFromCamera geom.Pose
}

// sample is one frame's word on the height of one cell.
type sample struct{ height, variance float32 }

// sight is a frame with the geometry that mapping needs.
type sight struct {
	Frame
	cfg             Config
	eye             geom.Vec3
	worldFromCamera geom.Mat3
	cameraFromWorld geom.Mat3
	uphill          geom.Vec2 // the gradient of the ground under the body
	reach           float64
}

func newSight(f Frame, cfg Config) *sight {
	pose := f.WorldFromBody.Mul(f.BodyFromCamera)
	up := f.WorldFromBody.R.Apply(geom.Vec3{Z: 1})
	return &sight{
		Frame: f, cfg: cfg,
		eye:             pose.T,
		worldFromCamera: pose.R.Matrix(),
		cameraFromWorld: pose.R.Inverse().Matrix(),
		uphill:          up.XY().Scale(-1 / max(up.Z, 0.5)),
		reach:           cfg.Range(f.Camera),
	}
}

// toCamera takes a world point to the optical frame.
func (s *sight) toCamera(p geom.Vec3) geom.Vec3 { return s.cameraFromWorld.Apply(p.Sub(s.eye)) }

// ceiling is the height above which nothing at a place is terrain. The robot
// reaches a little above its camera, and passes under branches higher than that.
func (s *sight) ceiling(at geom.Vec2) float64 {
	return s.eye.Z + s.cfg.Body.Height/4 + max(0, s.uphill.Dot(at.Sub(s.eye.XY())))
}

// floor is the height below which no ground is sought.
func (s *sight) floor() float64 { return s.eye.Z - s.reach }

// inRange reports whether a place is near enough to be mapped.
func (s *sight) inRange(at geom.Vec2) bool {
	offset := at.Sub(s.eye.XY())
	return offset.Dot(offset) <= s.reach*s.reach
}

// box returns the cells that may be in range.
func (s *sight) box(l geom.Lattice) geom.Box {
	return geom.BoxAt(l.IndexOf(s.eye.XY())).Grow(1 + int(math.Ceil(s.reach/l.Cell)))
}

// sampleAt returns the measurement of a point on the ground. A disparity error
// moves the point along its ray: up or down, and sideways over sloping ground.
func (s *sight) sampleAt(p geom.Vec3) sample {
	const typicalSlope, tiltError = 0.2, 0.2 * geom.Degree
	ray := p.Sub(s.eye)
	stretch := s.cfg.DisparityError * s.toCamera(p).Z / (s.Camera.Focal * s.Camera.Baseline)
	run := ray.XY().Norm()
	variance := square(stretch*ray.Z) + square(stretch*run*typicalSlope) + square(run*tiltError)
	return sample{height: float32(p.Z), variance: float32(variance)}
}

func square(v float64) float64 { return v * v }
