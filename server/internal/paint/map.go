package paint

import (
	"image"
	"image/color"
	"image/png"
	"io"

	"github.com/cairn-nav/cairn/internal/nav/curve"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
	"github.com/cairn-nav/cairn/server/internal/manoeuvre"
	"github.com/cairn-nav/cairn/server/internal/outfile"
)

// Overlay is what is drawn over a map, in the world frame. Any part may be absent.
type Overlay struct {
	Trail []geom.Vec2 // where the robot has been
	Route []geom.Vec2 // where it means to go
	Goal  *geom.Vec2
	Start *geom.Vec2 // by default, where the trail or else the route begins

	Body      body.Body
	Poses     []curve.Pose  // where the body's outline is drawn
	Reversing [][]geom.Vec2 // the stretches of the route that are driven backwards
}

// AddRobot draws the body's outline at a pose.
func (o *Overlay) AddRobot(worldFromBody geom.Pose) {
	o.Poses = append(o.Poses, curve.Pose{At: worldFromBody.T.XY(), Heading: worldFromBody.R.Yaw()})
}

// AddRoute draws a route and its goal. The body's outline is drawn in the tight places, and at a goal that has a
// heading, so set Body first.
func (o *Overlay) AddRoute(r nav.Route, goal geom.Vec2, yaw *float64) {
	o.Route, o.Goal, o.Reversing = r.Points, &goal, manoeuvre.Reversing(r)
	if o.Poses = append(o.Poses, manoeuvre.Tight(r, o.Body)...); yaw != nil {
		o.Poses = append(o.Poses, curve.Pose{At: goal, Heading: *yaw})
	}
}

// untraversableValue stands for an infinite danger in danger.asc.
const untraversableValue = 2

// MapFiles returns elevation.asc, danger.asc and map.png. Each is made only
// when it is written.
func MapFiles(m *terrain.Map, o Overlay) []outfile.File {
	asc := func(value func(terrain.Cell) float32) func(io.Writer) error {
		return func(w io.Writer) error { return writeGrid(w, m, value) }
	}
	return []outfile.File{
		{Name: "elevation.asc", Write: asc(func(c terrain.Cell) float32 { return c.Height })},
		{Name: "danger.asc", Write: asc(GridDanger)},
		MapPicture(m, o),
	}
}

// MapPicture returns map.png.
func MapPicture(m *terrain.Map, o Overlay) outfile.File {
	return outfile.File{Name: "map.png", Write: func(w io.Writer) error { return png.Encode(w, Map(m, o)) }}
}

// DangerBand is the name of the band of dangers in a GeoTIFF.
const DangerBand = "danger"

// GridDanger returns the value that stands for a cell's danger in a file.
func GridDanger(c terrain.Cell) float32 { return min(c.Danger, untraversableValue) }

// The space round the map, in pixels: for its coordinates, and for the legend.
const (
	leftMargin   = 88
	margin       = 24
	bottomMargin = 108
)

// Map draws the danger over the hill-shaded height, with north (+y) up.
func Map(m *terrain.Map, o Overlay) image.Image {
	marks := o.marks()
	v := newView(m, o, image.Pt(leftMargin, margin))
	page := canvas{image.NewRGBA(image.Rectangle{Max: v.frame.Max.Add(image.Pt(margin, bottomMargin))}), newFace()}
	page.fill(page.Rect, white)
	drawAxes(page, v)
	drawGround(page, v, m)
	for _, mark := range marks {
		mark.drawIn(page.within(v.frame), v)
	}
	drawLegend(page, v, marks)
	return page.RGBA
}

// mark is one part of an overlay, drawn as strokes one upon another. The first
// is white, which sets it off from any ground.
type mark struct {
	name    string
	lines   [][]geom.Vec2
	strokes []pen
}

type pen struct {
	width  float64
	colour color.RGBA
}

var routeColour, reversingColour = color.RGBA{0x1f, 0x66, 0xe0, 0xff}, color.RGBA{0xb0, 0x17, 0x7e, 0xff}

// marks returns the parts that are present, from the lowest to the topmost.
func (o Overlay) marks() []mark {
	var marks []mark
	addAll := func(name string, lines [][]geom.Vec2, strokes ...pen) {
		if len(lines) > 0 && len(lines[0]) > 0 {
			marks = append(marks, mark{name, lines, strokes})
		}
	}
	add := func(name string, points []geom.Vec2, strokes ...pen) { addAll(name, [][]geom.Vec2{points}, strokes...) }
	addAll("outline", outlines(o.Body, o.Poses), pen{2.6, white}, pen{1.2, ink})
	add("route", o.Route, pen{7, white}, pen{4.5, routeColour})
	addAll("reversing", o.Reversing, pen{7, white}, pen{4.5, reversingColour})
	add("trail", o.Trail, pen{4.5, white}, pen{2.2, ink})
	add("start", o.start(), pen{16, white}, pen{13, ink}, pen{8, white})
	if o.Goal != nil {
		add("goal", []geom.Vec2{*o.Goal}, pen{22, white}, pen{19, routeColour}, pen{13, white}, pen{7, routeColour})
	}
	add("robot", o.Trail[max(len(o.Trail)-1, 0):], pen{12, white}, pen{9, ink})
	return marks
}

func (o Overlay) start() []geom.Vec2 {
	switch {
	case o.Start != nil:
		return []geom.Vec2{*o.Start}
	case len(o.Trail) > 0:
		return o.Trail[:1]
	}
	return o.Route[:min(len(o.Route), 1)]
}

func (m mark) drawIn(c canvas, v view) {
	lines := make([][]geom.Vec2, len(m.lines))
	for n, line := range m.lines {
		lines[n] = v.pixels(line)
	}
	m.draw(c, lines...)
}

func (m mark) draw(c canvas, lines ...[]geom.Vec2) {
	for _, p := range m.strokes {
		c.strokeAll(lines, p.width, p.colour)
	}
}
