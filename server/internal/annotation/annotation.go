// Package annotation stores what an operator adds to the map: keep-out zones, waypoint
// lists and photos.
package annotation

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/database"
)

// Store keeps annotations and photos in a database.
type Store struct{ DB *database.DB }

// ErrNotFound is wrapped by errors about an annotation or photo that is not in the store.
var ErrNotFound = errors.New("there is no")

// Kind tells what an annotation's points mean.
type Kind string

// The kinds of annotation.
const (
	WaypointList Kind = "waypoint list"
	Zone         Kind = "zone"
	Geofence     Kind = "geofence" // a zone that the robot must stay inside
)

// Family returns the kind under which an annotation is listed: a geofence is among the zones.
func (k Kind) Family() Kind {
	if k == Geofence {
		return Zone
	}
	return k
}

// Annotation is a keep-out zone or waypoint list that an operator has drawn on the map. It outlasts missions,
// and its points are valid only in its own world frame. The database's table is called sketches.
type Annotation struct {
	ID     int64 // 0 until it is saved
	Kind   Kind
	Name   string
	Frame  string
	Saved  time.Time
	Points []geom.Vec2
	// Arrivals holds one for each of a list's points, or is nil if none has a heading or a tolerance.
	Arrivals []Arrival
	// Pins holds each point as it was given in degrees, or is nil. While the robot has a place on the Earth, they
	// overrule the points, which were converted by an earlier and poorer estimate.
	Pins []geodesy.Position
}

func scanAnnotation(rows database.Row) (k Annotation, err error) {
	var saved int64
	var points []byte
	if err := rows.Scan(&k.ID, &k.Kind, &k.Name, &k.Frame, &saved, &points); err != nil {
		return k, err
	}
	k.Saved = time.Unix(0, saved).UTC().Truncate(time.Second)
	var detailed []Point
	err = json.Unmarshal(points, &detailed)
	return k.With(detailed), err
}

const selectAnnotations = `SELECT id, kind, name, frame, saved, points FROM sketches `

// Annotations returns all annotations, oldest first.
func (s Store) Annotations(ctx context.Context) ([]Annotation, error) {
	all, err := database.Collect(database.Query(ctx, s.DB, scanAnnotation, selectAnnotations+`ORDER BY id`))
	return all, s.DB.Explain(err)
}

// Annotation returns the annotation of a given kind and ID.
func (s Store) Annotation(ctx context.Context, kind Kind, id int64) (Annotation, error) {
	for k, err := range database.Query(ctx, s.DB, scanAnnotation, selectAnnotations+`WHERE kind = ? AND id = ?`, kind, id) {
		return k, s.DB.Explain(err)
	}
	return Annotation{}, fmt.Errorf("%w %s %d", ErrNotFound, kind, id)
}

// SaveAnnotations adds or replaces annotations in one transaction, and fills in their IDs and the time. It may
// use the disk reserve, since a full disk must not prevent a zone from being saved.
func (s Store) SaveAnnotations(annotations ...*Annotation) error {
	ids := make([]int64, len(annotations))
	err := s.DB.TransactWithReserve(func(tx *sql.Tx) error {
		for i, k := range annotations {
			points, err := json.Marshal(k.Detailed())
			if err != nil {
				return err
			}
			k.Saved = time.Now().UTC().Truncate(time.Second)
			err = tx.QueryRow(`REPLACE INTO sketches VALUES (nullif(?, 0), ?, ?, ?, ?, ?) RETURNING id`,
				k.ID, k.Kind, k.Name, k.Frame, k.Saved.UnixNano(), string(points)).Scan(&ids[i])
			if err != nil {
				return err
			}
		}
		return nil
	})
	for i := 0; err == nil && i < len(ids); i++ {
		annotations[i].ID = ids[i]
	}
	return err
}

// DeleteAnnotation removes an annotation, and returns it.
func (s Store) DeleteAnnotation(ctx context.Context, kind Kind, id int64) (Annotation, error) {
	k, err := s.Annotation(ctx, kind, id)
	if err != nil {
		return k, err
	}
	return k, s.DB.TransactWithReserve(database.Execute(`DELETE FROM sketches WHERE id = ?`, id))
}
