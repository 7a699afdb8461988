package ros

import (
	"bytes"
	"encoding/binary"
	"math"
	"testing"

	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/body"
)

func TestTheHeadTurnsWithoutTheBaseAndEndsWithZeros(t *testing.T) {
	overBothBridges(t, func(t *testing.T, kind hardware.Bridge) {
		m := newMock(t, kind, twistTopic, rosmsg.TopicFor("/ptu", rosmsg.Float64MultiArray{}, rosmsg.CDR))
		profile := profileAt(t, m.address, kind, "")
		profile.ROS.Topics[hardware.Head] = "/ptu"
		profile.Body.Head = body.Head{Pan: body.Axis{Joint: "pan"}, Tilt: body.Axis{Joint: "tilt"}}
		b := start(t, profile)
		b.awaitCheck(hardware.OK, "/ptu takes")
		count := func(pan, tilt float64, text string) (n int) {
			packed := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, math.Float64bits(pan)), math.Float64bits(tilt))
			for _, h := range m.heard() {
				if bytes.HasSuffix(h.payload, packed) || bytes.Contains(h.payload, []byte(text)) {
					n++
				}
			}
			return n
		}
		b.until("the rates", func() bool {
			return b.Send(body.Command{Head: body.Gaze{Pan: 0.5, Tilt: -0.25}}) == nil && count(0.5, -0.25, "[0.5,-0.25]") > 0
		})
		// Nothing renews them now.
		b.until("the zeros", func() bool { return count(0, 0, "[0,0]") >= finalZeros })
		if other := len(m.heard()) - count(0, 0, "[0,0]") - count(0.5, -0.25, "[0.5,-0.25]"); other > 0 {
			t.Errorf("%d messages were not the head's", other)
		}
	})
}
