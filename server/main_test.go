package server

import (
	"encoding/json"
	"flag"
	"strings"
	"testing"
)

// cairn runs a command to its end.
func cairn(t *testing.T, args ...string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = run(t.Context(), args, &out, &errs)
	return out.String(), errs.String(), status
}

// answer runs a command that must succeed, and decodes what it prints.
func answer(t *testing.T, into any, args ...string) {
	t.Helper()
	stdout, stderr, status := cairn(t, append(args, "--json")...)
	if err := json.Unmarshal([]byte(stdout), into); err != nil || status != 0 {
		t.Fatalf("status %d, %v:\n%s%s", status, err, stdout, stderr)
	}
}

// refusal runs a command that must end with status 2 and one line that names the cause.
func refusal(t *testing.T, cause string, args ...string) {
	t.Helper()
	stdout, stderr, status := cairn(t, args...)
	_, line, _ := strings.Cut(stderr, "cairn: ") // after any progress
	if status != 2 || stdout != "" || !strings.Contains(line, cause) || strings.Count(line, "\n") != 1 {
		t.Errorf("cairn %v: status %d, want 2 and one line about %q:\n%s%s", args, status, cause, stdout, stderr)
	}
}

func TestBadUsageIsRefused(t *testing.T) {
	refusal(t, `"fly"`, "fly")
	refusal(t, "--wings", "--wings")
	refusal(t, `--beta takes a number, such as 0.5, not "0,5"`, "plan", "--beta", "0,5")
	refusal(t, "cairn replay LOG", "replay")
}

var long = flag.Bool("long", false, "also make the drives that take half a minute each")

func onlyIfLong(t *testing.T) {
	t.Helper()
	if !*long {
		t.Skip("this drive takes half a minute: give -long")
	}
}
