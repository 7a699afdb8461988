package paint

import (
	"image"
	"image/color"
	"math"
	"strconv"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// The legend's measures, in pixels.
const (
	swatchWidth = 26
	rampWidth   = 130
	wordGap     = 7
	itemGap     = 22
)

// drawAxes lays down the unknown ground, with grid lines and their coordinates.
func drawAxes(c canvas, v view) {
	c.fill(v.frame.Inset(-1), unassessedColour)
	c.fill(v.frame, unknownColour)
	spacing := v.spacing()
	for _, x := range multiples(spacing, v.centre.X, float64(v.frame.Dx())/v.scale) {
		at, label := int(v.pixel(geom.Vec2{X: x}).X), formatTick(x, spacing)
		c.fill(image.Rect(at, v.frame.Min.Y, at+1, v.frame.Max.Y+5), gridColour)
		if left := at - c.textWidth(label)/2; left+c.textWidth(label) < c.Rect.Max.X {
			c.text(left, v.frame.Max.Y+textHeight, label)
		}
	}
	for _, y := range multiples(spacing, v.centre.Y, float64(v.frame.Dy())/v.scale) {
		at, label := int(v.pixel(geom.Vec2{Y: y}).Y), formatTick(y, spacing)
		c.fill(image.Rect(v.frame.Min.X-5, at, v.frame.Max.X, at+1), gridColour)
		c.text(v.frame.Min.X-c.textWidth(label)-9, at, label)
	}
}

// multiples returns the multiples of step that lie within a span about a centre.
func multiples(step, centre, span float64) []float64 {
	var values []float64
	first := math.Ceil((centre - span/2) / step)
	for n := range int(span/step) + 1 {
		if value := (first + float64(n)) * step; value < centre+span/2 {
			values = append(values, value)
		}
	}
	return values
}

// formatTick writes a multiple of step with just the decimals that it needs.
func formatTick(value, step float64) string {
	return strconv.FormatFloat(value, 'f', max(0, int(math.Ceil(-math.Log10(step)-1e-9))), 64)
}

// drawLegend writes two rows below the map: the ground, then the overlay and
// the scale.
func drawLegend(c canvas, v view, marks []mark) {
	drawGroundKey(c, v.frame.Min.X, v.frame.Max.Y+50)
	x, y := v.frame.Min.X, v.frame.Max.Y+82
	for _, m := range marks {
		sample := []geom.Vec2{{X: float64(x) + swatchWidth/2, Y: float64(y)}}
		if len(m.lines[0]) > 1 {
			sample = []geom.Vec2{{X: float64(x) + 2, Y: float64(y)}, {X: float64(x) + swatchWidth - 2, Y: float64(y)}}
		}
		m.draw(c.within(band(x, y, swatchWidth).Inset(-wordGap)), sample)
		x = c.text(x+swatchWidth+wordGap, y, m.name) + itemGap
	}
	drawScaleBar(c, v, y)
}

// band returns a strip as high as a swatch, centred on y.
func band(x, y, width int) image.Rectangle { return image.Rect(x, y-8, x+width, y+8) }

func drawGroundKey(c canvas, x, y int) {
	ramp := band(c.text(x, y, "danger  0")+wordGap, y, rampWidth)
	c.pattern(ramp, func(at image.Point) color.RGBA { return dangerColour(float64(at.X-ramp.Min.X) / (rampWidth - 1)) })
	x = c.text(ramp.Max.X+wordGap, y, "1") + itemGap
	for _, kind := range []struct {
		name string
		cell terrain.Cell
	}{
		{"untraversable", terrain.Cell{Danger: float32(math.Inf(1))}},
		{"drop", terrain.Cell{Danger: float32(math.Inf(1)), Hazard: terrain.Drop}},
		{"assumed", terrain.Cell{Assumed: true}},
		{"seen, unassessed", terrain.Cell{Danger: float32(math.NaN())}},
	} {
		c.pattern(band(x, y, swatchWidth), func(at image.Point) color.RGBA { return groundColour(kind.cell, at) })
		x = c.text(x+swatchWidth+wordGap, y, kind.name) + itemGap
	}
	c.fill(band(x, y, swatchWidth), gridColour)
	c.fill(band(x, y, swatchWidth).Inset(1), unknownColour)
	c.text(x+swatchWidth+wordGap, y, "unknown")
}

func drawScaleBar(c canvas, v view, y int) {
	spacing, right := v.spacing(), v.frame.Max.X
	left, label := right-int(math.Round(spacing*v.scale)), formatTick(spacing, spacing)+" m"
	c.fill(image.Rect(left, y-1, right, y+1), ink)
	c.fill(image.Rect(left, y-5, left+1, y+5), ink)
	c.fill(image.Rect(right-1, y-5, right, y+5), ink)
	c.text(left-wordGap-c.textWidth(label), y, label)
}
