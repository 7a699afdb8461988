package geodesy

import (
	"math"
	"math/cmplx"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Projection relates places to the coordinates of a map, with x to the east and y to the north. Altitude plays no part.
type Projection interface {
	Project(Position) geom.Vec2
	Unproject(geom.Vec2) Position
}

// Scale returns how many metres of ground one unit of x, and one of y, covers at a point of a map.
func Scale(p Projection, at geom.Vec2) geom.Vec2 {
	step := 1.0
	if p == (Degrees{}) {
		step = 1e-5
	}
	across := func(half geom.Vec2) float64 {
		return p.Unproject(at.Sub(half)).Distance(p.Unproject(at.Add(half))) / (2 * step)
	}
	return geom.Vec2{X: across(geom.Vec2{X: step}), Y: across(geom.Vec2{Y: step})}
}

// Degrees is the map whose x is the longitude and whose y is the latitude.
type Degrees struct{}

// Project implements Projection.
func (Degrees) Project(p Position) geom.Vec2 { return geom.Vec2{X: p.Lon, Y: p.Lat} }

// Unproject implements Projection.
func (Degrees) Unproject(at geom.Vec2) Position { return Position{Lat: at.Y, Lon: wrapLongitude(at.X)} }

// WebMercator is the projection of web maps, EPSG:3857. It applies the sphere's formulae to the ellipsoid's latitudes.
type WebMercator struct{}

// WebMercatorEdge is the x of the antimeridian, and the y at which web maps end.
const WebMercatorEdge = math.Pi * equatorialRadius

// Project implements Projection.
func (WebMercator) Project(p Position) geom.Vec2 {
	return geom.Vec2{X: p.Lon * geom.Degree, Y: math.Asinh(math.Tan(p.Lat * geom.Degree))}.Scale(equatorialRadius)
}

// Unproject implements Projection.
func (WebMercator) Unproject(at geom.Vec2) Position {
	at = at.Scale(1 / equatorialRadius)
	return Position{Lat: math.Atan(math.Sinh(at.Y)) / geom.Degree, Lon: wrapLongitude(at.X / geom.Degree)}
}

// UTM is a zone of the Universal Transverse Mercator system, from 1 to 60.
type UTM struct {
	Zone  int
	South bool
}

// The constants that all UTM zones share.
const (
	UTMScale         = 0.9996
	UTMFalseEasting  = 500e3
	utmSouthNorthing = 10000e3
)

// UTMAt returns the zone whose six degrees hold a position. It makes no exception for Norway, as EPSG makes none.
func UTMAt(p Position) UTM { return UTM{Zone: min(int((p.Lon+180)/6)+1, 60), South: p.Lat < 0} }

// CentralMeridian returns the longitude of the zone's middle.
func (u UTM) CentralMeridian() float64 { return float64(6*u.Zone - 183) }

// FalseNorthing returns the y of the equator.
func (u UTM) FalseNorthing() float64 {
	if u.South {
		return utmSouthNorthing
	}
	return 0
}

// Krüger's series in the third flattening, to the fourth order (Karney's eq. 14, 35 and 36). The terms that are left
// out come to less than a micrometre within a zone.
const (
	n1         = flattening / (2 - flattening)
	n2, n3, n4 = n1 * n1, n1 * n1 * n1, n1 * n1 * n1 * n1

	utmRadius = UTMScale * equatorialRadius / (1 + n1) * (1 + n2/4 + n4/64)

	alpha1 = n1/2 - 2*n2/3 + 5*n3/16 + 41*n4/180
	alpha2 = 13*n2/48 - 3*n3/5 + 557*n4/1440
	alpha3 = 61*n3/240 - 103*n4/140
	alpha4 = 49561 * n4 / 161280

	beta1 = n1/2 - 2*n2/3 + 37*n3/96 - n4/360
	beta2 = n2/48 + n3/15 - 437*n4/1440
	beta3 = 17*n3/480 - 37*n4/840
	beta4 = 4397 * n4 / 161280
)

// Project implements Projection.
func (u UTM) Project(p Position) geom.Vec2 {
	sinLon, cosLon := math.Sincos((p.Lon - u.CentralMeridian()) * geom.Degree)
	tan := conformalTangent(math.Tan(p.Lat * geom.Degree))
	onSphere := complex(math.Atan2(tan, cosLon), math.Asinh(sinLon/math.Hypot(tan, cosLon)))
	z := onSphere + sineSeries(onSphere, alpha1, alpha2, alpha3, alpha4)
	return geom.Vec2{X: UTMFalseEasting + utmRadius*imag(z), Y: u.FalseNorthing() + utmRadius*real(z)}
}

// Unproject implements Projection.
func (u UTM) Unproject(at geom.Vec2) Position {
	z := complex((at.Y-u.FalseNorthing())/utmRadius, (at.X-UTMFalseEasting)/utmRadius)
	onSphere := z - sineSeries(z, beta1, beta2, beta3, beta4)
	sin, cos := math.Sincos(real(onSphere))
	sinh := math.Sinh(imag(onSphere))
	return Position{
		Lat: math.Atan(geodeticTangent(sin/math.Hypot(sinh, cos))) / geom.Degree,
		Lon: wrapLongitude(u.CentralMeridian() + math.Atan2(sinh, cos)/geom.Degree),
	}
}

// sineSeries returns the sum of c sin(2jz) over the coefficients c, with j from 1.
func sineSeries(z complex128, coefficients ...complex128) (sum complex128) {
	for j, c := range coefficients {
		sum += c * cmplx.Sin(complex(float64(2*(j+1)), 0)*z)
	}
	return sum
}

// conformalTangent returns the tangent of the conformal latitude, given that of the latitude (eq. 7–9).
func conformalTangent(tan float64) float64 {
	e := math.Sqrt(eccentricitySquared)
	sigma := math.Sinh(e * math.Atanh(e*tan/math.Hypot(1, tan)))
	return tan*math.Hypot(1, sigma) - sigma*math.Hypot(1, tan)
}

// geodeticTangent inverts conformalTangent by Newton's method (eq. 19–21), which has converged after two steps.
func geodeticTangent(conformal float64) float64 {
	const flat = 1 - eccentricitySquared
	tan := conformal / flat
	for range 2 {
		got := conformalTangent(tan)
		tan += (conformal - got) * (1 + flat*tan*tan) / (flat * math.Hypot(1, got) * math.Hypot(1, tan))
	}
	return tan
}

func wrapLongitude(degrees float64) float64 { return math.Remainder(degrees, 360) }
