package server

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/pflag"

	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/session"
)

// priorFlags name a map to plan on, and place the robot on it.
type priorFlags struct {
	source         string
	start, heights numberPair
	heading, cell  float64
}

func (f *priorFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.source, "map", "", "plan over unseen ground by this `map`: a mission's number, or a height map (GeoTIFF, .asc or .png)")
	flags.Var(&f.start, "map-start", "where the robot starts on that map, as `X,Y` (default: by GNSS on a map that has a projection, or else 0,0)")
	flags.Float64Var(&f.heading, "map-yaw-deg", 0, "which way it faces there, in `degrees` left of the map's x axis")
	flags.Float64Var(&f.cell, "map-cell", 0, "the side of a pixel of a PNG or plain TIFF map, in metres")
	flags.Var(&f.heights, "map-heights", "the heights of black and white in a PNG map, as `LOW,HIGH` in metres")
}

// apply gives the prior map, if there is one, to a session.
func (f *priorFlags) apply(ctx context.Context, s session.Session, store *mission.Store) (session.Session, error) {
	switch {
	case *f == priorFlags{}:
		return s, nil
	case f.source == "":
		return s, errors.New("--map-start, --map-yaw-deg, --map-cell and --map-heights need a --map")
	case !(math.Abs(f.heading) <= 360):
		return s, fmt.Errorf("--map-yaw-deg must be from -360 to 360, not %g", f.heading)
	}
	s, err := s.WithPrior(ctx, store, session.PriorOptions{
		Source: f.source, Scale: grid.Options{Cell: f.cell, Low: f.heights.X, High: f.heights.Y},
		Start: f.start.Vec2, Heading: f.heading * geom.Degree, ByHand: f.start.given || f.heading != 0,
	})
	return s, withScaleHint(err, "--map-")
}
