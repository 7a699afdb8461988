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
	"maps"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/nav/keepout"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// An exported site is a zip. It holds site.json, the manifest, each part under its serial number, and any annexes.
const descriptionFile, manifestFile, partFile = "site.json", "manifest", "parts/%d"

// archiveFormat is the version of site.json. The manifest has its own.
// A Cairn that knows only version 1 would put the places and zones of all levels on one.
const archiveFormat = 2

// These bound what a damaged zip can make an import read: of site.json, of an annex, of any other entry, and in all.
const maxDescription, maxAnnex, maxEntry, maxSite = 16 << 20, 512 << 20, 64 << 20, 1 << 30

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
	Level  int                `json:"level,omitempty"`
	Points []annotation.Point `json:"points"`
}

// Annex is a file of an exported site whose content another package stores.
type Annex interface {
	File() string
	Marshal(context.Context, Entry) ([]byte, error)
	// Unmarshal checks the file, and returns what stores it with the new site.
	Unmarshal(ctx context.Context, data []byte) (insert func(*sql.Tx, Entry) error, err error)
}

// content is all that an exported site holds.
type content struct {
	description
	site    *site.Site
	parts   map[uint32][]byte // as they were read; only for an import
	annexes map[string][]byte
}

// Export returns a function that writes a site as one file.
func (s Store) Export(ctx context.Context, name string, annexes ...Annex) (func(io.Writer) error, error) {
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
		if frame, level := SplitFrame(a.Frame); frame == e.Frame {
			d.Drawings = append(d.Drawings, drawing{a.Kind, a.Name, level, a.Detailed()})
		}
	}
	c := content{description: d, site: whole, annexes: map[string][]byte{}}
	for _, a := range annexes {
		if c.annexes[a.File()], err = a.Marshal(ctx, e); err != nil {
			return nil, err
		}
	}
	return c.writeZip, nil
}

func (c content) writeZip(w io.Writer) error {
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
	text, err := json.MarshalIndent(c.description, "", "  ")
	if err := cmp.Or(add(descriptionFile, text, err), add(manifestFile, c.site.Manifest(), nil)); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(c.annexes)) {
		if err := add(name, c.annexes[name], nil); err != nil {
			return err
		}
	}
	for serial, part := range c.site.Parts() {
		data, err := part.MarshalBinary()
		if err := add(fmt.Sprintf(partFile, serial), data, err); err != nil {
			return err
		}
	}
	return archive.Close()
}

// Import adds an exported site, under a new name if one is given. It reads and checks the whole file
// first, so a damaged one changes nothing.
func (s Store) Import(ctx context.Context, path, name string, annexes ...Annex) (Entry, error) {
	c, err := readZip(path, annexes)
	if c.Name = cmp.Or(name, c.Name); err == nil {
		err = s.add(ctx, c, annexes)
	}
	if err != nil {
		return Entry{}, fmt.Errorf("cannot import %s: %w", path, err)
	}
	return s.Find(ctx, c.Name)
}

func (s Store) add(ctx context.Context, c content, annexes []Annex) error {
	if err := c.check(); err != nil {
		return err
	}
	var more []func(*sql.Tx, Entry) error
	for _, a := range annexes {
		if data, found := c.annexes[a.File()]; found {
			insert, err := a.Unmarshal(ctx, data)
			if err != nil {
				return err
			}
			more = append(more, insert)
		}
	}
	return s.DB.Transact(func(tx *sql.Tx) error { return c.insert(tx, more) })
}

func readZip(path string, annexes []Annex) (c content, err error) {
	archive, err := zip.OpenReader(path)
	if errors.Is(err, zip.ErrFormat) {
		err = errors.New("it is not an exported site, or it has been cut short")
	}
	if err != nil {
		return c, err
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
		return c, err
	case json.Unmarshal(text, &c.description) != nil || c.Format < 1:
		return c, fmt.Errorf("its %s is damaged", descriptionFile)
	case c.Format > archiveFormat:
		return c, fmt.Errorf("a newer Cairn wrote it (format %d, and this one reads up to %d)", c.Format, archiveFormat)
	}
	manifest, err := read(manifestFile, maxEntry)
	if err != nil {
		return c, err
	}
	c.parts, c.annexes = map[uint32][]byte{}, map[string][]byte{}
	for i := 0; c.Format > 1 && i < len(annexes); i++ { // version 1 had none
		name := annexes[i].File()
		if c.annexes[name], err = read(name, maxAnnex); err != nil {
			return c, err
		}
	}
	c.site, err = site.Decode(manifest, func(serial uint32) (data []byte, err error) {
		c.parts[serial], err = read(fmt.Sprintf(partFile, serial), maxEntry)
		return c.parts[serial], err
	})
	if err == nil && c.site.Keyframes() == 0 {
		err = errors.New("it has no keyframes")
	}
	return c, err
}

func (d description) check() error {
	if len(d.Places) > maxPlaces || len(d.Drawings) > maxDrawings {
		return fmt.Errorf("it has over %d places, or over %d zones and waypoint lists", maxPlaces, maxDrawings)
	}
	errs := []error{CheckName(d.Name), d.Settings.check()}
	for _, p := range d.Places {
		errs = append(errs, p.Check())
	}
	zones := map[int][]keepout.Zone{} // by level
	for _, k := range d.Drawings {
		switch drawn := (annotation.Annotation{}).With(k.Points); k.Kind {
		case annotation.Zone:
			zones[k.Level] = append(zones[k.Level], drawn.Points)
		case annotation.Geofence:
			zone, err := keepout.Fence(drawn.Points)
			zones[k.Level], errs = append(zones[k.Level], zone), append(errs, err)
		case annotation.WaypointList:
			errs = append(errs, drawn.CheckWaypoints())
		default:
			errs = append(errs, fmt.Errorf("%.40q is no kind of drawing", k.Kind))
		}
		if errs = append(errs, CheckLevel(k.Level)); k.Name != "" || k.Kind.Family() != annotation.Zone {
			errs = append(errs, checkLine(k.Name))
		}
	}
	for _, level := range slices.Sorted(maps.Keys(zones)) {
		errs = append(errs, keepout.Check(zones[level]))
	}
	return cmp.Or(errs...)
}

// insert stops at the first error, since after some SQLite has already ended the transaction.
func (c content) insert(tx *sql.Tx, annexes []func(*sql.Tx, Entry) error) error {
	e, err := insert(tx, c.Name)
	if err != nil {
		return err
	}
	steps := []func(*sql.Tx) error{saveSettings(e.ID, c.Settings)}
	for _, p := range c.Places {
		steps = append(steps, savePlace(e.ID, p))
	}
	for _, k := range c.Drawings {
		points, err := json.Marshal(k.Points)
		if err != nil {
			return err
		}
		steps = append(steps, database.Execute(`INSERT INTO sketches (kind, name, frame, saved, points) VALUES (?, ?, ?, ?, ?)`,
			k.Kind, k.Name, e.FrameOf(k.Level), time.Now().UnixNano(), string(points)))
	}
	for _, insert := range annexes {
		steps = append(steps, func(tx *sql.Tx) error { return insert(tx, e) })
	}
	for _, step := range steps {
		if err := step(tx); err != nil {
			return err
		}
	}
	return write(tx, e.ID, c.site, c.parts, nil)
}
