package lidar

import (
	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/nav/geom"
)

// Registration is how one cloud lies on another.
type Registration struct {
	TargetFromSource geom.Pose
	// Covariance is as a sensor.Motion's. It is huge along the Free directions,
	// of the six, that the geometry does not fix: one in a corridor, and three in
	// an open field. There the pose is still the guess.
	Covariance geom.Mat6
	Free       int
	Overlap    float64 // Ω of eq. 41, at the pose that was found
	// Misfit is the worst of the three tests of eq. 42–44, which pass below 1.
	Misfit float64
	// Refusal tells why the result is not to be believed. It is empty if it is.
	Refusal string

	firm bool // every direction has ample support
}

// Register aligns two clouds of finite points, each in its sensor's own frame.
func Register(source, target []geom.Vec3, guess geom.Pose, cfg Config) (Registration, error) {
	if err := cfg.validate(); err != nil {
		return Registration{}, err
	}
	// Odometry averages over many readings, and a single pair has just this one.
	cfg.Probes *= 5
	clouds := [...][]geom.Vec3{source, target}
	var surfaces [len(clouds)]*surface
	cores.Split(len(clouds), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			surfaces[i] = newSurface(clouds[i], geom.Identity(), &cfg)
		}
	})
	return register(surfaces[0], surfaces[1], guess, stages), nil
}

func register(reading, reference *surface, guess geom.Pose, stages []stage) Registration {
	const leastProbes = 50
	c := icp{reference: reference, probes: reading.probes(reading.cfg.Probes), pose: guess}
	r := Registration{TargetFromSource: guess, Free: 6, Overlap: overlap(reading, reference, guess)}
	if c.probes.count() < leastProbes || len(reference.points) < leastProbes {
		r.Refusal = "too few points lie on any surface"
		return r
	}
	// The coarse stages are a better prior for the overlap than the guess is.
	last := len(stages) - 1
	c.run(stages[:last])
	r.Overlap = overlap(reading, reference, c.pose)
	c.ratio = inlierRatio(r.Overlap)
	c.run(stages[last:])

	r.TargetFromSource, r.Covariance = c.pose, c.system.covariance(c.pose.R, reference.cfg.Voxel)
	r.Free, r.firm = c.system.free(leastSupport), c.system.free(firmSupport) == 0
	r.Misfit = c.misfit()
	r.Refusal = r.objection()
	return r
}
