// Package gpx reads GPX 1.0 and 1.1, and writes 1.1.
//
// A point is a waypoint, and a line is a track. GPX has no polygons, so one is written as a route that ends where it
// began. An element's type is the feature's kind.
package gpx

import (
	"encoding/xml"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/format/xmltree"
	"github.com/cairn-nav/cairn/internal/geodesy"
)

// MediaType is that of a GPX file.
const MediaType = "application/gpx+xml"

// The fields of these types are in the order that the schema demands.
type (
	document struct {
		XMLName   xml.Name `xml:"http://www.topografix.com/GPX/1/1 gpx"`
		Version   string   `xml:"version,attr"`
		Creator   string   `xml:"creator,attr"`
		Waypoints []point  `xml:"wpt"`
		Routes    []route  `xml:"rte"`
		Tracks    []track  `xml:"trk"`
	}
	point struct {
		Lat  string `xml:"lat,attr"`
		Lon  string `xml:"lon,attr"`
		Ele  string `xml:"ele,omitempty"`
		Time string `xml:"time,omitempty"`
		labels
	}
	route struct {
		labels
		Points []point `xml:"rtept"`
	}
	track struct {
		labels
		Points []point `xml:"trkseg>trkpt"`
	}
	labels struct {
		Name        string `xml:"name,omitempty"`
		Description string `xml:"desc,omitempty"`
		Type        string `xml:"type,omitempty"`
	}
)

// Write writes features. Of their properties, it keeps the kind and the description.
func Write(w io.Writer, features []feature.Feature) error {
	d := document{Version: "1.1", Creator: "Cairn"}
	for _, f := range features {
		l, points := labels{f.Name, f.Text(feature.Description), f.Text(feature.Kind)}, pointsOf(f)
		switch {
		case len(points) == 0:
		case f.Shape == feature.Point:
			points[0].labels = l
			d.Waypoints = append(d.Waypoints, points[0])
		case f.Shape == feature.Polygon:
			d.Routes = append(d.Routes, route{l, append(points, points[0])})
		default:
			d.Tracks = append(d.Tracks, track{l, points})
		}
	}
	if _, err := io.WriteString(w, xml.Header); err != nil {
		return err
	}
	out := xml.NewEncoder(w)
	out.Indent("", " ")
	return out.Encode(d)
}

func pointsOf(f feature.Feature) []point {
	points := make([]point, len(f.Positions))
	for i, p := range f.Positions {
		points[i] = point{Lat: feature.Degrees(p.Lat), Lon: feature.Degrees(p.Lon)}
		if !f.Flat {
			points[i].Ele = feature.Metres(p.Alt)
		}
		if f.Times != nil {
			points[i].Time = f.Times[i].UTC().Round(time.Millisecond).Format(time.RFC3339Nano)
		}
	}
	return points
}

// Read returns the waypoints of a gpx element as points, and its routes and the segments of its tracks as lines. It
// leaves out a line of fewer than two points, which receivers often record. Altitudes and times are dropped.
func Read(root *xmltree.Element) (features []feature.Feature, err error) {
	add := func(labelled *xmltree.Element, shape feature.Shape, points []*xmltree.Element) {
		f := feature.Feature{
			Name: labelled.ChildText("name"), Shape: shape, Flat: true, Properties: map[string]any{feature.Kind: labelled.ChildText("type")},
		}
		for i := 0; i < len(points) && err == nil; i++ {
			var p geodesy.Position
			p, err = position(points[i])
			f.Positions = append(f.Positions, p)
		}
		if f.Validate() == nil {
			features = append(features, f)
		}
	}
	for _, e := range root.Children {
		switch e.Name {
		case "wpt":
			add(e, feature.Point, []*xmltree.Element{e})
		case "rte":
			add(e, feature.Line, e.Named("rtept"))
		case "trk":
			for _, segment := range e.Named("trkseg") {
				add(e, feature.Line, segment.Named("trkpt"))
			}
		}
	}
	return features, err
}

func position(e *xmltree.Element) (geodesy.Position, error) {
	var angles [2]float64
	for i, name := range []string{"lat", "lon"} {
		var err error
		if angles[i], err = strconv.ParseFloat(strings.Replace(e.Attributes[name], ",", ".", 1), 64); err != nil {
			return geodesy.Position{}, e.Errorf("<%s> needs a number of degrees as its %s, not %.30q", e.Name, name, e.Attributes[name])
		}
	}
	return geodesy.Position{Lat: angles[0], Lon: angles[1]}, nil
}
