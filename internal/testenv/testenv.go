// Package testenv finds what some tests need from outside the repository.
package testenv

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Missing ends a test that lacks something it needs. That is a skip on a
// developer's machine, and a failure where CI is set.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("this test needs %s", what)
	}
	t.Skipf("this test needs %s", what)
}

// ClearSettings unsets the variables that stand in for Cairn's flags and tokens.
// On a robot, CAIRN_ROBOT would otherwise have the tests drive it.
func ClearSettings() {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "CAIRN_") && !strings.HasPrefix(name, "CAIRN_TEST_") {
			os.Unsetenv(name)
		}
	}
}

// Root returns the repository's top folder.
func Root() string { return root }

// root is found from the folder in which a test starts, which is its
// package's. The sources' own paths are gone from a build with -trimpath.
var root = func() string {
	dir, _ := os.Getwd()
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}()

// Data returns a path in the folder of public recordings, which is named by
// CAIRN_TEST_DATA or lies at ../shared/data.
func Data(t testing.TB, elements ...string) string {
	t.Helper()
	dir := os.Getenv("CAIRN_TEST_DATA")
	if dir == "" {
		dir = filepath.Join(Root(), "..", "shared", "data")
	}
	path := filepath.Join(append([]string{dir}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		Missing(t, path+": set CAIRN_TEST_DATA to the folder of recordings")
	}
	return path
}
