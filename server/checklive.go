package server

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/outfile"
	"github.com/cairn-nav/cairn/server/internal/preflight"
)

// listening is long enough to show a topic's rate, and that one has fallen silent.
const listening = 3 * time.Second

// live publishes nothing to the robot, unless it is to be moved.
func (f *checkFlags) live(cmd *cobra.Command, profile hardware.Profile) (checks []hardware.Check, err error) {
	ctx := cmd.Context()
	dir, err := dataDir(cmd)
	if err != nil {
		return nil, err
	}
	robot, err := newMachine(profile)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.robot, err)
	}
	defer func() { err = errors.Join(err, robot.Close()) }()
	fmt.Fprintf(cmd.ErrOrStderr(), "listening to %s\n", robot.Address())
	if !f.connect(ctx, robot) {
		return robot.Checks(), context.Cause(ctx)
	}
	watch, err := preflight.NewWatch(robot.Sensors())
	if err != nil {
		return append(robot.Checks(), hardware.Check{Name: "cameras", Status: hardware.Fail, Message: err.Error()}), nil
	}

	// The link outlives an interruption, so that the moves can end with zeros.
	linked, hangUp := context.WithCancel(context.WithoutCancel(ctx))
	var base atomic.Pointer[preflight.LiveBase]
	var runner sync.WaitGroup
	runner.Go(func() {
		defer hangUp()                                        // a video ends by itself
		_ = watch.Run(linked, robot, func(r sensor.Reading) { // Close returns the same error
			if b := base.Load(); b != nil {
				b.Take(r)
			}
		})
	})
	defer runner.Wait()
	defer hangUp()

	for began := time.Now(); time.Since(began) < listening || !watch.Examined() && linked.Err() == nil && time.Since(began) < f.wait; {
		if time.Sleep(50 * time.Millisecond); ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
	}
	checks = slices.Concat(robot.Checks(), watch.Checks())
	if !f.motion {
		return append(checks, keptMoves(dir, profile)...), nil
	}
	if len(preflight.Failures(checks)) > 0 {
		return append(checks, hardware.Check{Name: "motion", Status: hardware.Fail, Message: "the robot was not moved: mend what fails first"}), nil
	}
	moves, err := f.move(cmd, robot, profile, dir, &base)
	return append(checks, moves...), err
}

// connect reports whether every sensor was heard. It does not wait long for a
// bridge that is not there.
func (f *checkFlags) connect(ctx context.Context, robot hardware.Machine) bool {
	for began := time.Now(); ; {
		attempt, stop := context.WithTimeout(ctx, min(listening, f.wait))
		err := robot.Connect(attempt)
		stop()
		if !errors.Is(err, context.DeadlineExceeded) || time.Since(began) >= f.wait || !robot.Linked() {
			return err == nil
		}
	}
}

func (f *checkFlags) move(cmd *cobra.Command, robot hardware.Machine, profile hardware.Profile, dir string, hook *atomic.Pointer[preflight.LiveBase]) ([]hardware.Check, error) {
	if err := outfile.Check(dir); err != nil {
		return nil, err
	}
	base, err := preflight.NewLiveBase(cmd.Context(), robot, profile.Body, robot.Sensors())
	if err != nil {
		return nil, err
	}
	defer base.Close()
	fmt.Fprintf(cmd.ErrOrStderr(), "%s will drive forwards and turn, slowly, for about 15 s, measured by %s.\n"+
		"It does not look where it goes: clear %g m all round it, and hold its emergency stop. Ctrl-C stops it too.\n", profile.Body.Name, base.Witness, preflight.Room)
	if !f.yes && !confirmed(cmd) {
		return nil, errors.New("the robot was not moved: answer yes, or give --yes")
	}
	stayInCharge()
	hook.Store(base)
	checks := preflight.Motion(base, profile.Body.Limits)
	return checks, preflight.Keep(dir, profile, checks, time.Now())
}

func confirmed(cmd *cobra.Command) bool {
	fmt.Fprint(cmd.ErrOrStderr(), "Type yes to start: ")
	answer := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(cmd.InOrStdin()).ReadString('\n') // the end of the input is a no
		answer <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case word := <-answer:
		return word == "yes" || word == "y"
	case <-cmd.Context().Done():
		return false
	}
}
