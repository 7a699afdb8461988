package mission

import (
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
)

// AnnotationKind says what an annotation is. In a geographic file, it is the feature's kind.
type AnnotationKind string

// The kinds of annotation.
const (
	Place     AnnotationKind = "place"
	Waypoints AnnotationKind = "waypoints"
	Zone      AnnotationKind = "zone"
	Geofence  AnnotationKind = "geofence"
)

// Annotation is something that an operator has named on the map, in the world frame.
type Annotation struct {
	Kind   AnnotationKind `json:"kind"`
	Name   string         `json:"name"`
	Points []geom.Vec2    `json:"points"`
	Yaw    *float64       `json:"yaw,omitempty"` // a place's, if it has one
	// Pins has each point as it was given in degrees, or is nil.
	Pins []geodesy.Position `json:"pins,omitempty"`
}

// Outline reports whether the points are the corners of a polygon.
func (a Annotation) Outline() bool { return a.Kind == Zone || a.Kind == Geofence }
