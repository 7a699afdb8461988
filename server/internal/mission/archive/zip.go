package archive

import (
	"archive/zip"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"path"
	"slices"

	"github.com/goccy/go-yaml"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

func (s exporter) writeZip(w io.Writer) error {
	archive := zip.NewWriter(w)
	add := func(folder string, files ...outfile.File) error {
		for _, f := range files {
			header := &zip.FileHeader{Name: path.Join(folder, f.Name), Method: zip.Deflate, Modified: s.Mission.Started}
			if alreadyCompressed[path.Ext(f.Name)] {
				header.Method = zip.Store
			}
			entry, err := archive.CreateHeader(header)
			if err == nil {
				err = f.Write(entry)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	if err := add("", []outfile.File{
		{Name: "mission.json", Write: s.writeSummary},
		{Name: "robot.yaml", Write: s.writeRobotFile},
		{Name: "trajectory.tum", Write: s.writeTUM},
		{Name: "trajectory.csv", Write: s.writeCSV},
		{Name: "series.csv", Write: s.writeSeries},
		{Name: "events.csv", Write: s.writeEvents},
		{Name: "mission.mcap", Write: s.writeMCAP},
		{Name: RecordName, Write: func(w io.Writer) error { return WriteRecord(s.Snapshot, w) }},
	}...); err != nil {
		return err
	}
	for _, part := range []func(adder) error{s.addMaps, s.addPhotos, s.addGeography} {
		if err := part(add); err != nil {
			return err
		}
	}
	return archive.Close()
}

var alreadyCompressed = map[string]bool{".mcap": true, ".png": true, ".jpg": true, ".tif": true}

// adder writes files into a folder of a zip.
type adder func(folder string, files ...outfile.File) error

// addMaps puts the last map generation at the top level of the zip, and each earlier one in a folder. A mission on several
// levels also gets a folder for each, with its last map.
func (s exporter) addMaps(add adder) error {
	generations, err := s.Generations()
	if err != nil {
		return err
	}
	last := map[int]int{} // the index of each level's last generation
	for i, e := range generations {
		last[e.Level] = i
	}
	for i, e := range generations {
		folder := ""
		if i < len(generations)-1 {
			folder = fmt.Sprint("earlier-maps/", i+1)
		}
		m, overlay, err := s.MapWithOverlay(e)
		if err == nil {
			err = add(folder, paint.MapFiles(m, overlay)...)
		}
		if err == nil && len(last) > 1 && last[e.Level] == i {
			err = add(fmt.Sprint("levels/", e.Level), paint.MapFiles(m, overlay)...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addGeography adds what a GIS can open, if the mission was placed on the Earth.
func (s exporter) addGeography(add adder) error {
	if _, placed, err := s.AnchorAt(0); !placed {
		return err
	}
	return add("", outfile.File{Name: "mission.geojson", Write: s.writeGeoJSON}, outfile.File{Name: "mission.gpx", Write: s.writeGPX},
		outfile.File{Name: "map.tif", Write: s.writeGeoTIFF})
}

// gridWarnings warns of each map whose grid files would be huge, judging by the bounding box of its tiles.
func (s exporter) gridWarnings() (warnings []string, err error) {
	for box, err := range database.Query(s.Ctx, s.Tx, func(r database.Row) (geom.Box, error) {
		var low, high geom.Index
		err := r.Scan(&low.X, &low.Y, &high.X, &high.Y)
		return terrain.TileBox(low).Union(terrain.TileBox(high)), err
	}, `SELECT min(x), min(y), max(x), max(y) FROM tiles WHERE mission = ? GROUP BY edition`, s.Mission.ID) {
		if err != nil {
			return nil, err
		}
		for _, warning := range paint.GridWarnings(box) {
			warnings = append(warnings, "once unpacked, "+warning)
		}
	}
	return warnings, nil
}

// addPhotos adds each photo as photos/N.jpg, where N is its number, and a table of where the photos were taken.
func (s exporter) addPhotos(add adder) error {
	var places [][]string
	type shot struct {
		annotation.Photo
		jpeg []byte
	}
	for p, err := range review.Paged(s.Snapshot, mission.TableOf("photos"), func(rows database.Row) (p shot, err error) {
		err = rows.Scan(&p.Number, &p.Time, &p.At.X, &p.At.Y, &p.At.Z, &p.Yaw, &p.jpeg)
		return p, err
	}, `number, time, x, y, z, yaw, jpeg`) {
		name := photoFile(p.Number)
		places = append(places, append(numericRow(p.Time, p.At.X, p.At.Y, p.At.Z, p.Yaw), name))
		if err == nil {
			p.jpeg, err = s.geotagged(p.Photo, p.jpeg)
		}
		if err == nil {
			err = add("", outfile.File{Name: name, Write: func(w io.Writer) error {
				_, err := w.Write(p.jpeg)
				return err
			}})
		}
		if err != nil {
			return err
		}
	}
	if len(places) == 0 {
		return nil
	}
	return add("", outfile.File{Name: "photos.csv", Write: func(w io.Writer) error {
		return csv.NewWriter(w).WriteAll(slices.Insert(places, 0, []string{"time", "x", "y", "z", "yaw", "file"}))
	}})
}

func (s exporter) writeSummary(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(s.Mission)
}

// writeRobotFile writes the mission's robot file. For a robot without one, such as a preset, it writes the
// robot's description.
func (s exporter) writeRobotFile(w io.Writer) error {
	if s.Mission.RobotFile == "" {
		return yaml.NewEncoder(w).Encode(s.Mission.Description)
	}
	_, err := io.WriteString(w, s.Mission.RobotFile)
	return err
}
