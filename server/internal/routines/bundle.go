package routines

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image/jpeg"
	"io"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

const (
	// bundleFormat is the version of an exported routine.
	bundleFormat   = 1
	maxBundleBytes = 128 << 20
)

// Bundle is a routine with its places and its reference photos. As JSON, it is an exported routine.
type Bundle struct {
	Format     int           `json:"format"`
	Site       string        `json:"site"` // the name of the site that it was exported from
	Routine    Routine       `json:"routine"`
	Places     []sites.Place `json:"places"`
	References []Reference   `json:"references"`
}

func (b Bundle) check() error {
	if err := b.Routine.Check(); err != nil {
		return err
	}
	for _, p := range b.Places {
		if err := p.Check(); err != nil {
			return err
		}
	}
	views := b.Routine.views()
	for _, r := range b.References {
		if !slices.Contains(views, r.View) {
			return code.InvalidValue.Errorf("the routine takes no photo %.80q at the stop %.80q", r.Label, r.Stop)
		}
		if _, err := jpeg.DecodeConfig(bytes.NewReader(r.JPEG)); err != nil {
			return code.InvalidValue.Errorf("the reference photo of %.80q is not a JPEG", r.Label)
		}
	}
	return nil
}

// Export returns a routine with all that it needs, but for the site's map.
func (s Store) Export(ctx context.Context, name string) (Bundle, error) {
	r, err := s.Find(ctx, name)
	places, placesErr := sites.Store{DB: s.DB}.Places(ctx, s.Site)
	if err := cmp.Or(err, placesErr); err != nil {
		return Bundle{}, err
	}
	b := Bundle{Format: bundleFormat, Site: s.Site.Name, Routine: r}
	b.Places = slices.DeleteFunc(places, func(p sites.Place) bool { return !r.Uses(p.Name) })
	for _, v := range r.views() {
		if photo, err := s.Reference(ctx, name, v); err == nil {
			b.References = append(b.References, Reference{v, photo})
		} else if !errors.Is(err, sites.ErrNotFound) {
			return Bundle{}, err
		}
	}
	return b, nil
}

// Write writes a bundle as JSON.
func (b Bundle) Write(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(b)
}

// ReadBundle reads an exported routine. An unknown key is an error, since it is most likely a misspelt one.
func ReadBundle(r io.Reader) (b Bundle, err error) {
	text, err := io.ReadAll(io.LimitReader(r, maxBundleBytes+1))
	if err != nil {
		return b, err
	}
	if len(text) > maxBundleBytes {
		return b, fmt.Errorf("it is over %d MB", maxBundleBytes>>20)
	}
	if !utf8.Valid(text) { // which the decoder would silently mend
		return b, errors.New("it is not an exported routine, or it was not saved as UTF-8")
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff")) // which some editors add
	var version struct{ Format int }
	switch err := json.Unmarshal(text, &version); {
	case err != nil:
		return b, fmt.Errorf("it is not an exported routine: %w", located(err, text))
	case version.Format < 1:
		return b, errors.New("it is not an exported routine: it has no format")
	case version.Format > bundleFormat:
		return b, fmt.Errorf("a newer Cairn wrote it (format %d, and this one reads up to %d)", version.Format, bundleFormat)
	}
	in := json.NewDecoder(bytes.NewReader(text))
	in.DisallowUnknownFields()
	err = in.Decode(&b)
	return b, located(err, text)
}

// located adds the line to an error that has an offset.
func located(err error, text []byte) error {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset, err = wrong.Offset, fmt.Errorf("%s cannot be this %s", cmp.Or(wrong.Field, "the file"), wrong.Value)
	} else {
		return err
	}
	return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:min(offset, int64(len(text)))], []byte("\n")), err)
}

// Import is Save for a bundle from elsewhere. It replaces no routine, and moves no place.
func (s Store) Import(ctx context.Context, b Bundle) error {
	if _, err := s.Find(ctx, b.Routine.Name); err == nil {
		return fmt.Errorf("the site %q has a routine %q already: delete it first, or choose another name", s.Site.Name, b.Routine.Name)
	}
	known, err := sites.Store{DB: s.DB}.Places(ctx, s.Site)
	if err != nil {
		return err
	}
	var added []sites.Place
	for _, p := range b.Places {
		if i := slices.IndexFunc(known, func(k sites.Place) bool { return k.Name == p.Name }); i < 0 {
			added = append(added, p)
		} else if !samePose(p, known[i]) {
			return fmt.Errorf("the site %q has its place %q at another pose: delete that place, or take it out of the file to use the site's", s.Site.Name, p.Name)
		}
	}
	b.Places = added
	return s.Save(ctx, b)
}

// samePose allows for the corrections that a site has had since an export.
func samePose(a, b sites.Place) bool {
	const near, parallel = 0.1, 3 * geom.Degree
	if a.Level != b.Level || a.Yaw == nil != (b.Yaw == nil) || math.Hypot(a.X-b.X, a.Y-b.Y) > near {
		return false
	}
	return a.Yaw == nil || math.Abs(geom.WrapAngle(*a.Yaw-*b.Yaw)) <= parallel
}
