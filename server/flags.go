package server

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cairn-nav/cairn/hardware/sim"
	"github.com/cairn-nav/cairn/internal/format/grid"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/server/internal/mapplan"
)

// posePair is a numberPair that a heading may follow, after another comma.
type posePair struct {
	numberPair
	yaw *float64
}

func (p *posePair) Set(text string) error {
	if p.yaw = nil; strings.Count(text, ",") != 2 {
		return p.numberPair.Set(text)
	}
	cut := strings.LastIndex(text, ",")
	yaw, err := strconv.ParseFloat(strings.TrimSpace(text[cut+1:]), 64)
	if err != nil || !(math.Abs(yaw) <= 2*math.Pi) {
		return errors.New("expected a heading after X,Y in radians, within ±2π, as in -1.5,2,1.57")
	}
	p.yaw = &yaw
	return p.numberPair.Set(text[:cut])
}

// numberPair is a flag of two numbers with a comma between them.
type numberPair struct {
	geom.Vec2
	given bool
}

func (p *numberPair) Type() string { return "pair" }

func (p *numberPair) String() string {
	if !p.given {
		return ""
	}
	return mapplan.Format(p.Vec2)
}

func (p *numberPair) Set(text string) error {
	first, second, _ := strings.Cut(text, ",")
	x, errX := strconv.ParseFloat(strings.TrimSpace(first), 64)
	y, errY := strconv.ParseFloat(strings.TrimSpace(second), 64)
	if errX != nil || errY != nil || !(math.Abs(x)+math.Abs(y) < 1e15) {
		return errors.New("expected two numbers with a comma between them, as in -1.5,2")
	}
	*p = numberPair{geom.Vec2{X: x, Y: y}, true}
	return nil
}

// withScaleHint extends the error for a picture without a scale with the flags that give one. Their names begin
// with prefix.
func withScaleHint(err error, prefix string) error {
	if errors.Is(err, grid.ErrNoScale) {
		return fmt.Errorf("%w: give %scell METRES %[2]sheights LOW,HIGH", err, prefix)
	}
	if errors.Is(err, grid.ErrNoCell) {
		return fmt.Errorf("%w: give %scell METRES", err, prefix)
	}
	return err
}

// addDefectFlags adds --flaws, --gnss and --fault to a command that runs the simulator.
func addDefectFlags(flags *pflag.FlagSet, d *sim.Defects) {
	flags.StringSliceVar(&d.Flaws, "flaws", nil, "the simulated robot's `flaws`: all, none, or some of "+strings.Join(sim.FlawNames(), ", ")+
		" (default: none in the testbed, floor and gravel worlds, and all in any other)")
	flags.StringVar(&d.Receiver, "gnss", "", "give the simulated robot a GNSS `receiver`: "+strings.Join(sim.Receivers(), ", "))
	flags.StringSliceVar(&d.Faults, "fault", nil,
		"make a simulated sensor fail, as `SENSOR:KIND[=VALUE][@TIME]`: stereo:frozen@20s, lidar:turned=30, stereo:tilted=15, wheels:rescaled=2, lidar:shifted=500ms, gnss:lost=30s@1m")
}
