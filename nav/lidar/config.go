// Package lidar measures motion by registering point clouds.
//
// It is the auto-tuned ICP of section 4.5 of Camurri, Ramezani, Nobili and
// Fallon, "Pronto", whose equations the comments cite. Beyond the paper, the
// covariance comes from the geometry, and points that lie on no plane are kept
// for the directions in which planes are scarce.
package lidar

import (
	"fmt"
	"math"
	"time"
)

// Config sets up registration and odometry.
type Config struct {
	// Voxel is the side of the cubes that each keep one point. Every tolerance
	// is in proportion to it.
	Voxel float64
	// LeastPlane is the area from which a flat region is a plane.
	LeastPlane float64
	// Probes is the most points that are matched, for each of three directions.
	Probes int

	// Points within BodyRadius of the body's axis are the robot's own, and those
	// beyond Range are too sparse to be of use.
	BodyRadius, Range float64
	// Sweeps are accumulated into a reading until it fills LeastVoxels, or for
	// LongestReading.
	LeastVoxels    int
	LongestReading time.Duration
	// The reference is renewed after Travel, or when the overlap with it falls
	// below LeastOverlap.
	Travel, LeastOverlap float64
}

// DefaultConfig returns the paper's voxel and plane, and settings that suit a
// LIDAR of 16 beams or more.
func DefaultConfig() Config {
	return Config{
		Voxel: 0.08, LeastPlane: 0.3 * 0.3, Probes: 700,
		Range:       80,
		LeastVoxels: 1500, LongestReading: 250 * time.Millisecond,
		Travel: 1, LeastOverlap: 0.6,
	}
}

// validate names the first setting that cannot be used.
func (c Config) validate() error {
	for _, setting := range []struct {
		name  string
		value float64
	}{{"voxel", c.Voxel}, {"least plane", c.LeastPlane}, {"number of probes", float64(c.Probes)}, {"range", c.Range}, {"travel", c.Travel}} {
		if !(setting.value > 0) || math.IsInf(setting.value, 0) {
			return fmt.Errorf("LIDAR: the %s must be a number above zero, not %g", setting.name, setting.value)
		}
	}
	if !(c.BodyRadius >= 0 && c.LeastOverlap >= 0 && c.LeastOverlap <= 1) {
		return fmt.Errorf("LIDAR: the body's radius must not be negative and the least overlap must be a share, not %g and %g", c.BodyRadius, c.LeastOverlap)
	}
	return nil
}
