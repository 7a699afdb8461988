package sites

import (
	"archive/zip"
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// An exported site is a zip. It holds site.json, the manifest, and each part under its serial number.
const descriptionFile, manifestFile, partFile = "site.json", "manifest", "parts/%d"

// archiveFormat is the version of site.json. The manifest has its own.
const archiveFormat = 1

// These bound what a damaged zip can make an import read: of site.json, of any other entry, and in all.
const maxDescription, maxEntry, maxSite = 16 << 20, 64 << 20, 1 << 30

// maxDrawings is as many zones and waypoint lists as a run can hold.
const maxDrawings = 500

type description struct {
	Format   int       `json:"format"`
	Name     string    `json:"name"`
	Settings Settings  `json:"settings"`
	Places   []Place   `json:"places"`
	Drawings []drawing `json:"drawings"`
}

// drawing is a keep-out zone or a waypoint list, in the site frame.
type drawing struct {
	Kind   annotation.Kind    `json:"kind"`
	Name   string             `json:"name"`
	Points []annotation.Point `json:"points"`
}

// Export returns a function that writes a site as one file.
func (s Store) Export(ctx context.Context, name string) (func(io.Writer) error, error) {
	e, err := s.Find(ctx, name)
	if err != nil {
		return nil, err
	}
	whole, settings, err := s.load(ctx, e)
	places, placesErr := s.Places(ctx, e)
	annotations, annotationsErr := annotation.Store{DB: s.DB}.Annotations(ctx)
	if err := cmp.Or(err, placesErr, annotationsErr); err != nil {
		return nil, err
	}
	d := description{Format: archiveFormat, Name: name, Settings: settings, Places: places}
	for _, a := range annotations {
		if a.Frame == e.Frame {
			d.Drawings = append(d.Drawings, drawing{a.Kind, a.Name, a.Detailed()})
		}
	}
	return func(w io.Writer) error { return writeZip(w, d, whole) }, nil
}

func writeZip(w io.Writer, d description, s *site.Site) error {
	archive := zip.NewWriter(w)
	add := func(name string, data []byte, err error) error {
		if err != nil {
			return err
		}
		entry, err := archive.Create(name)
		if err == nil {
			_, err = entry.Write(data)
		}
		return err
	}
	text, err := json.MarshalIndent(d, "", "  ")
	if err := cmp.Or(add(descriptionFile, text, err), add(manifestFile, s.Manifest(), nil)); err != nil {
		return err
	}
	for serial, part := range s.Parts() {
		data, err := part.MarshalBinary()
		if err := add(fmt.Sprintf(partFile, serial), data, err); err != nil {
			return err
		}
	}
	return archive.Close()
}

// Import adds an exported site, under a new name if one is given. It reads and checks the whole file
// first, so a damaged one changes nothing.
func (s Store) Import(ctx context.Context, path, name string) (Entry, error) {
	d, whole, parts, err := readZip(path)
	if d.Name = cmp.Or(name, d.Name); err == nil {
		err = d.check()
	}
	if err == nil {
		err = s.DB.Transact(func(tx *sql.Tx) error { return d.insert(tx, whole, parts) })
	}
	if err != nil {
		return Entry{}, fmt.Errorf("cannot import %s: %w", path, err)
	}
	return s.Find(ctx, d.Name)
}

func readZip(path string) (d description, whole *site.Site, parts map[uint32][]byte, err error) {
	archive, err := zip.OpenReader(path)
	if errors.Is(err, zip.ErrFormat) {
		err = errors.New("it is not an exported site, or it has been cut short")
	}
	if err != nil {
		return d, nil, nil, err
	}
	defer archive.Close()
	var total int64
	read := func(name string, most int64) ([]byte, error) {
		info, err := fs.Stat(archive, name)
		if err != nil {
			return nil, fmt.Errorf("it has no %s, so it is not a whole site", name)
		}
		if total += info.Size(); info.Size() < 0 || info.Size() > most || total > maxSite {
			return nil, fmt.Errorf("its %s is too large for a site", name)
		}
		data, err := fs.ReadFile(archive, name)
		if err != nil {
			return nil, fmt.Errorf("its %s is damaged: %w", name, err)
		}
		return data, nil
	}
	text, err := read(descriptionFile, maxDescription)
	switch {
	case err != nil:
		return d, nil, nil, err
	case json.Unmarshal(text, &d) != nil || d.Format < 1:
		return d, nil, nil, fmt.Errorf("its %s is damaged", descriptionFile)
	case d.Format > archiveFormat:
		return d, nil, nil, fmt.Errorf("a newer Cairn wrote it (format %d, and this one reads up to %d)", d.Format, archiveFormat)
	}
	manifest, err := read(manifestFile, maxEntry)
	if err != nil {
		return d, nil, nil, err
	}
	parts = map[uint32][]byte{}
	whole, err = site.Decode(manifest, func(serial uint32) (data []byte, err error) {
		parts[serial], err = read(fmt.Sprintf(partFile, serial), maxEntry)
		return parts[serial], err
	})
	if err == nil && whole.Keyframes() == 0 {
		err = errors.New("it has no keyframes")
	}
	return d, whole, parts, err
}

func (d description) check() error {
	if len(d.Places) > maxPlaces || len(d.Drawings) > maxDrawings {
		return fmt.Errorf("it has over %d places, or over %d zones and waypoint lists", maxPlaces, maxDrawings)
	}
	errs := []error{CheckName(d.Name), d.Settings.check()}
	for _, p := range d.Places {
		errs = append(errs, p.Check())
	}
	var zones []keepout.Zone
	for _, k := range d.Drawings {
		switch drawn := (annotation.Annotation{}).With(k.Points); k.Kind {
		case annotation.Zone:
			zones = append(zones, drawn.Points)
		case annotation.Geofence:
			zone, err := keepout.Fence(drawn.Points)
			zones, errs = append(zones, zone), append(errs, err)
		case annotation.WaypointList:
			errs = append(errs, drawn.CheckWaypoints())
		default:
			errs = append(errs, fmt.Errorf("%.40q is no kind of drawing", k.Kind))
		}
		if k.Name != "" || k.Kind.Family() != annotation.Zone {
			errs = append(errs, checkLine(k.Name))
		}
	}
	return cmp.Or(append(errs, keepout.Check(zones))...)
}

// insert stops at the first error, since after some SQLite has already ended the transaction.
func (d description) insert(tx *sql.Tx, whole *site.Site, parts map[uint32][]byte) error {
	e, err := insert(tx, d.Name)
	if err != nil {
		return err
	}
	steps := []func(*sql.Tx) error{saveSettings(e.ID, d.Settings)}
	for _, p := range d.Places {
		steps = append(steps, savePlace(e.ID, p))
	}
	for _, k := range d.Drawings {
		points, err := json.Marshal(k.Points)
		if err != nil {
			return err
		}
		steps = append(steps, database.Execute(`INSERT INTO sketches (kind, name, frame, saved, points) VALUES (?, ?, ?, ?, ?)`,
			k.Kind, k.Name, e.Frame, time.Now().UnixNano(), string(points)))
	}
	for _, step := range steps {
		if err := step(tx); err != nil {
			return err
		}
	}
	return write(tx, e.ID, whole, parts, nil)
}
