package pilot_test

import (
	"context"
	"encoding/json"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/routine"
	"github.com/cairn-nav/cairn/nav"
	"github.com/cairn-nav/cairn/nav/body"
	"github.com/cairn-nav/cairn/nav/camera"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
	"github.com/cairn-nav/cairn/server/internal/annotation"
	"github.com/cairn-nav/cairn/server/internal/pilot"
	"github.com/cairn-nav/cairn/server/internal/routines"
	"github.com/cairn-nav/cairn/server/internal/schedule"
	"github.com/cairn-nav/cairn/server/internal/sites"
	"github.com/cairn-nav/cairn/server/internal/webhook"
)

var inspectionCamera = sensor.CameraMount{
	Lens: camera.Lens{Width: 320, Height: 240, Fx: 180, Fy: 180, Cx: 159.5, Cy: 119.5}, BodyFromCamera: roverCamera.BodyFromCamera,
}

var gravel = sync.OnceValue(func() *image.Gray {
	lens := inspectionCamera.Lens
	picture, noise := image.NewGray(image.Rect(0, 0, lens.Width, lens.Height)), rand.New(rand.NewPCG(3, 4))
	for range 4000 {
		at := image.Pt(noise.IntN(lens.Width), noise.IntN(lens.Height))
		draw.Draw(picture, image.Rectangle{at, at.Add(image.Pt(6, 6))}, image.NewUniform(color.Gray{uint8(noise.IntN(256))}), image.Point{}, draw.Src)
	}
	return picture
})

// inspector is the test rover with a camera, and with a battery that driving drains. Only its first depth frames have a
// picture, which is enough to begin a site.
type inspector struct {
	*rover
	drain float64 // the charge that a metre takes
}

func (r *inspector) Sensors() sensor.Suite {
	suite := r.rover.Sensors()
	suite.Depth.Image = &inspectionCamera
	return suite
}

func (r *inspector) Run(ctx context.Context, deliver func(sensor.Reading)) error {
	thumbnail := image.NewGray(image.Rect(0, 0, 8, 8))
	first := time.Now().Add(time.Second)
	return r.rover.Run(ctx, func(reading sensor.Reading) {
		switch changed := reading.(type) {
		case sensor.Battery:
			r.with(func(v *rover) { changed.Charge -= r.drain * v.total })
			reading = changed
		case sensor.DepthFrame:
			if deliver(sensor.Picture{Time: changed.Time, Image: thumbnail}); time.Now().Before(first) {
				changed.Image = gravel()
			}
			reading = changed
		}
		deliver(reading)
	})
}

// mailbox stands in for the network under a webhook.
type mailbox struct {
	mu       sync.Mutex
	dead     bool // it never answers
	messages []webhook.Message
}

func (m *mailbox) RoundTrip(r *http.Request) (*http.Response, error) {
	var message webhook.Message
	must(0, json.NewDecoder(r.Body).Decode(&message))
	m.mu.Lock()
	dead := m.dead
	m.messages = append(m.messages, message)
	m.mu.Unlock()
	if dead {
		<-r.Context().Done()
		return nil, r.Context().Err()
	}
	return &http.Response{StatusCode: http.StatusOK, Body: http.NoBody}, nil
}

func (m *mailbox) String() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	var lines []string
	for _, message := range m.messages {
		lines = append(lines, string(message.Event)+":"+string(message.Code))
	}
	return strings.Join(lines, " ")
}

// round is a harness whose rover begins a site, and may run unattended.
type round struct {
	*harness
	robot *inspector
	mail  mailbox
}

func startRound(t tester, edits ...func(*pilot.Config)) *round {
	r := new(round)
	r.harness = startHarness(t, "failsafe: {low_battery_percent: 20}", append([]func(*pilot.Config){func(cfg *pilot.Config) {
		r.robot = &inspector{rover: cfg.Robot.(*rover)}
		navigator := must(nav.New(nav.DefaultConfig(cfg.Setup.Body, r.robot.Sensors())))
		cfg.Robot, cfg.Navigator, cfg.Site = r.robot, navigator, must(sites.Store{DB: cfg.Store.DB}.Open(t.Context(), navigator, "", "rover"))
		cfg.Routines = pilot.RoutineConfig{Unattended: true, Webhook: webhook.New("http://127.0.0.1/", &r.mail)}
		t.Cleanup(cfg.Site.Close)
	}}, edits...)...)
	for name, x := range map[string]float64{"near": 1, "far": 3} {
		must(r.SavePlace(t.Context(), sites.Place{Name: name, X: x, Yaw: new(0.3)}, false))
	}
	return r
}

