package server

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"testing"
	"time"

	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/format/mcap"
	"github.com/cairn-nav/cairn/internal/format/roslog"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/internal/format/tum"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

var formLogs = flag.String("forms", "go2-a", "the real recordings to replay in every other form, with commas between")

// heard is a decoded message of a recording.
type heard struct {
	topic    string
	received sensor.Time
	since    time.Duration // the recording began
	*rosmsg.Header
	body any
}

// form is another way in which a robot might have sent the same run. It changes a
// message, and returns any that are to follow it.
type form func(m *heard) []heard

func each[M any](change func(*M)) form {
	return func(m *heard) []heard {
		if body, ok := m.body.(*M); ok {
			change(body)
		}
		return nil
	}
}

func all(forms ...form) form {
	return func(m *heard) (more []heard) {
		for _, f := range forms {
			more = append(more, f(m)...)
		}
		return more
	}
}

// restamp adds to the stamps of the topics that begin with a prefix.
func restamp(prefix string, by func(*heard) time.Duration) form {
	return func(m *heard) []heard {
		if m.Header != nil && strings.HasPrefix(m.topic, prefix) {
			m.Stamp = m.Stamp.Add(by(m))
		}
		return nil
	}
}

func jump(by time.Duration) func(*heard) time.Duration {
	return func(m *heard) time.Duration { return by * min(m.since/(11*time.Second), 1) }
}

// remount turns the IMU in its place, and tells of that in a message of its own.
func remount(roll, pitch, yaw float64) form {
	oldFromNew, told := geom.FromEuler(roll*geom.Degree, pitch*geom.Degree, yaw*geom.Degree), false
	return func(m *heard) (more []heard) {
		imu, ok := m.body.(*rosmsg.Imu)
		if !ok {
			return nil
		}
		if !told {
			link := rosmsg.TransformStamped{Header: imu.Header, ChildFrameID: "/turned"}
			link.Transform.Rotation, told = oldFromNew, true
			more = append(more, heard{topic: "/tf_static", received: m.received, body: &rosmsg.TFMessage{Transforms: []rosmsg.TransformStamped{link}}})
		}
		imu.FrameID = "turned"
		imu.AngularVelocity, imu.LinearAcceleration = oldFromNew.Inverse().Apply(imu.AngularVelocity), oldFromNew.Inverse().Apply(imu.LinearAcceleration)
		return more
	}
}

func scaleIMU(rate, force float64) form {
	return each(func(m *rosmsg.Imu) {
		m.AngularVelocity, m.LinearAcceleration = m.AngularVelocity.Scale(rate), m.LinearAcceleration.Scale(force)
	})
}

func someJoints(m *rosmsg.JointState, which []int) *rosmsg.JointState {
	part := &rosmsg.JointState{Header: m.Header}
	for _, i := range which {
		part.Name, part.Position = append(part.Name, m.Name[i]), append(part.Position, m.Position[i])
		if len(m.Effort) > 0 {
			part.Effort = append(part.Effort, m.Effort[i])
		}
	}
	return part
}

// scatter sends the joints in a new order each time, over several messages, with no velocity.
func scatter(parts int, apart time.Duration) form {
	chance := rand.New(rand.NewPCG(1, 2))
	return func(m *heard) (more []heard) {
		whole, ok := m.body.(*rosmsg.JointState)
		if !ok {
			return nil
		}
		for which := range slices.Chunk(chance.Perm(len(whole.Name)), (len(whole.Name)+parts-1)/parts) {
			part, delay := someJoints(whole, which), time.Duration(len(more))*apart
			part.Stamp = part.Stamp.Add(delay)
			more = append(more, heard{topic: m.topic, received: m.received.Add(delay), body: part})
		}
		m.body = more[0].body
		return more[1:]
	}
}

// echo sends one message in fifty again, after a delay.
func echo(after time.Duration) form {
	count := 0
	return func(m *heard) []heard {
		if count++; count%50 != 0 {
			return nil
		}
		return []heard{{topic: m.topic, received: m.received.Add(after), body: m.body}}
	}
}

// stall holds everything back for a time, and then lets it go at once.
func stall(from, length time.Duration) form {
	return func(m *heard) []heard {
		if into := m.since - from; into > 0 && into < length {
			m.received = m.received.Add((length - into) * 999 / 1000)
		}
		return nil
	}
}

type variant struct {
	form
	setting, warning string // under ros in the robot file; that the replay must give
}

func variants() map[string]variant {
	zero := func(m *heard) time.Duration { return -time.Duration(m.Stamp) }
	return map[string]variant{
		"g, and degrees": {scaleIMU(1/geom.Degree, 1/sensor.Gravity), "gyro_unit: degrees", "is in g"},
		"weak gravity":   {form: scaleIMU(1, 9.55/sensor.Gravity)},
		"upside down, with no orientation": {form: all(remount(180, 0, 0), each(func(m *rosmsg.Imu) {
			m.Orientation, m.OrientationCovariance[0] = geom.Quat{}, -1
		}))},
		"y up, near 1970": {form: all(remount(90, 0, 90), restamp("", func(m *heard) time.Duration {
			return 5*time.Second + m.since - time.Duration(m.received)
		}))},
		"stamps that repeat and run back": {form: all(echo(0), echo(60*time.Millisecond))},
		"a jump ahead":                    {form: restamp("", jump(time.Hour)), warning: "jump"},
		"a jump back":                     {form: restamp("", jump(-3*time.Second)), warning: "jump"},
		"joints on another clock":         {form: restamp("/joint", func(*heard) time.Duration { return -37 * time.Second }), warning: "clock"},
		"no stamps on the IMU":            {form: restamp("/imu", zero), warning: "stamp"},
		"no stamps at all":                {form: restamp("", zero), warning: "stamp"},
		"a burst":                         {form: stall(8*time.Second, 1500*time.Millisecond)},
		"joints in parts":                 {form: scatter(4, 0)},
		"joints in parts, one by one":     {form: scatter(4, 100*time.Microsecond)},
		"joints in parts, with no stamps": {form: all(restamp("/joint", zero), scatter(2, 0)), warning: "stamp"},
		"joints in any order, no efforts": {form: all(each(func(m *rosmsg.JointState) { m.Effort = nil }), scatter(1, 0))},
	}
}

