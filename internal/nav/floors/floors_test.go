package floors_test

import (
	"math"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/floors"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
)

// flight rises 0.2 m with each step, along x.
func flight(x, y, z float64, steps int) stairway.Flight {
	return stairway.Flight{Foot: geom.Vec3{X: x, Y: y, Z: z}, Rise: 0.2, Run: 0.3, Width: 1.2, Steps: steps, FootSeen: true, TopSeen: true, Taken: true}
}

// block has a staircase through three floors at y = 0, and a second between the lower two at y = 20.
var block = floors.Links{
	{Flight: flight(0, 0, 0, 15), Lower: 0, Upper: 1},
	{Flight: flight(0, 0, 3, 15), Lower: 1, Upper: 2},
	{Flight: flight(0, 20, 0, 15), Lower: 0, Upper: 1},
}

func TestWhichLevelAFlightLeadsTo(t *testing.T) {
	for name, c := range map[string]struct {
		from   int
		flight stairway.Flight
		way    stairway.Way
		want   int
	}{
		"a known flight, after drift":           {1, flight(0.2, 0.3, 0.2, 15), stairway.Down, 0},
		"the known flight over that one":        {1, flight(0, 0, 3, 15), stairway.Up, 2},
		"a new flight to a known floor":         {2, flight(40, 0, 3.2, 15), stairway.Down, 1},
		"a new flight past a floor":             {0, flight(40, 0, 0, 30), stairway.Up, 2},
		"a new top floor":                       {2, flight(0, 0, 6, 15), stairway.Up, 3},
		"a cellar":                              {0, flight(9, 9, -3, 15), stairway.Down, -1},
		"a landing between two known floors":    {0, flight(40, 0, 0, 7), stairway.Up, 3},
		"three steps up to a platform upstairs": {1, flight(40, 0, 3, 3), stairway.Up, 3},
	} {
		if from, to := block.Take(c.from, c.flight, c.way).Ends(); from.Level != c.from || to.Level != c.want {
			t.Errorf("%s leads from level %d to %d, and should lead from %d to %d", name, from.Level, to.Level, c.from, c.want)
		}
	}
}

func TestAFlightIsListedOnce(t *testing.T) {
	again := floors.Link{Flight: flight(0.1, 20.2, 0, 15), Lower: 0, Upper: 1}
	if got := block[:2].With(block[2], again); !slices.Equal(got, block) {
		t.Errorf("%+v", got)
	}
	if got, want := block.Levels(), []floors.Level{{0, 0}, {1, 3}, {2, 6}}; !slices.Equal(got, want) {
		t.Errorf("the levels are %v", got)
	}
}

func TestAPlanTakesTheNearerStaircase(t *testing.T) {
	spot := func(level int, y float64) floors.Spot { return floors.Spot{Level: level, At: geom.Vec3{Y: y}} }
	untried := slices.Clone(block)
	untried[2].Taken = false
	for name, c := range map[string]struct {
		links    floors.Links
		from, to floors.Spot
		want     []float64 // the y of each flight; nil for no way
	}{
		"one level":                   {block, spot(1, 0), spot(1, 20), []float64{}},
		"up by the near one":          {block, spot(0, 3), spot(1, 5), []float64{0}},
		"up by the far one":           {block, spot(0, 12), spot(1, 18), []float64{20}},
		"down two floors":             {block, spot(2, 0), spot(0, 24), []float64{0, 20}},
		"by a flight that was taken":  {untried, spot(0, 12), spot(1, 11), []float64{0}},
		"to a level that is unknown":  {block, spot(0, 0), spot(3, 0), nil},
		"across a gap in the flights": {block[1:2], spot(0, 0), spot(2, 0), nil},
	} {
		hops, found := floors.Plan(c.links.Hops(), c.from, c.to)
		level, got := c.from.Level, []float64{}
		for _, h := range hops {
			from, to := h.Ends()
			if from.Level != level {
				t.Errorf("%s: a hop begins on level %d, after one that ends on %d", name, from.Level, level)
			}
			level, got = to.Level, append(got, math.Round(h.Foot.Y))
		}
		if found != (c.want != nil) || !slices.Equal(got, c.want) || found && level != c.to.Level {
			t.Errorf("%s: the flights are at %v, and end on level %d", name, got, level)
		}
	}
}
