// Package archive exports a mission as a zip, MCAP, CSV, TUM, GeoJSON, GPX or GeoTIFF file, and imports a zip.
package archive

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/cairn-nav/cairn/internal/format/geojson"
	"github.com/cairn-nav/cairn/internal/format/geotiff"
	"github.com/cairn-nav/cairn/internal/format/gpx"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
	"github.com/cairn-nav/cairn/server/internal/outfile"
)

// ErrFormat is the cause of an error about a format that cannot be exported.
var ErrFormat = errors.New("choose zip, mcap, csv, tum, geojson, gpx or geotiff")

// ErrNotPlaced refuses a geographic export.
var ErrNotPlaced = errors.New("the mission has no place on the Earth: its robot had neither GNSS nor a placed site")

// exporter writes one mission in each format.
type exporter struct{ review.Snapshot }

var formats = map[string]struct {
	mediaType string
	write     func(exporter, io.Writer) error
	extension string
	placed    bool // it needs the mission's place on the Earth
}{
	"zip":     {"application/zip", exporter.writeZip, "zip", false},
	"mcap":    {"application/octet-stream", exporter.writeMCAP, "mcap", false},
	"csv":     {"text/csv; charset=utf-8", exporter.writeCSV, "csv", false},
	"tum":     {"text/plain; charset=utf-8", exporter.writeTUM, "tum", false},
	"geojson": {geojson.MediaType, exporter.writeGeoJSON, "geojson", true},
	"gpx":     {gpx.MediaType, exporter.writeGPX, "gpx", true},
	"geotiff": {geotiff.MediaType, exporter.writeGeoTIFF, "tif", true},
}

// Formats lists what a mission can be exported as.
func Formats() []string { return slices.Sorted(maps.Keys(formats)) }

// FormatOf returns the format that a file's extension stands for.
func FormatOf(extension string) string {
	if extension == "tif" || extension == "tiff" {
		return "geotiff"
	}
	return extension
}

// Export is a mission as a file, which is read from the store as it is written.
type Export struct {
	outfile.File
	MediaType string
	Warnings  []string // to be shown before it is written
}

// Prepare prepares a mission for download. For a running mission, the export holds what was stored when writing
// started, although its map may be newer.
func Prepare(ctx context.Context, s *mission.Store, id int64, format string) (Export, error) {
	f, ok := formats[format]
	if !ok {
		return Export{}, fmt.Errorf("there is no format %q: %w", format, ErrFormat)
	}
	reader := review.Reader{Store: s}
	warnings, err := review.View(ctx, reader, id, func(snap review.Snapshot) ([]string, error) {
		if _, placed, err := snap.AnchorAt(0); err != nil || (f.placed && !placed) {
			return nil, cmp.Or(err, ErrNotPlaced)
		}
		if format != "zip" {
			return nil, nil
		}
		return exporter{snap}.gridWarnings()
	})
	if err != nil {
		return Export{}, err
	}
	write := func(w io.Writer) error {
		return reader.Stream(ctx, id, func(snap review.Snapshot) error { return f.write(exporter{snap}, w) })
	}
	return Export{outfile.File{Name: fmt.Sprintf("mission-%d.%s", id, f.extension), Write: write}, f.mediaType, warnings}, nil
}

func (s exporter) writeTUM(w io.Writer) error {
	var readErr error
	err := tum.Write(w, func(yield func(tum.Stamped) bool) {
		for sample, err := range s.Samples() {
			if readErr = err; err != nil || !yield(tum.Stamped{Time: sample.Time, Pose: sample.WorldFromBody}) {
				return
			}
		}
	})
	return errors.Join(readErr, err)
}

func (s exporter) writeCSV(w io.Writer) error {
	header := []string{"time", "x", "y", "z", "roll", "pitch", "yaw", "speed", "uncertainty"}
	return writeTable(w, header, s.Samples(), func(sample mission.Sample) []string {
		t := sample.WorldFromBody.T
		roll, pitch, yaw := sample.WorldFromBody.R.Euler()
		return numericRow(sample.Time, t.X, t.Y, t.Z, roll, pitch, yaw, sample.Speed, sample.Uncertainty)
	})
}

func (s exporter) writeSeries(w io.Writer) error {
	return writeTable(w, []string{"time", "value", "name"}, s.SeriesValues(), func(m mission.SeriesValue) []string {
		return append(numericRow(m.Time, m.Value), escapeFormula(m.Name))
	})
}

// numericRow leaves the cell of an unknown value empty.
func numericRow(t sensor.Time, values ...float64) []string {
	row := make([]string, 1+len(values))
	row[0] = tum.Seconds(t)
	for i, v := range values {
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			row[1+i] = strconv.FormatFloat(v+0, 'f', 6, 64) // −0 + 0 is 0
		}
	}
	return row
}

func (s exporter) writeEvents(w io.Writer) error {
	return writeTable(w, []string{"time", "kind", "text", "code"}, s.Events(), func(e mission.Event) []string {
		return []string{tum.Seconds(e.Time), escapeFormula(e.Kind), escapeFormula(e.Text), escapeFormula(string(e.Code))}
	})
}

func writeTable[T any](w io.Writer, header []string, records iter.Seq2[T, error], row func(T) []string) error {
	table := csv.NewWriter(w)
	if err := table.Write(header); err != nil {
		return err
	}
	for record, err := range records {
		if err == nil {
			err = table.Write(row(record))
		}
		if err != nil {
			return err
		}
	}
	table.Flush()
	return table.Error()
}

// formula matches the places where a spreadsheet could see the start of a formula. In many locales a
// spreadsheet splits a CSV file at semicolons and line ends, whatever the quoting.
var formula = regexp.MustCompile(`(^|[;\n])([ "]*[=+\-@\t\r])`)

// escapeFormula prevents CSV injection: it keeps a spreadsheet from evaluating text as a formula.
func escapeFormula(text string) string { return formula.ReplaceAllString(text, "$1'$2") }
