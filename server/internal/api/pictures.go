package api

import (
	"bytes"
	"image"
	"image/jpeg"
	"sync"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

const (
	picturePeriod = 200 * time.Millisecond
	// The widest pictures sent. Colour costs more to encode, and depth has less detail.
	cameraWidth = 800
	depthWidth  = 400
	jpegQuality = 65
)

// picturePair is the two frames of one view.
type picturePair struct{ camera, depth []byte }

// pictures encodes a view once for all clients, and only when one asks.
type pictures struct {
	mu     sync.Mutex
	view   *nav.View
	frames *picturePair
	due    time.Time
	most   float32 // the disparity at the near end of the colours
}

// of returns the frames of a view, or those of the last if that is still
// recent. It returns nil until there has been a view.
func (p *pictures) of(view *nav.View, now time.Time) *picturePair {
	p.mu.Lock()
	defer p.mu.Unlock()
	if view != p.view && !now.Before(p.due) {
		p.view, p.due = view, now.Add(picturePeriod)
		depth := thinned(view.Disparity)
		// The scale follows the scene slowly, so that the colours do not flicker.
		if near := nearest(depth); p.frames == nil {
			p.most = near
		} else {
			p.most += (near - p.most) / 8
		}
		p.frames = &picturePair{
			camera: jpegFrame(cameraFrame, shrunk(view.Image)),
			depth:  jpegFrame(depthFrame, paint.Disparity(depth, p.most)),
		}
	}
	return p.frames
}

func jpegFrame(kind byte, picture image.Image) []byte {
	frame := bytes.NewBuffer([]byte{kind})
	_ = jpeg.Encode(frame, picture, &jpeg.Options{Quality: jpegQuality}) // only a side over 65535 can fail
	return frame.Bytes()
}

// shrunk averages square blocks of pixels until a picture is narrow enough.
func shrunk(full *image.Gray) *image.Gray {
	size := full.Rect.Size()
	k := (size.X + cameraWidth - 1) / cameraWidth
	if k == 1 {
		return full
	}
	small := image.NewGray(image.Rectangle{Max: size.Div(k)})
	for y := range small.Rect.Dy() {
		for x := range small.Rect.Dx() {
			sum := 0
			for row := y * k; row < (y+1)*k; row++ {
				for _, grey := range full.Pix[row*full.Stride+x*k:][:k] {
					sum += int(grey)
				}
			}
			small.Pix[y*small.Stride+x] = uint8(sum / (k * k))
		}
	}
	return small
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