func onRound(t *testing.T, test func(*testing.T, *round), edits ...func(*pilot.Config)) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		r := startRound(t, edits...)
		r.rover.with(func(v *rover) { v.slowFrames = 600 * ms }) // mapping is most of the cost
		r.pass(2 * time.Second)                                  // or the picture that never changes would make the camera seem frozen as the robot sets off
		r.must(r.Arm(t.Context(), r.lease))
		test(t, r)
	})
}

func (r *round) save(definition string) {
	r.t.Helper()
	saved := routines.Routine{Name: "round"}
	r.must(json.Unmarshal([]byte(definition), &saved))
	r.must(r.SaveRoutine(r.t.Context(), saved))
}

func (r *round) start(definition string) {
	r.t.Helper()
	r.save(definition)
	r.must(r.RunRoutine(r.t.Context(), r.lease, "round", true))
}

func (r *round) await(what string, happened func(pilot.Status) bool) {
	r.t.Helper()
	for end := time.Now().Add(3 * time.Minute); !happened(r.Status()); r.pass(100 * ms) {
		if s := r.Status(); time.Now().After(end) {
			r.t.Fatalf("gave up waiting for %s, in mode %s (%s) with %+v", what, s.Mode, s.Reason, s.Routine)
		}
	}
}

// expectEnd waits until the run has ended or holds, and checks its report, given as the run's status and then the steps'.
func (r *round) expectEnd(want string) routines.Report {
	r.t.Helper()
	r.await("the end", func(s pilot.Status) bool { return s.RunClosed || s.Mode == nav.ModeHold })
	r.pass(200 * ms)
	report := must(routines.Reports{DB: r.store.DB}.Find(r.t.Context(), r.Status().Run.Mission))
	got := []string{string(report.Status) + ":"}
	for _, step := range report.Steps {
		got = append(got, string(step.Status))
	}
	if strings.Join(got, " ") != want {
		r.t.Fatalf("want %q, and the robot is in mode %s (%s) with the report %+v", want, r.Status().Mode, r.Status().Reason, report)
	}
	return report
}

func (r *round) truth() (at geom.Vec2) {
	r.rover.with(func(v *rover) { at = v.at })
	return at
}

func (r *round) expectAt(x float64) {
	r.t.Helper()
	if at := r.truth(); at.Sub(geom.Vec2{X: x}).Norm() > 0.1 || r.moving() {
		r.t.Fatalf("want it at rest at (%g, 0), and it is at %v", x, at)
	}
}

func (r *round) expectMail(want string) {
	r.t.Helper()
	if r.pass(control); r.mail.String() != want {
		r.t.Fatalf("want the messages %q, and got %q", want, r.mail.String())
	}
}

func (r *round) plant(posts ...geom.Vec2) { r.rover.with(func(v *rover) { v.posts = posts }) }

func TestAnUnattendedRunNeedsNoOperatorAndIsAMissionOfItsOwn(t *testing.T) {
	onRound(t, func(t *testing.T, r *round) {
		first := r.Status().Mission
		for range 2 {
			r.retake()
			r.start(`{"steps": [{"goto": "near"}, {"photo": "gauge"}, {"wait": 3}]}`)
			r.must(r.SetHidden(r.lease, true))
			r.away = true
			report := r.expectEnd("done: done done done")
			r.expectAt(1)
			photos := must(annotation.Store{DB: r.store.DB}.Photos(t.Context(), annotation.PhotoQuery{Mission: *report.Mission}))
			if len(photos) != 1 || photos[0].ID != *report.Steps[1].Photo || photos[0].Time.Seconds() < *report.Steps[0].Time+0.5 || math.Abs(photos[0].Yaw-0.3) > 0.03 {
				t.Errorf("want one photo, taken at rest on the place's heading: %+v", photos)
			}
			if waited := *report.Steps[2].Time - *report.Steps[1].Time; math.Abs(waited-3) > 0.1 {
				t.Errorf("it waited %g s", waited)
			}
		}
		r.expectMail("done:routine_done done:routine_done")
		var stored []string
		for _, m := range must(r.store.Search(t.Context(), "", 0, 10)) {
			stored = append(stored, m.Status+" "+m.Name+" "+string(m.Outcome))
		}
		// The standby mission between the runs has gone, since nothing happened in it.
		if want := []string{"running  ", "finished round routine done", "finished round routine done", "finished  "}; !slices.Equal(stored, want) || first != 1 {
			t.Errorf("the missions are %q", stored)
		}
		view := routines.View{Stop: "near", Label: "gauge"}
		if history := must(r.Routines().History(t.Context(), "round", view, 10)); len(history) != 2 || len(must(r.Routines().Reference(t.Context(), "round", view))) == 0 {
			t.Errorf("the history is %+v", history)
		}
	})
}

