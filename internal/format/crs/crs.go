// Package crs recognises the coordinate reference system of a map, from an EPSG code or from a .prj file.
package crs

import (
	"fmt"
	"strings"

	"github.com/cairn-nav/cairn/internal/geodesy"
)

// The lengths, in metres, of the units that maps use besides the metre.
const (
	Foot       = 0.3048
	SurveyFoot = 1200.0 / 3937
)

// System says what a map's coordinates mean. Its zero value is that of a map that does not say.
type System struct {
	Name string
	// Geographic is set if x and y are longitude and latitude, in degrees.
	Geographic bool
	// Unit is the length in metres of a unit of x and y, and HeightUnit that of a unit of height. Each is 0 if unstated.
	Unit, HeightUnit float64
	// Projection is nil unless Cairn can place the map on the Earth.
	Projection geodesy.Projection
	// WKT is the text of a .prj file for x and y, or "" if Cairn has none.
	WKT string
}

// datum is one that lies within about two metres of WGS84, and is taken as WGS84. Its names are ESRI's.
type datum struct {
	name      string
	epsg      int // of its system in degrees
	ellipsoid string
}

const grs80 = `"GRS_1980",6378137.0,298.257222101`

var (
	wgs84    = datum{"WGS_1984", 4326, `"WGS_1984",6378137.0,298.257223563`}
	etrs89   = datum{"ETRS_1989", 4258, grs80}
	nad83    = datum{"North_American_1983", 4269, grs80}
	nsrs2007 = datum{"NAD_1983_NSRS2007", 4759, grs80}
	nad2011  = datum{"NAD_1983_2011", 6318, grs80}
)

const (
	epsgWGS84In3D   = 4979
	epsgWebMercator = 3857
	epsgUTMNorth    = 32600 // plus the zone
	epsgUTMSouth    = 32700
)

// utmCodes lists the runs of EPSG codes that stand for consecutive zones.
var utmCodes = []struct {
	first, last, firstZone int
	datum                  datum
}{
	{epsgUTMNorth + 1, epsgUTMNorth + 60, 1, wgs84}, {epsgUTMSouth + 1, epsgUTMSouth + 60, 1, wgs84},
	{25828, 25838, 28, etrs89}, {3040, 3049, 28, etrs89}, {3067, 3067, 35, etrs89},
	{26901, 26923, 1, nad83}, {3372, 3373, 59, nad83},
	{3708, 3726, 1, nsrs2007}, {3706, 3707, 59, nsrs2007},
	{6330, 6348, 1, nad2011}, {6328, 6329, 59, nad2011},
}

// ByEPSG returns the system that a code stands for, if it is one that Cairn can place.
func ByEPSG(code int) (System, bool) {
	switch code {
	case epsgWebMercator, 3785, 900913: // the last two are its earlier codes
		return webMercator(), true
	case epsgWGS84In3D:
		return wgs84.degrees(), true
	}
	if d, ok := datumByEPSG(code); ok {
		return d.degrees(), true
	}
	for _, run := range utmCodes {
		if code >= run.first && code <= run.last {
			return run.datum.utm(geodesy.UTM{Zone: run.firstZone + code - run.first, South: code > epsgUTMSouth}), true
		}
	}
	return System{}, false
}

// UTM returns a zone on the datum of the geographic system that has an EPSG code, if Cairn can place that.
func UTM(zone geodesy.UTM, geographic int) (System, bool) {
	d, ok := datumByEPSG(geographic)
	if !ok {
		return System{}, false
	}
	return d.utm(zone), true
}

// EPSG returns the code of a UTM zone on WGS84.
func EPSG(zone geodesy.UTM) int {
	if zone.South {
		return epsgUTMSouth + zone.Zone
	}
	return epsgUTMNorth + zone.Zone
}

// LongitudeLatitude returns the system of degrees on WGS84.
func LongitudeLatitude() System { return wgs84.degrees() }

// UnitByName returns the length of a unit such as "m" or "US survey foot", or 0.
func UnitByName(name string) float64 {
	switch letters(name) {
	case "m", "metre", "metres", "meter", "meters":
		return 1
	case "cm", "centimetre", "centimeter":
		return 0.01
	case "mm", "millimetre", "millimeter":
		return 0.001
	case "ft", "foot", "feet", "internationalfoot":
		return Foot
	case "ftus", "usft", "footus", "ussurveyfoot", "ussurveyfeet":
		return SurveyFoot
	}
	return 0
}

func datumByEPSG(geographic int) (datum, bool) {
	for _, d := range []datum{wgs84, etrs89, nad83, nsrs2007, nad2011} {
		if d.epsg == geographic {
			return d, true
		}
	}
	return datum{}, false
}

// knownDatum reports whether a name, in ESRI's or EPSG's spelling, is that of WGS84, ETRS89 or NAD83.
func knownDatum(name string) bool {
	name = letters(name)
	for _, known := range []string{
		"wgs84", "wgs1984", "worldgeodeticsystem1984", "etrs89", "etrs1989", "europeanterrestrialreferencesystem1989",
		"nad83", "nad1983", "northamerican1983", "northamericandatum1983",
	} {
		if strings.Contains(name, known) {
			return true
		}
	}
	return false
}

// letters returns the letters and digits of a name, in lower case.
func letters(name string) string {
	return strings.Map(func(r rune) rune {
		if (r >= 'a' && r <= 'z') || (r >= '0' && r <= '9') {
			return r
		}
		return -1
	}, strings.ToLower(name))
}

func (d datum) degrees() System {
	return System{
		Name: "GCS_" + d.name, Geographic: true, Projection: geodesy.Degrees{},
		WKT: fmt.Sprintf(`GEOGCS["GCS_%s",DATUM["D_%[1]s",SPHEROID[%s]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`,
			d.name, d.ellipsoid),
	}
}

func (d datum) utm(zone geodesy.UTM) System {
	hemisphere := 'N'
	if zone.South {
		hemisphere = 'S'
	}
	name := fmt.Sprintf("%s_UTM_Zone_%d%c", strings.Replace(d.name, "North_American", "NAD", 1), zone.Zone, hemisphere)
	return d.projected(name, zone, fmt.Sprintf(`PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",%.1f],`+
		`PARAMETER["False_Northing",%.1f],PARAMETER["Central_Meridian",%.1f],PARAMETER["Scale_Factor",%g],PARAMETER["Latitude_Of_Origin",0.0]`,
		geodesy.UTMFalseEasting, zone.FalseNorthing(), zone.CentralMeridian(), geodesy.UTMScale))
}

func webMercator() System {
	return wgs84.projected("WGS_1984_Web_Mercator_Auxiliary_Sphere", geodesy.WebMercator{},
		`PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],`+
			`PARAMETER["Central_Meridian",0.0],PARAMETER["Standard_Parallel_1",0.0],PARAMETER["Auxiliary_Sphere_Type",0.0]`)
}

func (d datum) projected(name string, p geodesy.Projection, definition string) System {
	return System{Name: name, Unit: 1, Projection: p, WKT: fmt.Sprintf(`PROJCS[%q,%s,%s,UNIT["Meter",1.0]]`, name, d.degrees().WKT, definition)}
}
