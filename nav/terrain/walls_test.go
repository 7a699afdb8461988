package terrain

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestAWallClosesOnlyTheRobotsRadius(t *testing.T) {
	m := assessed(t, 0.02, func(x, _ int) float64 { return 0.5 * float64(min(1, max(0, x+1))) })
	at := func(column int) Cell { return m.At(middle.Add(geom.Index{X: column})) }
	if !at(0).Obstacle || at(-1).Obstacle || !at(-10).Walled || at(-10).Hazard != Step {
		t.Errorf("the wall is %+v, and a radius from it is %+v", at(0), at(-10))
	}
	for column := -11; column >= -16; column-- {
		wantNear(t, "danger", at(column).Danger, 0.5*math.Pow(max(0, 15+float64(column))/4.5, 2), 1e-6)
	}
	if top := at(14); !top.Untraversable() {
		t.Errorf("on top, 1.4 radii from the edge, the ground is %+v", top)
	}
}

func TestARobotMayStartInANarrowCorridor(t *testing.T) {
	const half = 0.28 // nearer than any ground that the sensors see
	corridor := scene{
		slope(0, 0),
		block(geom.Vec3{X: -9, Y: half}, geom.Vec3{X: 9, Y: 9, Z: 1}), block(geom.Vec3{X: -9, Y: -9}, geom.Vec3{X: 9, Y: -half, Z: 1}),
	}
	withEachSensor(t, func(t *testing.T, w walker) {
		w.walk(0, 0.1, corridor)
		w.wantOpen(t, 0, 0.6)
		if beside := w.cellAt(0.5, 0.12); !beside.Untraversable() {
			t.Errorf("against the wall, the ground is %+v", beside)
		}
	})
}

func TestALongRobotJudgesALowStepOverItsWholeArea(t *testing.T) {
	outline, err := body.Rectangle(0.64, 0.2, 0.32) // as large as a disc of radius 0.2 m
	if err != nil {
		t.Fatal(err)
	}
	r := geom.Raster{Lattice: geom.Lattice{Cell: 0.02}, Width: 81, Height: 81}
	for i := range r.Bounds().Cells() {
		r.Values = append(r.Values, float32(1.1*crawler.Limits.Step)*float32(min(1, max(0, i.X-middle.X+1))))
	}
	m, err := Assess(r, DefaultConfig(crawler.WithFootprint(outline), 0.02))
	if err != nil {
		t.Fatal(err)
	}
	// The step's cells lie within 0.1 m of its edge, and so out of reach of the core from 0.22 m.
	if near, far := m.At(middle.Add(geom.Index{X: -11})), m.At(middle.Add(geom.Index{X: -17})); near.Hazard != Step || far.Untraversable() {
		t.Errorf("0.22 m from the step the ground is %+v, and 0.34 m from it %+v", near, far)
	}
}
