package mission

import (
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Sample is the robot's motion at one moment.
type Sample struct {
	Time          sensor.Time
	WorldFromBody geom.Pose
	Speed         float64
	Uncertainty   float64
}

// Event is something that the operator should know of, in plain words.
type Event struct {
	Time sensor.Time
	Kind string
	Code code.Code
	Text string
}

// EventOf returns what is recorded of a navigator's event.
func EventOf(e nav.Event) Event { return Event{Time: e.Time, Kind: e.Kind, Code: e.Code, Text: e.Text} }

// TimedRoute is a goal and the way to it, from one time until the next.
type TimedRoute struct {
	Time sensor.Time
	Goal nav.Goal
	nav.Route
}

// NoGoal is the status of a route that marks where a goal was left behind, on another level.
const NoGoal nav.GoalStatus = "none"

// GoalYawSeries names the series that holds the heading of the goal, while that has one.
const GoalYawSeries = "goal.yaw"

// LevelSeries names the series that holds the robot's level. A mission on one floor has none.
const LevelSeries = "level"

// SeriesPeriod is how often the series are sampled.
const SeriesPeriod = 200 * time.Millisecond

// SeriesValue is one sample of a time series. It holds until the next sample.
type SeriesValue struct {
	Name  string
	Time  sensor.Time
	Value float64
}

// TileHistoryPeriod is the time resolution of the map's history. A tile in view changes with every frame, so a
// new state replaces the previous one from the same period. The database calls such a period an era.
const TileHistoryPeriod = 2 * time.Second
