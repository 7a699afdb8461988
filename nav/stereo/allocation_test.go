package stereo

import (
	"image"
	"math"
	"testing"

	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// checkAllocations fails if a frame, after the first, allocates more objects
// than the caller keeps, apart from the few words with which cores.Split hands
// out work each time it is called.
func checkAllocations(t *testing.T, kept, splits int, frame func()) {
	t.Helper()
	// The least of several, because under the race detector a sync.Pool forgets at random.
	objects := func(f func()) int {
		least := math.MaxInt
		for range 10 {
			least = min(least, int(testing.AllocsPerRun(1, f)))
		}
		return least
	}
	split := objects(func() { cores.Split(1, func(int, int) { t.Helper() }) }) // a closure, as real work is
	if got, want := objects(frame), kept+splits*split; got > want {
		t.Errorf("a frame allocates %d objects, want %d", got, want)
	}
}

const objectsInAPicture = 2 // its header and its pixels

func TestMatchAllocatesOnlyItsResult(t *testing.T) {
	scene := texture(1, 25)
	left, right := photograph(101, 40, 1, 2, scene), photograph(101, 40, 2, 2, slope{6, 0.01, 0.12}.fromRight(scene))
	m := newMatcher(left, 32)
	const splits = 5 // the sweeps' two halves, gaps in rows and in columns, and the result
	checkAllocations(t, objectsInAPicture, splits, func() { m.Match(left, right) })
}

func TestRectifyAllocatesOnlyItsResult(t *testing.T) {
	wide := camera.Lens{Width: 1241, Height: 60, Fx: 700, Fy: 700, Cx: 620, Cy: 30}
	for name, c := range map[string]struct {
		rig              camera.Rig
		pictures, splits int
	}{
		"ideal":                {idealRig(), 0, 0},
		"shrunk":               {camera.Rig{Left: wide, Right: wide, LeftFromRight: idealRig().LeftFromRight}, 2, 0},
		"resampled":            {roughRig(pinhole(150)), 2, 1},
		"shrunk and resampled": {roughRig(wide), 2, 1},
	} {
		t.Run(name, func(t *testing.T) {
			r, img := must(NewRectifier(c.rig)), image.NewGray(image.Rect(0, 0, c.rig.Left.Width, c.rig.Left.Height))
			checkAllocations(t, c.pictures*objectsInAPicture, c.splits, func() {
				if _, _, err := r.Rectify(sensor.StereoPair{Left: img, Right: img}); err != nil {
					t.Fatal(err)
				}
			})
		})
	}
}
