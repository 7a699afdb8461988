package mission

import (
	"archive/zip"
	"context"
	"database/sql"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strconv"

	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// ErrFormat is the cause of an error about a format that cannot be exported.
var ErrFormat = errors.New("choose zip, csv or tum")

var formats = map[string]struct {
	mediaType string
	write     func(snapshot, io.Writer) error
}{
	"zip": {"application/zip", snapshot.writeZip},
	"csv": {"text/csv; charset=utf-8", snapshot.writeCSV},
	"tum": {"text/plain; charset=utf-8", snapshot.writeTUM},
}

// Export is a mission as a file, which is read from the store as it is written.
type Export struct {
	outfile.File
	MediaType string
}

// Export prepares a mission for download. Of one that is still running, it
// gives what has been stored when the writing starts.
func (s *Store) Export(ctx context.Context, id int64, format string) (Export, error) {
	f, ok := formats[format]
	if !ok {
		return Export{}, fmt.Errorf("this version cannot export %q: %w", format, ErrFormat)
	}
	if _, err := s.Get(ctx, id); err != nil {
		return Export{}, err
	}
	write := func(w io.Writer) error {
		return s.inspect(ctx, id, func(snap snapshot) error { return f.write(snap, w) })
	}
	return Export{outfile.File{Name: fmt.Sprintf("mission-%d.%s", id, format), Write: write}, f.mediaType}, nil
}

// inspect reads a mission as it stands at one moment.
func (s *Store) inspect(ctx context.Context, id int64, read func(snapshot) error) error {
	tx, err := s.reader.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return s.failure(err)
	}
	defer func() { _ = tx.Rollback() }() // it has changed nothing
	m, err := s.find(ctx, tx, id)
	if err != nil {
		return err
	}
	return read(snapshot{ctx, tx, m})
}

func (s snapshot) writeZip(w io.Writer) error {
	chart, err := s.lastMap()
	if err != nil {
		return err
	}
	overlay, err := s.overlay()
	if err != nil {
		return err
	}
	files := append([]outfile.File{
		{Name: "mission.json", Write: s.writeSummary},
		{Name: "trajectory.tum", Write: s.writeTUM},
		{Name: "trajectory.csv", Write: s.writeCSV},
		{Name: "events.csv", Write: s.writeEvents},
	}, paint.MapFiles(chart, overlay)...)

	archive := zip.NewWriter(w)
	for _, f := range files {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: f.Name, Method: zip.Deflate, Modified: s.mission.Started})
		if err == nil {
			err = f.Write(entry)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

func (s snapshot) writeSummary(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(s.mission)
}

func (s snapshot) writeTUM(w io.Writer) error {
	var readErr error
	err := tum.Write(w, func(yield func(tum.Stamped) bool) {
		for sample, err := range s.samples() {
			if readErr = err; err != nil || !yield(tum.Stamped{Time: sample.Time, Pose: sample.WorldFromBody}) {
				return
			}
		}
	})
	return errors.Join(readErr, err)
}

func (s snapshot) writeCSV(w io.Writer) error {
	header := []string{"time", "x", "y", "z", "roll", "pitch", "yaw", "speed", "uncertainty"}
	return writeTable(w, header, s.samples(), func(sample Sample) []string {
		t := sample.WorldFromBody.T
		roll, pitch, yaw := sample.WorldFromBody.R.Euler()
		row := []string{tum.Seconds(sample.Time)}
		for _, v := range []float64{t.X, t.Y, t.Z, roll, pitch, yaw, sample.Speed, sample.Uncertainty} {
			row = append(row, strconv.FormatFloat(v+0, 'f', 6, 64)) // −0 + 0 is 0
		}
		return row
	})
}

func (s snapshot) writeEvents(w io.Writer) error {
	return writeTable(w, []string{"time", "kind", "text"}, s.events(), func(e Event) []string {
		return []string{tum.Seconds(e.Time), e.Kind, inert(e.Text)}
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

// formula matches where a cell could begin with one. In much of the world a
// spreadsheet splits a CSV file at semicolons, whatever is quoted.
var formula = regexp.MustCompile(`(^|;)([ "]*[=+\-@\t\r])`)

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string { return formula.ReplaceAllString(text, "$1'$2") }
