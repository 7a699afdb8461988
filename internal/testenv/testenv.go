// Package testenv finds what some tests need from outside the repository.
package testenv

import (
	"os"
	"path/filepath"
	"runtime"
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

// Root returns the repository's top folder.
func Root() string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..")
}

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
