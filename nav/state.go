package nav

import (
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/internal/nav/site"
	"github.com/cairn-nav/cairn/internal/nav/stairway"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/legs"
	"github.com/cairn-nav/cairn/nav/plan"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/nav/stairs"
	"github.com/cairn-nav/cairn/nav/terrain"
)

// Mode is what the robot is doing.
type Mode string

// The modes. A wait clears by itself; a hold needs the operator.
const (
	ModeIdle    Mode = "idle"
	ModeGoal    Mode = "goal"
	ModeStairs  Mode = "stairs"
	ModeFollow  Mode = "follow"
	ModeLook    Mode = "look" // turning a fixed camera to a point
	ModeTeleop  Mode = "teleop"
	ModeRoutine Mode = "routine"
	ModeWait    Mode = "wait"
	ModeHold    Mode = "hold"
)

// GoalStatus is the status of a goal.
type GoalStatus string

// The statuses of a goal.
const (
	GoalActive      GoalStatus = "active"
	GoalReached     GoalStatus = "reached"
	GoalUnreachable GoalStatus = "unreachable"
	GoalCancelled   GoalStatus = "cancelled"
)

// Goal is a place that the operator has sent the robot to.
type Goal struct {
	At        geom.Vec2
	Level     int
	Yaw       *float64  // the heading to end with, if any
	Tolerance Tolerance // as it was ordered
	Status    GoalStatus
	Reason    string // why it is unreachable
	// Blockage is what blocks the route while the goal is unreachable. It is immutable.
	Blockage *Blockage
}

// Route is a planned path across the map.
type Route struct {
	Points []geom.Vec2 // from the robot to the goal; never changed once made
	Length float64
	Cost   float64 // the sum of eq. 74, in cell lengths
	Worst  float64 // the greatest danger among its assessed cells
	Unseen float64 // how much of its length is over cells that are not assessed
	// Headings holds a car's heading at each point. The car reverses where a step leads against its heading.
	Headings []float64
	// Tight tells of each point whether the robot has little room there. It is nil if it has room at all of them.
	Tight []bool
	// Legs holds what follows the points, on a route to another level.
	Legs []Leg

	manoeuvre *manoeuvre // nil unless the route is for a car
}

// FollowPhase is the status of the tracking of a person.
type FollowPhase string

// The phases. A lost target is no longer searched for.
const (
	FollowTracking  FollowPhase = "tracking"
	FollowSearching FollowPhase = "searching"
	FollowLost      FollowPhase = "lost"
)

// Following is the person who is being followed.
type Following struct {
	Phase  FollowPhase
	Picked sensor.Time
	At     geom.Vec3 // the top of their head; where it was last seen, unless they are being tracked
	// Range is how far they are from the robot's middle, and Distance how far they should be.
	Range, Distance float64
	Box             [4]float64  // left, top, right and bottom, as shares of the operator's picture
	Trail           []geom.Vec2 // never changed once made
}

// FlightEntry is where a robot stands before it takes a flight of stairs.
type FlightEntry struct {
	Way     stairway.Way
	At      geom.Vec2
	Yaw     float64
	Refusal string // which of the robot's limits the flight exceeds, if any
}

// State is the navigator at one moment.
type State struct {
	Time               sensor.Time // of the newest reading
	Located            bool        // false until the pose filter has started
	WorldFromBody      geom.Pose
	Speed              float64
	Uncertainty        float64     // the standard deviation of the position
	Measured           sensor.Time // when odometry was last accepted; the position has only been predicted since
	PositionCovariance geom.Mat3
	Battery            *sensor.Battery // nil unless the robot reports one

	Sources []Source    // of motion: one for each that the robot has
	Feet    []legs.Foot // nil without legs

	Calibration []Calibration // one for each range sensor, and for the wheels
	Faults      []Fault       // those that are active now

	NotReady      []string // why the robot cannot be armed; empty when it can
	NotReadyCodes []Code   // one for each of NotReady
	Armed         bool
	EStop         bool
	Mode          Mode
	Reason        string  // why it waits or holds
	ReasonCode    Code    // names that reason
	Behaviour     Mode    // what it does when it neither waits nor holds
	Recovery      string  // the recovery behaviour that is running, if any
	WayOut        *WayOut // nil unless it holds

	// Level is 0 where the site, or else the run, began. A flight up to a new level adds one, and a flight down takes one away.
	Level int
	// LevelSerial counts the levels in the order in which this run came to them. Unlike Level, it does not change when the
	// robot is localized.
	LevelSerial int
	Building    Building
	HomeLevel   int // that ReturnHome goes to

	Start  geom.Vec2   // where it began on this level
	Home   geom.Vec2   // where ReturnToStart goes: the site's home while it is localized on that level, and otherwise Start
	Limits body.Limits // those in force

	Prior *terrain.Prior // that SetPrior gave, while it is in use
	Site  *site.Solution // nil unless a site is open

	Receiver *gnss.Receiver  // nil without one
	Geo      *gnss.Placement // where the world frame lies on the Earth; nil until its place and heading are known

	Stairs   *stairs.Status    // nil unless a climb is under way, or was the last thing done
	NoStairs string            // why the robot cannot climb any, if it cannot
	Flights  []stairway.Flight // those found or taken so far, on any level; never changed once made
	// FlightEntries has, by its ID, each of those flights that has an end on the robot's floor.
	FlightEntries map[int]FlightEntry

	Follow   *Following // nil unless the robot follows someone
	NoFollow string     // why it cannot, if it cannot
	Regard   *geom.Vec3 // the gaze target: the point that it looks at, if any
	Gaze     *body.Gaze // the head's joint angles; nil without a head

	Routine *routine.Progress // of the last routine; nil if there has been none
	Request *routine.Request  // what the routine waits for the caller to do, if anything; see AnswerRoutine

	Goal    *Goal // the last; nil if there was none on this level, or following has begun since
	Tour    Tour  // that the goal is part of, if any
	Route   Route // to the goal or the person; empty while there is none
	Params  plan.Params
	Command body.Command // the last one given
}
