package urdf

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

// The figures are from urdfdom 3.0.1, the parser of ROS. With every joint at 0.3,
// they sum the point (1, 2, 3) of each link in the root's frame, and the limits
// of the revolute and prismatic joints, cut to ±100.
func TestRealRobotsAgreeWithURDFDOM(t *testing.T) {
	for name, want := range map[string]struct {
		root         string
		links        int
		sum          geom.Vec3
		lower, upper float64
	}{
		"anymal-b.urdf":     {"base", 23, geom.Vec3{X: 41.024619, Y: 32.073359, Z: 54.452037}, -113.04, 113.04},
		"go1.urdf":          {"base", 46, geom.Vec3{X: 52.631819, Y: 41.865131, Z: 79.170703}, -17.468, 17.904},
		"go2.urdf":          {"base", 31, geom.Vec3{X: 47.984080, Y: 42.856721, Z: 83.978108}, -19.2684, 16.89496},
		"hyq.urdf":          {"base_link", 19, geom.Vec3{X: -7.927897, Y: 36.570768, Z: 4.152276}, -13.264502, 10.122910},
		"icub.urdf":         {"base_link", 190, geom.Vec3{X: -148.406100, Y: 161.647522, Z: -75.188718}, -24.836035, 34.410912},
		"perseverance.urdf": {"ground", 115, geom.Vec3{X: 117.644180, Y: 98.768056, Z: 93.610589}, -2209.809000, 2224.383590},
		"phantomx.urdf":     {"base_link", 26, geom.Vec3{X: 2.000007, Y: 3.999997, Z: 2.570258}, -47.123890, 47.123890},
		"valkyrie.urdf":     {"pelvis", 69, geom.Vec3{X: 159.066856, Y: 66.635411, Z: 107.256404}, -57.510798, 63.413798},
	} {
		robot, err := Load(testenv.Data(t, "urdf", name))
		if err != nil {
			t.Fatal(err)
		}
		positions, lower, upper := map[string]float64{}, 0.0, 0.0
		for _, j := range robot.Joints {
			positions[j.Name] = 0.3
			if j.Type == Revolute || j.Type == Prismatic {
				lower, upper = lower+max(j.Limit.Lower, -100), upper+min(j.Limit.Upper, 100)
			}
		}
		var sum geom.Vec3
		for _, link := range robot.Links {
			sum = sum.Add(poseOf(t, robot, robot.Root, link, positions).Apply(geom.Vec3{X: 1, Y: 2, Z: 3}))
		}
		if robot.Root != want.root || len(robot.Links) != want.links ||
			!(sum.Sub(want.sum).Norm()+math.Hypot(lower-want.lower, upper-want.upper) < 2e-6) {
			t.Errorf("%s: %d links under %s, with the sums %v, %f and %f", name, len(robot.Links), robot.Root, sum, lower, upper)
		}
	}
}
