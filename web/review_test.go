package web_test

import (
	"path/filepath"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// TestAMissionIsReviewedAndDownloaded runs test/review.mjs at a desk and on a phone.
func TestAMissionIsReviewedAndDownloaded(t *testing.T) {
	testenv.NeedBrowser(t)
	downloads := t.TempDir()
	link, _ := serve(t, build(t))
	testenv.Browse(t, "review.mjs", link, downloads)
	for _, size := range []string{"desktop", "phone"} {
		checkZip(t, filepath.Join(downloads, size, "mission-1.zip"))
	}
}
