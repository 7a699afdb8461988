package intake

import (
	"slices"
	"strings"

	"github.com/cairn-nav/cairn/hardware"
)

// The names of the checks.
const (
	checkTopics      = "topics"
	checkMessages    = "messages"
	checkRates       = "rates"
	checkGaps        = "gaps"
	checkClocks      = "clocks"
	checkGravity     = "gravity"
	checkUnits       = "units"
	checkFrames      = "frames"
	checkCalibration = "calibration"
	checkBaseline    = "baseline"
	checkPairing     = "pairing"
	checkGNSS        = "gnss"
	checkClouds      = "clouds"
	checkUnused      = "unused"
)

var checkOrder = []string{
	checkTopics, checkMessages, checkRates, checkGaps, checkClocks, checkGravity, checkUnits,
	checkFrames, checkCalibration, checkBaseline, checkPairing, checkGNSS, checkClouds, checkUnused,
}

// findings are the parts of checks: there may be several of one name.
type findings []hardware.Check

func (f *findings) add(name string, status hardware.Verdict, format string, args ...any) {
	if found := hardware.Checkf(name, status, format, args...); !slices.Contains(*f, found) {
		*f = append(*f, found)
	}
}

func (f findings) messages(name string, status hardware.Verdict) (texts []string) {
	for _, found := range f {
		if found.Name == name && found.Status == status {
			texts = append(texts, found.Message)
		}
	}
	return texts
}

// checks merges the findings into one check of each name. OK messages are included only if that name has no
// warning or failure.
func (f findings) checks() (checks []hardware.Check) {
	for _, name := range checkOrder {
		status, texts := hardware.Fail, f.messages(name, hardware.Fail)
		if len(texts) == 0 {
			status = hardware.Warn
		}
		if texts = append(texts, f.messages(name, hardware.Warn)...); len(texts) == 0 {
			status, texts = hardware.OK, f.messages(name, hardware.OK)
		}
		if len(texts) > 0 {
			checks = append(checks, hardware.Checkf(name, status, "%s", strings.Join(texts, "; ")))
		}
	}
	return checks
}
