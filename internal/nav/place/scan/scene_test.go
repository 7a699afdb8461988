package scan

import (
	"math"
	"math/rand/v2"

	"github.com/cairn-nav/cairn/nav/geom"
)

// scene is a world of boxes, each a low and a high corner.
type scene [][2]geom.Vec3

func box(x, y, z, length, width, height float64) [2]geom.Vec3 {
	return [2]geom.Vec3{{X: x - length/2, Y: y - width/2, Z: z}, {X: x + length/2, Y: y + width/2, Z: z + height}}
}

func field() scene { return scene{box(0, 0, -1, 1000, 1000, 1)} }

func corridor() scene { return append(field(), box(0, 2, 0, 1000, 1, 3), box(0, -2, 0, 1000, 1, 3)) }

// street runs along x, between buildings and poles. The cars that are parked in it change with the day.
func street(seed, day uint64) scene {
	s, random := field(), rand.New(rand.NewPCG(seed, 0))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	for _, side := range []float64{-1, 1} {
		for x := 12.0; x < 70; x += 16 {
			for _, end := range []float64{-1, 1} {
				s = append(s, box(end*(x+between(0, 4)), side*between(14, 19), 0, between(7, 12), 10, between(4, 15)),
					box(end*(x+between(-6, 6)), side*between(6.5, 8), 0, 0.4, 0.4, 5))
			}
		}
	}
	random = rand.New(rand.NewPCG(seed, day+1))
	for n := range 10 {
		s = append(s, box(between(-35, 35), float64(n%2*10-5), 0, 4.4, 1.8, 1.5))
	}
	return s
}

// scanner is a spinning LIDAR, with its lowest and highest beams in degrees.
type scanner struct {
	beams, columns  int
	lowest, highest float64
}

var (
	sparseScanner = scanner{16, 360, -15, 15}
	carScanner    = scanner{64, 360, -25, 2}
)

func (l scanner) sweep(s scene, worldFromSensor geom.Pose, random *rand.Rand) (points []geom.Vec3) {
	o := worldFromSensor.T
	for column := range l.columns {
		for beam := range l.beams {
			up := (l.lowest + (l.highest-l.lowest)*float64(beam)/float64(l.beams-1)) * geom.Degree
			h := geom.Heading(2 * math.Pi * float64(column) / float64(l.columns)).Scale(math.Cos(up))
			ray := geom.Vec3{X: h.X, Y: h.Y, Z: math.Sin(up)}
			d, nearest := worldFromSensor.R.Apply(ray), 100.0
			for _, b := range s {
				enter, leave := clip(0, nearest, b[0].X-o.X, b[1].X-o.X, d.X)
				if enter, leave = clip(enter, leave, b[0].Y-o.Y, b[1].Y-o.Y, d.Y); enter >= leave {
					continue
				}
				if enter, leave = clip(enter, leave, b[0].Z-o.Z, b[1].Z-o.Z, d.Z); enter < leave {
					nearest = enter
				}
			}
			if nearest < 100 {
				points = append(points, ray.Scale(nearest+0.02*random.NormFloat64()))
			}
		}
	}
	return points
}

// clip narrows a stretch of a ray to where it is between two planes.
func clip(enter, leave, low, high, speed float64) (float64, float64) {
	if low, high = low/speed, high/speed; low > high {
		low, high = high, low
	}
	if low > enter {
		enter = low
	}
	if high < leave {
		leave = high
	}
	return enter, leave
}

// visit is a signature with the true pose of its body.
type visit struct {
	*Signature
	pose geom.Pose
}

// visit drives straight to a pose, with a sweep at every metre. Odometry has a world frame of its own.
func (l scanner) visit(s scene, worldFromBody geom.Pose, sweeps int) visit {
	odometryFromWorld := geom.Pose{R: geom.FromEuler(0.02, -0.03, worldFromBody.T.X), T: geom.Vec3{X: 3000, Y: -500, Z: 40}}
	b, random := NewBuilder(2), rand.New(rand.NewPCG(1, math.Float64bits(worldFromBody.T.X)))
	for n := range sweeps {
		worldFromSensor := worldFromBody.Mul(geom.Pose{R: geom.FromEuler(0, 0, 0.5), T: geom.Vec3{X: float64(n + 1 - sweeps), Z: 1.7}})
		b.Add(l.sweep(s, worldFromSensor, random), odometryFromWorld.Mul(worldFromSensor))
	}
	return visit{b.Signature(odometryFromWorld.Mul(worldFromBody)), worldFromBody}
}

func at(x, y, z, yaw float64) geom.Pose {
	return geom.Pose{R: geom.FromEuler(0, 0, yaw), T: geom.Vec3{X: x, Y: y, Z: z}}
}
