package routines

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/database"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// Missed is the status of a scheduled run that did not start.
const Missed routine.Status = "missed"

// RunSummary is one run of a routine, in a list.
type RunSummary struct {
	Routine     string         `json:"routine"`
	Mission     *int64         `json:"mission" doc:"Null for a run that was missed"`
	Started     time.Time      `json:"started" doc:"For a run that was missed, when it was due"`
	Status      routine.Status `json:"status" enum:"running,done,failed,cancelled,missed"`
	Code        code.Code      `json:"code" doc:"Why it failed or was missed. Empty otherwise"`
	Reason      string         `json:"reason"`
	FailedSteps int            `json:"failed_steps"`
}

// Report is what became of each step of a run.
type Report struct {
	RunSummary
	Site       string       `json:"site"`
	Time       float64      `json:"time" doc:"When it began, in seconds on the robot's clock"`
	Unattended bool         `json:"unattended"`
	Scheduled  bool         `json:"scheduled"`
	Steps      []StepReport `json:"steps"`

	Open  bool   `json:"-"` // the run may go on
	Frame string `json:"-"` // of its site
}

// StepReport is what became of one step.
type StepReport struct {
	Kind     routine.Kind   `json:"kind" enum:"goto,path,look,photo,wait,call"`
	Text     string         `json:"text" doc:"What the step does, in words"`
	Status   routine.Status `json:"status" enum:"done,failed,skipped,pending" doc:"Only a run that is under way has steps that are pending"`
	Code     code.Code      `json:"code" doc:"Why it failed or was skipped. Empty otherwise"`
	Reason   string         `json:"reason" doc:"The same in words, or else a service's message"`
	Time     *float64       `json:"time" doc:"When it ended, in seconds on the robot's clock"`
	Attempts int            `json:"attempts"`
	Photo    *int64         `json:"photo" doc:"The id of the photo that it took"`
	View     *View          `json:"view" doc:"Null unless it is a photo step"`
}

// Run is what stays the same throughout a run.
type Run struct {
	Plan                  routine.Plan
	Site                  sites.Entry
	Mission               int64
	Started               time.Time
	Time                  sensor.Time
	Unattended, Scheduled bool
}

// Report returns the report of a run that has come so far.
func (r *Run) Report(p routine.Progress) Report {
	report := Report{
		RunSummary: RunSummary{p.Name, &r.Mission, r.Started.UTC().Truncate(time.Second), p.Status, p.Why.Code, p.Why.Text, p.Count(routine.Failed)},
		Site:       r.Site.Name, Time: r.Time.Seconds(), Unattended: r.Unattended, Scheduled: r.Scheduled, Open: !p.Over, Frame: r.Site.Frame,
	}
	for i, result := range p.Results {
		planned := r.Plan.Steps[i]
		step := StepReport{
			Kind: planned.Kind, Text: planned.String(), Status: result.Status, Attempts: result.Attempts,
			Code: result.Why.Code, Reason: cmp.Or(result.Why.Text, result.Answer.Message),
		}
		if result.Status != routine.Pending {
			step.Time = new(result.Time.Seconds())
		}
		if planned.Kind == routine.Photo {
			step.View = new(ViewAt(r.Plan.Steps, i))
		}
		if result.Answer.Photo != 0 {
			step.Photo = &result.Answer.Photo
		}
		report.Steps = append(report.Steps, step)
	}
	if p.Status == routine.Failed {
		report.skipPending(code.StepNotReached.Because("the run did not get this far"))
	}
	return report
}

// skipPending gives the steps that it skips the time of the last one that ended.
func (r *Report) skipPending(why code.Reason) {
	last := r.Time
	for i := range r.Steps {
		if step := &r.Steps[i]; step.Status == routine.Pending {
			step.Status, step.Code, step.Reason, step.Time = routine.Skipped, why.Code, why.Text, new(last)
		} else if step.Time != nil {
			last = *step.Time
		}
	}
}

// interrupt ends a run whose server has gone. A run that had already failed keeps its own cause.
func (r *Report) interrupt() {
	if r.Open = false; r.Status == routine.Running {
		why := code.RunInterrupted.Because("Cairn ended during the run")
		r.Status, r.Code, r.Reason = routine.Failed, why.Code, why.Text
		r.skipPending(why)
	}
}

// Reports keeps the reports of runs, each with its mission.
type Reports struct{ DB *database.DB }

// Save stores a report, unless its mission has been deleted.
func (s Reports) Save(r Report) error {
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return s.DB.TransactWithReserve(database.Execute(`REPLACE INTO reports SELECT id, ?, ?, ?, ?, ? FROM missions WHERE id = ? AND NOT partial`,
		int64(r.Time*1e9), r.Frame, r.Routine, r.Open, string(text), r.Mission))
}

