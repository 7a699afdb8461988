package api

import (
	"bytes"
	"context"
	"image/jpeg"
	"net/http"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/stairs"
	"github.com/cairn-nav/cairn/server/internal/paint"
)

// StairsState is the part of the state that concerns stairs.
type StairsState struct {
	Stairs   *climb        `json:"stairs" doc:"Null unless a climb or a descent is under way, or was the last thing done"`
	NoStairs string        `json:"no_stairs" doc:"Why this robot cannot climb, if it cannot"`
	Flights  []foundFlight `json:"flights" doc:"The flights of stairs that the robot has found or taken since it started, on any level"`
}

type foundFlight struct {
	ID        int          `json:"id"`
	Foot      [3]number    `json:"foot" doc:"The middle of the first riser's foot"`
	Top       [3]number    `json:"top" doc:"The middle of the last step's nose"`
	Direction number       `json:"direction" doc:"The heading up the flight"`
	Rise      number       `json:"rise"`
	Run       number       `json:"run"`
	Width     number       `json:"width"`
	Steps     int          `json:"steps" doc:"As many risers as have been counted"`
	FootSeen  bool         `json:"foot_seen" doc:"Otherwise the flight goes on down, out of sight"`
	TopSeen   bool         `json:"top_seen" doc:"Otherwise the flight goes on up, out of sight"`
	Taken     bool         `json:"taken" doc:"The robot has been through it"`
	Estimated bool         `json:"estimated" doc:"No range sensor has measured it: its ends are from odometry, and its steps and width are guesses"`
	Entry     *flightEntry `json:"entry" doc:"Where to stand before taking it. Null unless one of its ends is on the robot's floor"`
}

type flightEntry struct {
	Direction stairway.Way `json:"direction" enum:"up,down"`
	X         number       `json:"x"`
	Y         number       `json:"y"`
	Yaw       number       `json:"yaw"`
	Refusal   string       `json:"refusal" doc:"Which of the robot's limits the flight exceeds. Empty if none"`
}

func flightsOf(now nav.State) []foundFlight {
	xyz := func(p geom.Vec3) [3]number { return [3]number{rounded(p.X), rounded(p.Y), rounded(p.Z)} }
	flights := make([]foundFlight, len(now.Flights))
	for i, f := range now.Flights {
		flights[i] = foundFlight{
			ID: f.ID, Foot: xyz(f.Foot), Top: xyz(f.Top()), Direction: rounded(f.Heading),
			Rise: rounded(f.Rise), Run: rounded(f.Run), Width: rounded(f.Width), Steps: f.Steps,
			FootSeen: f.FootSeen, TopSeen: f.TopSeen, Taken: f.Taken, Estimated: f.Estimated,
		}
		if e, ok := now.FlightEntries[f.ID]; ok {
			flights[i].Entry = &flightEntry{e.Way, rounded(e.At.X), rounded(e.At.Y), rounded(e.Yaw), e.Refusal}
		}
	}
	return flights
}

type climb struct {
	Direction  stairway.Way `json:"direction" enum:"up,down" doc:"In which the robot set out"`
	Phase      stairs.Phase `json:"phase" enum:"align,approach,climb,top,descend,bottom,aborted"`
	Stage      stairs.Stage `json:"stage" enum:"resting,aligning,approaching,climbing,clearing,on_top,halted,reversing,at_foot,looking,turning,descending,at_bottom"`
	Reason     string       `json:"reason" doc:"Why it has halted"`
	Heading    number       `json:"heading" doc:"To the left of straight up the flight"`
	Pitch      number       `json:"pitch" doc:"Negative with the nose up, as in the pose"`
	LeftShare  number       `json:"left_share" nullable:"true" doc:"dL / (dL + dR). Null while it is not known"`
	Dark       bool         `json:"dark" doc:"The robot goes slowly, and trusts left_share less"`
	OnFlight   bool         `json:"on_flight"`
	CanResume  bool         `json:"can_resume"`
	CanReverse bool         `json:"can_reverse"`
}

func stairsStateOf(now nav.State) StairsState {
	s := now.Stairs
	if s == nil {
		return StairsState{NoStairs: now.NoStairs, Flights: flightsOf(now)}
	}
	_, pitch, heading := s.StairsFromBody.Euler()
	way := stairway.Up
	if s.Down {
		way = stairway.Down
	}
	return StairsState{Flights: flightsOf(now), Stairs: &climb{
		Direction: way, Phase: s.Phase, Stage: s.Stage, Reason: s.Cause,
		Heading: rounded(heading), Pitch: rounded(pitch), LeftShare: rounded(s.LeftShare),
		Dark: s.Dark, OnFlight: s.OnFlight, CanResume: s.CanResume, CanReverse: s.CanReverse,
	}}
}

