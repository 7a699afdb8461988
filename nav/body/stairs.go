package body

// Stairs describes a robot's ability to climb stairs. The zero value cannot climb.
type Stairs struct {
	Climbs bool
	// Slope and Rise are the steepest flight and the tallest step that it takes,
	// and Width the narrowest flight.
	Slope, Rise, Width float64
	Speed              float64
	// Lag is the time constant of the turn rate: the time to cover 63 % of a step in the command.
	Lag float64
	// Tipping is the gain with which gravity yaws the robot off the fall line: m·g·d / I, for a centre of
	// gravity d ahead of the centre of turning.
	Tipping  float64
	Flippers bool
	// Slip is the share of the commanded distance that it loses on a flight of 30°. Dead
	// reckoning uses it when a climb has no odometry.
	Slip float64 `json:",omitempty"`
	// Backwards says that it turns round and goes down tail first.
	Backwards bool `json:",omitempty"`
}

// Legged reports whether the robot walks, and so takes stairs in its StairGait.
func (b Body) Legged() bool { return b.Kind == Hexapod || b.Kind == Quadruped || b.Kind == Humanoid }

// Flippers is a position of the arms that lengthen a robot's tracks.
type Flippers int

const (
	// FlippersAsTheyAre leaves the flippers where they are.
	FlippersAsTheyAre Flippers = iota
	// FlippersRaised is for mounting the first step.
	FlippersRaised
	// FlippersExtended lays them flat, for grip.
	FlippersExtended
)
