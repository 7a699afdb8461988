package preflight

import (
	"math"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/depth"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

const (
	// tilted is more than rough ground, or a good mounting, leans by.
	tilted = 10 * geom.Degree
	// steepestGround divides what may be the ground from what must be a wall.
	steepestGround = 45 * geom.Degree
)

// surface is the plane that stands for the ground in one view.
type surface struct {
	found         bool
	lean          float64
	below, height float64 // its distance under the base, and under the camera
}

// findSurface returns the largest level plane, however large the walls are, or
// else the largest of all. It takes the ways that may be up, in the body frame: on
// a slope the ground is level by the body's z, and under a swaying robot by gravity.
func findSurface(eye depth.Eye, d *camera.Disparity, ups []geom.Vec3) surface {
	within := func(up geom.Vec3, tolerance float64) surface {
		g, found := terrain.FindGround(eye.Camera, d, eye.BodyFromCamera.R.Inverse().Apply(up), tolerance)
		normal := eye.BodyFromCamera.R.Apply(g.Up)
		s := surface{found: found, lean: math.Pi, height: g.Height, below: g.Height - normal.Dot(eye.BodyFromCamera.T)}
		for _, up := range ups {
			s.lean = min(s.lean, normal.AngleTo(up))
		}
		return s
	}
	for _, up := range ups {
		if s := within(up, tilted); s.found && s.lean <= tilted {
			return s
		}
	}
	return within(ups[0], math.Pi)
}

// checkGround judges a camera's mounting by what most of its views show. It only
// warns, since a robot may well face a wall or a ramp.
func checkGround(name, role string, surfaces []surface) hardware.Check {
	var leans, belows, heights []float64
	for _, s := range surfaces {
		if s.found {
			leans, belows, heights = append(leans, s.lean), append(belows, s.below), append(heights, s.height)
		}
	}
	switch lean, below, height := series.Median(leans), series.Median(belows), series.Median(heights); {
	case 2*len(leans) < len(surfaces):
		return hardware.Checkf(name, hardware.Warn, "no ground is in view: uncover the camera, and aim it at the ground just ahead")
	case lean > steepestGround:
		return hardware.Checkf(name, hardware.Warn, "the ground comes out as a wall, %.0f° from level: unless the robot faces one, "+
			"stamp the pictures with the camera's optical frame (z forward, y down), or correct its transform or mounts.%s", lean/geom.Degree, role)
	case lean > tilted:
		return hardware.Checkf(name, hardware.Warn, "the ground comes out %.0f° from level: unless a slope begins ahead, correct the camera's angles in its transform or mounts.%s", lean/geom.Degree, role)
	case below < -0.25*height:
		return hardware.Checkf(name, hardware.Warn, "the ground comes out %.2f m above the base: unless a step lies ahead, correct the camera's height in its transform or mounts.%s, or the scale of its depths", -below, role)
	default:
		return hardware.Checkf(name, hardware.OK, "the ground lies %.2f m under the camera, %.1f° from level", height, lean/geom.Degree)
	}
}
