package bench

import (
	"context"
	"errors"
	"image"
	"math"
	"time"

	"golang.org/x/image/draw"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// walk is the readings of the simulated quadruped, which has a sensor for every
// stage, as it sets off across the yard. Another robot's cells and range are in
// proportion to its size, so the work is much the same.
type walk struct {
	body     body.Body
	sensors  sensor.Suite
	readings []sensor.Reading
}

func takeWalk(ctx context.Context) (*walk, error) {
	const rest, length = 4 * time.Second, 6 * time.Second // the rest starts the pose filter
	profile, loadErr := hardware.Load("quadruped")
	world, worldErr := sim.NewWorld("yard", 1)
	if err := errors.Join(loadErr, worldErr); err != nil {
		return nil, err
	}
	robot, err := sim.New(profile.Body, world, 1)
	if err != nil {
		return nil, err
	}
	w := &walk{body: profile.Body, sensors: robot.Sensors()}
	for range rest / sim.Tick {
		w.readings = append(w.readings, robot.StepUnseen()...)
	}
	err = robot.Send(body.Command{Forward: w.body.Limits.Speed})
	for now := rest; now < length && err == nil; now += sim.Tick {
		w.readings, err = append(w.readings, robot.Step()...), context.Cause(ctx)
	}
	return w, err
}

// size is that of a camera's pictures, and how many disparities they are matched at.
type size struct{ width, height, disparities int }

var sizes = []size{{320, 240, 64}, {640, 480, 128}, {848, 480, 128}, {1280, 720, 128}}

// rows returns those of a picture that fill the size, when its whole width does.
func (s size) rows(width, height int) (first, count int) {
	count = min(height, int(math.Round(float64(width*s.height)/float64(s.width))))
	return (height - count) / 2, count
}

// picture returns what a camera of this size would have seen.
func (s size) picture(in *image.Gray) *image.Gray {
	first, count := s.rows(in.Rect.Dx(), in.Rect.Dy())
	// To RGBA and back, as that is the way for which draw has fast paths.
	scaled, out := image.NewRGBA(image.Rect(0, 0, s.width, s.height)), image.NewGray(image.Rect(0, 0, s.width, s.height))
	draw.ApproxBiLinear.Scale(scaled, scaled.Rect, in, image.Rect(0, first, in.Rect.Dx(), first+count), draw.Src, nil)
	for i := range out.Pix {
		out.Pix[i] = scaled.Pix[4*i]
	}
	return out
}

// lens returns that camera's.
func (s size) lens(l camera.Lens) camera.Lens {
	first, count := s.rows(l.Width, l.Height)
	across, down := float64(s.width)/float64(l.Width), float64(s.height)/float64(count)
	l.Width, l.Height, l.Fx, l.Fy = s.width, s.height, across*l.Fx, down*l.Fy
	l.Cx, l.Cy = across*(l.Cx+0.5)-0.5, down*(l.Cy-float64(first)+0.5)-0.5
	return l
}
