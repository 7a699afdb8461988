// Package routines defines routines as users write them, and keeps them in the database with their reference photos and
// the reports of their runs.
package routines

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/server/internal/schedule"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// The limits of a routine. The first two keep a taught routine small enough for one request.
const (
	MaxSteps       = 300
	maxPathPoints  = 2000
	maxPathLength  = 5000 // metres, of all its paths
	maxRetries     = 10
	maxWait        = 24 * 60 * 60 // seconds
	minSpeed       = 0.05         // a slower robot would seem to make no progress
	defaultRetries = 2
)

// Routine is a list of steps, with what to do when one fails and when to run them.
type Routine struct {
	Name      string             `json:"name,omitempty" doc:"In a request, the path gives the name"`
	Steps     []RoutineStep      `json:"steps"`
	OnFailure routine.Policy     `json:"on_failure,omitempty" enum:"hold,skip,home" doc:"What follows a step that has failed. hold by default"`
	Retries   *int               `json:"retries,omitempty" doc:"How often a step is tried again before it has failed. 2 by default"`
	Home      string             `json:"home,omitempty" doc:"The place to go home to. By default, the site's home"`
	Retrace   bool               `json:"retrace,omitempty" doc:"Go home by the way that the robot came"`
	Stairs    bool               `json:"stairs,omitempty" doc:"Leave to take known flights of stairs between its places. A flight step gives that leave too"`
	Schedule  *schedule.Schedule `json:"schedule,omitempty"`
}

// RoutineStep has one of its first seven fields. The API's description takes its name from the type.
type RoutineStep struct {
	GoTo   *string       `json:"goto,omitempty" doc:"Go to this place, and turn to its heading"`
	Path   [][2]float64  `json:"path,omitempty" doc:"Follow these points of the site frame"`
	Flight *stairway.Way `json:"flight,omitempty" enum:"up,down" doc:"Take the nearest known flight of stairs that leads this way"`
	Look   *LookTarget   `json:"look,omitempty" doc:"Point the camera here, until the next drive"`
	Photo  *string       `json:"photo,omitempty" doc:"Take a photo with this label"`
	Wait   *float64      `json:"wait,omitempty" doc:"Stand for this many seconds"`
	Call   *string       `json:"call,omitempty" doc:"Call this std_srvs/Trigger service, which the robot file must list"`

	Level int      `json:"level,omitempty" doc:"That a path, or a point to look at, is on. 0 by default"`
	DMax  *float64 `json:"d_max,omitempty" doc:"For this step, in place of the operator's"`
	Beta  *float64 `json:"beta,omitempty"`
	Speed *float64 `json:"speed,omitempty" doc:"The most for this step"`
}

// LookTarget is a point to look at.
type LookTarget struct {
	X      float64 `json:"x" doc:"In the site frame"`
	Y      float64 `json:"y"`
	Height float64 `json:"height,omitempty" doc:"Above the robot's base"`
}

// Check tells what is wrong with a routine, whatever its site.
func (r Routine) Check() error {
	if err := sites.CheckName(r.Name); err != nil {
		return err
	}
	return code.InvalidValue.Wrap(cmp.Or(r.checkSettings(), r.checkSteps()))
}

func (r Routine) checkSettings() error {
	switch {
	case !slices.Contains([]routine.Policy{"", routine.Hold, routine.Skip, routine.Home}, r.OnFailure):
		return fmt.Errorf("on_failure must be hold, skip or home, not %.20q", r.OnFailure)
	case r.Retries != nil && (*r.Retries < 0 || *r.Retries > maxRetries):
		return fmt.Errorf("retries must be from 0 to %d, not %d", maxRetries, *r.Retries)
	case r.Schedule != nil:
		return r.Schedule.Check()
	}
	return nil
}

func (r Routine) checkSteps() error {
	if len(r.Steps) == 0 || len(r.Steps) > MaxSteps {
		return fmt.Errorf("a routine must have from 1 to %d steps, not %d", MaxSteps, len(r.Steps))
	}
	points, length := 0, 0.0
	for i, s := range r.Steps {
		if err := s.check(); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
		points, length = points+len(s.Path), length+routine.Length(vectors(s.Path))
	}
	if points > maxPathPoints || length > maxPathLength {
		return fmt.Errorf("a routine's paths may have %d points and %d m in all, and these have %d and %.0f m", maxPathPoints, maxPathLength, points, length)
	}
	return nil
}

