package land

import (
	"math"

	"github.com/cairn-nav/cairn/hardware/sim/internal/ground"
	"github.com/cairn-nav/cairn/hardware/sim/internal/random"
	"github.com/cairn-nav/cairn/nav/geom"
)

const (
	partitionWidth = 0.12
	storeyHeight   = 2.4
	doorHeight     = 2.0
)

// Indoors is a building with a level floor, and a goal in it that has a heading.
type Indoors struct {
	Building ground.Building
	Goal     geom.Vec2
	GoalYaw  float64
	// Layout names the kind of scene, in a world that has several.
	Layout string
}

// floorPlan lays out a building in its own frame, with x to the east and y to the north.
type floorPlan struct {
	random.Stream
	walls []ground.Box
}

// pose is a place and a heading on a floor plan.
type pose struct{ x, y, yaw float64 }

// opening is a door in a wall: its middle along the wall, and its width.
type opening struct{ middle, width float64 }

func (p *floorPlan) block(west, east, south, north, top float64) {
	p.walls = append(p.walls, ground.Box{Low: geom.Vec3{X: west, Y: south}, High: geom.Vec3{X: east, Y: north, Z: top}})
}

// crate stands a box of a random size and height with its middle at a point.
func (p *floorPlan) crate(x, y float64) {
	dx, dy := p.Between(0.15, 0.3), p.Between(0.15, 0.3)
	p.block(x-dx, x+dx, y-dy, y+dy, p.Between(0.3, 1.1))
}

// enclose puts four walls round a space.
func (p *floorPlan) enclose(west, east, south, north float64) {
	p.partition(west-partitionWidth, south, north)
	p.partition(east, south, north)
	p.block(west-partitionWidth, east+partitionWidth, south-partitionWidth, south, storeyHeight)
	p.block(west-partitionWidth, east+partitionWidth, north, north+partitionWidth, storeyHeight)
}

// partition runs a wall from south to north, with its west face at x. Its doors are listed from the south.
func (p *floorPlan) partition(x, south, north float64, doors ...opening) {
	for _, door := range doors {
		p.block(x, x+partitionWidth, south, door.middle-door.width/2, storeyHeight)
		south = door.middle + door.width/2
		p.block(x, x+partitionWidth, south-door.width, south, storeyHeight)
		p.walls[len(p.walls)-1].Low.Z = doorHeight
	}
	p.block(x, x+partitionWidth, south, north, storeyHeight)
}

// build mirrors the plan for half of all seeds, and places it so that the start is the world's origin.
func (p *floorPlan) build(start, goal pose) *Indoors {
	if p.Sign() < 0 {
		start, goal = pose{start.x, -start.y, -start.yaw}, pose{goal.x, -goal.y, -goal.yaw}
		for n, wall := range p.walls {
			p.walls[n].Low.Y, p.walls[n].High.Y = -wall.High.Y, -wall.Low.Y
		}
	}
	buildingFromWorld := geom.Pose{R: geom.FromEuler(0, 0, start.yaw), T: geom.Vec3{X: start.x, Y: start.y}}
	return &Indoors{
		Building: ground.Building{BuildingFromWorld: buildingFromWorld, Walls: p.walls},
		Goal:     buildingFromWorld.Inverse().Apply(geom.Vec3{X: goal.x, Y: goal.y}).XY(),
		GoalYaw:  geom.WrapAngle(goal.yaw - start.yaw),
	}
}

// Floor returns the ground without the walls.
func (in *Indoors) Floor() *ground.Surface {
	s := &ground.Surface{Raster: in.raster(0.25)}
	s.Cover = make([]ground.Cover, len(s.Values))
	return s
}

// Heights returns the floor with the walls that stand on it.
func (in *Indoors) Heights() geom.Raster {
	r := in.raster(0.04)
	for i := range r.Bounds().Cells() {
		p := r.Centre(i)
		p = in.Building.BuildingFromWorld.Apply(geom.Vec3{X: p.X, Y: p.Y}).XY()
		for _, wall := range in.Building.Walls {
			if wall.Low.Z == 0 && wall.Distance(p) == 0 {
				r.Values[i.Y*r.Width+i.X] = float32(wall.High.Z)
			}
		}
	}
	return r
}

// raster returns level ground that reaches a little beyond the walls.
func (in *Indoors) raster(cell float64) geom.Raster {
	lattice, bounds := geom.Lattice{Cell: cell}, geom.Box{}
	for _, face := range in.Faces() {
		for _, corner := range face.Corners {
			bounds = bounds.Union(geom.BoxAt(lattice.IndexOf(corner.XY())))
		}
	}
	bounds = bounds.Grow(2)
	lattice.Origin = pointAt(bounds.Min, cell)
	width, height := bounds.Size()
	return geom.Raster{Lattice: lattice, Width: width, Height: height, Values: make([]float32, width*height)}
}

// Faces returns what a camera sees: each side of each wall, and then the floor.
func (in *Indoors) Faces() (faces []ground.Face) {
	worldFromBuilding := in.Building.BuildingFromWorld.Inverse()
	add := func(corner, u, v geom.Vec3, finish ground.Finish, tone float32) {
		f := ground.Face{Finish: finish, Brightness: [4]float32{tone, tone, tone, tone}}
		for n, p := range [4]geom.Vec3{corner, corner.Add(u), corner.Add(u).Add(v), corner.Add(v)} {
			f.Corners[n] = worldFromBuilding.Apply(p)
		}
		faces = append(faces, f)
	}
	low, high := geom.Vec3{X: math.Inf(1), Y: math.Inf(1)}, geom.Vec3{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, wall := range in.Building.Walls {
		size := wall.High.Sub(wall.Low)
		x, y, z := geom.Vec3{X: size.X}, geom.Vec3{Y: size.Y}, geom.Vec3{Z: size.Z}
		add(wall.Low, z, y, ground.Mottled, 1.15)
		add(wall.Low.Add(x), y, z, ground.Mottled, 0.95)
		add(wall.Low, x, z, ground.Mottled, 1.05)
		add(wall.Low.Add(y), z, x, ground.Mottled, 0.85)
		add(wall.Low.Add(z), x, y, ground.Mottled, 1.25)
		if wall.Low.Z > 0 {
			add(wall.Low, y, x, ground.Mottled, 0.6)
		}
		low.X, low.Y, high.X, high.Y = min(low.X, wall.Low.X), min(low.Y, wall.Low.Y), max(high.X, wall.High.X), max(high.Y, wall.High.Y)
	}
	add(low, geom.Vec3{X: high.X - low.X}, geom.Vec3{Y: high.Y - low.Y}, ground.Coarse, 0.75)
	return faces
}
