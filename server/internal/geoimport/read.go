// Package geoimport turns a GeoJSON, GPX, KML or KMZ file into places, waypoint lists and zones.
package geoimport

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/format/geojson"
	"github.com/cairn-nav/cairn/internal/format/gpx"
	"github.com/cairn-nav/cairn/internal/format/kml"
	"github.com/cairn-nav/cairn/internal/format/lines"
	"github.com/cairn-nav/cairn/internal/format/xmltree"
)

// MaxBytes is the size of the largest file, and of the largest KML in a KMZ.
const MaxBytes = 4 << 20

var errFormat = errors.New("the file is not GeoJSON, GPX, KML or KMZ: ogr2ogr -t_srs EPSG:4326 NEW.geojson FILE converts other formats")

// Read returns the features of a file, which it recognises by its content.
func Read(file []byte) (features []feature.Feature, err error) {
	if bytes.HasPrefix(file, []byte("PK")) {
		if file, err = unzipKML(file); err != nil {
			return nil, err
		}
	}
	decoded, err := io.ReadAll(lines.Decode(bytes.NewReader(file)))
	if err != nil {
		return nil, err
	}
	text := strings.ToValidUTF8(string(decoded), "\uFFFD")
	switch start := strings.TrimSpace(text); {
	case start == "":
		return nil, errors.New("the file is empty")
	case start[0] == '{':
		return geojson.Read(text)
	case start[0] == '<':
		return readXML(text)
	}
	return nil, errFormat
}

func readXML(text string) ([]feature.Feature, error) {
	root, err := xmltree.Parse(text)
	if err != nil {
		return nil, err
	}
	switch root.Name {
	case "gpx":
		return gpx.Read(root)
	case "kml", "Document", "Folder", "Placemark":
		return kml.Read(root)
	}
	return nil, errFormat
}

// unzipKML returns the first KML of a KMZ, which is its main one.
func unzipKML(file []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, fmt.Errorf("the KMZ is damaged: %w", err)
	}
	for _, entry := range archive.File {
		if !strings.EqualFold(path.Ext(entry.Name), ".kml") {
			continue
		}
		if entry.UncompressedSize64 > MaxBytes { // the reader holds the entry to that size
			return nil, fmt.Errorf("the KML in the file is over %d MB", MaxBytes>>20)
		}
		in, err := entry.Open()
		if err != nil {
			return nil, fmt.Errorf("the KMZ is damaged: %w", err)
		}
		defer in.Close()
		return io.ReadAll(in)
	}
	return nil, errFormat
}
