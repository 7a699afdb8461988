package testenv

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"
)

// Tool runs a program that checks Cairn from outside, such as one of GDAL's, and returns what it prints.
func Tool(t testing.TB, input, name string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		Missing(t, name)
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, &complaints)
	}
	return string(out)
}
