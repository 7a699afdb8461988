package follow

import (
	"slices"
	"time"

	"github.com/cairn-nav/cairn/nav/geom"
)

// bystanderGate is how far from where it is expected a bystander may be.
const bystanderGate = 0.5

// bystander is a person or a post that has been seen beside the target.
type bystander struct {
	course course
	look   *look
	first  geom.Vec2 // where it was when it was first seen
}

// recognise gives each bystander the figure that is nearest to where it should be.
func (t *Tracker) recognise(f *Frame, figures []figure) {
	for _, other := range t.bystanders {
		b, least := f.bearing(other.course.predict(f.Time)), bystanderGate
		var nearest *figure
		for i := range figures {
			if off := b.apart(figures[i].at); off < least && figures[i].was == nil {
				nearest, least = &figures[i], off
			}
		}
		if nearest != nil {
			nearest.was = other
		}
	}
}

// claimed returns how like a figure is to any bystander that should be there.
func (t *Tracker) claimed(f *Frame, c *figure) (likeness float64) {
	for _, other := range t.bystanders {
		if f.bearing(other.course.predict(f.Time)).apart(c.at) < bystanderGate {
			likeness = max(likeness, other.look.compare(c.look).likeness)
		}
	}
	return likeness
}

// watch brings the bystanders up to date. A look is taken for one's only while
// the target is seen elsewhere, since until then it might be the target's.
func (t *Tracker) watch(f *Frame, figures []figure, target *geom.Vec3) {
	const memory, elsewhere, deviation = 2 * time.Second, 0.6, 0.1
	for _, c := range figures {
		distinct := target != nil && f.bearing(target.XY()).apart(c.at) > elsewhere && !c.look.obscured()
		switch {
		case c.was != nil:
			if c.was.course.update(f.Time, c.at, deviation); distinct {
				c.was.look = c.look
			}
		case distinct:
			t.bystanders = append(t.bystanders, &bystander{newCourse(f.Time, c.at), c.look, c.at})
		}
	}
	t.bystanders = slices.DeleteFunc(t.bystanders, func(b *bystander) bool { return f.Time.Sub(b.course.time) > memory })
	t.target.passers = t.passers(f.Time)
}
