package follow

import (
	"image"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// The likeness that keeps a track, that takes a lost one up again, and below
// which a look is new enough for the album.
const keeps, regains, novel = 0.52, 0.72, 0.8

// blink is how long a target may go unseen, and still be known by where it is.
const blink = 300 * time.Millisecond

// Target is where the person was last seen.
type Target struct {
	Seen     sensor.Time
	Hidden   bool      // the newest frame does not show them
	Top      geom.Vec3 // in the world, on the side that faces the camera
	Tall     float64   // how far down from there they are tracked
	Velocity geom.Vec2
	Box      image.Rectangle // round that part, in the picture

	leftward float64 // their speed across the view
	passers  []course
}

// At returns where the target's top should be at a time.
func (t Target) At(now sensor.Time) geom.Vec3 {
	return t.Top.Add(above(t.Velocity, 0).Scale(coast(now.Sub(t.Seen).Seconds())))
}

// Tracker keeps one target. It is not safe for concurrent use.
type Tracker struct {
	inertial     bool
	course       course
	height, tall float64
	area         float64 // that it showed when it was picked
	album        album
	last         *look
	inCamera     geom.Vec3  // where its top last was
	suspect      *geom.Vec2 // what looked like the lost target in the frame before
	bystanders   []*bystander
	latest       sensor.Time
	target       Target
}

// figure is something that stands at the target's height in one frame.
type figure struct {
	at   geom.Vec2
	look *look
	was  *bystander // that was expected here, if one was
	// handicap is for a part of a figure, which lies near the expected place by construction.
	handicap float64
}

// Target returns how things stand after the newest frame.
func (t *Tracker) Target() Target { return t.target }

// Track looks for the target in the next frame.
func (t *Tracker) Track(f *Frame) Target {
	if f.Time <= t.latest {
		return t.target
	}
	t.latest = f.Time
	expected := above(t.course.predict(f.Time), t.height)
	if !t.inertial {
		expected = f.WorldFromCamera.Apply(t.inCamera)
	}
	figures := t.figures(f, expected)
	t.recognise(f, figures)
	found, m := t.choose(f, figures, expected.XY())
	if t.target.Hidden = !t.confirm(f, found); t.target.Hidden {
		t.watch(f, figures, nil)
		return t.target
	}
	found.was, t.height = nil, expected.Z-m.drop/2
	t.course.update(f.Time, found.at, 0.04+f.rangeError(f.bearing(found.at).distance)/2)
	t.learn(f.lookAt(above(found.at, t.height), t.tall))
	top := above(found.at, t.height)
	t.note(f, top)
	t.watch(f, figures, &top)
	return t.target
}

// gate returns how far from where it is expected the target may be.
func (t *Tracker) gate(now sensor.Time) float64 {
	const least, swerve = 0.3, 1.2 // metres, and metres a second
	return least + (swerve+math.Sqrt(t.course.vv))*now.Sub(t.course.time).Seconds()
}

func (t *Tracker) figures(f *Frame, expected geom.Vec3) (all []figure) {
	const company, leastShare = 3, 0.25
	specks := f.specks(expected.XY(), t.gate(f.Time)+company, expected.Z-t.tall, expected.Z)
	for _, at := range f.figures(specks, expected.XY(), leastShare*t.area) {
		all = append(all, figure{at: at, look: f.lookAt(above(at, expected.Z), t.tall)})
	}
	// Someone who brushes past a post makes one figure with it.
	const narrow, distinct = 0.22, 0.15
	near := f.shift(specks, f.shift(specks, expected.XY(), narrow).at, narrow)
	if near.area >= leastShare*t.area && !slices.ContainsFunc(all, func(c figure) bool { return f.bearing(c.at).apart(near.at) < distinct }) {
		all = append(all, figure{at: near.at, look: f.lookAt(above(near.at, expected.Z), t.tall), handicap: 0.3})
	}
	return all
}

// choose returns the figure that is the target, or nil if none is, or if two could be.
func (t *Tracker) choose(f *Frame, figures []figure, expected geom.Vec2) (best *figure, how match) {
	const nearness, lead = 0.2, 0.08
	gate, b := t.gate(f.Time), f.bearing(expected)
	lost := f.Time.Sub(t.course.time) > blink
	scores := make([]float64, len(figures))
	var first float64
	for i := range figures {
		c := &figures[i]
		off := b.apart(c.at) / gate
		if off > 1 {
			continue
		}
		m, least := t.album.compare(c.look), keeps
		if lost {
			least = regains + nearness/2*off
		}
		m.likeness = max(m.likeness, t.last.compare(c.look).likeness)
		if m.likeness < least || t.claimed(f, c) > m.likeness-lead {
			continue
		}
		if scores[i] = m.likeness + nearness*(1-off) - c.handicap; scores[i] > first {
			best, how, first = c, m, scores[i]
		}
	}
	for i, rival := range figures {
		if best != nil && scores[i] > first-lead && f.bearing(best.at).apart(rival.at) > halfWidth {
			return nil, match{}
		}
	}
	return best, how
}

// confirm takes a lost target up again only when two frames running agree.
func (t *Tracker) confirm(f *Frame, found *figure) bool {
	const stride = 0.6
	before := t.suspect
	if t.suspect = nil; found == nil {
		return false
	}
	if f.Time.Sub(t.course.time) <= blink || before != nil && f.bearing(*before).apart(found.at) < stride {
		return true
	}
	t.suspect = &found.at
	return false
}

// learn keeps a look, unless much of it is hidden: what is left may be anyone's.
func (t *Tracker) learn(l *look) {
	if l.obscured() {
		return
	}
	if t.last = l; t.album.compare(l).likeness < novel {
		t.album.add(l)
	}
}

// note publishes a sighting.
func (t *Tracker) note(f *Frame, top geom.Vec3) {
	t.inCamera = f.WorldFromCamera.Inverse().Apply(top)
	t.target = Target{Seen: f.Time, Top: above(t.course.at, t.height), Tall: t.tall, Velocity: t.course.velocity}
	t.target.leftward = -t.course.velocity.Dot(f.bearing(top.XY()).right)
	right := above(f.bearing(top.XY()).right, 0).Scale(0.8 * halfWidth)
	for _, corner := range [4]geom.Vec3{right, right.Scale(-1), right.Sub(geom.Vec3{Z: t.tall}), right.Scale(-1).Sub(geom.Vec3{Z: t.tall})} {
		if at, ok := f.project(top.Add(corner)); ok {
			t.target.Box = t.target.Box.Union(image.Rect(int(at.X), int(at.Y), int(at.X)+1, int(at.Y)+1))
		}
	}
	t.target.Box = t.target.Box.Intersect(f.bounds())
}
