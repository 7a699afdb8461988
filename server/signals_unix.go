//go:build unix

package server

import (
	"os/signal"
	"syscall"
)

// stayInCharge ignores Ctrl-Z and a closed output pipe, which would suspend or
// end the program while a base follows its last command.
func stayInCharge() { signal.Ignore(syscall.SIGTSTP, syscall.SIGPIPE) }
