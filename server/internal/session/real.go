package session

import (
	"context"
	"errors"
	"log/slog"
	"slices"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/capture"
	"github.com/cairn-nav/cairn/hardware/opencv"
	"github.com/cairn-nav/cairn/hardware/ros"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/mission"
	"github.com/cairn-nav/cairn/server/internal/preflight"
	"github.com/cairn-nav/cairn/server/internal/rosout"
)

// NewMachine returns a robot behind a bridge, a camera, or the two together. It also
// returns the part that is behind a bridge, if there is one.
func NewMachine(profile hardware.Profile) (machine hardware.Machine, bridged *ros.Robot, err error) {
	if profile.Camera.Fitted() {
		if err := opencv.Require("the robot file's camera"); err != nil {
			return nil, nil, err
		}
	}
	if profile.ROS.URL != "" || !profile.Camera.Fitted() {
		if bridged, err = ros.New(profile); err != nil {
			return nil, nil, err
		}
		machine = bridged
	}
	if profile.Camera.Fitted() {
		machine, err = capture.New(profile, opencv.Open, machine)
	}
	return machine, bridged, err
}

// Real returns a placeholder session, which is replaced by the real robot's once that has connected. A
// navigator can be built only when the robot has reported its sensors, and the operator needs the console most
// while it has not.
func Real(profile hardware.Profile, dataDir string) (Session, error) {
	robot, bridged, err := NewMachine(profile)
	if err != nil {
		return Session{}, err
	}
	source := mission.RealRobot
	if profile.Camera.Medium == hardware.Video && profile.ROS.URL == "" {
		source = mission.Recording
	}
	served := func(r hardware.Robot, checks func() []hardware.Check) (Session, error) {
		cfg := nav.DefaultConfig(profile.Body, r.Sensors())
		cfg.Passive = source == mission.Recording
		navigator, err := nav.New(cfg)
		return Session{
			robot: r, Navigator: navigator, checks: checks, Source: source, World: robot.Address(), robotFile: profile.File,
		}.allowing(profile.Routines), err
	}
	waiting := &placeholder{robot: robot}
	first, err := served(waiting, waiting.checks)
	first.next = func(ctx context.Context) (Session, error) {
		if err := robot.Connect(ctx); err != nil {
			return Session{}, errors.Join(err, robot.Close())
		}
		var next Session
		sensorSet := preflight.SensorSetOf(robot)
		watch, err := preflight.NewCameraMonitor(sensorSet, func() []nav.Calibration { return next.Navigator.State().Calibration })
		if err == nil {
			kept := preflight.LastMotionChecks(dataDir, profile)
			next, err = served(monitoredRobot{robot, watch}, func() []hardware.Check { return slices.Concat(robot.Checks(), watch.Checks(), kept) })
		}
		if err != nil {
			waiting.setupError.Store(&err)
			<-ctx.Done()
			return Session{}, robot.Close()
		}
		store, guesses, notes := sensorSet.OpenEstimates(dataDir, profile)
		for _, note := range notes {
			slog.Warn(note)
		}
		next.Navigator.SeedCalibration(guesses)
		next.sensors, next.estimates = sensorSet.Sensors, store
		if bridged != nil {
			next.routines.Trigger = bridged.Trigger
		}
		if profile.ROS.Publish && bridged != nil {
			next.publisher = rosout.New(bridged.Publish, bridged.BaseFrame(), profile.ROS.PublishTF)
		}
		return next, nil
	}
	return first, err
}

// monitoredRobot is a robot whose cameras are examined as it runs.
type monitoredRobot struct {
	hardware.Machine
	monitor *preflight.CameraMonitor
}

func (w monitoredRobot) Run(ctx context.Context, deliver func(sensor.Reading)) error {
	return w.monitor.Run(ctx, w.Machine, deliver)
}
