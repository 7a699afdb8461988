package session

import (
	"context"
	"fmt"
	"strconv"

	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/mapplan"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/review"
)

// PriorOptions name a map to plan on, and place the robot on it.
type PriorOptions struct {
	Source string       // a mission's number, or a height map
	Scale  grid.Options // of a PNG or a plain TIFF
	// Start is in the map's own coordinates. Unless ByHand is set, a map that has a place on the Earth ignores it and
	// Heading, and waits for the robot to know its own.
	Start   geom.Vec2
	Heading float64
	ByHand  bool
}

// WithPrior gives a prior map to a session and to its successors.
func (s Session) WithPrior(ctx context.Context, store *mission.Store, o PriorOptions) (Session, error) {
	if id, err := strconv.ParseInt(o.Source, 10, 64); err == nil {
		m, err := review.Reader{Store: store}.FloorMap(ctx, id)
		if err != nil {
			return s, fmt.Errorf("--map: %w", err)
		}
		return s.withPlacedPrior(o, &terrain.Prior{Map: m, Start: o.Start, Heading: o.Heading})
	}
	file, err := grid.Open(o.Source, o.Scale)
	if err != nil {
		return s, fmt.Errorf("--map: %w", err)
	}
	defer file.Close()
	s.Warnings = append(s.Warnings, file.Warnings...)
	switch unplaced := file.Placeable(); {
	case o.ByHand:
	case unplaced == nil:
		return s.andSuccessors(func(s Session) Session {
			s.earthPrior = newEarthPrior(o, file, s.Navigator)
			return s
		}), nil
	case file.System.Name != "" && !file.Contains(o.Start):
		return s, fmt.Errorf("--map needs --map-start X,Y: %w", unplaced)
	}
	if err := mapplan.CheckOnMap(file, "--map-start", o.Start); err != nil && (file.System.Projection != nil || file.System.Geographic) {
		return s, err
	}
	window, m, err := assessAround(file, o.Start, s.Navigator.Config().Body)
	if err != nil {
		return s, fmt.Errorf("--map: %w", err)
	}
	if window.Own != file.Layout {
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s is large, so only the %d × %d cells around the start are used", o.Source, window.Own.Width, window.Own.Height))
	}
	return s.withPlacedPrior(o, &terrain.Prior{Map: m, Start: window.ToMetres(o.Start), Heading: o.Heading})
}

func assessAround(file *grid.HeightMap, at geom.Vec2, b body.Body) (*grid.Window, *terrain.Map, error) {
	window, err := file.ReadAround(at)
	if err != nil {
		return nil, nil, err
	}
	m, err := terrain.Assess(window.Heights, terrain.DefaultConfig(b, window.Heights.Cell))
	return window, m, err
}

func (s Session) withPlacedPrior(o PriorOptions, prior *terrain.Prior) (Session, error) {
	l, bounds := prior.Map.Lattice(), prior.Map.Bounds()
	if bounds.Empty() {
		return s, fmt.Errorf("--map %s has no ground on it", o.Source)
	}
	// A mission's map may lack the ground that its robot stood on.
	if !bounds.Grow(terrain.TileSize).Contains(l.IndexOf(prior.Start)) {
		from, to := l.Centre(bounds.Min), l.Centre(bounds.Max)
		return s, fmt.Errorf("the start %s is off the map, which lies within x %.1f to %.1f and y %.1f to %.1f: give --map-start X,Y",
			mapplan.Format(o.Start), from.X, to.X, from.Y, to.Y)
	}
	return s.andSuccessors(func(s Session) Session {
		s.Navigator.SetPrior(prior)
		return s
	}), nil
}

// andSuccessors applies a change to the session, and to each that takes its place.
func (s Session) andSuccessors(change func(Session) Session) Session {
	s = change(s)
	if next := s.next; next != nil {
		s.next = func(ctx context.Context) (Session, error) {
			successor, err := next(ctx)
			if successor.Navigator != nil {
				successor = successor.andSuccessors(change)
			}
			return successor, err
		}
	}
	return s
}
