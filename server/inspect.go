package server

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/internal/format/pfm"
	"github.com/cairn-nav/cairn/internal/format/picture"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/stereo"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

func inspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect",
		Short: "Run one stage of the stack on files",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("inspect needs a stage to run: stereo, scans, stairs")
		},
	}
	cmd.AddCommand(inspectStereoCommand(), inspectScansCommand(), inspectStairsCommand())
	return cmd
}

type stereoOptions struct {
	cfg    stereo.Config
	out    string
	repeat int
}

func inspectStereoCommand() *cobra.Command {
	o := stereoOptions{cfg: stereo.DefaultConfig()}
	cmd := &cobra.Command{
		Use:   "stereo LEFT RIGHT --disparities N --out FILE",
		Short: "Match a rectified pair of pictures",
		Long: `Run the live stereo matcher on a rectified pair of PNG, JPEG or PGM pictures.

A .pfm holds the left picture's disparities, bottom row first, with +Inf where there is no match.
A .png shows them from blue (far) to yellow (near), with black where there is no match.`,
		Example: "  cairn inspect stereo left.png right.png --disparities 64 --out depth.png",
		RunE:    o.run,
	}
	flags := cmd.Flags()
	flags.IntVar(&o.cfg.Disparities, "disparities", o.cfg.Disparities, fmt.Sprintf("how many disparities to try, from 1 to %d", stereo.MaxDisparities))
	flags.StringVar(&o.out, "out", "", "the .pfm or .png `file` to write")
	flags.IntVar(&o.repeat, "repeat", 1, "match this many times, for timing")
	return cmd
}

// stereoResult is the command's JSON. The times are those of matching alone.
type stereoResult struct {
	Width       int     `json:"width"`
	Height      int     `json:"height"`
	Disparities int     `json:"disparities"`
	Matched     float64 `json:"matched"` // the share of the pixels
	Repeat      int     `json:"repeat"`
	Fastest     float64 `json:"fastest_seconds"`
	Median      float64 `json:"median_seconds"`
	Out         string  `json:"out"`
}

func (o *stereoOptions) run(cmd *cobra.Command, files []string) error {
	if err := o.check(files); err != nil {
		return err
	}
	left, right, err := readPair(files[0], files[1])
	if err != nil {
		return err
	}
	matcher, err := stereo.NewMatcher(left.Rect.Dx(), left.Rect.Dy(), o.cfg)
	if err != nil {
		return fmt.Errorf("%s: %w", files[0], err)
	}
	var d *camera.Disparity
	seconds, err := timeRepeats(cmd, o.repeat, func() { d = matcher.Match(left, right) })
	if err != nil {
		return err
	}
	if err := outfile.Write(o.out, func(w io.Writer) error { return o.encode(w, d) }); err != nil {
		return err
	}
	r := stereoResult{d.Width, d.Height, o.cfg.Disparities, matchedShare(d), o.repeat, seconds[0], seconds[o.repeat/2], o.out}
	if r.Matched < 0.3 {
		cmd.PrintErrln("Few pixels matched. Are the pictures rectified, in the order left and right, and within --disparities?")
	}
	return report(cmd, r, r.String())
}

// timeRepeats returns the seconds that each of n calls took, the least first.
func timeRepeats(cmd *cobra.Command, n int, work func()) ([]float64, error) {
	const mostRepeats = 100_000
	if n < 1 || n > mostRepeats {
		return nil, fmt.Errorf("--repeat is %d, not 1 to %d", n, mostRepeats)
	}
	progress := newProgress(cmd, "Matching")
	defer progress.clear()
	seconds := make([]float64, n)
	for i := range seconds {
		if err := context.Cause(cmd.Context()); err != nil {
			return nil, err
		}
		start := time.Now()
		work()
		seconds[i] = time.Since(start).Seconds()
		progress.show(float64(i+1) / float64(n))
	}
	slices.Sort(seconds)
	return seconds, nil
}

func (r stereoResult) String() string {
	took := fmt.Sprintf("%.1f ms", 1000*r.Median)
	if r.Repeat > 1 {
		took += fmt.Sprintf(" (the median of %d; the fastest took %.1f ms)", r.Repeat, 1000*r.Fastest)
	}
	return fmt.Sprintf("Matched %.1f %% of %d×%d pixels at %d disparities in %s.\nWrote %s",
		100*r.Matched, r.Width, r.Height, r.Disparities, took, r.Out)
}

func (o *stereoOptions) format() string { return strings.ToLower(filepath.Ext(o.out)) }

func (o *stereoOptions) check(files []string) error {
	switch {
	case len(files) != 2:
		return errors.New("inspect stereo needs two pictures: LEFT RIGHT")
	case o.out == "":
		return errors.New("inspect stereo needs a file to write: --out FILE.pfm or --out FILE.png")
	case o.format() != ".pfm" && o.format() != ".png":
		return fmt.Errorf("%s: --out must end in .pfm or .png", o.out)
	case slices.ContainsFunc(files, func(file string) bool { return sameFile(file, o.out) }):
		return fmt.Errorf("%s: --out would overwrite one of the two pictures", o.out)
	case o.cfg.Disparities < 1 || o.cfg.Disparities > stereo.MaxDisparities:
		return fmt.Errorf("--disparities is %d, not 1 to %d", o.cfg.Disparities, stereo.MaxDisparities)
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func readPair(leftFile, rightFile string) (left, right *image.Gray, err error) {
	if left, err = picture.ReadGray(leftFile); err != nil {
		return nil, nil, err
	}
	if right, err = picture.ReadGray(rightFile); err != nil {
		return nil, nil, err
	}
	if l, r := left.Rect.Size(), right.Rect.Size(); l != r {
		return nil, nil, fmt.Errorf("%s is %d×%d, but %s is %d×%d: the pictures must be of one size", leftFile, l.X, l.Y, rightFile, r.X, r.Y)
	}
	return left, right, nil
}

func (o *stereoOptions) encode(w io.Writer, d *camera.Disparity) error {
	if o.format() == ".pfm" {
		return pfm.Write(w, d)
	}
	return png.Encode(w, paint.Disparity(d, slices.Max(d.Values)))
}

func matchedShare(d *camera.Disparity) float64 {
	matched := 0
	for _, v := range d.Values {
		if v != camera.NoDisparity {
			matched++
		}
	}
	return float64(matched) / float64(len(d.Values))
}
