package crs

import (
	"math"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/geodesy"
)

// Parse reads the text of a .prj file: well-known text in ESRI's or either of OGC's dialects, or ArcInfo's older
// list of keys.
func Parse(text string) (System, error) {
	text = strings.TrimSpace(text)
	if words := strings.Fields(text); len(words) > 1 && strings.EqualFold(words[0], "projection") {
		return parseArcInfo(text), nil
	}
	root, err := parseWKT(text)
	if err != nil {
		return System{}, err
	}
	var s System
	horizontal := root.find("PROJCS", "PROJCRS", "LOCAL_CS", "ENGCRS")
	if horizontal != nil {
		s = System{Unit: horizontal.unit(), Projection: projectionOf(horizontal)}
	} else if horizontal = root.find("GEOGCS", "GEOGCRS", "GEODCRS"); horizontal == nil {
		return System{}, errNotWKT
	} else if s.Geographic = true; onKnownDatum(horizontal) {
		s.Projection = geodesy.Degrees{}
	}
	s.Name, s.WKT, s.HeightUnit = horizontal.name(), horizontal.text, root.find("VERTCS", "VERT_CS", "VERTCRS").unit()
	return s, nil
}

func onKnownDatum(system *node) bool {
	return knownDatum(system.find("DATUM", "ENSEMBLE").name()) && system.find("PRIMEM").number() == 0
}

// projectionOf goes by the code of a projected system, or else by its parameters: ESRI's text has no codes, and a
// name may say anything.
func projectionOf(system *node) geodesy.Projection {
	if id := system.child("AUTHORITY", "ID"); id.name() == "EPSG" {
		if known, ok := ByEPSG(int(id.number())); ok && !known.Geographic {
			return known.Projection
		}
	}
	if system.unit() != 1 || !onKnownDatum(system) || system.parameter("Latitude_Of_Origin") != 0 {
		return nil
	}
	easting, northing, meridian := system.parameter("False_Easting"), system.parameter("False_Northing"), system.parameter("Central_Meridian")
	switch letters(system.child("PROJECTION").name()) {
	case "transversemercator":
		zone := geodesy.UTMAt(geodesy.Position{Lon: meridian})
		zone.South = northing != 0
		if math.Abs(meridian) < 180 && meridian == zone.CentralMeridian() && northing == zone.FalseNorthing() &&
			easting == geodesy.UTMFalseEasting && system.parameter("Scale_Factor") == geodesy.UTMScale {
			return zone
		}
	case "mercatorauxiliarysphere", "mercator1sp":
		// OGC's first dialect tells Web Mercator from the true projection only by its name.
		spherical := strings.Contains(system.text, "Auxiliary_Sphere") || strings.Contains(letters(system.name()), "pseudomercator")
		if spherical && easting == 0 && northing == 0 && meridian == 0 && system.parameter("Standard_Parallel_1") == 0 {
			return geodesy.WebMercator{}
		}
	}
	return nil
}

func parseArcInfo(text string) System {
	keys := map[string]string{}
	for line := range strings.Lines(strings.ToUpper(text)) {
		if words := strings.Fields(line); len(words) > 1 {
			keys[words[0]] = words[1]
		}
	}
	s := System{Name: keys["PROJECTION"], WKT: text, Unit: UnitByName(keys["UNITS"]), HeightUnit: UnitByName(keys["ZUNITS"])}
	s.Geographic = s.Name == "GEOGRAPHIC"
	if !knownDatum(keys["DATUM"]) {
		return s
	}
	number, _ := strconv.Atoi(keys["ZONE"])
	xShift, _ := strconv.ParseFloat(keys["XSHIFT"], 64)
	yShift, _ := strconv.ParseFloat(keys["YSHIFT"], 64)
	zone := geodesy.UTM{Zone: max(number, -number), South: number < 0 || yShift != 0}
	switch {
	case s.Geographic:
		s.Projection = geodesy.Degrees{}
	case s.Name == "UTM" && s.Unit == 1 && zone.Zone >= 1 && zone.Zone <= 60 && xShift == 0 && (yShift == 0 || yShift == zone.FalseNorthing()):
		s.Projection = zone
	}
	return s
}
