package preflight

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
)

// Recording reads a recording to its end, and makes every check that suits it.
func Recording(ctx context.Context, log *logs.Log) ([]hardware.Check, error) {
	const longestStretch = time.Minute
	for _, err := range log.Readings() {
		if err == nil {
			err = context.Cause(ctx)
		}
		if err != nil {
			return nil, err
		}
	}
	checks, err := log.Checks()
	if err != nil {
		return nil, err
	}
	first, last := log.Span()
	file := hardware.Checkf("recording", hardware.OK, "%s is whole, and lasts %.1f s", log.Name(), last.Sub(first).Seconds())
	if losses := log.Losses(); len(losses) > 0 {
		file = hardware.Checkf(file.Name, hardware.Warn, "%s", strings.Join(losses, "; "))
	}
	if err := log.Usable(); err != nil {
		file = hardware.Checkf(file.Name, hardware.Fail, "%v", err)
	}
	pictures, err := Pictures(ctx, log.Sensors(), log.Readings(), min(last.Sub(first), longestStretch))
	return slices.Concat([]hardware.Check{file}, checks, pictures), err
}
