package logs

import (
	"context"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// Play returns a robot that delivers the recording at a positive multiple of
// its own pace, and ignores commands.
func (l *Log) Play(speed float64) hardware.Robot { return player{l, speed} }

type player struct {
	*Log
	speed float64
}

func (p player) Run(ctx context.Context, deliver func(sensor.Reading)) error {
	start := time.Now()
	for reading, err := range p.Readings() {
		if err != nil {
			return err
		}
		due := start.Add(time.Duration(float64(reading.Stamp().Sub(p.first)) / p.speed))
		select {
		case <-ctx.Done():
		case <-time.After(time.Until(due)):
			deliver(reading)
		}
		if ctx.Err() != nil {
			break
		}
	}
	return nil
}

func (player) Send(body.Command) error { return nil }
