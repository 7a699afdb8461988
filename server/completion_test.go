package server

import (
	"strings"
	"testing"
)

func TestTheShellIsOfferedValues(t *testing.T) {
	// The last word tells the shell what else to offer: 0 files, 4 nothing, 16 folders.
	for line, want := range map[string]string{
		"--robot ":                    "car go2 hexapod quadruped rover tracked :0",
		"plan site.asc --robot h":     "hexapod :0",
		"check --robot ./":            ":0",
		"serve --world f":             "field floor :0",
		"serve --record ":             "results raw :4",
		"trial fol":                   "follow follow-unaided :4",
		"trial yard --without imu,li": "imu,lidar :4",
		"replay x --without imu,im":   ":4",
		"missions export 1 --format ": "csv geojson geotiff gpx mcap tum zip :4",
		"missions list --data ":       ":16",
	} {
		stdout, _, _ := cairn(t, strings.Split("__completeNoDesc "+line, " ")...)
		if got := strings.Join(strings.Fields(stdout), " "); got != want {
			t.Errorf("after %q come %q, want %q", line, got, want)
		}
	}
}

func TestEachShellHasAScript(t *testing.T) {
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		if stdout, stderr, status := cairn(t, "completion", shell); status != 0 || !strings.Contains(stdout, "# "+shell+" completion") {
			t.Errorf("%s: status %d: %.80s%s", shell, status, stdout, stderr)
		}
	}
	refusal(t, "bash, zsh", "completion")
	refusal(t, "bash, zsh", "completion", "csh")
}
