package intake

import (
	"maps"
	"path"
	"slices"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/hardware/internal/intake/frames"
	"github.com/cairn-nav/cairn/hardware/internal/intake/pick"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
)

var cameraRoles = []hardware.Role{hardware.Left, hardware.Right, hardware.Depth, hardware.Color}

// fixtures is what a robot says of itself: its frames and its calibration.
type fixtures struct {
	tree       frames.Tree
	infos      map[string]*rosmsg.CameraInfo // by topic
	depthUnits map[string]float32            // metres, by topic
	faults     map[string]error              // by topic
}

func newFixtures() fixtures {
	return fixtures{infos: map[string]*rosmsg.CameraInfo{}, depthUnits: map[string]float32{}, faults: map[string]error{}}
}

func (f *fixtures) clone() fixtures {
	return fixtures{f.tree.Clone(), maps.Clone(f.infos), maps.Clone(f.depthUnits), maps.Clone(f.faults)}
}

func isTF(name string) bool { return path.Base(name) == "tf" }

func (in *Intake) wantsFixture(name string) bool {
	switch {
	case path.Base(name) == "tf_static":
		return true
	case isTF(name): // which is busy
		return in.layout == nil || in.layout.followsTF
	case path.Base(name) == "camera_info":
		return slices.ContainsFunc(cameraRoles, func(role hardware.Role) bool {
			c := in.channel(role)
			return c != nil && pick.InfoName(c.name) == name
		})
	}
	return in.layout == nil && isSDKFixture(name)
}

func (in *Intake) takeFixture(m rosmsg.Message) {
	f := &in.fixtures
	if isSDKFixture(m.Topic.Name) {
		f.takeSDK(m)
		return
	}
	message, err := in.decode(m)
	if err != nil {
		f.faults[m.Topic.Name] = err
	}
	switch message := message.(type) {
	case *rosmsg.CameraInfo:
		f.infos[m.Topic.Name] = message
	case *rosmsg.TFMessage:
		origin := frames.Static
		if isTF(m.Topic.Name) {
			origin = frames.Dynamic
		}
		for _, t := range message.Transforms {
			if parentFromChild, ok := t.Transform.Rigid(); ok {
				f.tree.Link(t.FrameID, t.ChildFrameID, parentFromChild, origin)
			}
		}
	}
}
