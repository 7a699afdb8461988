package trial

import (
	"fmt"
	"math"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
)

// cover is how long a hand stays over the cameras, each time.
const cover = 4 * time.Second

// coverCameras hides the view at each of so many even steps on the way to the goal.
func (r *run) coverCameras(times int, shareOfWay float64) {
	if r.result.Covered < times && r.elapsed > r.uncovered+time.Second && shareOfWay*float64(times+1) >= float64(r.result.Covered+1) {
		r.result.Covered, r.uncovered = r.result.Covered+1, r.elapsed+cover
	}
	r.robot.Cover(r.elapsed < r.uncovered)
}

// falseObstacles counts the mapped cells that stand or lie over half a step
// beyond all the true ground within two cells of them.
func (r *run) falseObstacles() (count int) {
	m, truth := r.navigator.Map(), r.world.Heights
	near, most := int(math.Ceil(2*m.Lattice().Cell/truth.Cell)), r.navigator.Config().Body.Limits.Step/2
	for i := range m.Bounds().Cells() {
		cell := m.At(i)
		if !cell.Seen() || cell.Assumed {
			continue
		}
		low, high := math.Inf(1), math.Inf(-1)
		for k := range geom.BoxAt(truth.IndexOf(m.Lattice().Centre(i))).Grow(near).Cells() {
			low, high = min(low, float64(truth.At(k))), max(high, float64(truth.At(k)))
		}
		if height := float64(cell.Height); height > high+most || height < low-most {
			count++
		}
	}
	return count
}

func judgeBlind(r Result) string {
	switch {
	case r.Covered < 3:
		return fmt.Sprintf("its camera was covered only %d times", r.Covered)
	case *r.FalseObstacles > 0:
		return fmt.Sprintf("its map has %d cells of false obstacle", *r.FalseObstacles)
	}
	return judgeArrival(r)
}

func judgeArrival(r Result) string {
	const papersBest = 0.048
	if miss := max(r.EndError, r.GoalError); miss > papersBest {
		return fmt.Sprintf("it ended %.1f cm off", 100*miss)
	}
	return ""
}
