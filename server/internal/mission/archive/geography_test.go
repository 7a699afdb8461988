package archive

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/missiontest"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
)

// The mission lies south and west, near the edge of its UTM zone, where the grid is turned and stretched the most. Its
// x axis points 30° north of east. The world frame drifts by a metre to the north after a second.
const originLat, originLon, originAlt, driftDegrees = -33.4, -71.9, 120.0, 9e-6

// onEarth returns longitude, latitude and altitude by GeographicLib.
func onEarth(t *testing.T, lat float64, points ...geom.Vec3) (places []geom.Vec3) {
	t.Helper()
	var input strings.Builder
	for _, p := range points {
		fmt.Fprintf(&input, "%f %f %f\n", p.X*math.Sqrt(3)/2-p.Y/2, p.X/2+p.Y*math.Sqrt(3)/2, p.Z)
	}
	all := numbersIn(testenv.Tool(t, input.String(), "CartConvert", "-r", "-p", "6", "-l", fmt.Sprint(lat), fmt.Sprint(originLon), fmt.Sprint(originAlt)))
	for i := range points {
		places = append(places, geom.Vec3{X: all[3*i+1], Y: all[3*i], Z: all[3*i+2]})
	}
	return places
}

var numberPattern = regexp.MustCompile(`-?[\d.]+(e-?\d+)?`)

func numbersIn(text string) (numbers []float64) {
	for _, word := range numberPattern.FindAllString(text, -1) {
		number, _ := strconv.ParseFloat(word, 64)
		numbers = append(numbers, number)
	}
	return numbers
}

func metresApart(lon, lat float64, want geom.Vec3) float64 {
	return math.Hypot((lon-want.X)*93e3, (lat-want.Y)*111e3)
}

var (
	shed       = []geom.Vec3{{X: 5, Y: 5}, {X: 5, Y: 9}, {X: 405, Y: 9}}
	photoAt    = geom.Vec3{X: 0.6, Y: 0.1, Z: 0.3}
	farTile    = geom.Index{X: 300, Y: -200}
	oneCell    = terrain.TileBox(farTile).Min.Add(geom.Index{X: 7, Y: 11})
	lateInWalk = sensor.Time(1500 * time.Millisecond)
)

// placedMission stores a walk of two seconds with a photo, and whatever else is given.
func placedMission(t *testing.T, more ...func(*recorder.Recorder)) (s *mission.Store, id, photo int64) {
	t.Helper()
	s = missiontest.Open(t, t.TempDir())
	id, err := recorder.Record(t.Context(), s, missiontest.Setup, func(r *recorder.Recorder) error {
		recordWalk(r)
		for _, record := range more {
			record(r)
		}
		return nil
	})
	var picture bytes.Buffer
	err = errors.Join(err, jpeg.Encode(&picture, image.NewGray(image.Rect(0, 0, 8, 8)), nil))
	photo, errPhoto := annotation.Store{DB: s.DB}.AddPhoto(annotation.Photo{Mission: id, Time: 5e8, At: photoAt, Yaw: math.Pi / 2}, picture.Bytes())
	if err := errors.Join(err, errPhoto); err != nil {
		t.Fatal(err)
	}
	return s, id, photo
}

func recordWalk(r *recorder.Recorder) {
	missiontest.Walk(r, 100)
	for i, at := range []sensor.Time{sensor.Time(900 * time.Millisecond), sensor.Time(time.Second)} {
		r.Anchor(at, geodesy.Anchor{Origin: geodesy.Position{Lat: originLat + float64(i)*driftDegrees, Lon: originLon, Alt: originAlt}, Heading: 60 * geom.Degree}, geom.Vec3{})
	}
	r.Event(mission.Event{Time: lateInWalk, Kind: "goal", Code: code.Command, Text: `<b> & "x"`})
	r.Annotations(lateInWalk, []mission.Annotation{
		{Kind: mission.Place, Name: "pump", Points: []geom.Vec2{shed[2].XY()}, Yaw: new(0.0)},
		{Kind: mission.Zone, Name: "shed", Points: []geom.Vec2{shed[0].XY(), shed[1].XY(), shed[2].XY()}},
	})
}

