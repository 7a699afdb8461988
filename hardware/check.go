package hardware

import "fmt"

// Verdict is how a check came out.
type Verdict string

// The verdicts. A robot cannot be armed while any check fails.
const (
	OK   Verdict = "ok"
	Warn Verdict = "warn"
	Fail Verdict = "fail"
)

// Check is one finding about a robot or a recording.
type Check struct {
	Name    string  `json:"name"`
	Status  Verdict `json:"status"`
	Message string  `json:"message"` // what was found and, unless all is well, the fix
}

// Checkf returns a check whose message is formatted as by fmt.Sprintf.
func Checkf(name string, status Verdict, format string, args ...any) Check {
	return Check{Name: name, Status: status, Message: fmt.Sprintf(format, args...)}
}
