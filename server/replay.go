package server

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/internal/score"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/replay"
)

type replayFlags struct{ robot, out, truth string }

func replayCommand() *cobra.Command {
	var flags replayFlags
	cmd := &cobra.Command{
		Use:   "replay LOG",
		Short: "Run the stack over a recording, and write its trajectory and map",
		Args:  arguments(1),
		RunE:  func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&flags.robot, "robot", "", "a preset or robot file (default: a body in proportion to the camera's height)")
	cmd.Flags().StringVar(&flags.out, "out", "", "the folder for the results (default: the recording's name with -replay)")
	cmd.Flags().StringVar(&flags.truth, "truth", "", "true poses, TUM or KITTI, to score the trajectory against")
	addDataFlag(cmd)
	return cmd
}

func (f replayFlags) run(cmd *cobra.Command, path string) error {
	log, err := logs.Open(path)
	if err != nil {
		return err
	}
	var truth *score.Truth
	if f.truth != "" {
		if truth, err = score.LoadTruth(f.truth, log); err != nil {
			return err
		}
	}
	out := cmp.Or(f.out, log.Name()+"-replay")
	if err := outfile.Check(out); err != nil {
		return err
	}
	navigator, err := navigatorFor(log, f.robot)
	if err != nil {
		return err
	}
	store, err := openStore(cmd)
	if err != nil {
		return err
	}
	defer store.Close()

	var result struct {
		replay.Report
		Mission int64  `json:"mission"`
		Out     string `json:"out"`
	}
	result.Out = out
	cfg := navigator.Config()
	setup := mission.Setup{Source: mission.Recording, World: log.Name(), Body: cfg.Body, Lattice: navigator.Map().Lattice()}
	result.Mission, err = store.Record(cmd.Context(), setup, func(recorder *mission.Recorder) error {
		first, last := log.Span()
		bar := newProgress(cmd, "replaying "+log.Name())
		defer bar.clear()
		trajectory, err := replay.Run(cmd.Context(), log.Readings(), navigator, recorder, func(t sensor.Time) {
			bar.show(float64(t-first) / float64(max(1, last-first)))
		})
		if err != nil {
			return err
		}
		if result.Report, err = replay.Summarise(log, cfg, trajectory, truth); err != nil {
			return err
		}
		return outfile.WriteAll(out, replay.Files(result.Report, trajectory, navigator)...)
	})
	if err != nil {
		return err
	}
	return report(cmd, result, fmt.Sprintf("%v\nwritten to %s, and stored as mission %d", result.Report, out, result.Mission))
}

// navigatorFor sets the stack up for a recording. robot may be empty.
func navigatorFor(log *logs.Log, robot string) (*nav.Navigator, error) {
	var b *body.Body
	if robot != "" {
		profile, err := hardware.Load(robot)
		if err != nil {
			return nil, err
		}
		b = &profile.Body
	}
	cfg, err := nav.Survey(log.Sensors(), log.Readings(), b)
	if err != nil {
		return nil, err
	}
	return nav.New(cfg)
}
