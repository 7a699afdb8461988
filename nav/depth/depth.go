// Package depth makes a depth camera's frames look like a stereo camera's, so
// that one mapper and one visual odometry serve both.
//
// Stereo and structured-light cameras triangulate, so their error grows with
// the square of the depth, and is even in disparity. The virtual camera's
// baseline is chosen to give the stages downstream, which reckon with a fifth of
// a pixel, the real camera's error in metres.
package depth

import (
	"errors"
	"fmt"
	"image"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stereo"
)

// Config describes a depth camera's quality.
type Config struct {
	// Error is the standard deviation of a depth of one metre.
	Error float64
	// Widest is the most pixels across that are worked on.
	Widest int
}

// DefaultConfig returns settings for a camera that is good to 2 % at 2 m.
func DefaultConfig() Config { return Config{Error: 0.01, Widest: 640} }

func (c Config) validate() error {
	if !(c.Error > 0 && c.Error < 1) || c.Widest < 32 {
		return errors.New("a depth camera's error must be between 0 and 1 m, and its frames at least 32 pixels wide")
	}
	return nil
}

// virtual gives a pinhole the baseline that suits the depth's error.
func (c Config) virtual(cam camera.Stereo) camera.Stereo {
	// A coarse picture would need a baseline so long that level ground would
	// pass for an edge at every row.
	const disparityError, longestBaseline = 0.2, 0.1
	cam.Baseline = min(disparityError/c.Error/cam.Focal, longestBaseline)
	return cam
}

// Eye is an ideal camera and its place on the body.
type Eye struct {
	Camera         camera.Stereo
	BodyFromCamera geom.Pose
}

// Converter restates one camera's frames. It is safe for concurrent use.
type Converter struct {
	// Depth is the eye of Disparity, and Picture that of Register. Picture is the
	// zero Eye when the frames have no pictures.
	Depth, Picture Eye

	lens             camera.Lens
	depths, pictures *stereo.Undistorter
}

// New refuses a calibration that cannot be right.
func New(mount sensor.DepthMount, cfg Config) (c *Converter, err error) {
	if err := cfg.validate(); err != nil {
		return nil, err
	}
	c = &Converter{lens: mount.Lens}
	if c.depths, err = stereo.NewUndistorter(mount.Lens, cfg.Widest); err != nil {
		return nil, fmt.Errorf("the depth camera's %w", err)
	}
	c.Depth = Eye{cfg.virtual(c.depths.Camera()), mount.BodyFromCamera}
	if mount.Image == nil {
		return c, nil
	}
	if c.pictures, err = stereo.NewUndistorter(mount.Image.Lens, cfg.Widest); err != nil {
		return nil, fmt.Errorf("beside the depth camera, the picture camera's %w", err)
	}
	c.Picture = Eye{cfg.virtual(c.pictures.Camera()), mount.Image.BodyFromCamera}
	return c, nil
}

// Disparity returns a frame's depths as the Depth eye sees them. It fails if
// the frame's size is not that of the calibration.
func (c *Converter) Disparity(f sensor.DepthFrame) (*camera.Disparity, error) {
	if f.Width != c.lens.Width || f.Height != c.lens.Height || len(f.Depths) != f.Width*f.Height {
		return nil, fmt.Errorf("the depth frame is %d×%d with %d values, but its calibration is for %d×%d",
			f.Width, f.Height, len(f.Depths), c.lens.Width, c.lens.Height)
	}
	return undistort(shrink(f, c.depths.Shrink(), c.Depth.Camera), c.depths), nil
}

// Register returns a frame's picture and its Disparity, both as the Picture eye
// sees them. The mount must have an Image camera.
func (c *Converter) Register(img *image.Gray, d *camera.Disparity) (*image.Gray, *camera.Disparity, error) {
	img, err := c.pictures.Undistort(img)
	if err != nil || c.Picture == c.Depth {
		return img, d, err
	}
	return img, reproject(d, c.Depth, c.Picture), nil
}
