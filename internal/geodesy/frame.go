package geodesy

import (
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Frame is a Cartesian frame that is fixed to the Earth, with z up at its origin. The ground curves away beneath it,
// by 8 cm at 1 km.
type Frame struct {
	origin         geom.Vec3 // Earth-centred, as the axes are
	x, y, z        geom.Vec3
	originAltitude float64
}

// ENU returns the frame at origin whose axes point east, north and up.
func ENU(origin Position) Frame {
	sinLat, cosLat := math.Sincos(origin.Lat * geom.Degree)
	sinLon, cosLon := math.Sincos(origin.Lon * geom.Degree)
	return Frame{
		origin:         origin.ECEF(),
		x:              geom.Vec3{X: -sinLon, Y: cosLon},
		y:              geom.Vec3{X: -sinLat * cosLon, Y: -sinLat * sinLon, Z: cosLat},
		z:              geom.Vec3{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat},
		originAltitude: origin.Alt,
	}
}

// Local returns the coordinates of p in the frame.
func (f Frame) Local(p Position) geom.Vec3 {
	offset := p.ECEF().Sub(f.origin)
	return geom.Vec3{X: offset.Dot(f.x), Y: offset.Dot(f.y), Z: offset.Dot(f.z)}
}

// Ground returns the x and y of a place whose altitude is unknown, such as a typed goal. It ignores p.Alt, and takes
// the place to be as high as the origin. A place on the far side of the Earth has small coordinates too, so check
// Position.Distance first.
func (f Frame) Ground(p Position) geom.Vec2 {
	p.Alt = f.originAltitude
	return f.Local(p).XY()
}

// Position returns the place on the Earth of a point of the frame.
func (f Frame) Position(point geom.Vec3) Position {
	return FromECEF(f.origin.Add(f.direction(point)))
}

// Heading returns the direction that yaw stands for at a point of the frame, in radians clockwise from north, from 0
// up to 2π. It depends on the point because the meridians converge.
func (f Frame) Heading(point geom.Vec3, yaw float64) float64 {
	there := ENU(f.Position(point))
	forward := f.direction(geom.Vec3{X: math.Cos(yaw), Y: math.Sin(yaw)})
	return math.Mod(math.Atan2(forward.Dot(there.x), forward.Dot(there.y))+2*math.Pi, 2*math.Pi)
}

// Yaw is the inverse of Heading.
func (f Frame) Yaw(point geom.Vec3, heading float64) float64 {
	forward := ENU(f.Position(point)).direction(geom.Vec3{X: math.Sin(heading), Y: math.Cos(heading)})
	return math.Atan2(forward.Dot(f.y), forward.Dot(f.x))
}

// direction returns a vector of the frame in Earth-centred axes.
func (f Frame) direction(v geom.Vec3) geom.Vec3 {
	return f.x.Scale(v.X).Add(f.y.Scale(v.Y)).Add(f.z.Scale(v.Z))
}

// Anchor ties one of Cairn's frames, a world or a site, to the Earth.
type Anchor struct {
	Origin Position `json:"origin"`
	// Heading is that of the frame's x axis, in radians clockwise from north.
	Heading float64 `json:"heading"`
}

// Frame returns the frame that the anchor places. Keep it, to convert many points.
func (a Anchor) Frame() Frame {
	f := ENU(a.Origin)
	sin, cos := math.Sincos(a.Heading)
	f.x, f.y = f.direction(geom.Vec3{X: sin, Y: cos}), f.direction(geom.Vec3{X: -cos, Y: sin})
	return f
}

// Anchor returns the anchor of another level frame, given its pose in f. Roll and pitch are ignored.
func (f Frame) Anchor(frameFromOther geom.Pose) Anchor {
	return Anchor{
		Origin:  f.Position(frameFromOther.T),
		Heading: f.Heading(frameFromOther.T, frameFromOther.R.Yaw()),
	}
}
