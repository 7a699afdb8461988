package geodesy

import (
	"fmt"

	"github.com/cairn-nav/cairn/nav/geom"
)

// Locate returns the x and y, in the anchor's frame, of a place that a person has given. It refuses one that is more
// than so many metres from the origin, and names the slip if a common one would explain that.
func (a Anchor) Locate(p Position, within float64) (geom.Vec2, error) {
	p.Alt = 0
	near := func(q Position) bool { return q.Validate() == nil && q.Distance(a.Origin) <= within }
	if near(p) {
		return a.Frame().Ground(p), nil
	}
	err := p.Validate()
	if err == nil {
		err = fmt.Errorf("%v is %s from the site at %v, past the limit of %s", p, distance(p.Distance(a.Origin)), a.Origin, distance(within))
	}
	for _, slip := range []struct {
		meant Position
		cause string
	}{
		{Position{Lat: p.Lon, Lon: p.Lat}, "latitude and longitude seem to be swapped"},
		{Position{Lat: p.Lat, Lon: -p.Lon}, "the longitude seems to have the wrong sign, as west is negative"},
		{Position{Lat: -p.Lat, Lon: p.Lon}, "the latitude seems to have the wrong sign, as south is negative"},
		{Position{Lat: -p.Lat, Lon: -p.Lon}, "both signs seem to be wrong, as south and west are negative"},
	} {
		if near(slip.meant) {
			return geom.Vec2{}, fmt.Errorf("%w: %s", err, slip.cause)
		}
	}
	return geom.Vec2{}, err
}

func distance(metres float64) string {
	switch {
	case metres < 1e3:
		return fmt.Sprintf("%.0f m", metres)
	case metres < 100e3:
		return fmt.Sprintf("%.3g km", metres/1e3)
	}
	return fmt.Sprintf("%.0f km", metres/1e3)
}
