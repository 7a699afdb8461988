package server

import (
	"os"
	"os/signal"
	"syscall"
)

// endings lists the signals on which a robot is stopped and the program ends.
// A hang-up is among them, as from a dropped ssh session, except under nohup.
func endings() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	return signals
}