// read returns some reports as they are stored.
func (s Reports) read(ctx context.Context, rest string, args ...any) ([]Report, error) {
	all, err := database.Collect(database.Query(ctx, s.DB, func(row database.Row) (r Report, err error) {
		var mission int64
		var text []byte
		if err = row.Scan(&mission, &r.Frame, &r.Open, &text); err == nil {
			err = json.Unmarshal(text, &r)
		}
		r.Mission = &mission // an import gives a mission a new id
		return r, err
	}, `SELECT mission, frame, open, report FROM reports JOIN missions ON id = mission WHERE NOT partial AND `+rest, args...))
	return all, s.DB.Explain(err)
}

// Find returns the report of a mission.
func (s Reports) Find(ctx context.Context, mission int64) (Report, error) {
	found, err := s.read(ctx, `mission = ?`, mission)
	if len(found) == 0 || err != nil {
		return Report{}, cmp.Or(err, fmt.Errorf("%w report of mission %d: only a run of a routine has one", sites.ErrNotFound, mission))
	}
	abandoned, err := s.read(ctx, `mission = ? AND open AND status != 'running'`, mission)
	if len(abandoned) > 0 {
		found[0].interrupt()
	}
	return found[0], cmp.Or(err, s.findPhotos(ctx, found[0]))
}

// findPhotos replaces each photo's number, which is the id that it had where it was taken, with its id here. A photo that
// has been deleted has none.
func (s Reports) findPhotos(ctx context.Context, r Report) error {
	for i, step := range r.Steps {
		if step.Photo == nil {
			continue
		}
		id, _, err := database.First(database.Query(ctx, s.DB, database.ScanOne[*int64], `SELECT id FROM photos WHERE mission = ? AND number = ?`, r.Mission, step.Photo))
		if err != nil {
			return s.DB.Explain(err)
		}
		r.Steps[i].Photo = id
	}
	return nil
}

// Interrupt ends the runs that an earlier server left under way in a site, and returns those that it has thereby failed.
func (s Reports) Interrupt(ctx context.Context, site sites.Entry) (failed []Report, err error) {
	all, err := s.read(ctx, `frame = ? AND open AND status != 'running'`, site.Frame)
	for _, r := range all {
		if r.interrupt(); r.Code == code.RunInterrupted {
			failed = append(failed, r)
		}
		err = cmp.Or(err, s.Save(r))
	}
	return failed, err
}

// Runs returns a routine's latest runs, missed ones included, newest first.
func (s Store) Runs(ctx context.Context, name string, limit int) ([]RunSummary, error) {
	reports, err := s.latest(ctx, name, limit)
	runs, missesErr := database.Collect(database.Query(ctx, s.DB, func(row database.Row) (RunSummary, error) {
		r, due := RunSummary{Routine: name, Status: Missed}, int64(0)
		err := row.Scan(&due, &r.Code, &r.Reason)
		r.Started = time.Unix(0, due).UTC()
		return r, err
	}, `SELECT due, code, reason FROM routine_misses WHERE site = ? AND routine = ? ORDER BY due DESC LIMIT ?`, s.Site.ID, name, limit))
	for _, r := range reports {
		runs = append(runs, r.RunSummary)
	}
	slices.SortStableFunc(runs, func(a, b RunSummary) int { return b.Started.Compare(a.Started) })
	return append([]RunSummary{}, runs[:min(limit, len(runs))]...), cmp.Or(err, s.DB.Explain(missesErr))
}

func (s Store) latest(ctx context.Context, name string, limit int) ([]Report, error) {
	return Reports{s.DB}.read(ctx, `frame = ? AND routine = ? ORDER BY mission DESC LIMIT ?`, s.Site.Frame, name, limit)
}

// Sighting is one run's photo of a view.
type Sighting struct {
	Mission int64     `json:"mission"`
	Started time.Time `json:"started" doc:"When its run began"`
	Photo   int64     `json:"photo"`
}

// History returns the photos of a view from a routine's latest runs, newest first.
func (s Store) History(ctx context.Context, name string, v View, limit int) ([]Sighting, error) {
	reports, err := s.latest(ctx, name, limit)
	history := []Sighting{}
	for _, r := range reports {
		r.Steps = slices.DeleteFunc(r.Steps, func(step StepReport) bool { return step.View == nil || *step.View != v })
		err = cmp.Or(err, Reports{s.DB}.findPhotos(ctx, r))
		for _, step := range slices.Backward(r.Steps) {
			if step.Photo != nil {
				history = append(history, Sighting{*r.Mission, r.Started, *step.Photo})
			}
		}
	}
	return history, err
}
