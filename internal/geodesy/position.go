// Package geodesy relates places on the Earth to metres: geodetic positions, Earth-centred coordinates, local
// east-north-up frames, and the map projections that height maps and orthophotos come in.
//
// The transverse Mercator projection follows Karney, "Transverse Mercator with an accuracy of a few nanometers" (2011).
// No datum is shifted: coordinates on ETRS89 or NAD83 are taken as WGS84, as GDAL takes them by default.
package geodesy

import (
	"fmt"
	"math"

	"github.com/cairn-nav/cairn/nav/geom"
)

// The WGS84 ellipsoid. That of ETRS89 and NAD83, GRS80, differs from it by 0.1 mm at the poles.
const (
	equatorialRadius    = 6378137.0
	flattening          = 1 / 298.257223563
	polarRadius         = equatorialRadius * (1 - flattening)
	eccentricitySquared = flattening * (2 - flattening)
)

// Position is a place on WGS84. Unlike Cairn's other angles, latitude and longitude are in degrees, as in every
// message and file that carries them.
type Position struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
	// Alt is the height above the ellipsoid, in metres.
	Alt float64 `json:"alt"`
}

// Validate says why the position is not on the Earth.
func (p Position) Validate() error {
	switch {
	case !(math.Abs(p.Lat) <= 90):
		return fmt.Errorf("the latitude %v is not between -90 and 90 degrees", p.Lat)
	case !(math.Abs(p.Lon) <= 180):
		return fmt.Errorf("the longitude %v is not between -180 and 180 degrees", p.Lon)
	case math.IsNaN(p.Alt) || math.IsInf(p.Alt, 0):
		return fmt.Errorf("the altitude %v is not a number of metres", p.Alt)
	}
	return nil
}

// String gives the latitude and longitude to about a centimetre.
func (p Position) String() string { return fmt.Sprintf("%.7f, %.7f", p.Lat, p.Lon) }

// ECEF returns the position's Earth-centred, Earth-fixed coordinates.
func (p Position) ECEF() geom.Vec3 {
	sinLat, cosLat := math.Sincos(p.Lat * geom.Degree)
	sinLon, cosLon := math.Sincos(p.Lon * geom.Degree)
	normal := primeVerticalRadius(sinLat)
	return geom.Vec3{
		X: (normal + p.Alt) * cosLat * cosLon,
		Y: (normal + p.Alt) * cosLat * sinLon,
		Z: (normal*(1-eccentricitySquared) + p.Alt) * sinLat,
	}
}

// FromECEF is the inverse of Position.ECEF, by Bowring's formula. Its one step is exact to a micrometre within
// 10 km of the surface.
func FromECEF(v geom.Vec3) Position {
	const secondEccentricitySquared = eccentricitySquared / (1 - eccentricitySquared)
	fromAxis := math.Hypot(v.X, v.Y)
	sin, cos := math.Sincos(math.Atan2(v.Z*equatorialRadius, fromAxis*polarRadius))
	lat := math.Atan2(v.Z+secondEccentricitySquared*polarRadius*sin*sin*sin,
		fromAxis-eccentricitySquared*equatorialRadius*cos*cos*cos)
	sinLat, cosLat := math.Sincos(lat)
	return Position{
		Lat: lat / geom.Degree,
		Lon: math.Atan2(v.Y, v.X) / geom.Degree,
		Alt: fromAxis*cosLat + v.Z*sinLat - equatorialRadius*equatorialRadius/primeVerticalRadius(sinLat),
	}
}

// Distance returns the distance over the ground to q, whatever the two altitudes. It is the arc over the chord, on a
// sphere of the Earth's mean radius: exact to a millimetre within 20 km, and to a few percent at any range short of
// the antipodes.
func (p Position) Distance(q Position) float64 {
	const meanRadius = (2*equatorialRadius + polarRadius) / 3
	p.Alt, q.Alt = 0, 0
	chord := p.ECEF().Sub(q.ECEF()).Norm()
	return 2 * meanRadius * math.Asin(min(1, chord/(2*meanRadius)))
}

func primeVerticalRadius(sinLat float64) float64 {
	return equatorialRadius / math.Sqrt(1-eccentricitySquared*sinLat*sinLat)
}
