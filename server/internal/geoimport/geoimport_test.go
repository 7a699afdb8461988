package geoimport

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/keepout"
)

// The world's x points east. At 60° north, 0.0001° is 5.58 m of longitude and 11.14 m of latitude.
var anchor = geodesy.Anchor{Origin: geodesy.Position{Lat: 60, Lon: 10}, Heading: math.Pi / 2}

const yard = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"Name": "Pump & Ørn"}, "geometry": {"type": "Point", "coordinates": [10.0001, 60, 310]}},
{"type": "Feature", "properties": {"Name": "Round"}, "geometry": {"type": "LineString", "coordinates": [[10, 60], [10, 60.0001]]}},
{"type": "Feature", "properties": {"Name": "Geofence"}, "geometry": {"type": "Polygon", "coordinates": [
  [[10, 60], [10.001, 60], [10, 60.001], [10, 60]], [[10.0001, 60.0001], [10.0001, 60.0002], [10.0002, 60.0001], [10.0001, 60.0001]]]}}]}`

const yardItems = `place "Pump & Ørn" 5.58,0.00; waypoints "Round" 0.00,0.00 0.00,11.14; geofence "Geofence" 0.00,0.00 55.80,0.00 0.00,111.41; ` +
	`zone "Imported zone" 5.58,11.14 5.58,22.28 11.16,11.14 (A hole in the geofence)`

func load(file []byte, a geodesy.Anchor, o Options) ([]Item, error) {
	features, err := Read(file)
	if err != nil {
		return nil, err
	}
	return Items(features, a, o)
}

func describe(file string, o Options) string {
	items, err := load([]byte(file), anchor, o)
	if err != nil {
		return err.Error()
	}
	var all []string
	for _, item := range items {
		text := fmt.Sprintf("%s %q", item.Kind, item.Name)
		for _, p := range item.Points {
			text += strings.ReplaceAll(fmt.Sprintf(" %.2f,%.2f", p.X, p.Y), "-0.00", "0.00")
		}
		if item.Yaw != nil {
			text += fmt.Sprintf(" facing %.2f", *item.Yaw)
		}
		if item.Note != "" {
			text += " (" + item.Note + ")"
		}
		all = append(all, text)
	}
	return strings.Join(all, "; ")
}

func TestAYardInEachFormThatGDALWrites(t *testing.T) {
	source := filepath.Join(t.TempDir(), "yard.geojson")
	if err := os.WriteFile(source, []byte(yard), 0o600); err != nil {
		t.Fatal(err)
	}
	kml := testenv.Tool(t, "", "ogr2ogr", "-f", "KML", "/vsistdout/", source)
	var kmz bytes.Buffer
	archive := zip.NewWriter(&kmz)
	entry, _ := archive.Create("doc.kml")
	_, _ = entry.Write([]byte(kml))
	_ = archive.Close()
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(kml)
	for name, file := range map[string]string{
		"GeoJSON": yard, "with a byte order mark": "\ufeff" + yard, "KML": kml, "KMZ": kmz.String(), "UTF-16": wide,
		"in UTM": testenv.Tool(t, "", "ogr2ogr", "-f", "GeoJSON", "-t_srs", "EPSG:25832", "/vsistdout/", source),
	} {
		if got := describe(file, Options{}); got != yardItems {
			t.Errorf("%s gave %s", name, got)
		}
	}
}

func TestWhatFeaturesBecome(t *testing.T) {
	const (
		points   = `<gpx><wpt lat="60" lon="10"><name>A</name></wpt><wpt lat="60,0001" lon="10"><name> A </name></wpt><wpt lat="60" lon="10"><type>event</type></wpt></gpx>`
		loop     = `<rtept lat="60" lon="10"/><rtept lat="60" lon="10.0001"/><rtept lat="60.0001" lon="10"/><rtept lat="60" lon="10"/></rte></gpx>`
		triangle = ` 0.00,0.00 5.58,0.00 0.00,11.14`
	)
	for _, c := range []struct {
		file    string
		options Options
		want    string
	}{
		{points, Options{}, `place "A" 0.00,0.00; place "A 2" 0.00,11.14`},
		{points, Options{AsWaypoints: true}, `waypoints "Imported waypoints" 0.00,0.00 0.00,11.14`},
		{`<gpx><rte>` + loop, Options{}, `waypoints "Imported waypoints"` + triangle + ` 0.00,0.00`},
		{`<gpx><rte>` + loop, Options{AsGeofence: true}, `geofence "Imported geofence"` + triangle},
		{`<gpx><rte><type>zone</type>` + loop, Options{AsGeofence: true}, `zone "Imported zone"` + triangle},
		{`<kml><Placemark><name><![CDATA[a` + "\n" + `<b>]]></name><gx:Track><gx:coord>10 60 5</gx:coord><gx:coord>10 60.0001 5</gx:coord></gx:Track></Placemark></kml>`,
			Options{}, `waypoints "a <b>" 0.00,0.00 0.00,11.14`},
		{`<kml><Placemark><ExtendedData><Data name="Kind"><value>geofence</value></Data></ExtendedData><MultiGeometry><LinearRing>` +
			`<coordinates>10, 60 10.0001, 60 10, 60.0001</coordinates></LinearRing></MultiGeometry></Placemark></kml>`, Options{}, `geofence "Imported geofence"` + triangle},
		{`{"type": "MultiPoint", "coordinates": [[10, 60], [10.0001, 60]]}`, Options{}, `place "Imported place" 0.00,0.00; place "Imported place 2" 5.58,0.00`},
		{`{"type": "Feature", "properties": {"name": 7, "heading_deg": 0}, "geometry": {"type": "Point", "coordinates": [10, 60]}}`, Options{}, `place "7" 0.00,0.00 facing 1.57`},
	} {
		if got := describe(c.file, c.options); got != c.want {
			t.Errorf("%s gave %s", c.file, got)
		}
	}
}

func circle(radius float64, corners int) string {
	var ring []string
	for i := range corners + 1 {
		at := geom.Heading(2 * math.Pi * float64(i%corners) / float64(corners)).Scale(radius)
		p := anchor.Frame().Position(geom.Vec3{X: at.X, Y: at.Y})
		ring = append(ring, fmt.Sprintf("[%v, %v]", p.Lon, p.Lat))
	}
	return `{"type": "Polygon", "coordinates": [[` + strings.Join(ring, ",") + `]]}`
}

func TestFaultsAreNamed(t *testing.T) {
	for file, want := range map[string]string{
		"": "empty", "lat,lon\n60,10": "not GeoJSON, GPX, KML or KMZ", "<html></html>": "not GeoJSON", "PK": "KMZ is damaged",
		"<gpx></gpx>": "no points, lines or polygons", yard[:300]: "line 3: unexpected end", "<gpx>\n<wpt lat='60'": "line 2",
		`<gpx><wpt lat="60"/></gpx>`:                                                            "as its lon",
		`{"type": "Point", "coordinates": [60, 10]}`:                                            "seem to be swapped",
		`{"type": "Point", "coordinates": [10, null]}`:                                          "needs a longitude and a latitude",
		`{"type": "Polygon", "coordinates": [[10, 60]]}`:                                        "not those of a Polygon",
		`{"type": "Point", "coordinates": [555000, 6650000]}`:                                   "is not between",
		`{"type": "Topology"}`:                                                                  `no type "Topology"`,
		`{"type": "Point", "crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}}`:     "ogr2ogr -t_srs",
		`<kml><Placemark><Point><coordinates>10,5,60,2</coordinates></Point></Placemark></kml>`: "is not a longitude",
		strings.Replace(yard, "[10, 60.0001]", "[10, 61]", 1):                                   `"Round": 61.0000000, 10.0000000 is 111 km from`,
		circle(100, 360): "would move its edge",
	} {
		if got := describe(file, Options{}); !strings.Contains(got, want) {
			t.Errorf("%.70q gave %.200s", file, got)
		}
	}
}

