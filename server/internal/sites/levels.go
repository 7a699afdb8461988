package sites

import (
	"strconv"
	"strings"

	"github.com/cairn-nav/cairn/internal/code"
	"github.com/cairn-nav/cairn/internal/nav/floors"
)

// ofSite is the condition that a sketch is on some level of the site whose frame is the first parameter.
const ofSite = `(frame = ?1 OR frame LIKE ?1 || '@%')`

// FrameOf names the frame of the zones and waypoint lists of one level. It is empty for a site that is not stored.
func (e Entry) FrameOf(level int) string {
	if level == 0 || e.Frame == "" {
		return e.Frame
	}
	return e.Frame + "@" + strconv.Itoa(level)
}

// SplitFrame is the inverse of FrameOf. It returns any other frame as it is, with level 0.
func SplitFrame(frame string) (site string, level int) {
	site, number, _ := strings.Cut(frame, "@")
	level, _ = strconv.Atoi(number)
	return site, level
}

// CheckLevel tells why a number cannot be a level's.
func CheckLevel(level int) error {
	if level < -floors.MaxLevel || level > floors.MaxLevel {
		return code.InvalidValue.Errorf("a level must be from %d to %d, not %d", -floors.MaxLevel, floors.MaxLevel, level)
	}
	return nil
}
