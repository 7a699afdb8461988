package preflight

import (
	"math"
	"slices"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/series"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/depth"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

const (
	// maxGroundTilt is more than the tilt that rough ground or a good mounting causes.
	maxGroundTilt = 10 * geom.Degree
	// steepestGround divides what may be the ground from what must be a wall.
	steepestGround = 45 * geom.Degree
)

// groundPlane is the plane that was fitted to the ground in one frame.
type groundPlane struct {
	found         bool
	tilt          float64
	below, height float64 // its distance under the base, and under the camera
	grazing       bool    // the sensor is a LIDAR whose lowest beams pass over a pit without entering it
}

// groundFinder seeks the ground in one view, in its sensor's frame.
type groundFinder func(up geom.Vec3, tolerance float64) (terrain.Ground, bool)

func groundInPicture(eye depth.Eye, d *camera.Disparity, ups []geom.Vec3) groundPlane {
	return findGroundPlane(eye.BodyFromCamera, func(up geom.Vec3, tolerance float64) (terrain.Ground, bool) {
		return terrain.FindGround(eye.Camera, d, up, tolerance)
	}, ups)
}

func groundInScan(bodyFromLidar geom.Pose, scan sensor.Scan, ups []geom.Vec3) groundPlane {
	ground := findGroundPlane(bodyFromLidar, func(up geom.Vec3, tolerance float64) (terrain.Ground, bool) {
		return terrain.FindGroundIn(scan.Points, up, tolerance)
	}, ups)
	ground.grazing = grazes(bodyFromLidar, scan.Points)
	return ground
}

// grazes reports whether a LIDAR's lowest beams are shallow, and meet level ground only far away.
func grazes(bodyFromLidar geom.Pose, points []geom.Vec3) bool {
	const shallow, far = 8 * geom.Degree, 3.0
	up, steepest := bodyFromLidar.R.Inverse().Apply(geom.Vec3{Z: 1}), math.Inf(-1)
	for _, p := range points {
		if descent := -p.Dot(up) / p.Norm(); descent > steepest { // false for a missing return
			steepest = descent
		}
	}
	return steepest >= -1 && steepest < math.Sin(shallow) && far*steepest < bodyFromLidar.T.Z
}

// onlyGrazes reports whether no sensor can look into a pit.
func (all sensorCheckers) onlyGrazes() bool {
	return !slices.ContainsFunc(all, func(e *sensorChecker) bool {
		return len(e.ground) == 0 || slices.ContainsFunc(e.ground, func(g groundPlane) bool { return !g.grazing })
	})
}

func grazingCheck(role hardware.Role) hardware.Check {
	return hardware.Checkf(groundCheck, hardware.Fail, "the LIDAR's lowest beams look down too little to show the near ground or a pit, and no other sensor does: "+
		"tilt it down, add a camera, or see that its transform or mounts.%s has it the right way up", role)
}

// findGroundPlane returns the largest level plane, however large the walls are, or else the largest plane of
// all. ups are the candidate up directions in the body frame. On a slope the ground is normal to the body's z
// axis, and under a swaying robot it is normal to gravity.
func findGroundPlane(bodyFromSensor geom.Pose, find groundFinder, ups []geom.Vec3) groundPlane {
	within := func(up geom.Vec3, tolerance float64) groundPlane {
		g, found := find(bodyFromSensor.R.Inverse().Apply(up), tolerance)
		normal := bodyFromSensor.R.Apply(g.Up)
		s := groundPlane{found: found, tilt: math.Pi, height: g.Height, below: g.Height - normal.Dot(bodyFromSensor.T)}
		for _, up := range ups {
			s.tilt = min(s.tilt, normal.AngleTo(up))
		}
		return s
	}
	for _, up := range ups {
		if s := within(up, maxGroundTilt); s.found && s.tilt <= maxGroundTilt {
			return s
		}
	}
	return within(ups[0], math.Pi)
}

// checkGround judges a sensor's mounting by what most of its views show. It only
// warns, since a robot may well face a wall or a ramp.
func checkGround(role hardware.Role, surfaces []groundPlane) hardware.Check {
	eye, uncover := "camera", "uncover the camera, and aim it at the ground just ahead"
	lidar := role.Kind() == hardware.Lidar
	if lidar {
		eye, uncover = "LIDAR", "see that the LIDAR's lowest beams reach open ground, and that its transform or mounts."+string(role)+" has it the right way up"
	}
	var tilts, belows, heights []float64
	for _, s := range surfaces {
		if s.found {
			tilts, belows, heights = append(tilts, s.tilt), append(belows, s.below), append(heights, s.height)
		}
	}
	switch tilt, below, height := series.Median(tilts), series.Median(belows), series.Median(heights); {
	case 2*len(tilts) < len(surfaces):
		return hardware.Checkf(groundCheck, hardware.Warn, "no ground is in view: %s", uncover)
	case tilt > steepestGround && !lidar:
		return hardware.Checkf(groundCheck, hardware.Warn, "the ground comes out as a wall, %.0f° from level: unless the robot faces one, "+
			"stamp the pictures with the camera's optical frame (z forward, y down), or correct its transform or mounts.%s", tilt/geom.Degree, role)
	case tilt > maxGroundTilt:
		return hardware.Checkf(groundCheck, hardware.Warn, "the ground comes out %.0f° from level: unless a slope begins ahead, correct the %s's angles in its transform or mounts.%s", tilt/geom.Degree, eye, role)
	case below < -0.25*height:
		return hardware.Checkf(groundCheck, hardware.Warn, "the ground comes out %.2f m above the base: unless a step lies ahead, correct the %s's height in its transform or mounts.%s, or the scale of its depths", -below, eye, role)
	default:
		return hardware.Checkf(groundCheck, hardware.OK, "the ground lies %.2f m under the %s, %.1f° from level", height, eye, tilt/geom.Degree)
	}
}
