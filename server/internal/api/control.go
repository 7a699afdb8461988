package api

import (
	"context"
	"net/http"

	"github.com/danielgtaylor/huma/v2"
)

type takeover struct {
	Force bool `json:"force,omitempty" doc:"Take the lease from whoever holds it, which holds the robot"`
}

type grant struct {
	Lease string `json:"lease"`
}

func (s *server) controlRoutes(api huma.API) {
	route(api, "POST /control", "Take the lease", func(_ context.Context, in *struct{ Body *takeover }) (*answer[grant], error) {
		return granted(s.Pilot.TakeControl(in.Body != nil && in.Body.Force))
	})
	route(api, "PUT /control", "Renew the lease", func(_ context.Context, in *Leased) (*answer[grant], error) {
		return granted(in.Lease, s.Pilot.RenewControl(in.Lease))
	})
	route(api, "DELETE /control", "Release the lease", func(_ context.Context, in *Leased) (*answer[state], error) {
		return s.stateAfter(s.Pilot.ReleaseControl(in.Lease), http.StatusConflict)
	})

	route(api, "POST /arm", "Arm, and begin a mission", func(ctx context.Context, in *Leased) (*answer[state], error) {
		return s.stateAfter(s.Pilot.Arm(ctx, in.Lease), http.StatusInternalServerError)
	})
	route(api, "POST /disarm", "Disarm, and finish the mission", func(context.Context, *nothing) (*answer[state], error) {
		return s.stateAfter(s.Pilot.Disarm(), http.StatusInternalServerError)
	})

	route(api, "POST /estop", "Latch the emergency stop", func(context.Context, *nothing) (*answer[state], error) {
		s.Pilot.EStop()
		return s.stateNow(), nil
	})
	route(api, "DELETE /estop", "Clear the emergency stop", func(_ context.Context, in *Leased) (*answer[state], error) {
		return s.stateAfter(s.Pilot.ClearEStop(in.Lease), http.StatusConflict)
	})
}

func granted(lease string, err error) (*answer[grant], error) {
	if err != nil {
		return nil, problem(err, http.StatusConflict)
	}
	return &answer[grant]{grant{lease}}, nil
}

// stateAfter answers an order with the state that it led to, or with its error.
func (s *server) stateAfter(err error, otherwise int) (*answer[state], error) {
	if err != nil {
		return nil, problem(err, otherwise)
	}
	return s.stateNow(), nil
}
