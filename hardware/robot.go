// Package hardware is the boundary between the navigation stack and a machine:
// the Robot interface, the presets, and the robot file.
package hardware

import (
	"context"

	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Robot is a machine, a simulation or a recording that runs in its own time.
type Robot interface {
	// Sensors tells what the robot carries.
	Sensors() sensor.Suite
	// Run passes each reading to deliver as it arrives, one call at a time,
	// until the context ends or a recording runs out; then it returns nil.
	// deliver must not block.
	Run(ctx context.Context, deliver func(sensor.Reading)) error
	// Send replaces the command that the robot follows. It does not block, and
	// may be called while Run is under way. It fails for as long as the robot
	// cannot be commanded, as when its link is down or a person has taken over,
	// with a reason that an operator can read.
	Send(body.Command) error
}

// Halter is a Robot that leaves a base alone while it has no motion to ask for.
type Halter interface {
	// Halt sends zeros all the same, since something else may have set the base
	// moving: a Cairn that was killed, for one. It does not block.
	Halt()
}

// Machine is a real Robot, which has to be reached first, and may be lost. Call
// Connect, and then Run or Close.
type Machine interface {
	Robot
	Halter
	// Connect waits until every sensor has been heard, and Sensors can tell of
	// them. If the context ends first the attempts go on, and Checks tells what
	// is missing.
	Connect(context.Context) error
	// Linked reports whether the machine answers, so that its sensors are worth waiting for.
	Linked() bool
	// Address tells where it is, without any secret.
	Address() string
	// Checks is quick, and fails at least one check until Connect has succeeded.
	Checks() []Check
	// Withhold is Send for a motion that is under way, but tells the base nothing.
	Withhold(body.Command) error
	// Close stops the robot, and lets go of it. So does the end of Run.
	Close() error
}
