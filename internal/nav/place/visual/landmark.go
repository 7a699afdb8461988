package visual

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Standard deviations of one observation.
const (
	blobSigma      = 0.3  // of a blob's position, in pixels of its layer
	pixelSigma     = 0.15 // of the same, in pixels of the camera, however fine the layer
	disparitySigma = 0.2  // pixels
)

// landmark is a feature with its geometry worked out.
type landmark struct {
	*feature
	point geom.Vec3 // in the level frame
	// size is the length in metres of a pixel of its layer, and depthSigma the deviation of its range.
	size, depthSigma float64
}

func (s *Signature) landmark(f *feature, levelFromCamera *geom.Mat3) landmark {
	p := s.camera.Reconstruct(float64(f.u), float64(f.v), float64(f.disparity))
	l := landmark{f, levelFromCamera.Apply(p), f.scale.size(), p.Norm() * disparitySigma / float64(f.disparity)}
	if !f.ground {
		l.size *= p.Z / s.camera.Focal
	}
	return l
}

// scene is a signature that is ready to be matched.
type scene struct {
	*Signature
	cameraFromLevel geom.Mat3
	landmarks       []landmark
}

func newScene(s *Signature) *scene {
	levelFromCamera := s.levelFromCamera().Matrix()
	landmarks := make([]landmark, len(s.features))
	for i := range landmarks {
		landmarks[i] = s.landmark(&s.features[i], &levelFromCamera)
	}
	return &scene{s, levelFromCamera.Transpose(), landmarks}
}

// typicalRange returns the harmonic mean of the landmarks' distances, which the distant ones hardly affect.
func (s *scene) typicalRange() float64 {
	var sum float64
	for _, l := range s.landmarks {
		sum += 1 / l.point.Norm()
	}
	return float64(len(s.landmarks)) / sum
}

// sameSize reports whether two landmarks of one class are of about the same size in metres.
func (l *landmark) sameSize(m *landmark) bool {
	const maxRatio = 1.4
	return l.size < maxRatio*m.size && m.size < maxRatio*l.size
}

// covariance returns that of a landmark's point.
func (s *scene) covariance(l *landmark) geom.Mat3 {
	distance := l.point.Norm()
	ray := l.point.Scale(1 / distance)
	lateral := square(pixelSigma * distance / s.camera.Focal)
	blob := square(blobSigma * l.size)
	c := geom.Diagonal(lateral + blob).Add(geom.Outer(ray, ray).Scale(l.depthSigma * l.depthSigma))
	if l.ground {
		c[2][2] -= blob // a ground feature can slip only along the ground
	}
	return c
}

// shows reports whether the scene should have a landmark of another scene, which is at a point of this scene's
// level frame, and was seen from eye. It does not know of occlusion.
func (s *scene) shows(l *landmark, point, eye geom.Vec3) bool {
	const maxParallax = 35 * geom.Degree
	inView := func(p geom.Vec3, margin float64) bool {
		u, v, disparity := s.camera.Project(s.cameraFromLevel.Apply(p))
		return disparity >= minDisparity && s.inside(u, v, margin)
	}
	if l.ground {
		reach := blobMargin * l.size
		return s.resolves(point, l.size) && inView(point.Add(geom.Vec3{X: reach}), 0) && inView(point.Add(geom.Vec3{X: -reach}), 0) &&
			inView(point.Add(geom.Vec3{Y: reach}), 0) && inView(point.Add(geom.Vec3{Y: -reach}), 0)
	}
	pixel := l.size * s.camera.Focal / s.cameraFromLevel.Apply(point).Z
	finest, ray := s.finestScale(), point.Sub(eye)
	return pixel > (finest-1).size() && pixel < (finest+uprightScales).size() && inView(point, blobMargin*pixel) &&
		point.Dot(ray) > math.Cos(maxParallax)*point.Norm()*ray.Norm()
}
