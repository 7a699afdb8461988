package server

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/server/internal/mapplan"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

type planFlags struct {
	from, to   posePair
	heights    numberPair
	cell       float64
	robot, out string
	params     plan.Params
}

func planCommand() *cobra.Command {
	o := planFlags{params: plan.DefaultParams()}
	cmd := &cobra.Command{
		Use:   "plan MAP --from X,Y --to X,Y",
		Short: "Plan a route on a height map or a Moving AI map",
		Long: `Plan a route on a height map (GeoTIFF, .asc, or .png with --cell and --heights) or a Moving AI .map.

On a height map, X,Y are in the map's own coordinates: longitude and latitude for one in degrees.
A PNG, or a TIFF without geographic tags, has its south-west corner at 0,0.
On a Moving AI map they are the column and the row from the top, and the robot is a point.

A robot with a footprint, or one that steers like a car, gets a curve that it can drive. Either end
may then have a heading, in radians anticlockwise from the x axis.`,
		Example: `  cairn plan site.asc --from -1.2,0 --to 1.2,0.5 --robot rover --out route
  cairn plan survey.tif --from 8.5412,47.3761 --to 8.5431,47.3770 --out route
  cairn plan yard.asc --from 0,0,0 --to 4,2,1.57 --robot car
  cairn plan site.png --cell 0.02 --heights -0.5,1 --from 1,1 --to 9,9`,
		Args: arguments(1),
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.Var(&o.from, "from", "the start, as `X,Y` or X,Y,YAW")
	flags.Var(&o.to, "to", "the goal, as `X,Y` or X,Y,YAW")
	flags.StringVar(&o.robot, "robot", "hexapod", "a preset or a robot file")
	flags.Float64Var(&o.params.DMax, "d-max", o.params.DMax, "avoid all ground of greater danger, from 0 to 1")
	flags.Float64Var(&o.params.Beta, "beta", o.params.Beta, "how much danger counts against distance, from 0 to 100")
	flags.Float64Var(&o.cell, "cell", 0, "the side of a pixel of a PNG or a plain TIFF, in metres")
	flags.Var(&o.heights, "heights", "the heights of black and white in a PNG, as `LOW,HIGH` in metres")
	flags.StringVar(&o.out, "out", "", "write map.png, elevation.asc, danger.asc and route.csv to this `folder`, in the map's own projection")
	return cmd
}

func (o *planFlags) run(cmd *cobra.Command, file string) error {
	if !o.from.given || !o.to.given {
		return errors.New("plan needs a start and a goal: --from X,Y --to X,Y")
	}
	if err := o.params.Validate(); err != nil {
		return err
	}
	robot, err := hardware.Load(o.robot)
	if err != nil {
		return err
	}
	found, err := mapplan.Request{
		File: file, Scale: grid.Options{Cell: o.cell, Low: o.heights.X, High: o.heights.Y},
		Robot: robot.Body, From: o.from.Vec2, To: o.to.Vec2, FromYaw: o.from.yaw, ToYaw: o.to.yaw, Params: o.params,
	}.Run(cmd.Context())
	if err != nil {
		return withScaleHint(err, "--")
	}
	warn(cmd, found.Warnings)
	if o.out != "" {
		files := found.Files()
		if slices.ContainsFunc(files, func(f outfile.File) bool { return outfile.Same(file, filepath.Join(o.out, f.Name)) }) {
			return fmt.Errorf("%s: --out would overwrite the map: name another folder", file)
		}
		warn(cmd, paint.GridWarnings(found.Bounds()))
		warn(cmd, mapplan.Leftovers(o.out, files))
		if err := outfile.WriteAll(o.out, files...); err != nil {
			return err
		}
	}
	if err := report(cmd, found.Result, found.String()); err != nil || found.Reachable {
		return err
	}
	return negativeResult{errors.New(found.Reason)}
}
