package geojson

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/crs"
	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
)

// object is any GeoJSON object: a collection, a feature or a geometry.
type object struct {
	Type        string
	Features    []object
	Geometry    *object
	Geometries  []object
	Coordinates json.RawMessage
	Properties  map[string]any
	// CRS is gone from the standard, but QGIS and GDAL still write it for a layer that is not in degrees.
	CRS *struct{ Properties struct{ Name string } }
}

// Read returns the features of a text. A geometry of several parts gives a feature for each, and a feature without a
// geometry gives none. The keys of properties are in lower case. Altitudes are dropped.
func Read(text string) ([]feature.Feature, error) {
	var root object
	if err := json.Unmarshal([]byte(text), &root); err != nil {
		return nil, explain(text, err)
	}
	projection, err := root.projection()
	if err != nil {
		return nil, err
	}
	r := reader{projection: projection}
	err = r.add(root, nil)
	return r.features, err
}

func explain(text string, err error) error {
	line := func(offset int64) int { return 1 + strings.Count(text[:min(int(offset), len(text))], "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: this is not GeoJSON, which has no %.40s there", line(wrong.Offset), wrong.Value)
	}
	return err
}

var epsgName = regexp.MustCompile(`EPSG\b.*?(\d+)$`)

func (o object) projection() (geodesy.Projection, error) {
	if o.CRS == nil || strings.HasSuffix(o.CRS.Properties.Name, "CRS84") {
		return nil, nil
	}
	name := o.CRS.Properties.Name
	if match := epsgName.FindStringSubmatch(name); match != nil {
		code, _ := strconv.Atoi(match[1])
		if s, ok := crs.ByEPSG(code); ok {
			return s.Projection, nil
		}
	}
	return nil, fmt.Errorf("the file is in %.60q, which Cairn cannot place: ogr2ogr -t_srs EPSG:4326 NEW.geojson FILE converts it", name)
}

type reader struct {
	projection geodesy.Projection // nil for degrees
	features   []feature.Feature
}

func (r *reader) add(o object, properties map[string]any) error {
	switch o.Type {
	case "FeatureCollection":
		for i, member := range o.Features {
			if err := r.add(member, nil); err != nil {
				return fmt.Errorf("feature %d: %w", i+1, err)
			}
		}
	case "Feature":
		if o.Geometry != nil {
			return r.add(*o.Geometry, lowerKeys(o.Properties))
		}
	case "GeometryCollection":
		for _, member := range o.Geometries {
			if err := r.add(member, properties); err != nil {
				return err
			}
		}
	default:
		return r.addGeometry(o, properties)
	}
	return nil
}

// geometries gives each type's shape, and how many brackets its coordinates lack to nest as deep as a MultiPolygon's.
var geometries = map[string]struct {
	shape   feature.Shape
	shallow int
}{
	"Point": {feature.Point, 3}, "MultiPoint": {feature.Point, 2},
	"LineString": {feature.Line, 2}, "MultiLineString": {feature.Line, 1},
	"Polygon": {feature.Polygon, 1}, "MultiPolygon": {feature.Polygon, 0},
}

func (r *reader) addGeometry(o object, properties map[string]any) error {
	kind, ok := geometries[o.Type]
	if !ok {
		return fmt.Errorf("GeoJSON has no type %.40q", o.Type)
	}
	var groups [][][][]*float64
	nested := strings.Repeat("[", kind.shallow) + string(o.Coordinates) + strings.Repeat("]", kind.shallow)
	if json.Unmarshal([]byte(nested), &groups) != nil {
		return fmt.Errorf("its coordinates are not those of a %s", o.Type)
	}
	for _, group := range groups {
		rings, err := r.rings(group)
		if err != nil {
			return err
		}
		for _, f := range parts(kind.shape, rings) {
			f.Name, f.Properties, f.Flat = nameIn(properties), properties, true
			if err := f.Validate(); err != nil {
				return err
			}
			r.features = append(r.features, f)
		}
	}
	return nil
}

func (r *reader) rings(group [][][]*float64) ([][]geodesy.Position, error) {
	rings := make([][]geodesy.Position, len(group))
	for i, ring := range group {
		for _, xy := range ring {
			if len(xy) < 2 || xy[0] == nil || xy[1] == nil {
				return nil, errors.New("a position needs a longitude and a latitude")
			}
			p := geodesy.Position{Lon: *xy[0], Lat: *xy[1]}
			if r.projection != nil {
				p = r.projection.Unproject(geom.Vec2{X: *xy[0], Y: *xy[1]})
			}
			rings[i] = append(rings[i], p)
		}
	}
	return rings, nil
}

// parts returns a feature for each point, or for each line, or one for a polygon.
func parts(shape feature.Shape, rings [][]geodesy.Position) (features []feature.Feature) {
	if shape == feature.Polygon && len(rings) > 0 {
		return []feature.Feature{feature.NewPolygon(rings[0], rings[1:])}
	}
	for _, ring := range rings {
		if shape == feature.Line {
			features = append(features, feature.Feature{Shape: shape, Positions: ring})
			continue
		}
		for i := range ring {
			features = append(features, feature.Feature{Shape: shape, Positions: ring[i : i+1]})
		}
	}
	return features
}

func lowerKeys(properties map[string]any) map[string]any {
	lower := make(map[string]any, len(properties))
	for key, value := range properties {
		if _, exact := properties[strings.ToLower(key)]; !exact || key == strings.ToLower(key) {
			lower[strings.ToLower(key)] = value
		}
	}
	return lower
}

func nameIn(properties map[string]any) string {
	for _, key := range []string{"name", "title", "label"} {
		switch name := properties[key].(type) {
		case string:
			return strings.TrimSpace(name)
		case float64:
			return strconv.FormatFloat(name, 'f', -1, 64)
		}
	}
	return ""
}
