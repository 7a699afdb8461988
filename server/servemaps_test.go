package server

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// inDegrees returns, by GDAL, a point of the walled site when its south-west corner is at 700000, 6600000 in UTM zone 33.
func inDegrees(t *testing.T, x, y float64) (lat, lon string) {
	t.Helper()
	words := strings.Fields(testenv.Tool(t, fmt.Sprintf("%f %f", 700000+x, 6600000+y), "gdaltransform", "-s_srs", "EPSG:25833", "-t_srs", "EPSG:4326"))
	return words[1], words[0]
}

// The robot stands in the middle of the walled site, and faces its wall.
func TestAPlacedRobotUsesAndMakesGeographicFiles(t *testing.T) {
	survey, data := filepath.Join(t.TempDir(), "survey.tif"), t.TempDir()
	testenv.Tool(t, "", "gdal_translate", "-a_srs", "EPSG:25833", "-a_ullr", "700000", "6600010", "700010", "6600000", walledSite(t), survey)
	s := startServing(t, "serve", "--data", data, "--world", "floor", "--speed", "0.5", "--map", survey)
	lat, lon := inDegrees(t, 5, 5)
	farLat, farLon := inDegrees(t, 5, 25)
	pumpLat, pumpLon := inDegrees(t, 3, 6)
	yard := fmt.Sprintf(`<kml><Placemark><name>pump</name><Point><coordinates>%s,%s</coordinates></Point></Placemark>
		<Placemark><name>pond</name><LinearRing><coordinates>%[3]s,%[4]s %[3]s,%[2]s %[1]s,%[4]s</coordinates></LinearRing></Placemark></kml>`,
		pumpLon, pumpLat, farLon, farLat)

	s.awaitAnswer("GET", "/state", "", "not in use until the robot knows its place")
	if answer, _ := s.call("POST", "/import/preview", yard); !strings.Contains(string(answer), `"status":409`) {
		t.Errorf("before the robot is placed, the preview is %s", answer)
	}
	s.awaitAnswer("PUT", "/site/anchor", fmt.Sprintf(`{"points": [{"x": 0, "y": 0, "lat": %s, "lon": %s}, {"x": 20, "y": 0, "lat": %s, "lon": %s}]}`,
		lat, lon, farLat, farLon), "by_hand")
	s.awaitAnswer("GET", "/state", "", "placed by its coordinates")
	if ahead, left := s.previewLength(`{"x": 4, "y": 0}`), s.previewLength(`{"x": 0, "y": 4}`); ahead < 5.9 || ahead > 7 || left > 4.1 {
		t.Errorf("4 m ahead is a route of %.2f m, and 4 m to the left one of %.2f m", ahead, left)
	}

	var saved struct {
		Places []struct{ X, Y float64 }
		Zones  []struct{ Name string }
	}
	s.awaitAnswer("POST", "/import/preview", yard, "pond")
	if s.decode("GET", "/zones", &saved); len(saved.Zones) > 0 {
		t.Errorf("a preview has saved %v", saved.Zones)
	}
	for range 2 {
		s.awaitAnswer("POST", "/import", yard, "pond")
	}
	s.decode("GET", "/zones", &saved)
	s.decode("GET", "/places", &saved)
	if len(saved.Zones) != 1 || len(saved.Places) != 1 || fmt.Sprintf("%.2f", saved.Places[0]) != "{1.00 2.00}" {
		t.Errorf("after two imports there are %+v", saved)
	}

	id := s.arm()
	s.awaitAnswer("POST", "/photos", "", "number")
	s.pass(0.2)
	s.call("POST", "/disarm", "")
	s.interrupt()
	s.awaitStatusAndError()
	out := filepath.Join(t.TempDir(), "walk.geojson")
	if status := run(t.Context(), []string{"missions", "export", fmt.Sprint(id), "--data", data, "--out", out}, os.Stderr, os.Stderr); status != 0 {
		t.Fatal("the export failed")
	}
	table := testenv.Tool(t, "", "ogr2ogr", "-f", "CSV", "/vsistdout/", out, "-dialect", "sqlite", "-sql", `SELECT kind,
		printf('%.2f %.2f', ST_X(ST_Transform(geometry, 25833)) - 700000, ST_Y(ST_Transform(geometry, 25833)) - 6600000) FROM walk`)
	for _, want := range []string{"place,3.00 6.00", "photo,5.00 5.00", "event,5.00 5.00", "zone,", "track,"} {
		if !strings.Contains(table, want) {
			t.Errorf("GDAL does not find %q in %s", want, table)
		}
	}
}
