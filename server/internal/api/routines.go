package api

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/routines"
)

// RoutinesState is the routines' part of the state.
type RoutinesState struct {
	Routine        *routineState  `json:"routine" doc:"The last that was run. Null if there has been none"`
	Teaching       *teachingState `json:"teaching" doc:"Null unless a routine is being taught"`
	SchedulesArmed bool           `json:"schedules_armed" doc:"Scheduled routines start by themselves"`
}

type routineState struct {
	Name        string         `json:"name"`
	Step        int            `json:"step" doc:"The index, from 0, of the step that is under way or was last"`
	Steps       int            `json:"steps" doc:"How many it has"`
	Doing       string         `json:"doing" doc:"That step, in words"`
	Status      routine.Status `json:"status" enum:"running,done,failed,cancelled"`
	Code        code.Code      `json:"code" doc:"Why it has failed, or is going home"`
	Reason      string         `json:"reason"`
	Mission     int64          `json:"mission"`
	Unattended  bool           `json:"unattended"`
	GoingHome   bool           `json:"going_home"`
	Over        bool           `json:"over" doc:"A run that has failed and is not over holds, and may be resumed"`
	FailedSteps int            `json:"failed_steps"`
}

func routinesStateOf(now pilot.Status) RoutinesState {
	out := RoutinesState{Teaching: teachingOf(now), SchedulesArmed: now.SchedulesArmed}
	if p, run := now.Routine, now.Run; p != nil && run != nil {
		out.Routine = &routineState{
			Name: p.Name, Step: p.Step, Steps: len(p.Results), Doing: run.Plan.Steps[p.Step].String(), Status: p.Status, Code: p.Why.Code, Reason: p.Why.Text,
			Mission: run.Mission, Unattended: run.Unattended, GoingHome: p.GoingHome, Over: p.Over, FailedSteps: p.Count(routine.Failed),
		}
		// A script that sees a run done goes on to fetch its mission, which must then be whole if the disk allows.
		unstorable := slices.ContainsFunc(now.Alarms, func(a pilot.Alarm) bool { return a.Code == code.RoutineAlarm })
		if p.Status == routine.Done && !now.RunClosed && !unstorable {
			out.Routine.Status, out.Routine.Over = routine.Running, false
		}
	}
	return out
}

type routineList struct {
	Routines   []routines.Routine   `json:"routines"`
	NextRuns   map[string]time.Time `json:"next_runs" doc:"When each routine that has a schedule is next due"`
	TimeZone   string               `json:"time_zone" doc:"The site's. Empty until it is set, and the server's own is then used"`
	Unattended bool                 `json:"unattended" doc:"Whether the robot file allows unattended runs and schedules"`
	Services   []string             `json:"services" doc:"Those that a step may call"`
}

// RoutineName is part of a request about one routine.
type RoutineName struct {
	Name string `path:"name"`
}

type routineRequest[T any] struct {
	Leased
	RoutineName
	Body T
}

type routineDeletion struct {
	Leased
	RoutineName
}

type runOptions struct {
	Unattended bool `json:"unattended,omitempty" doc:"Go on without the lease. The robot file must allow it"`
}

type timeZone struct {
	Name string `json:"time_zone" doc:"Its IANA name, such as Europe/Oslo"`
}

