package server

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/bench"
)

func benchCommand() *cobra.Command {
	var robot string
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Time each stage on this computer, and tell how a robot would fare on it",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return runBench(cmd, robot) },
	}
	cmd.Flags().StringVar(&robot, "robot", "hexapod", "the preset or robot file whose speed is judged")
	return cmd
}

func runBench(cmd *cobra.Command, robot string) error {
	profile, err := hardware.Load(robot)
	if err != nil {
		return err
	}
	start, bar := time.Now(), newProgress(cmd, "Timing")
	found, err := bench.Run(cmd.Context(), bench.Options{
		Robot: profile.Body, Clock: func() time.Duration { return time.Since(start) }, Progress: bar.show,
	})
	if bar.clear(); err != nil {
		return err
	}
	return report(cmd, found, benchText(found, profile.Body.Limits.Speed))
}

func benchText(r bench.Report, topSpeed float64) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	stage := func(name, input string, t bench.Timing) {
		fmt.Fprintf(table, "%s\t%s\t%8.2f ms\t%7.1f Hz\n", name, input, 1000*t.Seconds, t.Rate)
	}
	fmt.Fprintf(table, "%s with %s kernels. Cores: %d\n\nStage\tInput\t%11s\t%10s\n", r.Arch, r.Kernels, r.Cores, "Time", "Rate")
	for _, c := range r.Cameras {
		stage(fmt.Sprintf("Stereo at %d×%d", c.Width, c.Height), fmt.Sprintf("%d×%d, %d disparities", c.Matched[0], c.Matched[1], c.Disparities), c.Stereo)
		stage("  visual odometry", "", c.Odometry)
		stage("  mapping", "", c.Mapping)
		if c.Coarse != nil {
			stage("  stereo", "half resolution", c.Coarse.Stereo)
			stage("  mapping", "half resolution", c.Coarse.Mapping)
		}
	}
	stage("LIDAR registration", "a sweep of 16 beams", r.Lidar.Registration)
	stage("  mapping", "", r.Lidar.Mapping)
	stage("Planning", "a fresh route", r.Planning)
	stage("Pose filter", "an IMU sample, with legs", r.Filter)

	fmt.Fprintf(table, "\n%s needs %d sights a second for its top speed of %g m/s.\n\nWith\tSights a second\tThe robot\n", r.Robot, nav.SightRate, topSpeed)
	for _, c := range r.Cameras {
		fmt.Fprintf(table, "Stereo at %d×%d\t%.1f\t%s\n", c.Width, c.Height, c.Sights, c.Meaning)
	}
	fmt.Fprintf(table, "A LIDAR\t%.1f\t%s", r.Lidar.Sights, r.Lidar.Meaning)
	_ = table.Flush() // into memory
	return text.String()
}
