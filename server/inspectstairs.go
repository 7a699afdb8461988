package server

import (
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/internal/format/calib"
	"github.com/cairn-nav/cairn/internal/format/picture"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/stairs"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

type stairsOptions struct {
	calib, out string
	tiltDeg    float64
}

func inspectStairsCommand() *cobra.Command {
	var o stairsOptions
	cmd := &cobra.Command{
		Use:   "stairs IMAGE",
		Short: "Look for a flight of stairs in a picture",
		Long: `Find the edges of steps in a PNG, JPEG or PGM picture, and from them the camera's heading and
its place between the walls. The exit status is 1 if the picture shows no flight.`,
		Example: "  cairn inspect stairs flight.png --calib camera.yaml --tilt-deg 0 --out edges.png",
		Args:    arguments(1),
		RunE:    func(cmd *cobra.Command, files []string) error { return o.run(cmd, files[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.calib, "calib", "", "the camera's calibration `file` (default: a lens that sees 70° along the longer side)")
	flags.Float64Var(&o.tiltDeg, "tilt-deg", 0, "how far above level the camera points; if given, edges on a floor or a wall are ruled out")
	flags.StringVar(&o.out, "out", "", "a .png `file` to draw the edges in: green if accepted, dashed orange if not")
	return cmd
}

// stairsResult is the command's JSON. What the picture does not tell is null.
type stairsResult struct {
	Stairs    bool     `json:"stairs"`
	Reason    string   `json:"reason,omitempty"`
	Edges     int      `json:"edges"`
	Rejected  int      `json:"rejected"`
	Dark      bool     `json:"dark"`
	YawDeg    *float64 `json:"yaw_deg"`
	LeftShare *float64 `json:"left_share"`
}

func (o *stairsOptions) run(cmd *cobra.Command, file string) error {
	if err := o.check(file); err != nil {
		return err
	}
	sight, err := o.study(file)
	if err != nil {
		return err
	}
	tilt := math.NaN()
	if cmd.Flags().Changed("tilt-deg") {
		tilt = o.tiltDeg * geom.Degree
	}
	flight, absent := stairs.Recognise(sight, tilt)
	if o.out != "" {
		if err := outfile.Write(o.out, func(w io.Writer) error {
			return png.Encode(w, paint.Stairs(stairs.View{Sight: sight, Accepted: flight.Accepted}, 960))
		}); err != nil {
			return err
		}
	}
	r := stairsResult{Stairs: absent == nil, Edges: flight.Edges(), Rejected: len(sight.Lines) - flight.Edges(), Dark: sight.Dark}
	text := fmt.Sprintf("Accepted %d edges, and rejected %d.", r.Edges, r.Rejected)
	if absent != nil {
		r.Reason = absent.Error()
		if err := report(cmd, r, text); err != nil {
			return err
		}
		return negative{absent}
	}
	r.YawDeg = new(flight.Yaw() / geom.Degree)
	text += fmt.Sprintf("\nThe camera points %+.1f° from straight up the flight (left is positive).", *r.YawDeg)
	if flight.LeftShare >= 0 && flight.LeftShare <= 1 {
		r.LeftShare = &flight.LeftShare
		text += fmt.Sprintf("\nIt has %.0f %% of the flight's width to its left.", 100*flight.LeftShare)
	}
	return report(cmd, r, text)
}

func (o *stairsOptions) check(file string) error {
	switch {
	case !(math.Abs(o.tiltDeg) < 90):
		return fmt.Errorf("--tilt-deg must be between -90 and 90, not %g", o.tiltDeg)
	case o.out != "" && !strings.EqualFold(filepath.Ext(o.out), ".png"):
		return fmt.Errorf("%s: --out must end in .png", o.out)
	case sameFile(file, o.out):
		return errors.New(o.out + ": --out would overwrite the picture")
	}
	return nil
}

func (o *stairsOptions) study(file string) (stairs.Sight, error) {
	img, err := picture.ReadGray(file)
	if err != nil {
		return stairs.Sight{}, err
	}
	lens, err := o.lens(img.Rect.Size())
	if err != nil {
		return stairs.Sight{}, err
	}
	eye, err := stairs.NewEye(lens)
	if err != nil {
		return stairs.Sight{}, fmt.Errorf("%s: %w", file, err)
	}
	return eye.Study(0, img)
}

func (o *stairsOptions) lens(size image.Point) (camera.Lens, error) {
	if o.calib == "" {
		const view = 70 * geom.Degree // a telephone's
		focal := float64(max(size.X, size.Y)) / 2 / math.Tan(view/2)
		return camera.Lens{Width: size.X, Height: size.Y, Fx: focal, Fy: focal, Cx: float64(size.X-1) / 2, Cy: float64(size.Y-1) / 2}, nil
	}
	calibration, err := calib.Load(o.calib)
	if err != nil {
		return camera.Lens{}, err
	}
	return calibration.Lens(calib.Pictures{Size: size})
}
