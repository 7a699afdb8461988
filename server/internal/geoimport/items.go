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
const maxWaypoints, maxZoneCorners, maxFenceCorners = 200, 50, 44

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
	item, err := newItem(mission.Waypoints, f.Positions, anchor)
	if err != nil {
		return nil, err
	}
	if item.Name = f.Name; f.Shape == feature.Point {
		item.Kind = mission.Place
		if degrees, ok := f.Properties["heading_deg"].(float64); ok {
			item.Yaw = new(anchor.Frame().Yaw(geom.Vec3{X: item.Points[0].X, Y: item.Points[0].Y}, degrees*geom.Degree))
		}
	}
	if len(item.Points) > maxWaypoints {
		item.thin(simplify(item.Points, maxWaypoints, trackTolerance))
	}
	return []Item{item}, nil
}

// polygonItems errs towards keeping the robot out: a keep-out zone loses its holes, and those of a geofence become zones.
func polygonItems(f feature.Feature, fence bool, anchor geodesy.Anchor) ([]Item, error) {
	kind, most := mission.Zone, maxZoneCorners
	if fence {
		kind, most = mission.Geofence, maxFenceCorners
	}
	outer, err := outline(kind, most, f.Positions, anchor)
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
	items := []Item{outer}
	for _, ring := range f.Holes {
		hole, err := outline(mission.Zone, maxZoneCorners, ring, anchor)
		if err != nil {
			return nil, err
		}
		hole.Note = "A hole in the geofence"
		items = append(items, hole)
	}
	return items, nil
}

// outline returns a polygon of at most so many corners.
func outline(kind mission.AnnotationKind, most int, ring []geodesy.Position, anchor geodesy.Anchor) (Item, error) {
	item, err := newItem(kind, ring, anchor)
	if err != nil || len(ring) <= most {
		return item, err
	}
	kept, deviation := simplify(slices.Concat(item.Points, item.Points[:1]), most+1, outlineTolerance/10)
	if deviation > outlineTolerance {
		return Item{}, fmt.Errorf("it has %d corners, and keeping the %d that a %s may have would move its edge by %.2f m: simplify it",
			len(ring), most, kind, deviation)
	}
	item.thin(kept[:len(kept)-1], deviation)
	return item, nil
}

func newItem(kind mission.AnnotationKind, positions []geodesy.Position, anchor geodesy.Anchor) (Item, error) {
	item := Item{Annotation: mission.Annotation{Kind: kind, Pins: positions, Points: make([]geom.Vec2, len(positions))}}
	for i, p := range positions {
		var err error
		if item.Points[i], err = anchor.Locate(p, reach); err != nil {
			return Item{}, err
		}
	}
	return item, nil
}

// thin keeps some of the points, and notes how far that moves the line.
func (item *Item) thin(kept []int, deviation float64) {
	all := item.Annotation
	item.Points, item.Pins = nil, nil
	for _, i := range kept {
		item.Points, item.Pins = append(item.Points, all.Points[i]), append(item.Pins, all.Pins[i])
	}
	item.Note = fmt.Sprintf("Simplified from %d points, by up to %.2f m", len(all.Points), deviation)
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