func (s RoutineStep) check() error {
	given := slices.DeleteFunc([]bool{s.GoTo != nil, s.Path != nil, s.Flight != nil, s.Look != nil, s.Photo != nil, s.Wait != nil, s.Call != nil}, func(is bool) bool { return !is })
	if len(given) != 1 {
		return errors.New("it must have exactly one of goto, path, flight, look, photo, wait and call")
	}
	step := s.planned()
	switch {
	case s.Speed != nil && !(*s.Speed >= minSpeed):
		return fmt.Errorf("speed must be at least %g m/s, not %g", minSpeed, *s.Speed)
	case s.Wait != nil && !(*s.Wait >= 0 && *s.Wait <= maxWait):
		return fmt.Errorf("wait must be from 0 to %d seconds, not %g", maxWait, *s.Wait)
	case s.Flight != nil && step.Way != stairway.Up && step.Way != stairway.Down:
		return fmt.Errorf("flight must be up or down, not %.20q", step.Way)
	case s.Level != 0 && s.Path == nil && s.Look == nil:
		return errors.New("only a path or a look has a level, and a place has its own")
	case s.Path != nil && len(s.Path) < 2:
		return errors.New("a path needs at least two points")
	case slices.ContainsFunc(append(step.Path, step.At, geom.Vec2{X: step.Height}), outOfReach):
		return errors.New("its points must lie within 100 km of the site's origin")
	case s.GoTo != nil || s.Photo != nil:
		if err := sites.CheckName(step.Name); err != nil {
			return err
		}
	}
	return cmp.Or(sites.CheckLevel(s.Level), step.Params(plan.DefaultParams()).Validate())
}

func outOfReach(at geom.Vec2) bool { return !(at.Norm() <= 100_000) }

// planned returns the step for the navigator, but for the pose of its place.
func (s RoutineStep) planned() routine.Step {
	step := routine.Step{Level: s.Level, DMax: s.DMax, Beta: s.Beta, Speed: *cmp.Or(s.Speed, new(0.0))}
	switch {
	case s.GoTo != nil:
		step.Kind, step.Name = routine.GoTo, *s.GoTo
	case s.Path != nil:
		step.Kind, step.Path = routine.Repeat, vectors(s.Path)
	case s.Flight != nil:
		step.Kind, step.Way = routine.Flight, *s.Flight
	case s.Look != nil:
		step.Kind, step.At, step.Height = routine.Look, geom.Vec2{X: s.Look.X, Y: s.Look.Y}, s.Look.Height
	case s.Photo != nil:
		step.Kind, step.Name = routine.Photo, *s.Photo
	case s.Call != nil:
		step.Kind, step.Name = routine.Call, *s.Call
	default:
		step.Kind, step.Wait = routine.Wait, time.Duration(*s.Wait*float64(time.Second))
	}
	return step
}

// Plan looks up the places of a routine that has passed its Check. It fails if a place is missing.
func (r Routine) Plan(places []sites.Place) (routine.Plan, error) {
	locate := func(step routine.Step) (routine.Step, error) {
		i := slices.IndexFunc(places, func(p sites.Place) bool { return p.Name == step.Name })
		if i < 0 {
			return step, code.InvalidValue.Errorf("the site has no place %.80q", step.Name)
		}
		step.At, step.Level, step.Yaw = places[i].Destination().At, places[i].Level, places[i].Yaw
		return step, nil
	}
	p := routine.Plan{Name: r.Name, Retries: *cmp.Or(r.Retries, new(defaultRetries)), OnFailure: cmp.Or(r.OnFailure, routine.Hold), Retrace: r.Retrace}
	p.Stairs = r.Stairs || slices.ContainsFunc(r.Steps, func(s RoutineStep) bool { return s.Flight != nil })
	if r.Home != "" {
		home, err := locate(routine.Step{Kind: routine.GoTo, Name: r.Home})
		if err != nil {
			return p, fmt.Errorf("home: %w", err)
		}
		p.Home = &home
	}
	for i, s := range r.Steps {
		step, err := s.planned(), error(nil)
		if step.Kind == routine.GoTo {
			step, err = locate(step)
		}
		if err != nil {
			return p, fmt.Errorf("step %d: %w", i+1, err)
		}
		p.Steps = append(p.Steps, step)
	}
	return p, nil
}

// Uses reports whether a routine names a place.
func (r Routine) Uses(place string) bool {
	return r.Home == place || slices.ContainsFunc(r.Steps, func(s RoutineStep) bool { return s.GoTo != nil && *s.GoTo == place })
}

// View identifies a photo from one run of a routine to the next, however the other steps are edited.
type View struct {
	Stop  string `json:"stop" query:"stop" doc:"The place of the last goto before the photo. Empty if there is none"`
	Label string `json:"label" query:"label"`
}

// ViewAt returns the view of a plan's step, which is a photo.
func ViewAt(steps []routine.Step, index int) View {
	view := View{Label: steps[index].Name}
	for _, s := range steps[:index] {
		if s.Kind == routine.GoTo {
			view.Stop = s.Name
		}
	}
	return view
}

func (r Routine) views() (views []View) {
	var steps []routine.Step
	for i, s := range r.Steps {
		if steps = append(steps, s.planned()); s.Photo != nil {
			views = append(views, ViewAt(steps, i))
		}
	}
	return views
}

func vectors(points [][2]float64) (line []geom.Vec2) {
	for _, p := range points {
		line = append(line, geom.Vec2{X: p[0], Y: p[1]})
	}
	return line
}

// pairs rounds a line to the millimetre.
func pairs(line []geom.Vec2) (points [][2]float64) {
	for _, at := range line {
		points = append(points, [2]float64{millimetres(at.X), millimetres(at.Y)})
	}
	return points
}

func millimetres(v float64) float64 { return math.Round(v*1000) / 1000 }
