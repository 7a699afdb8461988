package routines

import (
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/sites"
)

// MaxStops is as many stops as a lesson can have, at four steps each and a last path.
const MaxStops = (MaxSteps - 1) / 4

// Lesson is a routine while it is being taught.
type Lesson struct {
	Name  string
	Stops []Stop
	leg   routine.Leg // since the last stop
	last  routine.Sample
	// stairs says that the robot has changed its level meanwhile.
	stairs bool
}

// Stop is where the operator has added one.
type Stop struct {
	Name string
	routine.Sample
	Gaze      *geom.Vec3 // what the robot's head was looking at, in the world frame
	Reference []byte     // a JPEG; nil if the robot has no camera

	approach routine.Leg
}

// NewLesson begins to teach a robot of a diameter.
func NewLesson(name string, diameter float64) *Lesson {
	return &Lesson{Name: name, leg: routine.Leg{Diameter: diameter}}
}

// Observe notes where the robot is.
func (l *Lesson) Observe(s routine.Sample) {
	l.leg.Add(s)
	l.last, l.stairs = s, l.stairs || l.last.Time != 0 && l.last.Level != s.Level
}

// AddStop ends the current leg where the robot last was.
func (l *Lesson) AddStop(s Stop) {
	s.Sample, s.approach, l.leg = l.last, l.leg, routine.Leg{Diameter: l.leg.Diameter}
	l.Stops = append(l.Stops, s)
	l.leg.Add(l.last)
}

// Clone returns a lesson that later calls of Observe do not change.
func (l *Lesson) Clone() *Lesson {
	c := *l
	c.leg = l.leg.Clone()
	return &c
}

// Bundle returns what has been taught. inSite tells where a sample lies in the site, after all the loops that have closed.
func (l *Lesson) Bundle(inSite func(routine.Sample) geom.Pose) Bundle {
	b := Bundle{Routine: Routine{Name: l.Name, Stairs: l.stairs}}
	add := func(s RoutineStep) { b.Routine.Steps = append(b.Routine.Steps, s) }
	follow := func(leg routine.Leg, end routine.Sample) {
		if path := leg.Path(end, inSite); path != nil {
			add(RoutineStep{Path: pairs(path), Level: end.Level})
		}
	}
	for _, stop := range l.Stops {
		siteFromBody := inSite(stop.Sample)
		b.Places = append(b.Places, sites.Place{Name: stop.Name, X: siteFromBody.T.X, Y: siteFromBody.T.Y, Level: stop.Level, Yaw: new(siteFromBody.R.Yaw())})
		follow(stop.approach, stop.Sample)
		add(RoutineStep{GoTo: &stop.Name})
		if stop.Gaze != nil {
			at := siteFromBody.Mul(stop.WorldFromBody.Inverse()).Apply(*stop.Gaze)
			add(RoutineStep{Look: &LookTarget{millimetres(at.X), millimetres(at.Y), millimetres(at.Z - siteFromBody.T.Z)}, Level: stop.Level})
		}
		if stop.Reference != nil {
			add(RoutineStep{Photo: &stop.Name})
			b.References = append(b.References, Reference{View{stop.Name, stop.Name}, stop.Reference})
		}
	}
	follow(l.leg, l.last)
	fitPaths(b.Routine.Steps, l.leg.Diameter/100)
	return b
}

// fitPaths simplifies paths to a tolerance, or to as much more as it takes to fit them into a routine.
func fitPaths(steps []RoutineStep, tolerance float64) {
	for points := maxPathPoints + 1; points > maxPathPoints; tolerance *= 2 {
		points = 0
		for i, s := range steps {
			if s.Path != nil {
				steps[i].Path = pairs(routine.Simplify(vectors(s.Path), tolerance))
				points += len(steps[i].Path)
			}
		}
	}
}
