// Package kml reads the placemarks of KML 2.2, as Google Earth and GDAL write them.
package kml

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/format/xmltree"
	"github.com/cairn-nav/cairn/internal/geodesy"
)

// Read returns the features within an element, in any folder. A geometry of several parts gives a feature for each.
// The keys of properties are in lower case. Altitudes are dropped, and no link is followed.
func Read(root *xmltree.Element) ([]feature.Feature, error) {
	var r reader
	err := r.add(root, nil)
	return r.features, err
}

type reader struct{ features []feature.Feature }

// add adds the geometries within an element. placemark has the name and the properties of the one that holds it, if any does.
func (r *reader) add(e *xmltree.Element, placemark *feature.Feature) error {
	if e.Name == "Placemark" {
		placemark = &feature.Feature{Name: e.ChildText("name"), Properties: map[string]any{}}
		addData(e.Child("ExtendedData"), placemark.Properties)
	}
	f, found, err := geometry(e)
	if found && placemark != nil && err == nil {
		if err := f.Validate(); err != nil {
			return e.Errorf("%w", err)
		}
		f.Name, f.Properties, f.Flat = placemark.Name, placemark.Properties, true
		r.features = append(r.features, f)
	}
	for i := 0; i < len(e.Children) && !found && err == nil; i++ {
		err = r.add(e.Children[i], placemark)
	}
	return err
}

func addData(e *xmltree.Element, properties map[string]any) {
	if e == nil {
		return
	}
	switch key := strings.ToLower(e.Attributes["name"]); e.Name {
	case "Data":
		properties[key] = e.ChildText("value")
	case "SimpleData":
		properties[key] = strings.TrimSpace(string(e.Text))
	}
	for _, child := range e.Children {
		addData(child, properties)
	}
}

func geometry(e *xmltree.Element) (f feature.Feature, found bool, err error) {
	switch e.Name {
	case "Point":
		f.Positions, err = coordinates(e)
	case "LineString":
		f.Shape = feature.Line
		f.Positions, err = coordinates(e)
	case "Track":
		f.Shape = feature.Line
		f.Positions, err = trackPoints(e)
	case "LinearRing":
		f.Positions, err = coordinates(e)
		f = feature.NewPolygon(f.Positions, nil)
	case "Polygon":
		f, err = polygon(e)
	default:
		return f, false, nil
	}
	return f, true, err
}

func polygon(e *xmltree.Element) (feature.Feature, error) {
	var outer []geodesy.Position
	var holes [][]geodesy.Position
	for _, boundary := range e.Children {
		for _, ring := range boundary.Named("LinearRing") {
			positions, err := coordinates(ring)
			switch {
			case err != nil:
				return feature.Feature{}, err
			case boundary.Name == "outerBoundaryIs":
				outer = positions
			default:
				holes = append(holes, positions)
			}
		}
	}
	return feature.NewPolygon(outer, holes), nil
}

// The standard allows no space within a tuple, but people type one after a comma.
var spacedComma = regexp.MustCompile(`[ \t]*,[ \t]*`)

func coordinates(e *xmltree.Element) (positions []geodesy.Position, err error) {
	for tuple := range strings.FieldsSeq(spacedComma.ReplaceAllString(e.ChildText("coordinates"), ",")) {
		p, err := position(e, strings.Split(strings.TrimSuffix(tuple, ","), ","))
		if err != nil {
			return nil, err
		}
		positions = append(positions, p)
	}
	return positions, nil
}

func trackPoints(e *xmltree.Element) (positions []geodesy.Position, err error) {
	for _, coord := range e.Named("coord") {
		p, err := position(coord, strings.Fields(string(coord.Text)))
		if err != nil {
			return nil, err
		}
		positions = append(positions, p)
	}
	return positions, nil
}

func position(e *xmltree.Element, numbers []string) (geodesy.Position, error) {
	if len(numbers) == 2 || len(numbers) == 3 {
		lon, errLon := strconv.ParseFloat(numbers[0], 64)
		lat, errLat := strconv.ParseFloat(numbers[1], 64)
		if errLon == nil && errLat == nil {
			return geodesy.Position{Lat: lat, Lon: lon}, nil
		}
	}
	return geodesy.Position{}, e.Errorf("%.60q is not a longitude, a latitude and perhaps an altitude", strings.Join(numbers, ","))
}
