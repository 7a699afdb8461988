// Package vo is stereo visual odometry.
//
// It follows sections 5.2 and 5.3 of Stelzer, Hirschmüller and Görner, "Stereo Vision Based Navigation of a
// Six-Legged Walking Robot in Unknown Rough Terrain": Harris corners, Rank descriptors matched both ways, a
// clique of matches that keep their distances (eq. 9), a closed-form motion, Chauvenet's criterion,
// reprojection refinement and its covariance (eq. 10, 11), and a set of keyframes.
//
// That motion needs no prediction, but is only as good as whole-pixel corners. Here it is the first guess. It
// predicts the position and the perspective warp of each of a keyframe's patches. The patches are then aligned
// to a fraction of a pixel (Baker and Matthews, 2004), and the motion is refined again.
package vo

import (
	"errors"
	"image"

	"github.com/cairn-nav/cairn/internal/nav/raster"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Odometer is the visual odometry of one camera. It is not safe for concurrent use.
type Odometer struct {
	cam            camera.Stereo
	bodyFromCamera geom.Pose
	cfg            Config

	keyframes []*frame // oldest first
	mask      mask
	dots      dotRemover
	// The last picture, smoothed, and when it was taken.
	before     *raster.Raster
	beforeTime sensor.Time

	offset offset // the disparity bias, from the last motion

	// Scratch space for the current frame.
	left, right, harris *raster.Raster
	spare               []feature
}

// New returns an odometer for a rectified pair, whose left optical frame is
// mounted at bodyFromCamera.
func New(cam camera.Stereo, bodyFromCamera geom.Pose, cfg Config) (*Odometer, error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	if min(cam.Width, cam.Height) <= 2*margin || !(cam.Focal > 0 && cam.Baseline > 0) {
		return nil, errors.New("visual odometry needs a camera with a focal length, a baseline and pictures of a useful size")
	}
	return &Odometer{
		cam: cam, bodyFromCamera: bodyFromCamera, cfg: cfg,
		mask: mask{width: cam.Width, until: make([]int, cam.Width*cam.Height)}, before: raster.New(cam.Width, cam.Height),
		left: raster.New(cam.Width, cam.Height), right: raster.New(cam.Width, cam.Height), harris: raster.New(cam.Width, cam.Height),
	}, nil
}

// Track takes the next rectified pair and its disparity, all of the camera's
// size and later than the pair before, and keeps none of them. A depth camera
// has no right picture: pass nil.
func (o *Odometer) Track(t sensor.Time, left, right *image.Gray, d *camera.Disparity) sensor.Odometry {
	report := sensor.Odometry{Source: sensor.Visual, Time: t}
	o.offset = offset{}
	now := &frame{time: t, features: o.extract(left, right, d), chain: t, chainFromCamera: geom.Identity(), predictedDrift: unusable}
	// A covered camera leaves the keyframes alone, so that they can bridge the gap.
	if len(now.features) >= o.cfg.MinMatches {
		report.Motion = o.locate(now, d)
		o.addKeyframe(now)
	}
	o.beforeTime = t
	for _, keyframe := range o.keyframes {
		report.Anchors = append(report.Anchors, keyframe.time)
	}
	return report
}

// locate estimates the new frame's motion from the best keyframe. It returns nil if tracking fails.
func (o *Odometer) locate(now *frame, d *camera.Disparity) *sensor.Motion {
	rough, ok := o.matchCoarse(now)
	if !ok {
		return nil
	}
	nowFromChain := rough.nowFromKeyframe.Mul(rough.keyframe.chainFromCamera.Inverse())
	for _, keyframe := range o.rankKeyframes(rough.keyframe.chain, nowFromChain) {
		guess := nowFromChain.Mul(keyframe.chainFromCamera)
		matches, sought := o.trackPatches(keyframe, guess, d)
		fit, ok := refine(o.cam, matches, guess, o.cfg.MinMatches)
		// An older keyframe that has lost most of its patches shows a scene that has changed since, and would
		// only mislead.
		if !ok || keyframe != rough.keyframe && fit.inliers < sought/4 {
			keyframe.predictedDrift = unusable
			continue
		}
		now.chain, now.drift, now.predictedDrift = keyframe.chain, keyframe.predictedDrift, keyframe.predictedDrift
		now.chainFromCamera = keyframe.chainFromCamera.Mul(fit.nowFromThen.Inverse())
		o.offset = fit.offset
		o.markStatic(rough, now)
		if rough.keyframe.time == o.beforeTime {
			o.maskFixed(now, now.chainFromCamera.Inverse().Mul(rough.keyframe.chainFromCamera))
		}
		return fit.bodyMotion(keyframe.time, o.bodyFromCamera, o.calibrationError(fit.nowFromThen))
	}
	return nil
}
