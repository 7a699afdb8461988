package geoimport

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/cairn-nav/cairn/internal/format/feature"
	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/mission"
)

// The limits of what the navigator takes, to which longer outlines are simplified.
const maxWaypoints, maxCorners = 200, 50

const (
	maxItems = 1000
	reach    = 10_000 // metres from the world's origin, as for any waypoint or zone
	// Simplifying may move a zone's outline by no more than the first, and stops once a track is within the second.
	outlineTolerance, trackTolerance = 0.05, 0.1
)

// Options say what a file's features become.
type Options struct {
	// AsWaypoints makes one waypoint list of all the points, in their order. Otherwise each is a place.
	AsWaypoints bool
	// AsGeofence makes a geofence of each polygon. Otherwise it is a keep-out zone, unless its kind or name says "geofence".
	AsGeofence bool
}

// Item is one thing to save.
type Item struct {
	mission.Annotation
	// Note tells how the item differs from its feature.
	Note string
}

// Items converts all the features of a file, or none, into the frame of an anchor. It leaves out the events and photos of Cairn's own exports.
func Items(features []feature.Feature, anchor geodesy.Anchor, o Options) ([]Item, error) {
	features = slices.DeleteFunc(slices.Clone(features), func(f feature.Feature) bool { return kindOf(f) == "event" || kindOf(f) == "photo" })
	if o.AsWaypoints {
		var err error
		if features, err = joinPoints(features); err != nil {
			return nil, err
		}
	}
	switch {
	case len(features) == 0:
		return nil, errors.New("the file has no points, lines or polygons to import")
	case len(features) > maxItems:
		return nil, fmt.Errorf("the file has %d features, and the limit is %d: export a selection", len(features), maxItems)
	}
	var all []Item
	for i, f := range features {
		items, err := o.convert(f, anchor)
		switch {
		case err != nil && f.Name != "":
			return nil, fmt.Errorf("%.64q: %w", f.Name, err)
		case err != nil:
			return nil, fmt.Errorf("feature %d: %w", i+1, err)
		}
		all = append(all, items...)
	}
	giveNames(all)
	return all, nil
}

func kindOf(f feature.Feature) string {
	return strings.ToLower(cmp.Or(f.Text(feature.Kind), f.Text("type")))
}

// joinPoints replaces the points by one line through them.
func joinPoints(features []feature.Feature) (joined []feature.Feature, err error) {
	list := feature.Feature{Shape: feature.Line}
	for _, f := range features {
		if f.Shape == feature.Point {
			list.Positions = append(list.Positions, f.Positions...)
		} else {
			joined = append(joined, f)
		}
	}
	switch n := len(list.Positions); {
	case n > maxWaypoints:
		return nil, fmt.Errorf("the file has %d points, and a list may have %d waypoints", n, maxWaypoints)
	case n > 0:
		joined = append(joined, list)
	}
	return joined, nil
}

var saysGeofence = regexp.MustCompile(`(?i)\bgeo[ -]?fence`)

func (o Options) convert(f feature.Feature, anchor geodesy.Anchor) ([]Item, error) {
	fence := saysGeofence.MatchString(cmp.Or(kindOf(f), f.Name))
	// GPX has no polygons, so a line stands for one if it says so, or if it is closed and a geofence is wanted.
	closed := len(feature.Open(f.Positions)) < len(f.Positions)
	if f.Shape == feature.Line && (fence || kindOf(f) == string(mission.Zone) || (closed && o.AsGeofence)) {
		f.Shape, f.Positions = feature.Polygon, feature.Open(f.Positions)
	}
	if f.Shape == feature.Polygon {
		return polygonItems(f, fence || (o.AsGeofence && kindOf(f) != string(mission.Zone)), anchor)
	}
	points, err := locateAll(f.Positions, anchor)
	if err != nil {
		return nil, err
	}
	item := Item{Annotation: mission.Annotation{Kind: mission.Waypoints, Name: f.Name, Points: points}}
	if f.Shape == feature.Point {
		item.Kind = mission.Place
		if degrees, ok := f.Properties["heading_deg"].(float64); ok {
			item.Yaw = new(anchor.Frame().Yaw(geom.Vec3{X: points[0].X, Y: points[0].Y}, degrees*geom.Degree))
		}
	}
	if len(points) > maxWaypoints {
		var deviation float64
		item.Points, deviation = simplify(points, maxWaypoints, trackTolerance)
		item.Note = fmt.Sprintf("Simplified from %d points, by up to %.2f m", len(points), deviation)
	}
	return []Item{item}, nil
}

// polygonItems errs towards keeping the robot out: a keep-out zone loses its holes, and those of a geofence become zones.
func polygonItems(f feature.Feature, fence bool, anchor geodesy.Anchor) ([]Item, error) {
	outer, err := outline(f.Positions, anchor)
	if err != nil {
		return nil, err
	}
	outer.Name = f.Name
	if !fence {
		if len(f.Holes) > 0 {
			outer.Note = "Its holes are kept out of too"
		}
		return []Item{outer}, nil
	}
	outer.Kind = mission.Geofence
	items := []Item{outer}
	for _, ring := range f.Holes {
		hole, err := outline(ring, anchor)
		if err != nil {
			return nil, err
		}
		hole.Note = "A hole in the geofence"
		items = append(items, hole)
	}
	return items, nil
}

func outline(ring []geodesy.Position, anchor geodesy.Anchor) (Item, error) {
	corners, err := locateAll(ring, anchor)
	item := Item{Annotation: mission.Annotation{Kind: mission.Zone, Points: corners}}
	if err != nil || len(corners) <= maxCorners {
		return item, err
	}
	kept, deviation := simplify(append(corners, corners[0]), maxCorners+1, outlineTolerance/10)
	if deviation > outlineTolerance {
		return Item{}, fmt.Errorf("it has %d corners, and keeping the %d that a zone may have would move its edge by %.2f m: simplify or split it",
			len(corners), maxCorners, deviation)
	}
	item.Points, item.Note = kept[:len(kept)-1], fmt.Sprintf("Simplified from %d corners, by up to %.2f m", len(corners), deviation)
	return item, nil
}

func locateAll(positions []geodesy.Position, anchor geodesy.Anchor) ([]geom.Vec2, error) {
	points := make([]geom.Vec2, len(positions))
	for i, p := range positions {
		var err error
		if points[i], err = anchor.Locate(p, reach); err != nil {
			return nil, err
		}
	}
	return points, nil
}

// giveNames gives each item a name of one short line, which no other of its kind has.
func giveNames(items []Item) {
	const longest = 58 // leaves room for a number
	taken := map[[2]string]bool{}
	for i := range items {
		item := &items[i]
		words := strings.FieldsFunc(item.Name, func(r rune) bool { return unicode.IsSpace(r) || unicode.In(r, unicode.Cc, unicode.Bidi_Control) })
		stem := strings.TrimSpace(fmt.Sprintf("%.*s", longest, strings.Join(words, " ")))
		if strings.Trim(stem, ".") == "" {
			stem = "Imported " + string(item.Kind)
		}
		item.Name = stem
		for n := 2; taken[[2]string{string(item.Kind), item.Name}]; n++ {
			item.Name = fmt.Sprint(stem, " ", n)
		}
		taken[[2]string{string(item.Kind), item.Name}] = true
	}
}
