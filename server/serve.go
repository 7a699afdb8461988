package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/server/internal/api"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/web"
)

type serveFlags struct {
	robot, world, log, listen string
	seed                      uint64
	speed, cell               float64
	heights                   numberPair
}

func serveCommand() *cobra.Command {
	return withServe(&cobra.Command{
		Use:   "serve",
		Short: "Run a robot or play a recording, and serve the console (the default)",
		Example: `  cairn serve --seed 7 --speed 2
  cairn serve --world site.png --cell 0.02 --heights -0.5,1
  cairn serve --log kitti/06`,
	})
}

// withServe makes a command serve.
func withServe(cmd *cobra.Command) *cobra.Command {
	var f serveFlags
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return f.run(cmd) }
	flags := cmd.Flags()
	flags.StringVar(&f.robot, "robot", "", "a preset or robot file (default: hexapod, or with --log a body in proportion to the camera's height)")
	flags.StringVar(&f.world, "world", "testbed", "the simulated world, or a height map (.asc or .png)")
	flags.Float64Var(&f.cell, "cell", 0, "the side of a pixel of a PNG world, in metres")
	flags.Var(&f.heights, "heights", "the heights of black and white in a PNG world, as `LOW,HIGH` in metres")
	flags.Uint64Var(&f.seed, "seed", 1, "varies the simulated world and its noise")
	flags.Float64Var(&f.speed, "speed", 1, "how many times faster than real time to simulate or play")
	flags.StringVar(&f.log, "log", "", "play this `recording`: goals are planned, but not driven")
	flags.StringVar(&f.listen, "listen", "127.0.0.1:8080", "the `address` to serve on; if the default port is taken, another is picked")
	addDataFlag(cmd)
	return cmd
}

func (f *serveFlags) run(cmd *cobra.Command) error {
	listener, err := listen(f.listen, !cmd.Flags().Changed("listen"))
	if err != nil {
		return err
	}
	defer listener.Close()
	s, err := f.subject(cmd.Flags().Changed)
	if err != nil {
		return err
	}
	store, err := openStore(cmd)
	if err != nil {
		return err
	}
	defer store.Close()
	token, err := accessToken(store)
	if err != nil {
		return err
	}

	log := slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
	start := time.Now()
	p := pilot.New(pilot.Config{
		Robot: s.robot, Navigator: s.navigator, Store: store, Setup: s.setup(), Log: log, Checks: s.checks,
		Clock: func() time.Duration { return time.Since(start) },
	})
	address := *listener.Addr().(*net.TCPAddr)
	handler := api.New(api.Config{
		Pilot: p, Store: store, Console: web.Files, Token: token, Port: address.Port, Log: log,
		Truth: s.truth, SuggestedGoal: s.goal,
	})

	if address.IP.IsUnspecified() { // which no browser can visit
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	link := api.Link(address.String(), token)
	fmt.Fprintf(cmd.ErrOrStderr(), "Cairn is running the %s %s. Open this link; Ctrl-C stops.\n", s.source, s.world)
	if err := report(cmd, map[string]string{"link": link, "address": address.String()}, link); err != nil {
		return err
	}
	return serve(cmd.Context(), p, listener, handler)
}

// listen opens an address or, if that fails and any will do, a free port on its host.
func listen(address string, anyPort bool) (net.Listener, error) {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return nil, fmt.Errorf("--listen takes HOST:PORT, such as 127.0.0.1:8080, not %q", address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil && anyPort {
		listener, err = net.Listen("tcp", net.JoinHostPort(host, "0"))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", address, errors.Unwrap(err))
	}
	return listener, nil
}

func accessToken(store *mission.Store) (string, error) {
	if token := strings.TrimSpace(os.Getenv("CAIRN_TOKEN")); token != "" {
		return token, nil
	}
	return api.KeptToken(filepath.Dir(store.Path()))
}

// serve runs the pilot and the HTTP server until the context ends or either
// fails. The robot stops first, and the server last.
func serve(ctx context.Context, p *pilot.Pilot, listener net.Listener, handler http.Handler) error {
	requests, endRequests := context.WithCancel(context.WithoutCancel(ctx))
	server := &http.Server{
		Handler:           handler,
		BaseContext:       func(net.Listener) context.Context { return requests },
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	ctx, stopPilot := context.WithCancel(ctx)
	served := make(chan error, 1)
	go func() {
		served <- server.Serve(listener)
		stopPilot()
	}()
	err := p.Run(ctx)

	endRequests() // Shutdown does not close sockets
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		_ = server.Close() // whoever is still there has had their second
	}
	if failure := <-served; !errors.Is(failure, http.ErrServerClosed) {
		err = errors.Join(err, failure)
	}
	return err
}
