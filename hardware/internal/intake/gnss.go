package intake

import (
	"github.com/cairn-nav/cairn/hardware"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// gnss places the receiver's antenna. One that cannot be placed is still used, since the lever arm is smaller
// than a plain receiver's error. So is a live receiver that is silent, since many publish nothing before their first fix.
func (s *layoutBuilder) gnss() {
	c := s.channel(hardware.GNSS)
	if c == nil || !s.live && !c.hasMessages() {
		return
	}
	const assumed = "the antenna of %s is taken to be at the base, which shifts every position by its true offset: %s"
	mount, placed := s.mounting(c)
	switch {
	case placed:
	case c.hasMessages():
		s.l.findings.add(checkFrames, hardware.Warn, assumed, c.name, s.missingLink(c))
	default:
		s.l.findings.add(checkFrames, hardware.Warn, assumed, c.name, "it was silent at the start, so its frame is unknown: state mounts.gnss in the robot file")
	}
	s.l.suite.GNSS = &sensor.GNSSMount{Antenna: mount.T}
}
