package site_test

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/site"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// stored is a site as bytes.
type stored struct {
	manifest []byte
	parts    map[uint32][]byte
}

func store(s *site.Site) stored {
	out := stored{s.Manifest(), map[uint32][]byte{}}
	for serial, part := range s.Parts() {
		out.parts[serial] = must(part.MarshalBinary())
	}
	return out
}

func (s stored) open() (*site.Site, error) {
	return site.Decode(s.manifest, func(serial uint32) ([]byte, error) {
		if part, found := s.parts[serial]; found {
			return part, nil
		}
		return nil, errors.New("a part is missing")
	})
}

// reopened returns a site as the next run would find it.
func reopened(t *testing.T, s *site.Site) *site.Site {
	t.Helper()
	s, err := store(s).open()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func checkStorage(t *testing.T, s *site.Site) {
	whole := store(s)
	if again := store(reopened(t, s)); !reflect.DeepEqual(again, whole) {
		t.Error("a site changes when it is stored and opened")
	}
	for serial, part := range whole.parts {
		damaged := stored{whole.manifest, maps.Clone(whole.parts)}
		damaged.parts[serial] = slices.Clone(part)
		damaged.parts[serial][len(part)/2] ^= 0x10
		if _, err := damaged.open(); err == nil {
			t.Errorf("a flipped bit in part %d goes unnoticed", serial)
		}
	}
	if _, err := (stored{whole.manifest[:len(whole.manifest)-1], whole.parts}).open(); err == nil {
		t.Error("a truncated manifest is accepted")
	}
}
