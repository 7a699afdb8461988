package server

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/score"
	"github.com/cairn-nav/cairn/server/internal/mission/recorder"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/paint"
	"github.com/cairn-nav/cairn/server/internal/preflight"
	"github.com/cairn-nav/cairn/server/internal/replay"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/session"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

type replayFlags struct {
	robot, out, truth, site string
	sources                 session.Sources
}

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
	cmd.Flags().StringSliceVar(&flags.sources.Without, "without", nil, "sources to leave out: "+strings.Join(kinds.Omissible(), ", "))
	cmd.Flags().BoolVar(&flags.sources.GNSS, "with-gnss", false, "use KITTI raw's GPS, which is left out because it is that data set's truth")
	addSiteFlag(cmd, &flags.site)
	addDataFlag(cmd)
	return cmd
}

func (f replayFlags) run(cmd *cobra.Command, path string) error {
	log, played, err := f.sources.Open(path, f.robot)
	if err != nil {
		return err
	}
	shownWarnings := log.Warnings()
	warn(cmd, shownWarnings)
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
	store, err := openStore(cmd)
	if err != nil {
		return err
	}
	defer store.Close()
	defer store.DB.Folder().TrackOutputDir(out)()

	var result struct {
		replay.Report
		Mission int64  `json:"mission"`
		Out     string `json:"out"`
	}
	result.Out = out
	navigator, cfg := played.Navigator, played.Navigator.Config()
	setup := played.Setup(false)
	var keeper *sites.Keeper
	datum := site.Datum{Diameter: cfg.Body.Diameter}
	if f.site != "" {
		if keeper, err = (sites.Store{DB: store.DB}).Open(cmd.Context(), navigator, f.site, ""); err != nil {
			return fmt.Errorf("--site: %w", err)
		}
		defer keeper.Close()
		datum.Follow(navigator.State().Site.Stations)
	}
	result.Mission, err = recorder.Record(cmd.Context(), store, setup, func(rec *recorder.Recorder) error {
		bar := newProgress(cmd, "replaying "+log.Name())
		defer bar.clear()
		run, err := replay.Run(cmd.Context(), log.Readings(), navigator, setup.Described, rec, bar.forLog(log))
		if err != nil {
			return err
		}
		if result.Report, err = replay.Summarise(log, cfg, run, truth); err != nil {
			return err
		}
		if keeper != nil {
			if result.Site, err = replay.SummariseSite(cmd.Context(), f.site, navigator, run, truth); err != nil {
				return err
			}
		}
		result.Warnings = append(result.Warnings, preflight.PictureFaults(cmd.Context(), log, run.Estimates)...)
		gridWarnings := paint.GridWarnings(paint.KnownBox(navigator.Map()))
		bar.clear()
		warn(cmd, gridWarnings)
		shownWarnings, result.Warnings = append(shownWarnings, gridWarnings...), append(result.Warnings, gridWarnings...)
		if err := outfile.WriteAll(out, replay.Files(result.Report, run, navigator)...); err != nil || keeper == nil || result.Site.LocalizedAfter == nil {
			return err
		}
		if err := outfile.WriteAll(filepath.Join(out, "site"), result.Site.Files()...); err != nil {
			return err
		}
		return keeper.Save(result.Site.Site()) // last, so that a replay that fails leaves the site as it was
	})
	if err != nil {
		return err
	}
	if keeper != nil && result.Site.LocalizedAfter != nil {
		err := (sites.Store{DB: store.DB}).AddMission(keeper.Entry(), result.Mission)
		if warp := datum.Follow(navigator.State().Site.Stations); warp != nil {
			err = errors.Join(err, routines.Store{DB: store.DB, Site: keeper.Entry()}.MoveWithSite(cmd.Context(), warp))
		}
		if err != nil {
			return err
		}
	}
	warn(cmd, slices.DeleteFunc(slices.Clone(result.Warnings), func(w string) bool { return slices.Contains(shownWarnings, w) }))
	err = report(cmd, result, fmt.Sprintf("%v\nwritten to %s, and stored as mission %d", result.Report, out, result.Mission))
	if err == nil && keeper != nil && result.Site.LocalizedAfter == nil {
		err = negativeResult{fmt.Errorf("no place in the recording was recognised beyond doubt, so the site %q is unchanged", f.site)}
	}
	return err
}
