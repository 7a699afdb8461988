package terrain

import (
	"iter"
	"math"
	"slices"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Frame is a disparity image and where it was taken.
type Frame struct {
	Camera         camera.Stereo
	Disparity      *camera.Disparity
	WorldFromBody  geom.Pose
	BodyFromCamera geom.Pose
	// TiltError is the standard deviation of the mounting's tilt, in radians, while the mounting is not yet
	// calibrated. It lowers the frame's weight against later, calibrated frames.
	TiltError float64
}

// Add integrates a frame's heights and reassesses the cells that they affect. It returns the number of cells
// that the frame showed, in which an upright face counts by its area.
func (m *Mapper) Add(f Frame) (seen int) {
	f.Disparity = withoutLeftBorder(f.Disparity, &m.disparity)
	removeFlyingPixels(f.Disparity)
	pose := f.WorldFromBody.Mul(f.BodyFromCamera)
	v := m.newSensorPose(f.WorldFromBody, pose.T, m.cfg.Range(f.Camera))
	v.tiltError = f.TiltError
	return m.integrate(v, &stereoFrame{Frame: f, sensorPose: v, worldFromCamera: pose.R.Matrix(), cameraFromWorld: pose.R.Inverse().Matrix(), covered: f.Disparity.Blank()})
}

// withoutLeftBorder copies disparities into scratch, without the band at the left edge that the right camera
// cannot see. Matches in that band are false, and their disparities are too small to reveal that. So the band's
// width is taken from the true disparities beside it.
func withoutLeftBorder(d, scratch *camera.Disparity) *camera.Disparity {
	const window = 4 // half the matcher's window, in pixels
	scratch.Width, scratch.Height, scratch.Values = d.Width, d.Height, append(scratch.Values[:0], d.Values...)
	for row := range slices.Chunk(scratch.Values, d.Width) {
		width := 0
		for x, disparity := range row {
			if float32(x) <= 2*borderDisparities*disparity {
				width = max(width, int(disparity)+window)
			}
		}
		for x := range min(width, len(row)) {
			row[x] = camera.NoDisparity
		}
	}
	return scratch
}

// removeFlyingPixels discards the disparities that lie between a near and a far surface at an upright edge. They would be
// mapped as a wall along the ray, which closes a door that is seen from the side. A pole is nearer than both of its sides,
// and so is kept.
func removeFlyingPixels(d *camera.Disparity) {
	// A real surface is this steep only if its plane passes within about two baselines of the camera.
	const reach, minJump = 3, 1.35 // pixels
	before := make([]float32, d.Width)
	for row := range slices.Chunk(d.Values, d.Width) {
		copy(before, row)
		for x := reach; x < len(row)-reach; x++ {
			low, high := min(before[x-reach], before[x+reach]), max(before[x-reach], before[x+reach])
			if low >= minDisparity && low+minJump < before[x] && before[x] < high-minJump {
				row[x] = camera.NoDisparity
			}
		}
	}
}

// stereoFrame is the rangeFrame for a disparity image.
type stereoFrame struct {
	Frame
	*sensorPose
	worldFromCamera, cameraFromWorld geom.Mat3
	// covered says that the lens is covered. Its false matches lie anywhere, often below the ground, so the
	// frame yields no fans.
	covered bool
}

// toCamera takes a world point to the optical frame.
func (s *stereoFrame) toCamera(p geom.Vec3) geom.Vec3 {
	return s.cameraFromWorld.Apply(p.Sub(s.origin))
}

func (s *stereoFrame) sampleAt(p geom.Vec3) sample {
	return s.sampleAlong(p, s.cfg.DisparityError*s.toCamera(p).Z/(s.Camera.Focal*s.Camera.Baseline))
}

func (s *stereoFrame) inView(p geom.Vec3) bool {
	p = s.toCamera(p)
	_, _, in := s.clip(p, p)
	return in
}

func (s *stereoFrame) seesPast(p geom.Vec3) bool {
	if !s.inView(p) {
		return false
	}
	p = s.toCamera(p)
	at := s.project(p)
	seen, ok := interpolate(s.Disparity, at.X, at.Y)
	_, _, behind := s.Camera.Project(geom.Vec3{Z: p.Z + 2*s.cfg.Cell})
	return ok && seen < behind-5*s.cfg.DisparityError
}

// fans yields the image's columns, or its rows if the camera is on its side.
func (s *stereoFrame) fans() iter.Seq[[]rayReturn] {
	const stride = 2 // pixels
	c := s.Camera
	up := s.cameraFromWorld.Apply(geom.Vec3{Z: 1})
	onSide := math.Abs(up.X) > math.Abs(up.Y)
	count, length, rising := c.Width, c.Height, up.Y > 0
	if onSide {
		count, length, rising = c.Height, c.Width, up.X > 0
	}
	return func(yield func([]rayReturn) bool) {
		fan := make([]rayReturn, 0, length/stride+1)
		for across := 0; across < count && !s.covered; across += stride {
			fan = fan[:0]
			for along := 0; along < length; along += stride {
				x, y := across, along
				if !rising {
					y = length - 1 - along
				}
				if onSide {
					x, y = y, x
				}
				disparity := float64(s.Disparity.At(x, y))
				if disparity < minDisparity || float64(x) < borderDisparities*disparity {
					continue
				}
				ray := s.worldFromCamera.Apply(c.Reconstruct(float64(x), float64(y), disparity))
				// Where the right camera hardly sees the ground, a false match would pass for a drop.
				if height := s.origin.Z - s.base.Z + s.baseHeight; height > 0 && float64(x) < borderDisparities*disparity*-ray.Z/height {
					continue
				}
				fan = append(fan, rayReturn{
					Vec3: s.origin.Add(ray), rangeXY: ray.XY().Norm(),
					area: square(stride * c.Baseline / disparity), relativeError: s.cfg.DisparityError / disparity,
				})
			}
			if !yield(s.filterSelf(fan)) {
				return
			}
		}
	}
}
