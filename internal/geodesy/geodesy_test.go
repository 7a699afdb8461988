package geodesy

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// scatter returns positions within so many degrees of a centre.
func scatter(centre Position, lat, lon float64) []Position {
	random := rand.New(rand.NewPCG(1, 2))
	about := func(span float64) float64 { return span * (2*random.Float64() - 1) }
	positions := make([]Position, 500)
	for i := range positions {
		positions[i] = Position{centre.Lat + about(lat), wrapLongitude(centre.Lon + about(lon)), 4000 + about(4500)}
	}
	return positions
}

// convert has an outside tool turn each position, written by a format of latitude, longitude and altitude, into a
// line whose first three numbers it returns.
func convert(t *testing.T, positions []Position, format, tool string, args ...string) (results []geom.Vec3) {
	t.Helper()
	var input strings.Builder
	for _, p := range positions {
		fmt.Fprintf(&input, format+"\n", p.Lat, p.Lon, p.Alt)
	}
	for line := range strings.Lines(testenv.Tool(t, input.String(), tool, args...)) {
		var v geom.Vec3
		if _, err := fmt.Sscan(line, &v.X, &v.Y, &v.Z); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		results = append(results, v)
	}
	if len(results) != len(positions) {
		t.Fatalf("%s gave %d results for %d positions", tool, len(results), len(positions))
	}
	return results
}

func withinAMillimetre(t *testing.T, what string, worst float64) {
	t.Helper()
	t.Logf("%s: at worst %.2g mm", what, 1e3*worst)
	if !(worst < 1e-3) {
		t.Errorf("%s is %g m off", what, worst)
	}
}

func apart(p, q Position) float64 { return p.ECEF().Sub(q.ECEF()).Norm() }

func TestCartesianCoordinatesAgreeWithGeographicLib(t *testing.T) {
	positions, worst := append(scatter(Position{}, 90, 180), Position{Lat: 90}, Position{Lat: -90}), 0.0
	for i, want := range convert(t, positions, "%.14f %.14f %.9f", "CartConvert", "-p", "9") {
		worst = max(worst, positions[i].ECEF().Sub(want).Norm(), apart(FromECEF(want), positions[i]))
	}
	withinAMillimetre(t, "ECEF", worst)

	worst = 0
	for _, origin := range []Position{{47.4, 8.5, 450}, {-33.9, -70.6, 30}, {-16.8, 179.95, 0}, {78.2, 15.6, -20}} {
		positions, frame := scatter(origin, 0.2, 0.2), ENU(origin)
		for i, want := range convert(t, positions, "%.14f %.14f %.9f", "CartConvert", "-p", "9",
			"-l", fmt.Sprint(origin.Lat), fmt.Sprint(origin.Lon), fmt.Sprint(origin.Alt)) {
			worst = max(worst, frame.Local(positions[i]).Sub(want).Norm(), apart(frame.Position(want), positions[i]))
		}
	}
	withinAMillimetre(t, "east, north and up", worst)
}

func projectionError(p Projection, positions []Position, want []geom.Vec3, falseOrigin geom.Vec2) (worst float64) {
	for i, position := range positions {
		at := want[i].XY().Add(falseOrigin)
		worst = max(worst, p.Project(position).Sub(at).Norm(), p.Unproject(at).Distance(position))
	}
	return worst
}

// TransverseMercatorProj uses the exact projection, in elliptic functions, and so shares no series with UTM.
func TestUTMAgreesWithGeographicLib(t *testing.T) {
	for name, f := range map[string]string{"WGS84": "1/298.257223563", "GRS80": "1/298.257222101"} {
		worst := 0.0
		for _, zone := range []UTM{{1, false}, {32, false}, {19, true}, {60, true}} {
			positions := scatter(Position{Lon: zone.CentralMeridian()}, 84, 9)
			want := convert(t, positions, "%.14[1]f %.14[2]f", "TransverseMercatorProj", "-p", "9", "-k", "0.9996",
				"-l", fmt.Sprint(zone.CentralMeridian()), "-e", "6378137", f)
			worst = max(worst, projectionError(zone, positions, want, geom.Vec2{X: UTMFalseEasting, Y: zone.FalseNorthing()}))
		}
		withinAMillimetre(t, "UTM on "+name, worst)
	}
}

// Lambert's conformal cone, with the equator as both of its parallels, is Mercator's cylinder.
func TestWebMercatorAgreesWithGeographicLib(t *testing.T) {
	positions := scatter(Position{}, 85, 180)
	want := convert(t, positions, "%.14[1]f %.14[2]f", "ConicProj", "-p", "9", "-c", "0", "0", "-e", "6378137", "0")
	withinAMillimetre(t, "Web Mercator", projectionError(WebMercator{}, positions, want, geom.Vec2{}))
}