// recordMap records two tiles that are far apart, with a hazard in one cell.
func recordMap(r *recorder.Recorder) {
	hazard := missiontest.LevelTile(2, 0.25)
	hazard[11*terrain.TileSize+7].Danger, hazard[11*terrain.TileSize+7].Hazard = float32(math.Inf(1)), terrain.Step
	r.Map(lateInWalk, terrain.NewMap(missiontest.Setup.Lattice, map[geom.Index]*terrain.Tile{{}: missiontest.LevelTile(0.5, 0), farTile: hazard}))
}

func saved(t *testing.T, s *mission.Store, id int64, format string) string {
	t.Helper()
	export, err := Prepare(t.Context(), s, id, format)
	var file bytes.Buffer
	if err == nil {
		err = export.Write(&file)
	}
	path := filepath.Join(t.TempDir(), export.Name)
	if err := errors.Join(err, os.WriteFile(path, file.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

// readByGDAL returns the longitudes and latitudes of each feature of some layers, by its name.
func readByGDAL(t *testing.T, path string, layers ...string) map[string][]float64 {
	t.Helper()
	features := map[string][]float64{}
	for _, layer := range layers {
		table := csv.NewReader(strings.NewReader(testenv.Tool(t, "", "ogr2ogr", "-f", "CSV", "-lco", "GEOMETRY=AS_WKT", "-dim", "XY", "-select", "name", "/vsistdout/", path, layer)))
		table.FieldsPerRecord = -1
		rows, err := table.ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range rows[1:] {
			features[row[1]] = numbersIn(row[0])
		}
	}
	return features
}

func TestGDALFindsEachFeatureInItsPlace(t *testing.T) {
	s, id, _ := placedMission(t)
	walk := make([]geom.Vec3, 100)
	for i := range walk {
		walk[i].X = 0.03 * float64(i)
	}
	track := append(onEarth(t, originLat, walk[:50]...), onEarth(t, originLat+driftDegrees, walk[50:]...)...)
	corners := onEarth(t, originLat+driftDegrees, shed...)
	want := map[string][]geom.Vec3{"Mission 1": track, "command": track[75:76], "Photo 1": onEarth(t, originLat, photoAt), "pump": corners[2:]}
	for format, layers := range map[string][]string{"geojson": {"mission-1"}, "gpx": {"waypoints", "routes", "tracks"}} {
		want["shed"] = []geom.Vec3{corners[0], corners[1], corners[2], corners[0]}
		if format == "geojson" { // which turns a ring anticlockwise
			want["shed"] = []geom.Vec3{corners[0], corners[2], corners[1], corners[0]}
		}
		got, worst := readByGDAL(t, saved(t, s, id, format), layers...), 0.0
		for name, places := range want {
			if len(got[name]) != 2*len(places) {
				t.Fatalf("%s has %d numbers for the %d positions of %s", format, len(got[name]), len(places), name)
			}
			for i, place := range places {
				worst = max(worst, metresApart(got[name][2*i], got[name][2*i+1], place))
			}
		}
		if t.Logf("%s: at worst %.2f mm", format, 1e3*worst); worst > 0.001 {
			t.Errorf("a feature of the %s is %.3f m off", format, worst)
		}
	}
}

func TestGDALFindsAPhotoInItsPlace(t *testing.T) {
	s, id, photo := placedMission(t)
	_, file, err := Photo(t.Context(), s, photo)
	path := filepath.Join(t.TempDir(), "photo.jpg")
	if err := errors.Join(err, os.WriteFile(path, file, 0o600)); err != nil {
		t.Fatal(err)
	}
	tags := map[string]string{}
	for line := range strings.Lines(testenv.Tool(t, "", "gdalinfo", path)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		tags[strings.TrimPrefix(name, "EXIF_GPS")] = value
	}
	southOrWest := func(tag string) float64 {
		parts := append(numbersIn(tags[tag]), 0, 0, 0)
		return -(parts[0] + parts[1]/60 + parts[2]/3600)
	}
	want := onEarth(t, originLat, photoAt)[0]
	off := metresApart(southOrWest("Longitude"), southOrWest("Latitude"), want)
	t.Logf("Exif: %.2f mm, with the seconds as GDAL rounds them", 1e3*off)
	if off > 0.005 || tags["LatitudeRef"]+tags["LongitudeRef"] != "SW" || tags["Altitude"] != "(120.3)" || tags["Track"] != "(330)" {
		t.Errorf("the photo is %.3f m off, with the tags %v", off, tags)
	}

	archive, err := zip.OpenReader(saved(t, s, id, "zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	zipped, err := fs.ReadFile(archive, "photos/1.jpg")
	if _, errPicture := jpeg.Decode(bytes.NewReader(zipped)); err != nil || errPicture != nil || !bytes.Equal(zipped, file) {
		t.Errorf("the zip's photo differs: %v, %v", err, errPicture)
	}
}

func TestGDALFindsEachCellInItsPlace(t *testing.T) {
	s, id, _ := placedMission(t, recordMap)
	path := saved(t, s, id, "geotiff")
	info := testenv.Tool(t, "", "gdalinfo", path)
	for _, want := range []string{"UTM zone 19S", "COMPRESSION=DEFLATE", "Block=256x256", "Description = height", "Description = danger", "NoData Value=-9999"} {
		if !strings.Contains(info, want) {
			t.Errorf("gdalinfo does not say %q", want)
		}
	}

	// The hazard's middle, then a ring 8 mm further out than its corners, then the other tile, then unseen ground.
	hazard := missiontest.Setup.Lattice.Centre(oneCell)
	points, dangers := []geom.Vec3{{X: hazard.X, Y: hazard.Y, Z: 2}}, []float64{2}
	for i := range 16 {
		at := hazard.Add(geom.Heading(float64(i) * math.Pi / 8).Scale(0.01*math.Sqrt2 + 0.008))
		points, dangers = append(points, geom.Vec3{X: at.X, Y: at.Y, Z: 2}), append(dangers, 0.25)
	}
	points, dangers = append(points, geom.Vec3{X: 0.3, Y: 0.3, Z: 0.5}, geom.Vec3{X: 90, Y: -60}), append(dangers, 0, -9999)
	places, input := onEarth(t, originLat+driftDegrees, points...), ""
	for _, p := range places {
		input += fmt.Sprintln(p.X, p.Y)
	}
	got := numbersIn(testenv.Tool(t, input, "gdallocationinfo", "-valonly", "-wgs84", path))
	places[len(places)-1].Z = -9999
	for i, p := range places {
		if len(got) != 2*len(places) || math.Abs(got[2*i]-p.Z) > 0.001 || math.Abs(got[2*i+1]-dangers[i]) > 0.01 {
			t.Fatalf("at %v, GDAL should find a height of %.3f and a danger of %g, and finds %v", points[i], p.Z, dangers[i], got)
		}
	}
	h, err := grid.Open(path, grid.Options{})
	if err != nil || len(h.Warnings) > 0 || h.Placeable() != nil {
		t.Fatalf("as a height map it is %+v, %v", h, err)
	}
	h.Close()
}

func TestAnImportedMissionKeepsItsPlaces(t *testing.T) {
	s, id, _ := placedMission(t)
	other := missiontest.Open(t, t.TempDir())
	copied, err := Import(t.Context(), other, saved(t, s, id, "zip"))
	if err != nil {
		t.Fatal(err)
	}
	before, _ := os.ReadFile(saved(t, s, id, "gpx"))
	after, _ := os.ReadFile(saved(t, other, copied, "gpx"))
	if !bytes.Equal(before, after) || !bytes.Contains(after, []byte("<name>pump</name>")) || !bytes.Contains(after, []byte(".5Z</time>")) {
		t.Errorf("got %.900s", after)
	}
}

func TestAMissionThatWasNeverPlacedHasNoGeographicExport(t *testing.T) {
	s := missiontest.Open(t, t.TempDir())
	id, err := recorder.Record(t.Context(), s, missiontest.Setup, func(r *recorder.Recorder) error {
		missiontest.Walk(r, 3)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range []string{"geojson", "gpx", "geotiff"} {
		if _, err := Prepare(t.Context(), s, id, format); !errors.Is(err, ErrNotPlaced) {
			t.Errorf("%s gave %v", format, err)
		}
	}
}
