package session

import (
	"context"
	"errors"
	"time"

	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/api"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/sites"
	"github.com/cairn-nav/cairn/server/internal/webhook"
)

// Server is the HTTP handler of whichever session is running.
type Server struct {
	*api.Handler
	cfg   api.Config
	first pilotedSession
}

// NewServer returns a server that starts with a session. With raw, missions keep the
// sensors' readings too.
func NewServer(ctx context.Context, first Session, cfg api.Config, raw bool) (*Server, error) {
	p, err := first.withPilot(ctx, cfg, raw)
	if err != nil {
		return nil, err
	}
	return &Server{api.New(cfg, p.Session), cfg, p}, nil
}

// pilotedSession is a session with a pilot, which has yet to be run.
type pilotedSession struct {
	api.Session
	next       func(context.Context) (Session, error)
	background func(context.Context) // runs beside the pilot
	site       *sites.Keeper         // may be nil
}

func (s Session) withPilot(ctx context.Context, cfg api.Config, raw bool) (pilotedSession, error) {
	keeper, unopened, err := s.openSite(ctx, cfg)
	if err != nil {
		return pilotedSession{}, err
	}
	s.routines.Webhook = webhook.New(s.webhook, nil)
	p := pilot.New(pilot.Config{
		Robot: s.robot, Navigator: s.Navigator, Store: cfg.Store, Setup: s.Setup(raw), Log: cfg.Log, Checks: s.earthPrior.besides(s.checks),
		Clock: cfg.Clock, Site: keeper, Unopened: unopened, Routines: s.routines,
	})
	keep := func(ctx context.Context) {
		if s.earthPrior != nil {
			go s.earthPrior.follow(ctx, func() nav.State { return p.Status().State })
		}
		if s.publisher != nil {
			go s.publisher.Run(ctx, p)
		}
		if s.estimates != nil {
			saveEstimates(ctx, s.estimates, func() nav.State { return p.Status().State }, cfg.Log)
		}
	}
	return pilotedSession{api.Session{Pilot: p, Truth: s.truth, SuggestedGoal: s.goal, Simulation: s.simulation}, s.next, keep, keeper}, nil
}

// Run runs the first session and each that takes its place, until the context
// ends or one fails. Each has stopped its robot before the next is served.
func (s *Server) Run(ctx context.Context) error {
	for p := s.first; ; {
		successor, err := p.run(ctx)
		if err != nil || successor == nil || ctx.Err() != nil {
			return err
		}
		if p, err = successor.withPilot(ctx, s.cfg, p.Pilot.Setup().Raw); err != nil {
			return err
		}
		s.Swap(p.Session)
		s.cfg.Log.Info("now serving", "source", successor.Source, "robot", p.Pilot.Setup().Body.Name)
	}
}

// startBackground starts the session's background work, and returns a function that stops it. That function
// waits only for a time, because a hung disk must not keep the process alive.
func (p pilotedSession) startBackground() (end func()) {
	const timeout = 5 * time.Second
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		p.background(ctx)
	}()
	return func() {
		stop()
		select {
		case <-ended:
		case <-time.After(timeout):
		}
	}
}

// run runs the pilot until the next session is ready, and returns that session. Without one, it runs until the
// context ends.
func (p pilotedSession) run(ctx context.Context) (*Session, error) {
	if p.site != nil {
		defer p.site.Close()
	}
	defer p.startBackground()()
	if p.next == nil {
		return nil, p.Pilot.Run(ctx)
	}
	pilotCtx, stopPilot := context.WithCancel(ctx)
	ran := make(chan error, 1)
	go func() {
		defer stopPilot()
		ran <- p.Pilot.Run(pilotCtx)
	}()
	// The next session may keep using the context that is given to next, so that context is cancelled only if
	// the wait is abandoned.
	wait, giveUp := context.WithCancel(ctx)
	keep := context.AfterFunc(pilotCtx, giveUp)
	successor, err := p.next(wait)
	if !keep() || ctx.Err() != nil { // the pilot has failed, or been interrupted
		return nil, <-ran
	}
	stopPilot()
	return &successor, errors.Join(err, <-ran)
}