func (s *server) routineRoutes(api huma.API) {
	route(api, "GET /routines", "The site's routines", s.listRoutines)
	route(api, "GET /routines/{name}", "One routine", func(ctx context.Context, in *RoutineName) (*response[routines.Routine], error) {
		return stored(s.Pilot.Routines().Find(ctx, in.Name))
	})
	route(api, "PUT /routines/{name}", "Save a routine", func(ctx context.Context, in *routineRequest[routines.Routine]) (*response[routines.Routine], error) {
		in.Body.Name = in.Name
		if err := s.record(ctx, fmt.Sprintf("save the routine %.80q", in.Name), s.Pilot.SaveRoutine(ctx, in.Body)); err != nil {
			return nil, storeProblem(err)
		}
		return stored(s.Pilot.Routines().Find(ctx, in.Name))
	})
	route(api, "DELETE /routines/{name}", "Delete a routine", func(ctx context.Context, in *routineDeletion) (*response[routines.Routine], error) {
		deleted, err := s.Pilot.DeleteRoutine(ctx, in.Name)
		return stored(deleted, s.record(ctx, fmt.Sprintf("delete the routine %.80q", in.Name), err))
	})
	route(api, "POST /routines/{name}/run", "Run a routine", func(ctx context.Context, in *routineRequest[runOptions]) (*response[state], error) {
		what := fmt.Sprintf("run the routine %.80q", in.Name)
		if in.Body.Unattended {
			what += " unattended"
		}
		return s.stateAfter(s.record(ctx, what, s.Pilot.RunRoutine(ctx, in.Lease, in.Name, in.Body.Unattended)), http.StatusInternalServerError)
	})
	route(api, "GET /routines/{name}/preview", "The way that a routine would take from where the robot stands", s.previewRoutine)
	route(api, "PUT /site/time_zone", "Set the time zone of the site's schedules", func(ctx context.Context, in *leasedRequest[timeZone]) (*response[timeZone], error) {
		err := s.Pilot.EditRoutines(ctx, func(store routines.Store) error { return store.SetTimeZone(in.Body.Name) })
		return stored(in.Body, s.record(ctx, fmt.Sprintf("set the time zone to %.64q", in.Body.Name), err))
	})
	route(api, "POST /schedules/arm", "Let scheduled routines start by themselves", func(ctx context.Context, in *Leased) (*response[state], error) {
		return s.stateAfter(s.record(ctx, "arm for schedules", s.Pilot.ArmSchedules(in.Lease)), http.StatusConflict)
	})
	route(api, "POST /schedules/disarm", "Let no scheduled routine start", func(ctx context.Context, _ *noInput) (*response[state], error) {
		s.Pilot.DisarmSchedules()
		return s.stateAfter(s.record(ctx, "disarm the schedules", nil), http.StatusConflict)
	})
	s.teachingRoutes(api)
	s.reportRoutes(api)
}

func (s *server) listRoutines(ctx context.Context, _ *noInput) (*response[routineList], error) {
	store, allowed := s.Pilot.Routines(), s.Pilot.RoutineConfig()
	name, zone, err := store.TimeZone(ctx)
	if err != nil {
		return nil, storeProblem(err)
	}
	list := routineList{NextRuns: map[string]time.Time{}, TimeZone: name, Unattended: allowed.Unattended, Services: append([]string{}, allowed.Services...)}
	list.Routines, err = store.List(ctx)
	for _, r := range list.Routines {
		if r.Schedule != nil {
			list.NextRuns[r.Name] = r.Schedule.Next(time.Now(), zone)
		}
	}
	return stored(list, err)
}

type routinePreview struct {
	Length number        `json:"length"`
	Time   number        `json:"time" doc:"A rough estimate, in seconds"`
	Steps  []stepPreview `json:"steps"`
}

type stepPreview struct {
	Path    []point   `json:"path" doc:"In the site frame. Empty for a step that does not drive, and straight where there is no route"`
	Level   int       `json:"level" doc:"That the path is on, and where the step ends"`
	Flights int       `json:"flights" doc:"How many flights of stairs the step takes before its path"`
	Length  number    `json:"length"`
	Time    number    `json:"time"`
	Code    code.Code `json:"code" doc:"Why there is no route at present. Empty if there is one"`
	Reason  string    `json:"reason"`
}

func (s *server) previewRoutine(ctx context.Context, in *RoutineName) (*response[routinePreview], error) {
	release, err := s.awaitPlanner(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	steps, err := s.Pilot.PreviewRoutine(ctx, in.Name)
	var whole routinePreview
	for _, p := range steps {
		step := stepPreview{Path: points(p.Way), Level: p.Level, Flights: p.Flights, Length: rounded(routine.Length(p.Way)), Time: rounded(p.Time.Seconds())}
		if p.Obstacle != nil {
			step.Code, step.Reason = cmp.Or(code.Of(p.Obstacle), code.NoRoute), p.Obstacle.Error()
		}
		whole.Length, whole.Time, whole.Steps = whole.Length+step.Length, whole.Time+step.Time, append(whole.Steps, step)
	}
	return stored(whole, err)
}