func TestUnattendedRunsNeedTheRobotFilesConsent(t *testing.T) {
	onRound(t, func(t *testing.T, r *round) {
		r.save(`{"steps": [{"goto": "far"}]}`)
		for _, err := range []error{r.RunRoutine(t.Context(), r.lease, "round", true), r.ArmSchedules(r.lease)} {
			if code.Of(err) != code.UnattendedNotAllowed {
				t.Errorf("got %v", err)
			}
		}
		r.must(r.RunRoutine(t.Context(), r.lease, "round", false))
		r.away = true
		r.pass(2200 * ms)
		r.expect(nav.ModeHold, "lease lapsed")
	}, func(cfg *pilot.Config) { cfg.Routines.Unattended, cfg.Setup.Body.Failsafe.FinishGoal = false, true })
}

func TestANextStepNeverEndsAHold(t *testing.T) {
	onRound(t, func(t *testing.T, r *round) {
		r.start(`{"steps": [{"wait": 1}, {"goto": "near"}]}`)
		r.pass(500 * ms)
		r.EStop()
		r.pass(control)
		r.must(r.ClearEStop(r.lease))
		if r.pass(3 * time.Second); r.moves() > 0 {
			t.Fatal("it set off while held")
		}
		r.must(r.Resume(r.lease))
		r.expectEnd("done: done done")
		r.expectMail("held:emergency_stop done:routine_done")
	})
}

func TestABlockedStopDoesAsTheRoutineSays(t *testing.T) {
	blocked := func(policy string, check func(*testing.T, *round)) {
		t.Run(policy, func(t *testing.T) {
			onRound(t, func(t *testing.T, r *round) {
				if policy == "skip" {
					r.plant(geom.Vec2{X: 3})
				} else {
					must(r.SaveAnnotation(t.Context(), annotation.Annotation{Kind: annotation.Zone, Points: []geom.Vec2{{X: 2.5, Y: -1}, {X: 4, Y: 0}, {X: 2.5, Y: 1}}}))
				}
				r.start(`{"retries": 1, "retrace": true, "on_failure": "` + policy + `", "steps": [{"goto": "near"}, {"goto": "far"}, {"photo": "far"}, {"goto": "near"}]}`)
				check(t, r)
			})
		})
	}
	blocked("hold", func(t *testing.T, r *round) {
		if step := r.expectEnd("failed: done failed skipped skipped").Steps[1]; step.Attempts != 2 || step.Code != code.KeepOutZone {
			t.Errorf("the step is %+v", step)
		}
		r.expect(nav.ModeHold, "Step 2")
		must(r.DeleteAnnotation(t.Context(), annotation.Zone, 1))
		r.must(r.Resume(r.lease))
		r.expectEnd("done: done done done done")
		r.expectMail("failed:keep_out_zone done:routine_done")
	})
	blocked("skip", func(_ *testing.T, r *round) {
		r.expectEnd("done: done failed skipped done")
		r.expectAt(1)
	})
	blocked("home", func(_ *testing.T, r *round) {
		r.expectEnd("failed: done failed skipped skipped")
		r.expectAt(0)
		r.expectMail("failed:keep_out_zone")
	})
}

func TestItTurnsBackWhileTheBatterySuffices(t *testing.T) {
	onRound(t, func(t *testing.T, r *round) {
		r.rover.with(func(*rover) { r.robot.drain = 0.1 }) // from 80 %, which is 6 m to the limit
		r.start(`{"steps": [{"path": [[0, 0], [5, 0]]}, {"photo": "end"}]}`)
		r.expectEnd("failed: skipped skipped")
		r.expectAt(0)
		r.expectMail("low_battery:battery_low failed:battery_low")
		if charge := r.Status().Battery.Charge; charge < 0.2 || charge > 0.4 {
			t.Errorf("it came home with %g", charge)
		}
		r.rover.with(func(v *rover) { r.robot.drain = (0.8 - 0.22) / v.total })
		r.pass(time.Second)
		if err := r.RunRoutine(t.Context(), r.lease, "round", true); code.Of(err) != code.BatteryLow {
			t.Errorf("a run at 22 %%: %v", err)
		}
	})
}

