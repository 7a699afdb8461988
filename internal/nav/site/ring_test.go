package site

import (
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// The tests' world is a circular road round a circular wall. The road starts at the origin, heading along x.
const roadRadius, wallRadius, lap = 10.0, 8.6, 2 * math.Pi * roadRadius

var ringCentre = geom.Vec2{Y: roadRadius}

// onRoad returns the true pose at a distance along the road.
func onRoad(distance float64) geom.Pose {
	angle := distance / roadRadius
	at := ringCentre.Add(geom.Heading(angle - math.Pi/2).Scale(roadRadius))
	return geom.Pose{R: geom.FromEuler(0, 0, angle), T: geom.Vec3{X: at.X, Y: at.Y}}
}

func fromWall(at geom.Vec2) float64 { return math.Abs(at.Sub(ringCentre).Norm() - wallRadius) }

// truePose is the oracle's signature.
type truePose geom.Pose

func (truePose) MarshalBinary() ([]byte, error) { return nil, nil }

// oracle is a recogniser that knows the true poses, but cannot tell the two halves of a symmetric world apart.
type oracle struct {
	robot      *robot
	symmetric  bool
	signatures map[int]signature
}

func (*oracle) observe(Observation)              {}
func (o *oracle) describe(Observation) signature { return truePose(o.robot.truth) }
func (*oracle) decode([]byte) (signature, error) { return truePose{}, nil }
func (o *oracle) add(id int, s signature)        { o.signatures[id] = s }
func (o *oracle) remove(id int)                  { delete(o.signatures, id) }

func (o *oracle) similar(query signature, k int, allowed func(int) bool) []int {
	ids := slices.DeleteFunc(slices.Sorted(maps.Keys(o.signatures)), func(id int) bool {
		m, ok := o.match(query, o.signatures[id], nil)
		return !ok || !allowed(id) || m.ReferenceFromQuery.T.Norm() > 1.2
	})
	return ids[:min(k, len(ids))]
}

func (o *oracle) match(query, reference signature, _ *place.Guess) (m place.Match, ok bool) {
	poses := []geom.Pose{geom.Pose(query.(truePose))}
	if o.symmetric {
		poses = append(poses, onRoad(lap/2).Mul(poses[0]))
	}
	for i := range 3 {
		m.Covariance[i][i], m.Covariance[i+3][i+3] = 1e-4, 1e-5
	}
	for _, pose := range poses {
		if m.ReferenceFromQuery, m.Score = geom.Pose(reference.(truePose)).Inverse().Mul(pose), 0.9; m.ReferenceFromQuery.T.Norm() < 2.5 {
			return m, true
		}
	}
	return m, false
}

// robot drives along the road with odometry whose heading drifts, and maps the ground round it.
type robot struct {
	*Mapper
	distance     float64
	truth, world geom.Pose
	time         sensor.Time
	tiles        map[geom.Index]*terrain.Tile
	blocked      func(geom.Vec2) bool
	accuracy     float64 // of its GNSS; zero if it has none
}

// newRobot starts at a distance along the road. With a nil site it begins a new one.
func newRobot(s *Site, distance float64, symmetric bool) *robot {
	cfg := Config{Sensor: Lidar, Diameter: 0.5, Cell: 0.1, Range: 2, Level: true}
	r := &robot{
		distance: distance, truth: onRoad(distance), world: geom.Identity(), tiles: map[geom.Index]*terrain.Tile{},
		blocked: func(at geom.Vec2) bool { return fromWall(at) < 0.1 },
	}
	if s == nil {
		s = &Site{sensor: cfg.Sensor, cell: cfg.Cell}
	}
	_, spacing := newRecogniser(cfg)
	r.Mapper = newMapper(cfg, s, &oracle{r, symmetric, map[int]signature{}}, spacing)
	r.look()
	return r
}

func (r *robot) drive(distance float64) {
	const step, drift = 0.25, 0.04 * geom.Degree
	for range int(distance / step) {
		r.distance += step
		next := onRoad(r.distance)
		r.world = r.world.Mul(r.truth.Inverse().Mul(next)).Mul(geom.Pose{R: geom.FromEuler(0, 0, drift*step)})
		r.truth = next
		r.look()
	}
}

// carry moves the robot without its odometry's knowledge.
func (r *robot) carry(to float64) { r.distance, r.truth = to, onRoad(to) }

func (r *robot) stand(seconds int) {
	for range 2 * seconds {
		r.look()
	}
}

func (r *robot) look() {
	r.time = r.time.Add(500 * time.Millisecond)
	lattice, truthFromWorld := r.site.lattice(), r.truth.Mul(r.world.Inverse())
	inView := geom.BoxAt(lattice.IndexOf(r.world.T.XY())).Grow(20)
	for key := range tilesOf(inView).Cells() {
		tile, box := new(terrain.Tile), terrain.TileBox(key)
		for n, i := range slices.Collect(box.Cells()) {
			at := lattice.Centre(i)
			switch old := r.tiles[key]; {
			case at.Sub(r.world.T.XY()).Norm() <= r.cfg.Range:
				// As in a real map, each sight moves a height a little.
				tile[n] = terrain.Cell{Height: float32(r.time) * 1e-15, Certainty: 1}
				if r.blocked(truthFromWorld.Apply(geom.Vec3{X: at.X, Y: at.Y}).XY()) {
					tile[n].Danger, tile[n].Hazard = float32(math.Inf(1)), terrain.Step
				}
			case old != nil:
				tile[n] = old[n]
			default:
				tile[n] = packedCell{}.unpack(0)
			}
		}
		r.tiles[key] = tile
	}
	r.Add(context.Background(), Observation{Time: r.time, WorldFromBody: r.world, Map: r.live(), Earth: r.fixes()})
}

func (r *robot) live() *terrain.Map { return terrain.NewMap(r.site.lattice(), r.tiles) }

// finish ends the run, and returns its site.
func (r *robot) finish() *Site {
	r.Flush(r.live())
	return r.Solution().Site
}

// positionError is for a site that was begun at the origin.
func (r *robot) positionError() float64 {
	return r.Solution().SiteFromWorld.Mul(r.world).T.Sub(r.truth.T).Norm()
}
