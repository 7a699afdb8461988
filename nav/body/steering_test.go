package body

import (
	"math"
	"testing"
)

func TestACarKeepsItsCurvatureWhenACommandIsCut(t *testing.T) {
	car := Body{TurningRadius: 2, Limits: Limits{Speed: 1, TurnRate: 0.25}}
	for asked, want := range map[Command]Command{
		{Forward: 0.5, Turn: 0.1}: {Forward: 0.5, Turn: 0.1},
		{Forward: 4, Turn: 0.4}:   {Forward: 1, Turn: 0.1},
		{Forward: -1, Turn: 0.5}:  {Forward: -0.5, Turn: 0.25},
		{Forward: 0.2, Turn: -3}:  {Forward: 0.2, Turn: -0.1},
		{Turn: 0.2}:               {},
	} {
		if got := car.Drivable(asked); math.Abs(got.Forward-want.Forward)+math.Abs(got.Turn-want.Turn) > 1e-12 {
			t.Errorf("%+v became %+v, want %+v", asked, got, want)
		}
	}
}
