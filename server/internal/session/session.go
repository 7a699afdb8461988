// Package session joins a robot, a simulation or a recording to a navigator, and runs
// it under a pilot. One server may run several sessions in turn: a placeholder until a
// real robot answers, or each simulation that an operator switches to.
package session

import (
	"context"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/api"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/rosout"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// Session is a real robot, a simulation or a recording, with its navigator.
type Session struct {
	Navigator *nav.Navigator
	Source    mission.Source
	World     string   // as in mission.Setup
	Warnings  []string // about the files that it was given

	robot     hardware.Robot
	sensors   selfcal.Sensors
	site      string                  // the name of the site to open, if the user gave one
	robotFile string                  // see hardware.Profile.File
	checks    func() []hardware.Check // may be nil
	routines  pilot.RoutineConfig     // but for its webhook
	webhook   string
	// earthPrior is nil unless the prior map is placed by its coordinates.
	earthPrior *earthPrior
	// next, if set, waits for the session that is to replace this one, as a real
	// robot replaces its placeholder once all its sensors have sent data.
	next func(context.Context) (Session, error)

	// Only a real robot has these.
	estimates *selfcal.Store
	publisher *rosout.Publisher // nil unless the robot file asks for one

	// Only a simulation has these.
	truth      func() geom.Pose
	goal       *geom.Vec2
	simulation *api.Simulation
}

// Setup describes the session's missions. With raw, they keep the sensors' readings too.
func (s Session) Setup(raw bool) mission.Setup {
	cfg := s.Navigator.Config()
	return mission.Setup{
		Source: s.Source, World: s.World, Body: cfg.Body, Lattice: s.Navigator.Map().Lattice(),
		RobotFile: s.robotFile, Raw: raw, Sensors: cfg.Sensors, Described: s.sensors,
	}
}

// allowing returns the session with what a robot file lets routines do.
func (s Session) allowing(r hardware.Routines) Session {
	s.routines.Unattended, s.routines.Services, s.webhook = r.Unattended, r.Services, r.Webhook
	return s
}