func TestDistancesAndHeadingsAgreeWithGeodesics(t *testing.T) {
	anchor := Anchor{Origin: Position{Lat: 61.5, Lon: 23.8}, Heading: 4}
	frame, positions, worst := anchor.Frame(), scatter(anchor.Origin, 0.04, 0.08), 0.0
	for i, geodesic := range convert(t, positions, "61.5 23.8 %.14[1]f %.14[2]f", "GeodSolve", "-i", "-p", "9") {
		leaving, arriving, length := geodesic.X*geom.Degree, geodesic.Y*geom.Degree, geodesic.Z
		at := frame.Ground(positions[i])
		point := geom.Vec3{X: at.X, Y: at.Y}
		worst = max(worst, math.Abs(anchor.Origin.Distance(positions[i])-length),
			at.Sub(geom.Heading(anchor.Heading-leaving).Scale(length)).Norm())
		if off := max(math.Abs(geom.WrapAngle(frame.Heading(point, at.Angle())-arriving)),
			math.Abs(geom.WrapAngle(frame.Yaw(point, arriving)-at.Angle()))); off > 1e-6 {
			t.Fatalf("the heading at %v is %g rad off", positions[i], off)
		}
	}
	withinAMillimetre(t, "distance and bearing within 6 km", worst)
}

func TestAnAnchorPassesToAnotherFrame(t *testing.T) {
	site := Anchor{Origin: Position{-27.5, 153, 40}, Heading: 1}.Frame()
	siteFromWorld := geom.Pose{R: geom.FromEuler(0, 0, 2.5), T: geom.Vec3{X: 80, Y: -30, Z: 2}}
	world, point := site.Anchor(siteFromWorld).Frame(), geom.Vec3{X: 20, Y: 10, Z: 1}
	withinAMillimetre(t, "a point of the world", apart(world.Position(point), site.Position(siteFromWorld.Apply(point))))
}

func TestPositionsAsPeopleTypeThem(t *testing.T) {
	for want, texts := range map[Position][]string{
		{Lat: 47.51, Lon: 8.26}: {
			"47.51, 8.26", "47.51,8.26", " 47.51\t8.26\n", "(47.51, 8.26)", "+47.51 +8.26", "47.51/8.26", "47.51, 8.26.",
			"47,51 8,26", "47,51; 8,26", "47,51, 8,26", "47,51°N 8,26°E", "47.51° N, 8.26° E", "8.26E 47.51N", "n47.51 e8.26",
			"lat: 47.51 lon: 8.26", "lng=8.26, lat=47.51", "Latitude 47.51 North, Longitude 8.26 East",
			`47°30'36"N 8°15'36"E`, "47°30′36″N\u00a08°15′36″E", "47º 30’ 36” N, 8º 15’ 36” E", "47°30'36''N 008°15'36''E",
			"47 30 36 N 8 15 36 E", "47 30 36 8 15 36", "47:30:36 8:15:36", "47-30-36N 8-15-36E", "47d30m36s N 8d15m36s E",
			`47 deg 30' 36.00" N, 8 deg 15' 36.00" E`, "N 47° 30.600 E 008° 15.600", "47 30.6, 8 15.6", "47°30,6'N 8°15,6'E",
			"geo:47.51,8.26,410;u=35", "https://maps.example/maps/@47.51,8.26,17z", "https://maps.example/#map=19/47.51/8.26",
		},
		{Lat: -0.51, Lon: -78.26}: {
			"-0.51, -78.26", "−0.51 −78.26", "0.51S 78.26W", "-0.51 S, -78.26 W", "-0 30 36, -78 15 36", "W78 15.6 S0 30.6",
			"0d30m36sS 78d15m36sW", "0 30 36s 78 15 36w",
		},
		{Lat: 47, Lon: 8}: {"47,8", "47 8"},
	} {
		for _, text := range texts {
			if got, err := ParsePosition(text); err != nil || apart(got, want) > 1e-6 {
				t.Errorf("%q gave %v, %v", text, got, err)
			}
		}
	}
}

func TestTypingFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"": "give a latitude", "47.51": "give a latitude", "pump": "give a latitude", "47,51,8,26": "give a latitude",
		"47.51, 8.26, 410": "give a latitude", "47° 30'": "give a latitude", "47.5 30 8 15": "give a latitude",
		"47.51N 8.26O": "give a latitude", "NaN, 8": "give a latitude", "32T 465000 5250000": "give a latitude",
		"47.51N 8.26S": "both of its angles are a latitude", "-47.51N 8.26E": "contradicts the N", "lat 8E lon 47N": "cannot be E",
		"47 61 0 N 8 0 0 E": "61 minutes", "151.2, -33.8": "latitude 151.2", "47, 188": "longitude 188",
	} {
		if got, err := ParsePosition(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
}

func TestAFarPlaceIsRefusedWithItsCause(t *testing.T) {
	anchor := Anchor{Origin: Position{Lat: 37.4, Lon: -122.1}}
	if at, err := anchor.Locate(Position{Lat: 37.401, Lon: -122.1}, 5e3); err != nil || at.Sub(geom.Vec2{X: 110.985}).Norm() > 0.01 {
		t.Errorf("a thousandth of a degree to the north is at %v, %v", at, err)
	}
	for p, want := range map[Position]string{
		{Lat: -122.1, Lon: 37.4}:  "swapped",
		{Lat: 37.4, Lon: 122.1}:   "west is negative",
		{Lat: -37.4, Lon: -122.1}: "south is negative",
		{Lat: 37.5, Lon: -122.1}:  "11.1 km from the site",
		{Lat: -37.4, Lon: 57.9}:   "km from the site",
		{Lat: math.NaN()}:         "latitude NaN",
	} {
		if _, err := anchor.Locate(p, 5e3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gave %v", p, err)
		}
	}
}
