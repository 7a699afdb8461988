package site_test

import (
	"flag"
	"math"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var lapsDir = flag.String("laps", "", "the folder of ten laps that the rig has recorded on its site")

func (s stored) megabytes() float64 {
	size := len(s.manifest)
	for _, part := range s.parts {
		size += len(part)
	}
	return float64(size) / 1e6
}

// checkAKilometre makes a site of a kilometre from copies of a drive's, and measures what it costs.
func (d drive) checkAKilometre(t *testing.T) {
	width, height := d.Map.Bounds().Size()
	cell := d.Map.Lattice().Cell
	whole := store(d.Site.Repeated(int(math.Ceil(1000/d.distance)), cell*math.Hypot(float64(width), float64(height))))

	before, began := testenv.Heap(), testenv.CPUTime()
	mapper := must(site.NewMapper(site.Config{Sensor: d.Site.Sensor(), Diameter: 20 * cell, Cell: cell, Range: 1}, must(whole.open())))
	opening, memory := testenv.CPUTime()-began, (testenv.Heap()-before)/1e6
	began = testenv.CPUTime()
	mapper.Optimise(t.Context())
	t.Logf("%d keyframes: %.0f MB stored, %.0f MB in memory, %.2f s of CPU to open, and %.3f s to solve the graph again",
		mapper.Solution().Site.Keyframes(), whole.megabytes(), memory, opening.Seconds(), (testenv.CPUTime() - began).Seconds())
	if whole.megabytes() > 100 || memory > 500 {
		t.Fail()
	}
}

func TestASiteStaysLevelOverTenLaps(t *testing.T) {
	if *lapsDir == "" {
		t.Skip("this needs -laps")
	}
	const laps = 10
	r := openRecording(t, *lapsDir)
	n := must(nav.New(r.cfg))
	must(0, n.OpenSite(nil))
	var sizes []float64
	frames, blocked, began := 0, 0, testenv.CPUTime()
	for reading, err := range r.log.Readings() {
		must(0, n.Step(must(reading, err)))
		if _, isFrame := reading.(sensor.Frame); !isFrame {
			continue
		}
		s := n.State()
		if live := n.Map(); live.At(live.Lattice().IndexOf(s.WorldFromBody.T.XY())).Untraversable() {
			blocked++
		}
		if frames++; frames == len(r.frames)/laps {
			perFrame := (testenv.CPUTime() - began).Seconds() / float64(frames)
			sizes = append(sizes, store(s.Site.Site).megabytes())
			t.Logf("lap %d: %s, %d keyframes, %.2f MB stored, %.0f MB in memory, %.1f ms of CPU a frame, %d frames on blocked ground",
				len(sizes), s.Site.Status, s.Site.Site.Keyframes(), sizes[len(sizes)-1], testenv.Heap()/1e6, 1e3*perFrame, blocked)
			frames, blocked, began = 0, 0, testenv.CPUTime()
		}
	}
	if last := sizes[len(sizes)-1]; last > 1.1*sizes[2] {
		t.Errorf("the site has grown from %.2f to %.2f MB since the third lap", sizes[2], last)
	}
}