type stairsDetection struct {
	Refusal     string      `json:"refusal" doc:"Why the flight is not to be taken. Empty if it may be"`
	RefusalCode code.Code   `json:"refusal_code"`
	Accepted    int         `json:"accepted" doc:"How many lines were taken for edges of steps"`
	Rejected    int         `json:"rejected"`
	Heading     number      `json:"heading" nullable:"true"`
	LeftShare   number      `json:"left_share" nullable:"true"`
	Size        *flightSize `json:"size" doc:"Null unless a range sensor has measured the flight"`
	Picture     []byte      `json:"picture,omitempty" doc:"A JPEG with the lines: accepted ones solid green, the others dashed orange"`
}

type flightSize struct {
	Rise  number `json:"rise"`
	Run   number `json:"run"`
	Width number `json:"width" nullable:"true" doc:"Null if the sensor does not see both sides"`
	Slope number `json:"slope"`
}

type stairsOrder struct {
	Direction stairway.Way `json:"direction,omitempty" enum:"up,down" default:"up"`
}

type stairsRequest struct {
	Leased
	Body *stairsOrder
}

type stairsQuery struct {
	Direction stairway.Way `query:"direction" enum:"up,down" default:"up"`
}

func (s *server) stairsRoutes(api huma.API) {
	route(api, "GET /behaviors/stairs", "Look at the flight ahead, and move nothing", s.lookAtStairs)
	route(api, "POST /behaviors/stairs", "Climb or descend the flight ahead, or go on along it", func(ctx context.Context, in *stairsRequest) (*response[state], error) {
		if in.Body != nil && in.Body.Direction == stairway.Down {
			return s.stateAfter(s.record(ctx, "descend the stairs", s.Pilot.DescendStairs(in.Lease)), http.StatusUnprocessableEntity)
		}
		return s.stateAfter(s.record(ctx, "climb the stairs", s.Pilot.ClimbStairs(in.Lease)), http.StatusUnprocessableEntity)
	})
	route(api, "POST /behaviors/stairs/reverse", "Go back along the flight after a climb or a descent has stopped", func(ctx context.Context, in *Leased) (*response[state], error) {
		return s.stateAfter(s.record(ctx, "reverse on the stairs", s.Pilot.ReverseStairs(in.Lease)), http.StatusConflict)
	})
	route(api, "DELETE /behaviors", "Abort whatever the robot is doing", func(ctx context.Context, _ *noInput) (*response[state], error) {
		s.Pilot.CancelGoal()
		return s.stateAfter(s.record(ctx, "abort", nil), http.StatusConflict)
	})
}

func detectionOf(seen stairs.Look) stairsDetection {
	out := stairsDetection{Accepted: seen.Edges(), Rejected: len(seen.Lines) - seen.Edges(), Heading: rounded(seen.Heading), LeftShare: rounded(seen.LeftShare)}
	if seen.Refusal != nil {
		out.Refusal, out.RefusalCode = seen.Refusal.Error(), code.Of(code.FlightRefused.Wrap(seen.Refusal))
	}
	if size := seen.Size; size != nil {
		out.Size = &flightSize{rounded(size.Rise), rounded(size.Run), rounded(size.Width), rounded(size.Slope())}
	}
	return out
}

func (s *server) lookAtStairs(_ context.Context, in *stairsQuery) (*response[stairsDetection], error) {
	const longestSide, quality = 640, 60
	if in.Direction == stairway.Down {
		return &response[stairsDetection]{detectionOf(s.Pilot.LookDownStairs())}, nil
	}
	if err := s.previews.tryAcquire(); err != nil {
		return nil, err
	}
	defer s.previews.release()
	seen := s.Pilot.LookAtStairs()
	out := detectionOf(seen)
	if seen.Picture == nil {
		return &response[stairsDetection]{out}, nil
	}
	var picture bytes.Buffer
	err := jpeg.Encode(&picture, paint.Stairs(seen.View, longestSide), &jpeg.Options{Quality: quality})
	out.Picture = picture.Bytes()
	return &response[stairsDetection]{out}, err
}
