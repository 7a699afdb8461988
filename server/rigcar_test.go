package server

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

func TestRigCarDrivesToItsGoal(t *testing.T) {
	onlyIfLong(t)
	inEachRigWorld(t, "rocks", func(d *rigDrive) { d.finish(0.15) }, "--robot", "car")
}

// TestRigCarComesBack has the car turn round among the rocks twice, with a camera that only looks ahead.
func TestRigCarComesBack(t *testing.T) {
	onlyIfLong(t)
	inEachRigWorld(t, "rocks", func(d *rigDrive) {
		d.finish(0.15)
		d.arm() // keeping the mission disarms the robot
		d.call("PUT", "/goal", `{"x": 0, "y": 0, "yaw": 0}`)
		start := d.rig.Status().T
		now, _ := d.until("the start", func(now servedState, truth testenv.RigStatus) bool {
			return truth.T > start+1 && now.Goal.Status == "reached" || now.Mode == "hold"
		})
		end := d.awaitSilence()
		miss, turned := math.Hypot(end.X, end.Y), math.Abs(end.Yaw)*180/math.Pi
		d.t.Logf("back within %.3f m and %.1f° after %.0f s, with %d collisions", miss, turned, end.T-start, end.Collisions)
		if miss > 0.15 || turned > 5 || end.Collisions > 0 || end.Fell {
			d.t.Errorf("cairn: %+v\nrig: %+v", now, end)
		}
	}, "--robot", "car")
}

func TestRigCarLapsTheSiteByWaypoints(t *testing.T) {
	onlyIfLong(t)
	inEachRigWorld(t, "site", func(d *rigDrive) {
		waypoints := roundTheLoop(d.rig.World().Loop, 8)
		for n, at := range waypoints {
			now, truth := d.driveToWaypoint(waypoints[n:], n == 0)
			miss := math.Hypot(truth.X-at[0], truth.Y-at[1])
			d.t.Logf("waypoint %d after %.0f s: %.3f m off, and %.3f m by its own estimate", n+1, truth.T, miss, math.Hypot(now.Pose.X-at[0], now.Pose.Y-at[1]))
			if miss > 0.15 || truth.Collisions > 0 {
				d.t.Errorf("want the car within 0.15 m, and unharmed: %+v", truth)
			}
		}
		d.t.Logf("%d holds %q", len(d.holds), d.holds)
		d.keepMission()
	}, "--robot", "car")
}

// roundTheLoop returns evenly spaced points of a loop, the last of which is the nearest to the start.
func roundTheLoop(loop [][2]float64, count int) (points [][2]float64) {
	nearest := 0
	for i, at := range loop {
		if math.Hypot(at[0], at[1]) < math.Hypot(loop[nearest][0], loop[nearest][1]) {
			nearest = i
		}
	}
	for n := range count {
		points = append(points, loop[(nearest+(n+1)*len(loop)/count)%len(loop)])
	}
	return points
}

// driveToWaypoint returns once the first of the remaining waypoints is reached. It sends the list if it is told to,
// and again after a hold that a slow machine can cause.
func (d *rigDrive) driveToWaypoint(remaining [][2]float64, send bool) (servedState, testenv.RigStatus) {
	d.t.Helper()
	var points []string
	for _, at := range remaining {
		points = append(points, fmt.Sprintf(`{"x": %g, "y": %g}`, at[0], at[1]))
	}
	var before servedState
	d.decode("GET", "/state", &before)
	return d.until("a waypoint", func(now servedState, truth testenv.RigStatus) bool {
		held := now.Mode == "hold"
		if held && !causedBySlowMachine(now.Reason) || truth.Fell {
			d.keepMission()
			d.t.Fatalf("the lap ended early\ncairn: %+v\nrig: %+v", now, truth)
		}
		if !held && !send {
			return now.Tour.Reached > before.Tour.Reached
		}
		if held && !send {
			d.holds = append(d.holds, now.Reason)
		}
		_, sent := d.call("PUT", "/waypoints", `{"waypoints": [`+strings.Join(points, ",")+`]}`)
		send, before.Tour.Reached = !sent, 0
		return false
	})
}
