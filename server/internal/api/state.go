package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

type state struct {
	Time          number      `json:"time" doc:"Seconds on the robot's clock"`
	Ready         bool        `json:"ready"`
	NotReady      []string    `json:"not_ready" doc:"Why the robot cannot be armed"`
	NotReadyCodes []code.Code `json:"not_ready_codes" doc:"The code of each of not_ready"`
	Armed         bool        `json:"armed"`
	EStop         bool        `json:"estop"`
	Controlled    bool        `json:"controlled" doc:"Someone holds the lease"`
	Controller    *sender     `json:"controller" doc:"Who does"`
	DisarmedBy    *sender     `json:"disarmed_by" doc:"Who disarmed the robot. Null while it is armed, and if nobody did"`
	Ended         bool        `json:"ended" doc:"The recording has run out"`
	Mission       *int64      `json:"mission"`
	Mode          nav.Mode    `json:"mode" enum:"idle,goal,stairs,follow,look,teleop,routine,wait,hold"`
	Reason        string      `json:"reason" doc:"Why it waits or holds"`
	ReasonCode    code.Code   `json:"reason_code" doc:"The code of that reason. Empty if there is none"`
	Recovery      string      `json:"recovery" doc:"What it is trying in order to free itself, if anything"`
	WayOut        *wayOut     `json:"way_out" doc:"How the hold can be ended. Null unless it holds"`

	Located     bool   `json:"located" doc:"False until there is a pose"`
	Pose        pose   `json:"pose"`
	Truth       *pose  `json:"truth,omitempty" doc:"Only in a simulation"`
	Speed       number `json:"speed"`
	Uncertainty number `json:"uncertainty" nullable:"true" doc:"The standard deviation of the position"`
	Gait        string `json:"gait"`
	OdometryState
	StairsState
	FloorsState
	FollowState
	RoutinesState
	EarthState

	Battery *battery         `json:"battery" doc:"Null if the robot reports none"`
	Alarms  []alarm          `json:"alarms" doc:"What is wrong now, and needs the operator"`
	Checks  []hardware.Check `json:"checks" doc:"The preflight. One that fails prevents arming"`
	Period  number           `json:"period_p99" doc:"The 99th percentile of the control loop's recent periods"`

	Faults      []selfcal.Fault       `json:"faults" doc:"The sensors that are dropped or in lasting doubt. Each is among the checks too"`
	Calibration []selfcal.Calibration `json:"calibration" doc:"Each sensor's stated and estimated values. It changes once a second"`

	Site *siteState `json:"site" doc:"Null until the run has a site"`

	Goal  *goal    `json:"goal"`
	Route *Figures `json:"route"`
	Path  []point  `json:"path,omitzero" doc:"Left out only on the stream"`
	Manoeuvres
	Params params `json:"params"`
	Tasks
	Skipped skipped  `json:"skipped"`
	Load    workload `json:"load" doc:"How the computer copes. It changes once a second"`
}

type goal struct {
	Position
	Status  nav.GoalStatus `json:"status" enum:"active,reached,unreachable,cancelled"`
	Level   int            `json:"level"`
	Reason  string         `json:"reason" doc:"Why it is unreachable"`
	OpensAt *float64       `json:"opens_at" doc:"The lowest d_max that gives an unreachable goal a route. Null if none does"`
	Yaw     *float64       `json:"yaw" doc:"The heading to end with. Null if any will do"`
	Tolerances
}

type wayOut struct {
	Advice   string       `json:"advice"`
	Remedies []nav.Remedy `json:"remedies" enum:"resume,release_stop,repair,press_again,override,confirm_ground,edit_zones,raise_d_max,new_goal,pick_target,reverse_stairs" doc:"The likeliest first"`
}

type battery struct {
	Charge  number `json:"charge" nullable:"true" doc:"From 0 to 1"`
	Voltage number `json:"voltage" nullable:"true"`
}

type alarm struct {
	Name string    `json:"name"`
	Code code.Code `json:"code"`
	Text string    `json:"text"`
}

type params struct {
	DMax float64 `json:"d_max"`
	Beta float64 `json:"beta"`
}

// skipped counts the inputs that each heavy stage had no time for.
type skipped struct {
	Stereo  int64 `json:"stereo"`
	Mapping int64 `json:"mapping"`
}

func (s *server) stateRoutes(api huma.API) {
	route(api, "GET /state", "The robot now", func(context.Context, *noInput) (*response[state], error) {
		return s.stateNow(), nil
	})
}

func (s *server) stateNow() *response[state] {
	status := s.Pilot.Status()
	now := s.stateOf(status)
	now.Path, now.Manoeuvres = points(status.Route.Points), manoeuvresOf(status.Route, s.Pilot.Setup().Body)
	return &response[state]{now}
}

// stateOf converts the pilot's status to the API's state, without the path.
func (s *server) stateOf(now pilot.Status) state {
	out := state{
		Time:          number(now.Time.Seconds()),
		Ready:         len(now.NotReady) == 0,
		NotReady:      append([]string{}, now.NotReady...),
		NotReadyCodes: append([]code.Code{}, now.NotReadyCodes...),
		Armed:         now.Armed,
		EStop:         now.EStop,
		Controlled:    now.Controlled,
		Ended:         now.Ended,
		Mode:          now.Mode,
		Reason:        now.Reason,
		ReasonCode:    now.ReasonCode,
		Recovery:      now.Recovery,
		WayOut:        (*wayOut)(now.WayOut),

		Located:       now.Located,
		Speed:         rounded(now.Speed),
		Uncertainty:   rounded(now.Uncertainty),
		Gait:          now.Command.Gait.String(),
		OdometryState: odometryStateOf(now.State),
		StairsState:   stairsStateOf(now.State),
		FloorsState:   floorsStateOf(now.State),
		FollowState:   followStateOf(now.State),
		RoutinesState: routinesStateOf(now),
		EarthState:    earthStateOf(now.State),

		Alarms: []alarm{},
		Checks: append([]hardware.Check{}, now.Checks...),
		Period: rounded(now.PeriodP99.Seconds()),

		Faults:      now.SensorFaults,
		Calibration: now.Estimates,

		Site:    s.siteOf(now),
		Params:  params(now.Params),
		Tasks:   s.tasksOf(now),
		Skipped: skipped{now.SkippedFrames, now.SkippedViews},
		Load:    workloadOf(now.Load),
	}
	if h := s.commandLog.holder.Load(); h != nil && now.Controlled {
		out.Controller = &h.sender
	}
	if !now.Armed {
		out.DisarmedBy = s.commandLog.disarmer.Load()
	}
	if b := now.Battery; b != nil {
		out.Battery = &battery{rounded(b.Charge), rounded(b.Voltage)}
	}
	for _, a := range now.Alarms {
		out.Alarms = append(out.Alarms, alarm{a.Name, a.Code, a.Text})
	}
	if now.Mission != 0 {
		out.Mission = &now.Mission
	}
	if now.Located {
		out.Pose = poseOf(now.WorldFromBody)
	}
	if s.Truth != nil {
		out.Truth = new(poseOf(s.Truth()))
	}
	if g := now.Goal; g != nil {
		out.Goal = &goal{Position(g.At), g.Status, g.Level, g.Reason, opensAt(g.Blockage), g.Yaw, Tolerances(g.Tolerance)}
	}
	if len(now.Route.Points) > 0 {
		out.Route = new(figuresOf(now.Route))
	}
	return out
}
