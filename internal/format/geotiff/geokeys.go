package geotiff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/crs"
	"github.com/cairn-nav/cairn/internal/geodesy"
)

// The GeoKeys that are used.
const (
	keyModelType         = 1024
	keyRasterType        = 1025
	keyCitation          = 1026
	keyGeographic        = 2048
	keyGeographicName    = 2049
	keyProjected         = 3072
	keyProjectedName     = 3073
	keyProjection        = 3074
	keyLinearUnits       = 3076
	keyLinearUnitSize    = 3077
	keyVertical          = 4096
	keyVerticalUnits     = 4099
	modelProjected       = 1
	modelGeographic      = 2
	rasterPixelIsArea    = 1
	rasterPixelIsPoint   = 2
	userDefined          = 32767
	projectionUTMNorth   = 16000 // plus the zone
	projectionUTMSouth   = 16100
	esriDefinitionPrefix = "ESRI PE String = "
)

// unitLengths has the units by their EPSG codes.
var unitLengths = map[int]float64{9001: 1, 9002: crs.Foot, 9003: crs.SurveyFoot, 9036: 1000}

// verticalUnits has the units of the vertical systems in feet that are in common use: NGVD29, NAVD88 and mean sea level.
var verticalUnits = map[int]float64{5702: crs.SurveyFoot, 6360: crs.SurveyFoot, 8228: crs.Foot, 8050: crs.Foot, 8052: crs.SurveyFoot}

// Keys are the GeoKeys that define a coordinate system. They can be passed from one file to another, whether or not
// Cairn knows the system.
type Keys struct {
	entries map[int]keyEntry
	doubles []float64
	text    string
}

// keyEntry has a value of its own if tag is 0, and otherwise points at so many values of that tag.
type keyEntry struct{ tag, count, value int }

// ZoneKeys returns the keys of a UTM zone on WGS84.
func ZoneKeys(zone geodesy.UTM) Keys {
	return Keys{entries: map[int]keyEntry{keyModelType: {0, 1, modelProjected}, keyProjected: {0, 1, crs.EPSG(zone)}}}
}

func readKeys(d directory) Keys {
	k := Keys{entries: map[int]keyEntry{}, doubles: d.numbers(tagGeoDoubles), text: d.text(tagGeoText)}
	shorts := d.numbers(tagGeoKeys)
	for i := 4; i+4 <= len(shorts); i += 4 { // after the header
		k.entries[int(shorts[i])] = keyEntry{int(uint16(shorts[i+1])), int(uint16(shorts[i+2])), int(uint16(shorts[i+3]))}
	}
	return k
}

// directory returns the values of tagGeoKeys for a map whose pixels are areas. The vertical system is left out, since
// the map's values may be in other units, or not be heights at all.
func (k Keys) directory() []uint16 {
	entries := map[int]keyEntry{}
	maps.Copy(entries, k.entries)
	entries[keyRasterType] = keyEntry{0, 1, rasterPixelIsArea}
	maps.DeleteFunc(entries, func(key int, _ keyEntry) bool { return key >= keyVertical })
	shorts := []uint16{1, 1, 0, uint16(len(entries))}
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		e := entries[key]
		shorts = append(shorts, uint16(key), uint16(e.tag), uint16(e.count), uint16(e.value))
	}
	return shorts
}

func (k Keys) code(key int) int {
	if e := k.entries[key]; e.tag == 0 {
		return e.value
	}
	return 0
}

func (k Keys) double(key int) float64 {
	if e := k.entries[key]; e.tag == tagGeoDoubles && e.value < len(k.doubles) && k.doubles[e.value] > 0 {
		return k.doubles[e.value]
	}
	return 0
}

func (k Keys) citation(key int) string {
	if e := k.entries[key]; e.tag == tagGeoText && e.value < len(k.text) {
		return strings.TrimRight(k.text[e.value:min(e.value+e.count, len(k.text))], "|")
	}
	return ""
}

// system returns what the keys say about the map's coordinates.
func (k Keys) system() crs.System {
	s := k.horizontal()
	s.HeightUnit = cmp.Or(unitLengths[k.code(keyVerticalUnits)], verticalUnits[k.code(keyVertical)], s.HeightUnit)
	return s
}

func (k Keys) horizontal() crs.System {
	model := k.code(keyModelType)
	if model == modelGeographic || (model == 0 && k.code(keyProjected) == 0 && k.code(keyGeographic) != 0) {
		if s, ok := crs.ByEPSG(k.code(keyGeographic)); ok && s.Geographic {
			return s
		}
		return crs.System{Name: k.name(keyGeographic, keyGeographicName), Geographic: true}
	}
	unit := cmp.Or(unitLengths[k.code(keyLinearUnits)], k.double(keyLinearUnitSize), unitInName(k.citation(keyCitation)))
	if s, ok := k.knownProjection(); ok && !s.Geographic && (unit == 0 || unit == 1) {
		return s
	}
	if _, definition, ok := strings.Cut(k.citation(keyProjectedName), esriDefinitionPrefix); ok {
		if s, err := crs.Parse(definition); err == nil {
			return s
		}
	}
	if model == 0 && k.code(keyProjected) == 0 {
		return crs.System{Unit: unit}
	}
	return crs.System{Name: k.name(keyProjected, keyCitation), Unit: unit}
}

func (k Keys) knownProjection() (crs.System, bool) {
	if code := k.code(keyProjected); code != 0 && code != userDefined {
		return crs.ByEPSG(code)
	}
	for _, first := range []int{projectionUTMNorth, projectionUTMSouth} {
		if zone := k.code(keyProjection) - first; zone >= 1 && zone <= 60 {
			return crs.UTM(geodesy.UTM{Zone: zone, South: first == projectionUTMSouth}, k.code(keyGeographic))
		}
	}
	return crs.System{}, false
}

func (k Keys) name(codeKey, citationKey int) string {
	if code := k.code(codeKey); code != 0 && code != userDefined {
		return fmt.Sprint("EPSG:", code)
	}
	return cmp.Or(k.citation(citationKey), "a system of its own")
}

// unitInName returns the unit in a name such as "NAD83 / Ohio North (ftUS) + NAVD88 height". From GeoTIFF 1.1 on, a
// system that has a code need not state its unit.
func unitInName(name string) float64 {
	horizontal, _, _ := strings.Cut(name, " + ")
	return crs.UnitByName(horizontal[strings.LastIndex(horizontal, "(")+1:])
}
