package review

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// LastAnchor is where a mission's world frame lay on the Earth at its end.
type LastAnchor struct {
	Origin struct {
		Lat float64 `json:"lat"`
		Lon float64 `json:"lon"`
		Alt float64 `json:"alt"`
	} `json:"origin"`
	Heading float64 `json:"heading" doc:"Of the x axis, in radians clockwise from north"`
}

func (s Snapshot) lastAnchor() (*LastAnchor, error) {
	a, placed, err := s.AnchorAt(maxTime)
	if !placed {
		return nil, err
	}
	return &LastAnchor{Origin: a.Origin, Heading: a.Heading}, err
}

// AnchorAt is mission.Anchors.At for one time, and reports whether the mission was ever placed on the Earth.
func (s Snapshot) AnchorAt(t sensor.Time) (anchor geodesy.Anchor, placed bool, err error) {
	return database.First(database.Query(s.Ctx, s.Tx, func(r database.Row) (a geodesy.Anchor, err error) {
		err = r.Scan(&a.Origin.Lat, &a.Origin.Lon, &a.Origin.Alt, &a.Heading)
		return a, err
	}, `SELECT lat, lon, alt, heading FROM anchors WHERE mission = ?1
		AND time <= max(?2, (SELECT min(time) FROM anchors WHERE mission = ?1)) ORDER BY time DESC LIMIT 1`, s.Mission.ID, t))
}

// Annotations returns the mission's last places, waypoint lists and zones, and when they were recorded.
func (s Snapshot) Annotations() (list []mission.Annotation, at sensor.Time, err error) {
	text, found, err := database.First(database.Query(s.Ctx, s.Tx, func(r database.Row) (text []byte, err error) {
		err = r.Scan(&at, &text)
		return text, err
	}, `SELECT time, list FROM annotations WHERE mission = ?`, s.Mission.ID))
	if !found || err != nil {
		return nil, 0, err
	}
	if err = json.Unmarshal(text, &list); err == nil && slices.ContainsFunc(list, func(a mission.Annotation) bool {
		return len(a.Points) == 0 || (a.Outline() && len(a.Points) < 3)
	}) {
		err = errors.New("one has too few points")
	}
	if err != nil {
		return nil, 0, fmt.Errorf("the places and zones are damaged: %w", err)
	}
	return list, at, nil
}

func (s Snapshot) verifyAnnotations() error {
	_, _, err := s.Annotations()
	return err
}