func TestLongOutlinesAreSimplifiedToWhatTheNavigatorTakes(t *testing.T) {
	items, err := load([]byte(circle(5, 360)), anchor, Options{})
	if err != nil || keepout.Check([]keepout.Zone{items[0].Points}) != nil || !strings.Contains(items[0].Note, "from 360 points, by up to 0.0") {
		t.Errorf("got %v, %v", items, err)
	}

	if items, err = load([]byte(circle(4, 360)), anchor, Options{AsGeofence: true}); err != nil || len(items[0].Pins) != len(items[0].Points) {
		t.Fatalf("got %v, %v", items, err)
	}
	if _, err := keepout.Fence(items[0].Points); err != nil {
		t.Error(err)
	}

	walk, err := os.ReadFile(testenv.Data(t, "geo", "walk.gpx"))
	if err != nil {
		t.Fatal(err)
	}
	features, err := Read(walk)
	points := 0
	for _, f := range features {
		points += len(f.Positions)
	}
	if err != nil || points != 2+871 {
		t.Fatalf("got %d points, %v", points, err)
	}
	items, err = Items(features, geodesy.Anchor{Origin: geodesy.Position{Lat: 45.415, Lon: 14.086}}, Options{})
	if err != nil || !strings.Contains(fmt.Sprint(items), "Simplified from") {
		t.Fatalf("got %d items, %v", len(items), err)
	}
	for _, item := range items {
		if err := nav.CheckWaypoints(item.Points); err != nil {
			t.Errorf("%s: %v", item.Name, err)
		}
	}
}

func TestADamagedFileNeverPanics(t *testing.T) {
	const kml = `<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>10,60 10.001,60 10,60.001</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>`
	for _, valid := range []string{yard, kml} {
		for damaged := range testenv.Mutations([]byte(valid), 2000) {
			items, _ := load(damaged, anchor, Options{})
			for _, item := range items {
				if len(item.Points) == 0 || item.Name == "" {
					t.Fatalf("%q gave %+v", damaged, item)
				}
			}
		}
	}
}
