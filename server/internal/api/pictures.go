package api

import (
	"bytes"
	"image"
	"image/jpeg"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

const (
	picturePeriod = 200 * time.Millisecond
	frozen        = 2 * time.Second
	// The widest pictures sent. Colour costs more to encode, and depth has less detail.
	cameraWidth = 800
	depthWidth  = 400
	jpegQuality = 65
	// halvings is how often a picture may be halved to suit a slow link.
	halvings = 2
)

// frame is a picture, which is encoded once for all clients at each size that one asks for.
type frame struct {
	kind   byte
	source any // what it is made from
	paint  func() image.Image

	mu       sync.Mutex
	smallest image.Image // of those encoded
	sizes    [][]byte
}

// within returns the largest encoding of at most so many bytes, or else the smallest.
func (f *frame) within(room int) []byte {
	f.mu.Lock()
	defer f.mu.Unlock()
	for n := 0; ; n++ {
		if n == len(f.sizes) {
			if n == 0 {
				f.smallest = f.paint()
			} else {
				f.smallest = paint.Fit(f.smallest, (f.smallest.Bounds().Dx()+1)/2)
			}
			f.sizes = append(f.sizes, jpegFrame(f.kind, f.smallest))
		}
		if len(f.sizes[n]) <= room || n == halvings {
			return f.sizes[n]
		}
	}
}

// pictures holds the frames that all clients are sent.
type pictures struct {
	mu            sync.Mutex
	camera, depth *frame
	due           time.Time
	most          float32 // the disparity at the near end of the colours
}

// of returns the frames of a robot's newest picture and view, either of which
// may be nil, or the last frames if those are still recent. A frame is nil
// until there has been something to make it from.
func (p *pictures) of(picture *sensor.Picture, view *nav.View, now time.Time) (camera, depth *frame) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if now.Before(p.due) {
		return p.camera, p.depth
	}
	if source, seen := sight(picture, view); source != nil && (p.camera == nil || p.camera.source != source) {
		p.camera = &frame{kind: cameraFrame, source: source, paint: func() image.Image { return paint.Fit(seen, cameraWidth) }}
		p.due = now.Add(picturePeriod)
	}
	if view != nil && view.Disparity != nil && (p.depth == nil || p.depth.source != view) {
		small := thinned(view.Disparity)
		// The scale follows the scene slowly, so that the colours do not flicker.
		if near := nearest(small); p.depth == nil {
			p.most = near
		} else {
			p.most += (near - p.most) / 8
		}
		most := p.most
		p.depth = &frame{kind: depthFrame, source: view, paint: func() image.Image { return paint.Disparity(small, most) }}
		p.due = now.Add(picturePeriod)
	}
	return p.camera, p.depth
}

// sight prefers the operator's camera to the stereo pair's, unless it has frozen.
func sight(picture *sensor.Picture, view *nav.View) (source any, seen image.Image) {
	switch {
	case view != nil && view.Image != nil && (picture == nil || view.Time.Sub(picture.Time) > frozen):
		return view, view.Image
	case picture != nil:
		return picture, picture.Image
	}
	return nil, nil
}

func jpegFrame(kind byte, picture image.Image) []byte {
	frame := bytes.NewBuffer([]byte{kind})
	_ = jpeg.Encode(frame, picture, &jpeg.Options{Quality: jpegQuality}) // only a side over 65535 can fail
	return frame.Bytes()
}

// thinned keeps one disparity of each block: an average would invent depths at edges.
func thinned(full *camera.Disparity) *camera.Disparity {
	k := (full.Width + depthWidth - 1) / depthWidth
	small := &camera.Disparity{Width: full.Width / k, Height: full.Height / k}
	small.Values = make([]float32, 0, small.Width*small.Height)
	for y := range small.Height {
		for x := range small.Width {
			small.Values = append(small.Values, full.At(x*k, y*k))
		}
	}
	return small
}

// nearest returns the disparity that only one pixel in a hundred exceeds, and at least 1.
func nearest(d *camera.Disparity) float32 {
	var counts [512]int
	for _, v := range d.Values {
		counts[min(max(int(v), 0), len(counts)-1)]++
	}
	bin := len(counts) - 1
	for above := counts[bin]; bin > 0 && above <= len(d.Values)/100; above += counts[bin] {
		bin--
	}
	return float32(bin + 1)
}
