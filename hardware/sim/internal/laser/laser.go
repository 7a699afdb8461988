// Package laser simulates a spinning LIDAR of 16 beams.
package laser

import (
	"math"
	"time"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Period is the time of one sweep.
const Period = 200 * time.Millisecond

const (
	beams, firings      = 16, 720
	lowestBeam, beamGap = -30 * geom.Degree, 3 * geom.Degree
	maxRange            = 50.0

	// The standard deviations of the range noise, and of each beam's fixed biases in range and elevation.
	rangeNoise, rangeBias, aimBias = 0.015, 0.005, 0.02 * geom.Degree
	dropoutRate                    = 0.02
	// A mast behind the LIDAR blocks the beams within this angle of straight back.
	mastAngle, mastRange = 4 * geom.Degree, 0.2
)

// Unit is one LIDAR.
type Unit struct {
	// Building holds the walls that stand on the surface, if there are any.
	Building *ground.Building
	// Firings is how often the beams fire in a sweep.
	Firings int

	pyramid *heightPyramid
	rng     random.Stream
	beams   [beams]struct {
		told, aimed geom.Vec2 // the cosine and sine of the nominal and of the true elevation
		bias        float64
	}
}

// New returns a LIDAR over a surface. The seed decides its errors.
func New(surface *ground.Surface, seed uint64) *Unit {
	u := &Unit{Firings: firings, pyramid: newHeightPyramid(surface), rng: random.New(seed, "laser")}
	for i := range u.beams {
		b, elevation := &u.beams[i], lowestBeam+beamGap*float64(i)
		b.told, b.aimed = geom.Heading(elevation), geom.Heading(elevation+aimBias*u.rng.NormFloat64())
		b.bias = rangeBias * u.rng.NormFloat64()
	}
	return u
}

// Snapshot is the LIDAR's pose and the obstacles at one time in a sweep.
type Snapshot struct {
	WorldFromLidar geom.Pose
	Boxes          []ground.Box
}

// Sweep returns the scan that begins at a time, given evenly spaced snapshots from its start to its end. Each
// point is measured from the LIDAR's pose at its own time, so the scan has motion skew.
func (u *Unit) Sweep(start sensor.Time, snapshots []Snapshot) sensor.Scan {
	scan := sensor.Scan{Time: start, Points: make([]geom.Vec3, 0, beams*u.Firings), Offsets: make([]float32, 0, beams*u.Firings)}
	phase := u.rng.Float64() // the firings are not synchronised with the rotation
	for firing := range u.Firings {
		share := (float64(firing) + phase) / float64(u.Firings)
		step, between := math.Modf(share * float64(len(snapshots)-1))
		now := snapshots[int(step)]
		pose := now.WorldFromLidar.Toward(snapshots[int(step)+1].WorldFromLidar, between)
		azimuth := math.Pi * (1 - 2*share) // clockwise, from straight back
		rotation, bearing := pose.R.Matrix(), geom.Heading(azimuth)
		ray := func(elevation geom.Vec2) geom.Vec3 {
			return geom.Vec3{X: elevation.X * bearing.X, Y: elevation.X * bearing.Y, Z: elevation.Y}
		}
		for _, b := range u.beams {
			distance := mastRange
			if math.Abs(azimuth) < math.Pi-mastAngle {
				distance = u.cast(pose.T, rotation.Apply(ray(b.aimed)), now.Boxes)
			}
			if distance < maxRange && u.rng.Float64() >= dropoutRate {
				scan.Points = append(scan.Points, ray(b.told).Scale(distance+b.bias+rangeNoise*u.rng.NormFloat64()))
				scan.Offsets = append(scan.Offsets, float32(share*Period.Seconds()))
			}
		}
	}
	return scan
}

func (u *Unit) cast(from, direction geom.Vec3, boxes []ground.Box) float64 {
	distance := u.pyramid.cast(from, direction, maxRange)
	for _, b := range boxes {
		distance = min(distance, castBox(b, from, direction))
	}
	if b := u.Building; b != nil {
		from, direction = b.BuildingFromWorld.Apply(from), b.BuildingFromWorld.R.Apply(direction)
		for _, wall := range b.Walls {
			distance = min(distance, castBox(wall, from, direction))
		}
	}
	return distance
}