// reform writes a recording again in another form.
func reform(t *testing.T, path string, change form) string {
	var messages []heard
	decoders := map[string]*rosmsg.Decoder{}
	err := roslog.Read(path, &container.Scan{
		Want: func(topic *rosmsg.Topic) bool {
			decoder, err := rosmsg.NewDecoder(topic)
			decoders[topic.Name] = decoder
			return err == nil
		},
		Deliver: func(m rosmsg.Message) error {
			body, err := decoders[m.Topic.Name].Decode(m.Data)
			next := heard{topic: m.Topic.Name, received: m.Received, body: body}
			switch body := body.(type) {
			case *rosmsg.Imu:
				next.Header = &body.Header
			case *rosmsg.JointState:
				next.Header = &body.Header
			case *rosmsg.WrenchStamped:
				next.Header = &body.Header
			}
			if len(messages) > 0 {
				next.since = m.Received.Sub(messages[0].received)
			}
			more := change(&next)
			messages = append(append(messages, next), more...)
			return err
		},
	})
	slices.SortStableFunc(messages, func(a, b heard) int { return cmp.Compare(a.received, b.received) })
	var file bytes.Buffer
	w, topics := mcap.NewWriter(&file, "ros2"), map[string]*rosmsg.Topic{}
	for _, m := range messages {
		if topics[m.topic] == nil {
			topics[m.topic] = rosmsg.TopicFor(m.topic, m.body, rosmsg.CDR)
		}
		err = cmp.Or(err, w.Write(rosmsg.Message{Topic: topics[m.topic], Received: m.received, Data: rosmsg.Encode(m.body, rosmsg.CDR)}))
	}
	path = filepath.Join(t.TempDir(), "log.mcap")
	if err := cmp.Or(err, w.Close()); err != nil || os.WriteFile(path, file.Bytes(), 0o600) != nil {
		t.Fatal(path, err)
	}
	return path
}

// editedRobot copies a recording's robot file, with each old text replaced by the new one after it.
func editedRobot(t *testing.T, log string, changes ...string) string {
	text, err := os.ReadFile(testenv.Data(t, "logs", log, "robot.yaml"))
	path := filepath.Join(t.TempDir(), "robot.yaml")
	changed := strings.NewReplacer(append(changes, "../../urdf", testenv.Data(t, "urdf"))...).Replace(string(text))
	if err != nil || os.WriteFile(path, []byte(changed), 0o600) != nil {
		t.Fatal(path, err)
	}
	return path
}

// furthestApart compares two trajectories at equal times from their starts, and aligns nothing.
func furthestApart(a, b []tum.Stamped) (most float64) {
	for _, pose := range a {
		t := b[0].Time.Add(pose.Time.Sub(a[0].Time))
		i := 1 + sort.Search(len(b)-2, func(i int) bool { return b[i+1].Time >= t })
		other := b[i-1].Pose.Toward(b[i].Pose, float64(t-b[i-1].Time)/float64(b[i].Time-b[i-1].Time))
		most = math.Max(most, other.T.Sub(pose.Pose.T).Norm())
	}
	return most
}

func TestARunInAnotherFormGivesTheSameTrajectory(t *testing.T) {
	t.Parallel()
	for log := range strings.SplitSeq(*formLogs, ",") {
		path, seconds := testenv.Data(t, "logs", log, "log.mcap"), walkerSeconds[log]
		_, want := replayBag(t, seconds, path, "--robot", editedRobot(t, log))
		forms := variants()
		for _, name := range slices.Sorted(maps.Keys(forms)) {
			t.Run(log+"/"+name, func(t *testing.T) {
				v := forms[name]
				report, got := replayBag(t, seconds, reform(t, path, v.form), "--robot", editedRobot(t, log, "ros:\n", fmt.Sprintf("ros:\n  %s\n", v.setting)))
				apart := furthestApart(want, got)
				t.Logf("%.1f mm apart at most", 1000*apart)
				if !(apart <= 0.02) || !report.warns(v.warning) {
					t.Errorf("%.3f m apart, with the warnings %q", apart, report.Warnings)
				}
			})
		}
	}
}

func TestAWalkersGyroInDegreesIsCaught(t *testing.T) {
	t.Parallel()
	for log := range strings.SplitSeq(*formLogs, ",") {
		path := reform(t, testenv.Data(t, "logs", log, "log.mcap"), scaleIMU(1/geom.Degree, 1))
		if stdout, _, status := cairn(t, "check", path, "--robot", editedRobot(t, log)); status != 1 || !strings.Contains(stdout, "its rates are in degrees") {
			t.Errorf("%s: status %d:\n%s", log, status, stdout)
		}
	}
}
