package api

import (
	"encoding/json"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// rubble returns a tile of random heights within a span, of which one in ten is unknown.
func rubble(random *rand.Rand, span float32) *terrain.Tile {
	tile := samples(0)
	for i := range tile {
		if random.IntN(10) > 0 {
			tile[i].Height = span * (random.Float32() - 0.5)
		}
	}
	return tile
}

func TestChangesAddUpToTheMapAtABoundedRate(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var f tileFeed
	var m *terrain.Map
	has, sent, start := map[geom.Index]wireTile{}, 0, time.Unix(1000, 0)
	const changing, settling = 10 * time.Second, 3 * time.Second
	for at := time.Duration(0); at < changing+settling; at += roundPeriod {
		if at < changing {
			tiles := map[geom.Index]*terrain.Tile{}
			for x := range 12 {
				tiles[geom.Index{X: x - 6, Y: -1}] = rubble(random, 3)
			}
			m = terrain.NewMap(geom.Lattice{Cell: 0.02}, tiles)
		}
		if frame := f.next(m, geom.Vec2{}, 8000, start.Add(at)); frame != nil {
			unpack(t, frame[1:], has)
			sent += len(frame)
		}
	}
	for key, tile := range m.ChangedSince(nil) {
		for i, c := range tile {
			if got := has[key].metres(i); math.IsNaN(got) == c.Seen() || math.Abs(got-float64(c.Height)) > 0.00051 {
				t.Fatalf("cell %d of tile %v is at %g, want %g", i, key, got, c.Height)
			}
		}
	}
	if rate := float64(sent) / (changing + settling).Seconds(); rate < tileUpdateRate/2 || rate > 1.2*tileUpdateRate {
		t.Errorf("%.0f bytes went each second", rate)
	}
}

func TestASmallChangeCostsLittleAndANewEditionStartsAfresh(t *testing.T) {
	var f tileFeed
	now, has := time.Unix(1000, 0), map[geom.Index]wireTile{}
	next := func(m *terrain.Map) []byte {
		now = now.Add(time.Minute)
		return f.next(m, geom.Vec2{X: 64}, 1, now)
	}
	tile, near := rubble(rand.New(rand.NewPCG(5, 6)), 1), geom.Index{X: 100}
	mapOf := func(tile terrain.Tile) *terrain.Map {
		return terrain.NewMap(geom.Lattice{Cell: 0.02}, map[geom.Index]*terrain.Tile{near: &tile})
	}
	m := terrain.NewMap(geom.Lattice{Cell: 0.02}, map[geom.Index]*terrain.Tile{{}: tile, near: tile, {X: 200}: tile})
	whole := next(m)
	if first := unpack(t, whole[1:], has); len(first) != 1 || first[0].X != near.X {
		t.Errorf("the tile under the robot did not come first, and alone: %v", first)
	}
	next(m)
	next(m)
	if frame := next(mapOf(*tile)); frame != nil {
		t.Errorf("an equal tile took %d bytes", len(frame))
	}
	edited := *tile
	edited[500].Height = 2
	if frame := next(mapOf(edited)); len(frame) > len(whole)/10 || unpack(t, frame[1:], has)[0].metres(500) != 2 {
		t.Errorf("one cell took %d bytes, and its tile %d", len(frame), len(whole))
	}
	m = m.Supersede(map[geom.Index]*terrain.Tile{near: tile})
	if forget, again := next(m), next(m); !slices.Equal(forget, []byte{forgetFrame}) || !slices.Equal(again, whole) {
		t.Errorf("a new edition gave %v, and then %d bytes", forget, len(again))
	}
}

// A link is a queue that drains at its rate, and then a delay.
func TestLoadsFitTheLink(t *testing.T) {
	const news = 400
	for _, link := range []struct {
		rate, leastShare float64
		delay            time.Duration
	}{{32e3, 0.6, 20 * time.Millisecond}, {12e3, 0.6, 20 * time.Millisecond}, {32e3, 0.4, 300 * time.Millisecond}, {1e6, 0.5, 20 * time.Millisecond}} {
		p, start := newFlowControl(), time.Unix(1000, 0)
		var drained time.Time
		var answers []time.Time // by round, from the first
		var worst time.Duration
		heard, carried := 0, 0
		const settling, lasts = 5 * time.Second, 60 * time.Second
		for at := time.Duration(0); at < settling+lasts; at += roundPeriod {
			now := start.Add(at)
			for ; heard < len(answers) && !answers[heard].After(now); heard++ {
				p.acked(int64(heard+1), answers[heard])
			}
			room, open := p.budget()
			if !open {
				continue
			}
			p.sent(room, now)
			if drained.Before(now) {
				drained = now
			}
			drained = drained.Add(time.Duration(float64(news+room) / link.rate * float64(time.Second)))
			answers = append(answers, drained.Add(link.delay))
			if at >= settling {
				worst, carried = max(worst, drained.Sub(now)), carried+news+room
			}
		}
		if share := float64(carried) / lasts.Seconds() / link.rate; worst > maxTeleopAge*2/3 || share < link.leastShare {
			t.Errorf("at %g bytes a second and %v, a state waited %v, and %.2f of the link was used", link.rate, link.delay, worst, share)
		}
	}
}

func TestAPictureShrinksToItsRoom(t *testing.T) {
	noise, random := image.NewGray(image.Rect(0, 0, 640, 480)), rand.NewChaCha8([32]byte{})
	_, _ = random.Read(noise.Pix)
	f := encodedPicture{paint: func() image.Image { return noise }}
	whole := len(f.within(math.MaxInt))
	if half, least := len(f.within(whole-1)), len(f.within(1)); half > whole/3 || least > half/3 {
		t.Errorf("the sizes are %d, %d and %d bytes", whole, half, least)
	}
}

func TestARouteIsSentAsItsNewCorners(t *testing.T) {
	var f feed
	route := []geom.Vec2{{}, {X: 1}, {X: 2}, {X: 3, Y: 1}, {X: 4, Y: 2}, {X: 4, Y: 3}}
	for i, want := range []string{`{"type":"path","path":[[0,0],[2,0],[4,2],[4,3]],"keep":0}`, `{"type":"path","path":[[1,0]],"keep":3}`} {
		if got, _ := json.Marshal(f.nextPath(route[i:], Manoeuvres{})); string(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// A camera with a right angle of view, 1 m up and looking level, sees from 1 m ahead.
func TestTheFootprintIsTheGroundInThePicture(t *testing.T) {
	cam := camera.Stereo{Width: 201, Height: 201, Focal: 100, Cx: 100, Cy: 100}
	outline := footprint(cam, geom.Pose{R: camera.LinkFromOptical(), T: geom.Vec3{Z: 0.75}}, -0.25, 4)
	area := 0.0
	for i, p := range outline {
		q := outline[(i+1)%len(outline)]
		if area += (p.X*q.Y - p.Y*q.X) / 2; p.X < 1-1e-9 || math.Abs(p.Y) > p.X+1e-9 {
			t.Errorf("%v is not in view", p)
		}
	}
	if want := math.Pi*4*4/4 - 1; math.Abs(area-want) > 0.05 {
		t.Errorf("the area is %g, want %g", area, want)
	}
}
