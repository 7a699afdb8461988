package mission_test

import (
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/mission/missiontest"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
)

func TestTheFloorMapIsTheLastBeforeTheStairs(t *testing.T) {
	s := missiontest.Open(t, t.TempDir())
	for climbs, want := range map[bool]float32{true: 1, false: 2} {
		id := record(t, s, func(r *recorder.Recorder) {
			m := missiontest.MapOf()
			for edition := range 3 {
				m = m.Supersede(map[geom.Index]*terrain.Tile{{}: missiontest.LevelTile(float32(edition), 0)})
				r.Map(after(float64(10*edition)), m)
			}
			if climbs {
				r.Event(mission.Event{Time: after(15), Kind: "stairs", Text: "Climbing"})
			}
		})
		if got := must(reviewOf(s).FloorMap(t.Context(), id)).At(geom.Index{}).Height; got != want {
			t.Errorf("with a climb %v, it is map %g, want %g", climbs, got, want)
		}
	}
}

func TestTheZipHasTheLastMapOfEachLevel(t *testing.T) {
	s := missiontest.Open(t, t.TempDir())
	id := record(t, s, func(r *recorder.Recorder) {
		m := missiontest.MapOf()
		for visit, level := range []int{0, 1, 0, -1} {
			m = m.Supersede(map[geom.Index]*terrain.Tile{{}: missiontest.LevelTile(float32(visit)+0.125, 0)})
			state := nav.State{Time: after(float64(10 * visit)), Located: true, Level: level}
			if visit > 0 {
				state.Building.Floors = make([]nav.Floor, 2)
			}
			r.Observe(state, m)
		}
	})
	file := unzipped(t, s, id)
	for level, height := range map[string]string{"0": "2.125", "1": "1.125", "-1": "3.125"} {
		if grid := file("levels/" + level + "/elevation.asc"); !strings.Contains(grid, height) {
			t.Errorf("the map of level %s is not at a height of %s: %.200s", level, height, grid)
		}
	}
}
