package server

import (
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
)

func TestEachWayOfBuildingHasAVersion(t *testing.T) {
	const hash = "0123456789abcdef0123456789abcdef01234567"
	stamped := func(version string, settings ...debug.BuildSetting) debug.BuildInfo {
		return debug.BuildInfo{Main: debug.Module{Version: version}, Settings: settings}
	}
	revision := debug.BuildSetting{Key: "vcs.revision", Value: hash}
	for _, c := range []struct {
		how             string
		build           debug.BuildInfo
		release, commit string
		want            string
	}{
		{"go run", stamped("(devel)"), "", "", "cairn devel (GO, without OpenCV)"},
		{"no build information", debug.BuildInfo{}, "", "", "cairn devel (GO, without OpenCV)"},
		{"go install of a version", stamped("v1.2.0"), "", "", "cairn v1.2.0 (GO, without OpenCV)"},
		{"go install in a clone", stamped("v1.2.0", revision), "", "", "cairn v1.2.0 (commit 0123456789ab, GO, without OpenCV)"},
		{"with changes", stamped("v1.2.0+dirty", revision), "", "", "cairn v1.2.0 (commit 0123456789ab, modified, GO, without OpenCV)"},
		{"a release", stamped("v1.2.0", revision), "v1.3.0", "fedcba", "cairn v1.3.0 (commit fedcba, GO, without OpenCV)"},
		{"OpenCV", debug.BuildInfo{Deps: []*debug.Module{{Path: "gocv.io/x/gocv"}}}, "", "", "cairn devel (GO, with OpenCV)"},
	} {
		want := strings.Replace(c.want, "GO", runtime.Version()+", "+runtime.GOOS+"/"+runtime.GOARCH, 1)
		if got := versionOf(&c.build, c.release, c.commit).text(); got != want {
			t.Errorf("%s: %q, want %q", c.how, got, want)
		}
	}
}

func TestVersionIsACommandAndAFlag(t *testing.T) {
	for _, arg := range []string{"version", "--version"} {
		var got map[string]any
		answer(t, &got, arg)
		if len(got) != 6 || got["version"] == "" || got["go"] != runtime.Version() || got["platform"] != runtime.GOOS+"/"+runtime.GOARCH {
			t.Errorf("cairn %s --json printed %v", arg, got)
		}
	}
	refusal(t, "usage: cairn version", "version", "now")
}
