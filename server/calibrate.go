package server

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/hardware/opencv"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/server/internal/calibrate"
	"github.com/cairn-nav/cairn/server/internal/outfile"
)

type calibrateFlags struct {
	board, out string
	square     float64
}

func calibrateCommand() *cobra.Command {
	var f calibrateFlags
	cmd := &cobra.Command{
		Use:     "calibrate DIR --board 9x6 --square METRES",
		Short:   "Calibrate a stereo camera from left* and right* pictures of a chessboard (OpenCV build)",
		Example: "  cairn calibrate pictures --board 9x6 --square 0.025 --out calibration",
		Args: func(cmd *cobra.Command, args []string) error {
			if err := opencv.Require("calibrate"); err != nil {
				return err
			}
			return arguments(1)(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&f.board, "board", "", "the inner `corners` each way, where four squares meet: 9x6 for 10 by 7 squares")
	cmd.Flags().Float64Var(&f.square, "square", 0, "the side of one square, in `metres`")
	cmd.Flags().StringVar(&f.out, "out", "calibration", "the `folder` for left.yaml, right.yaml and rectified.png")
	return cmd
}

type calibrationReport struct {
	Left           lensReport       `json:"left"`
	Right          lensReport       `json:"right"`
	Width          int              `json:"width"`
	Height         int              `json:"height"`
	Baseline       float64          `json:"baseline"`
	Error          float64          `json:"reprojection_error"`
	RowError       float64          `json:"row_error"`
	FocalDeviation float64          `json:"focal_deviation"`
	Used           int              `json:"used"`
	Pairs          []calibrate.Pair `json:"pairs"`
	Warnings       []string         `json:"warnings"`
	Out            string           `json:"out"`
}

type lensReport struct {
	Fx         float64   `json:"fx"`
	Fy         float64   `json:"fy"`
	Cx         float64   `json:"cx"`
	Cy         float64   `json:"cy"`
	Distortion []float64 `json:"distortion"`
}

func reportLens(l camera.Lens) lensReport {
	return lensReport{l.Fx, l.Fy, l.Cx, l.Cy, l.Coefficients[:5]}
}

func (r calibrationReport) String() string {
	return fmt.Sprintf(`%d of %d pairs used, of %d×%d
focal length        %.1f and %.1f pixels, ± %.1f %%
baseline            %.4f m: compare it with a ruler
reprojection error  %.2f pixels
written to %s; look at %s`,
		r.Used, len(r.Pairs), r.Width, r.Height, r.Left.Fx, r.Right.Fx, 100*r.FocalDeviation, r.Baseline, r.Error, r.Out, filepath.Join(r.Out, "rectified.png"))
}

func (f *calibrateFlags) run(cmd *cobra.Command, dir string) error {
	board, err := calibrate.NewBoard(f.board, f.square)
	if err != nil {
		return err
	}
	if err := outfile.Check(f.out); err != nil {
		return err
	}
	bar := newProgress(cmd, "looking for the board")
	result, err := calibrate.Run(cmd.Context(), dir, board, bar.show)
	bar.clear()
	if errors.Is(err, calibrate.ErrPoor) {
		return negative{err}
	}
	if err != nil {
		return err
	}
	rectified, err := result.Rectify()
	if err != nil {
		return err
	}
	if err := outfile.WriteAll(f.out, rectified.Files...); err != nil {
		return err
	}
	rig := result.Rig
	r := calibrationReport{
		Left: reportLens(rig.Left), Right: reportLens(rig.Right), Width: rig.Left.Width, Height: rig.Left.Height,
		Baseline: rig.LeftFromRight.T.Norm(), Error: result.Error, RowError: rectified.RowError, FocalDeviation: result.FocalDeviation,
		Pairs: result.Pairs, Warnings: append([]string{}, result.Warnings...), Out: f.out,
	}
	for _, p := range result.Pairs {
		if p.Skipped == "" {
			r.Used++
		} else {
			fmt.Fprintln(cmd.ErrOrStderr(), "left out:", p.Skipped)
		}
	}
	warn(cmd, r.Warnings)
	return report(cmd, r, r.String())
}