func TestATaughtPathIsKeptToExceptRoundAnObstacle(t *testing.T) {
	onRound(t, func(t *testing.T, r *round) {
		const radius = 2.0 // of the circle that the robot's own joystick drives it round
		r.must(r.BeginTeaching(r.lease, "round"))
		for _, name := range []string{"pump", ""} {
			r.rover.with(func(v *rover) { v.joystick = body.Command{Forward: 0.4, Turn: 0.4 / radius} })
			r.pass(15700 * ms)
			r.rover.with(func(v *rover) { v.joystick = body.Command{} })
			r.pass(time.Second)
			r.must(r.AddStop(t.Context(), r.lease, name))
		}
		if err := r.AddStop(t.Context(), r.lease, "pump"); code.Of(err) != code.Conflict {
			t.Errorf("a second stop of one name: %v", err)
		}
		taught := must(r.FinishTeaching(t.Context(), r.lease))
		if len(taught.Steps) != 6 || *taught.Steps[4].GoTo != "Stop 1" || len(must(r.Routines().Reference(t.Context(), "round", routines.View{Stop: "pump", Label: "pump"}))) == 0 {
			t.Fatalf("it was taught %+v", taught)
		}

		post, closest, worst := geom.Vec2{X: -radius, Y: radius}, math.Inf(1), 0.0
		r.plant(post)
		r.each = func() {
			at := r.truth()
			if closest = min(closest, at.Sub(post).Norm()); at.X > 0 {
				worst = max(worst, math.Abs(at.Sub(geom.Vec2{Y: radius}).Norm()-radius))
			}
		}
		r.must(r.RunRoutine(t.Context(), r.lease, "round", true))
		r.expectEnd("done: done done done done done done")
		if t.Logf("%.3f m off the circle where it was clear, and %.2f m from the post", worst, closest); worst > 0.06 || closest < 0.4+postRadius {
			t.Fail()
		}
	})
}

func TestAServicesAnswerDecidesItsStep(t *testing.T) {
	calls := map[string]int{}
	onRound(t, func(t *testing.T, r *round) {
		if err := r.SaveRoutine(t.Context(), routines.Routine{Name: "x", Steps: []routines.RoutineStep{{Call: new("/reboot")}}}); !errors.As(err, new(pilot.Invalid)) {
			t.Errorf("a service that the robot file does not list: %v", err)
		}
		r.start(`{"on_failure": "skip", "retries": 1, "steps": [{"call": "sample"}, {"call": "/jammed"}, {"call": "/silent"}]}`)
		steps := r.expectEnd("done: done failed failed").Steps
		if steps[0].Reason != "/sample" || steps[1].Code != code.ServiceFailed || steps[2].Code != code.ServiceSilent || calls["/jammed"] != 2 || calls["/silent"] != 1 {
			t.Errorf("%+v, after the calls %v", steps, calls)
		}
	}, func(cfg *pilot.Config) {
		cfg.Routines.Services = []string{"/sample", "/jammed", "/silent"}
		cfg.Routines.Trigger = func(_ context.Context, service string) (bool, string, error) {
			if calls[service]++; service == "/silent" {
				return false, "", context.DeadlineExceeded
			}
			return service == "/sample", service, nil
		}
	})
}

func TestADeadWebhookDelaysNothing(t *testing.T) {
	onRound(t, func(t *testing.T, r *round) {
		r.mail.dead = true
		began := time.Now()
		for range 2 {
			r.start(`{"steps": [{"wait": 0.5}]}`)
			r.expectEnd("done: done")
		}
		if took := time.Since(began); took > 3*time.Second || r.mail.String() != "done:routine_done" {
			t.Errorf("two short runs took %v, and sent %q", took, r.mail.String())
		}
	})
}

func TestASchedulesRunStartsOnlyOnARobotThatIsLeftArmedForIt(t *testing.T) {
	t.Parallel()
	// Oslo's clocks skip from 02:00 to 03:00 on this night, so 02:00 is 01:00 UTC.
	due := time.Date(2000, 3, 26, 1, 0, 0, 0, time.UTC)
	for name, test := range map[string]struct {
		then func(*round)
		want string
	}{
		"armed": {func(r *round) { r.away = true }, "done:routine_done"},
		"busy":  {func(r *round) { r.must(r.SetGoal(r.lease, farAhead)); r.Pause() }, "missed:robot_busy"},
		"stopped and released": {func(r *round) {
			r.EStop()
			r.must(r.ClearEStop(r.lease))
		}, "missed:schedules_off"},
		"disarmed and armed": {func(r *round) {
			r.Disarm()
			r.must(r.Arm(r.t.Context(), r.lease))
		}, "missed:schedules_off"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				time.Sleep(time.Until(due) - 3*time.Second)
				r := startRound(t)
				r.must(r.Routines().SetTimeZone("Europe/Oslo"))
				r.must(r.SaveRoutine(t.Context(), routines.Routine{Name: "round", Steps: []routines.RoutineStep{{Wait: new(1.0)}}, Schedule: &schedule.Schedule{At: []string{"02:00"}}}))
				r.must(r.Arm(t.Context(), r.lease))
				r.must(r.ArmSchedules(r.lease))
				test.then(r)
				r.pass(5 * time.Second)
				r.expectMail(test.want)
				runs := must(r.Routines().Runs(t.Context(), "round", 10))
				if len(runs) != 1 || runs[0].Started.Sub(due) > time.Second || (runs[0].Status == routine.Done) != (name == "armed") {
					t.Errorf("the runs are %+v", runs)
				}
			})
		})
	}
}
