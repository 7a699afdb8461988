package body

// Gait is a walking pattern. A base that has only one ignores it.
type Gait int

const (
	// Tripod is the fast gait for easy ground.
	Tripod Gait = iota
	// RoughGround is the slow gait that lifts its feet over stones.
	RoughGround
	// StairGait is a legged robot's own gait for stairs, in which it places its feet itself.
	StairGait
)

// String returns the gait's name.
func (g Gait) String() string {
	switch g {
	case RoughGround:
		return "rough-ground"
	case StairGait:
		return "stair"
	}
	return "tripod"
}

// Command is what the base is asked to do. The zero value stands still.
type Command struct {
	Forward  float64 // along the body's x axis
	Turn     float64 // about its z axis
	Gait     Gait
	Flippers Flippers
	Head     Gaze // the rates of the head's axes
}

// Moves reports whether the command asks for any motion of the base.
func (c Command) Moves() bool { return c.Forward != 0 || c.Turn != 0 }

// Clamp limits a command's speed and its turn rate independently, which may change the curvature of the path.
func (l Limits) Clamp(c Command) Command {
	c.Forward, c.Turn = max(-l.Speed, min(l.Speed, c.Forward)), max(-l.TurnRate, min(l.TurnRate, c.Turn))
	return c
}
