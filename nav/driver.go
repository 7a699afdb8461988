package nav

import (
	"github.com/cairn-nav/cairn/nav/drive"
)

// routeDriver follows routes in the way that a robot's steering allows.
type routeDriver interface {
	// steer proposes the next command along a route that is not empty.
	steer(s *snapshot, route Route) drive.Proposal
	// inform adds what the planner must know of the driver to a request for a route.
	inform(request routeRequest) routeRequest
	// Reset forgets what was done for an earlier goal, or under other parameters.
	Reset()
}

func newRouteDriver(cfg drive.Config) (routeDriver, error) {
	driver, err := drive.New(cfg)
	if !cfg.Body.TurnsOnSpot() {
		return newCarDriver(cfg), err
	}
	return spotDriver{driver}, err
}

// spotDriver drives a robot that turns on the spot.
type spotDriver struct{ *drive.Driver }

func (d spotDriver) steer(s *snapshot, route Route) drive.Proposal {
	situation := s.situation()
	situation.Route = route.Points
	return d.Steer(situation)
}

func (spotDriver) inform(request routeRequest) routeRequest { return request }
