// Package sites keeps sites in the database, with their places and settings.
package sites

import (
	"cmp"
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// Store keeps sites in a database.
type Store struct{ DB *database.DB }

// ErrNotFound is wrapped by errors about a site or a place that is not in the store.
var ErrNotFound = errors.New("there is no")

// Entry is a site in a list.
type Entry struct {
	ID     int64     `json:"-"`
	Name   string    `json:"name"`
	Used   time.Time `json:"used" doc:"When it was last opened by a robot, or saved"`
	Bytes  int64     `json:"bytes" doc:"That it takes in the database"`
	Places int       `json:"places"`
	// Frame names the site frame, as the zones and waypoint lists of level 0 have it. It is random, so that the zones
	// of a site that a salvage has lost can never turn up in another.
	Frame string `json:"-"`
}

// CheckName tells why a site or a place cannot have a name.
func CheckName(name string) error {
	if name == "." || name == ".." { // a browser would drop it from a path
		return code.InvalidValue.Errorf("%q cannot be a name", name)
	}
	return checkLine(name)
}

func checkLine(name string) error {
	const longest = 64
	unprintable := func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) }
	if name == "" || name != strings.TrimSpace(name) || !utf8.ValidString(name) || utf8.RuneCountInString(name) > longest || strings.ContainsFunc(name, unprintable) {
		return code.InvalidValue.Errorf("a name is one line of 1 to %d characters, with no space at either end, and not %.80q", longest, name)
	}
	return nil
}

func (s Store) entries(ctx context.Context, rest string, args ...any) ([]Entry, error) {
	all, err := database.Collect(database.Query(ctx, s.DB, func(row database.Row) (e Entry, err error) {
		var used int64
		err = row.Scan(&e.ID, &e.Name, &e.Frame, &used, &e.Bytes, &e.Places)
		e.Used = time.Unix(0, used).UTC().Truncate(time.Second)
		return e, err
	}, `SELECT id, name, frame, used, length(manifest) + (SELECT coalesce(sum(length(data)), 0) FROM site_parts WHERE site = sites.id),
		(SELECT count(*) FROM places WHERE site = sites.id) FROM sites `+rest, args...))
	return append([]Entry{}, all...), s.DB.Explain(err)
}

// List returns the sites, the last used first.
func (s Store) List(ctx context.Context) ([]Entry, error) {
	return s.entries(ctx, `ORDER BY used DESC`)
}

// Frames returns the frames of all sites.
func (s Store) Frames(ctx context.Context) ([]string, error) {
	all, err := database.Collect(database.Query(ctx, s.DB, database.ScanOne[string], `SELECT frame FROM sites`))
	return all, s.DB.Explain(err)
}

// Find returns the site of a name.
func (s Store) Find(ctx context.Context, name string) (Entry, error) {
	found, err := s.entries(ctx, `WHERE name = ?`, name)
	if len(found) == 0 {
		return Entry{}, cmp.Or(err, fmt.Errorf("%w site %q", ErrNotFound, name))
	}
	return found[0], nil
}

// load reads a whole site.
func (s Store) load(ctx context.Context, e Entry) (loaded *site.Site, settings Settings, err error) {
	err = s.read(ctx, e, func(manifest, text []byte, part site.PartReader) (err error) {
		loaded, err = site.Decode(manifest, part)
		if err = cmp.Or(err, json.Unmarshal(text, &settings)); err != nil {
			return fmt.Errorf("the site %q cannot be opened: %w", e.Name, err)
		}
		return nil
	})
	return loaded, settings, err
}

// read gives decode a site's rows, as of one moment.
func (s Store) read(ctx context.Context, e Entry, decode func(manifest, settings []byte, part site.PartReader) error) error {
	tx, err := s.DB.BeginRead(ctx)
	if err != nil {
		return s.DB.Explain(err)
	}
	defer tx.Rollback() //nolint:errcheck // it only read
	var manifest, settings []byte
	if err := tx.QueryRowContext(ctx, `SELECT manifest, settings FROM sites WHERE id = ?`, e.ID).Scan(&manifest, &settings); err != nil {
		return s.DB.Explain(err)
	}
	return decode(manifest, settings, func(serial uint32) (data []byte, err error) {
		err = tx.QueryRowContext(ctx, `SELECT data FROM site_parts WHERE site = ? AND serial = ?`, e.ID, serial).Scan(&data)
		return data, err
	})
}

// write stores a site's manifest and the parts that the database lacks, and deletes the parts that have gone.
func write(tx *sql.Tx, id int64, s *site.Site, encoded map[uint32][]byte, gone []uint32) error {
	for serial, data := range encoded {
		if _, err := tx.Exec(`REPLACE INTO site_parts VALUES (?, ?, ?)`, id, serial, data); err != nil {
			return err
		}
	}
	for _, serial := range gone {
		if _, err := tx.Exec(`DELETE FROM site_parts WHERE site = ? AND serial = ?`, id, serial); err != nil {
			return err
		}
	}
	_, err := tx.Exec(`UPDATE sites SET manifest = ?, used = ? WHERE id = ?`, s.Manifest(), time.Now().UnixNano(), id)
	return err
}

// changes encodes the parts of a site that an earlier version lacks, and lists those that only the earlier one has.
func changes(earlier, now *site.Site) (encoded map[uint32][]byte, gone []uint32, err error) {
	stored, encoded := map[uint32]bool{}, map[uint32][]byte{}
	if earlier != nil {
		for serial := range earlier.Parts() {
			stored[serial] = true
		}
	}
	for serial, part := range now.Parts() {
		if stored[serial] {
			delete(stored, serial)
		} else if encoded[serial], err = part.MarshalBinary(); err != nil {
			return nil, nil, err
		}
	}
	return encoded, slices.Collect(maps.Keys(stored)), nil
}

// insert adds a site that is empty as yet.
func insert(tx *sql.Tx, name string) (Entry, error) {
	e := Entry{Name: name, Frame: "site-" + rand.Text()[:10]}
	err := tx.QueryRow(`INSERT INTO sites (name, frame, used, settings, manifest) VALUES (?, ?, 0, '{}', x'') ON CONFLICT DO NOTHING RETURNING id`,
		name, e.Frame).Scan(&e.ID)
	if errors.Is(err, sql.ErrNoRows) {
		err = fmt.Errorf("there is a site %q already: delete it first, or choose another name", name)
	}
	return e, err
}

// claim keeps other processes from changing a site. A folder that cannot be locked cannot be written either.
func (s Store) claim(e Entry) (release func(), err error) {
	release, err = s.DB.Claim(e.Frame)
	if errors.Is(err, database.ErrHeld) {
		return nil, code.Conflict.Errorf("the site %q is in use: stop the server or the replay that has it open", e.Name)
	} else if err != nil {
		return func() {}, nil //nolint:nilerr // see above
	}
	return release, nil
}

// Delete removes a site, with its places, zones and waypoint lists.
func (s Store) Delete(ctx context.Context, name string) error {
	e, err := s.Find(ctx, name)
	if err != nil {
		return err
	}
	release, err := s.claim(e)
	if err != nil {
		return err
	}
	defer release()
	err = s.DB.TransactToFree(func(tx *sql.Tx) error {
		if _, err := tx.Exec(`DELETE FROM sketches WHERE `+ofSite, e.Frame); err != nil {
			return err
		}
		return database.Execute(`DELETE FROM sites WHERE id = ?`, e.ID)(tx)
	})
	if err == nil {
		_ = s.DB.Shrink(ctx) // the site has gone either way, and a server tries again
	}
	return err
}
