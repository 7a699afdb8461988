package session

import (
	"fmt"
	"log/slog"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/logs"
	"github.com/cairn-nav/cairn/internal/kinds"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/selfcal"
)

// Sources changes which of a recording's sensors are used.
type Sources struct {
	Without []string
	GNSS    bool // use the fixes that a data set keeps as its truth
}

// OpenRecording opens a log, and sets the stack up for it. robot may be empty.
func OpenRecording(path, robot string, without ...string) (*logs.Log, Session, error) {
	return Sources{Without: without}.Open(path, robot)
}

// Open is OpenRecording for these sources.
func (use Sources) Open(path, robot string) (log *logs.Log, s Session, err error) {
	var profile hardware.Profile
	if robot != "" {
		if profile, err = hardware.Load(robot); err != nil {
			return nil, s, err
		}
	}
	if log, err = logs.Open(path, profile); err != nil {
		return nil, s, err
	}
	b := log.Body()
	if robot != "" {
		b = &profile.Body
	}
	if use.GNSS {
		if log, err = log.WithGNSS(); err != nil {
			return nil, s, fmt.Errorf("--with-gnss: %w", err)
		}
	}
	if without := use.Without; len(without) > 0 {
		sensors, err := kinds.Omission(without).Sensors(log.Sensors())
		if err != nil {
			return nil, s, fmt.Errorf("--without: %w", err)
		}
		log = log.Only(sensors, kinds.Omission(without).Reading)
	}
	if err := log.Usable(); err != nil {
		return nil, s, err
	}
	cfg, err := nav.Survey(log.Sensors(), log.Readings(), b)
	if err != nil {
		return nil, s, err
	}
	cfg.Calibrated = log.Calibrated()
	navigator, err := nav.New(cfg)
	return log, Session{Navigator: navigator, sensors: selfcal.Describe(log.Sensors(), log), Source: mission.Recording, World: log.Name(), robotFile: profile.File}, err
}

// Playback returns a session that plays a recording at some multiple of real time.
// The recording's warnings stand in the console as checks.
func Playback(path, robot string, speed float64) (Session, error) {
	log, s, err := OpenRecording(path, robot)
	if err != nil {
		return Session{}, err
	}
	var checks []hardware.Check
	for i, warning := range log.Warnings() {
		slog.Warn(warning)
		checks = append(checks, hardware.Checkf("recording", hardware.Warn, "%s", warning).Named(fmt.Sprintf("recording %d", i+1)))
	}
	s.robot, s.checks = log.Play(speed), func() []hardware.Check { return checks }
	return s, nil
}
