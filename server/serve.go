package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/cores"
	"github.com/cairn-nav/cairn/server/internal/api"
	"github.com/cairn-nav/cairn/server/internal/api/access"
	"github.com/cairn-nav/cairn/server/internal/basemap"
	"github.com/cairn-nav/cairn/server/internal/listen"
	"github.com/cairn-nav/cairn/server/internal/session"
	"github.com/cairn-nav/cairn/server/internal/sites"
	"github.com/cairn-nav/cairn/web"
)

type serveFlags struct {
	robot, world, log, data string
	record, site, webhook   string
	basemap                 string
	listen, tlsCert, tlsKey string
	seed                    uint64
	speed, cell             float64
	heights                 numberPair
	prior                   priorFlags
	defects                 sim.Defects
	visit                   sim.Visit
}

func serveCommand() *cobra.Command {
	return withServe(&cobra.Command{
		Use:   "serve",
		Short: "Run a robot or play a recording, and serve the console (the default)",
		Example: `  cairn serve --robot rover.yaml
  cairn serve --seed 7 --speed 2
  cairn serve --world site.png --cell 0.02 --heights -0.5,1
  cairn serve --robot rover.yaml --map 7 --map-start 2,-1 --map-yaw-deg 90
  cairn serve --log kitti/06`,
	})
}

// withServe gives a command the flags and the action of cairn serve.
func withServe(cmd *cobra.Command) *cobra.Command {
	var f serveFlags
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return f.run(cmd) }
	flags := cmd.Flags()
	flags.StringVar(&f.robot, "robot", "", "a preset or robot file (default: hexapod, or with --log a body in proportion to the camera's height)")
	flags.StringVar(&f.world, "world", "testbed", "the simulated world, or a height map (GeoTIFF, .asc or .png)")
	flags.Float64Var(&f.cell, "cell", 0, "the side of a pixel of a PNG or plain TIFF world, in metres")
	flags.Var(&f.heights, "heights", "the heights of black and white in a PNG world, as `LOW,HIGH` in metres")
	flags.Uint64Var(&f.seed, "seed", 1, "varies the simulated world and its noise")
	flags.IntVar(&f.visit.Day, "day", 0, "another day in the campus or plant world, with moved crates and other light")
	flags.IntVar(&f.visit.Start, "start", 0, "where the robot starts in the campus world, from 0 to 7, or in the plant, from 0 to 4")
	flags.Float64Var(&f.speed, "speed", 1, "how many times faster than real time to simulate or play")
	flags.StringVar(&f.log, "log", "", "play this `recording`: goals are planned, but not driven")
	flags.StringVar(&f.listen, "listen", listen.DefaultAddress, "the `address` to serve on; if the default port is taken, another is picked")
	flags.StringVar(&f.tlsCert, "tls-cert", "", "serve HTTPS with the certificate in this PEM `file`")
	flags.StringVar(&f.tlsKey, "tls-key", "", "the PEM `file` with the private key of --tls-cert")
	flags.StringVar(&f.record, "record", "results", "`what` missions keep: results, or raw for the sensors' readings too, so that they can be replayed")
	flags.StringVar(&f.webhook, "webhook", "", "post news of routines to this `address`, in place of the robot file's")
	flags.StringVar(&f.basemap, "basemap", "", "draw this orthophoto (GeoTIFF) or MBTiles `file` under the terrain")
	addDefectFlags(flags, &f.defects)
	f.prior.add(flags)
	addSiteFlag(cmd, &f.site)
	addStorageFlags(cmd)
	return cmd
}

func (f *serveFlags) run(cmd *cobra.Command) (err error) {
	if err := sites.CheckName(f.site); f.site != "" && err != nil { // a real robot's site opens only once it answers
		return fmt.Errorf("--site: %w", err)
	}
	cores.Oversubscribe()
	if os.Getenv("GOGC") == "" {
		// The heap is mostly images and map tiles, which hold no pointers. Collecting twice as often therefore
		// costs little, and leaves more memory for the robot's other programs.
		debug.SetGCPercent(50)
	}
	listener, at, err := listen.Open(listen.Options{Address: f.listen, AnyPort: !cmd.Flags().Changed("listen"), CertFile: f.tlsCert, KeyFile: f.tlsKey})
	if err != nil {
		return err
	}
	defer listener.Close()
	f.data, _ = cmd.Flags().GetString("data")
	s, err := f.session(cmd.Flags().Changed)
	if err != nil {
		return err
	}
	store, err := openServerStore(cmd)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, store.Close()) }() // Close reports any lost records
	if s, err = f.prior.apply(cmd.Context(), s, store); err != nil {
		return err
	}
	withdraw, err := at.Advertise(cmd.Context(), store.DB.Folder())
	if err != nil {
		return err
	}
	defer withdraw()
	tokens, err := access.OpenTokens(string(store.DB.Folder()))
	if err != nil {
		return err
	}

	start := time.Now()
	cfg := api.Config{
		Store: store, Console: web.Files, Tokens: tokens, Port: int(at.Address.Port()),
		Clock: func() time.Duration { return time.Since(start) },
		Log:   slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil)),
	}
	if f.basemap != "" {
		if cfg.Basemap, err = basemap.Open(cmd.Context(), f.basemap); err != nil {
			return fmt.Errorf("--basemap: %w", err)
		}
		defer cfg.Basemap.Close()
	}
	server, err := session.NewServer(cmd.Context(), s.WithSite(f.site), cfg, f.record == "raw")
	if err != nil {
		return err
	}
	defer server.Close()
	if err := printLink(cmd, at, s, tokens); err != nil {
		return err
	}

	ignoreSuspendAndBrokenPipe()
	// However the run ends, the robot stops first and the HTTP server last.
	ctx, stop := context.WithCancel(cmd.Context())
	defer stop()
	go tokens.Watch(ctx, cfg.Log)
	shutDown := listen.Serve(listener, server, cfg.Log, stop)
	err = server.Run(ctx)
	return errors.Join(err, shutDown())
}

// printLink prints the operator's link, and warns of what is unsafe about it.
func printLink(cmd *cobra.Command, at listen.Endpoint, s session.Session, tokens *access.Tokens) error {
	for _, warning := range append(at.Warnings(tokens), s.Warnings...) {
		cmd.PrintErrln("Warning:", warning)
	}
	cmd.PrintErrf("Cairn is running the %s %s. Open this link; `cairn link` prints others, and Ctrl-C stops.\n", s.Source, s.World)
	link := access.Link(at.Local(), at.TLS, tokens.Of(access.Operator))
	return report(cmd, map[string]string{"link": link, "address": at.Local()}, link)
}
