package web_test

import (
	"flag"
	"path/filepath"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// idle is a speed at which the simulator leaves the processor to a review.
const idle = "0.01"

var hourFolder = flag.String("hour", "", "time the review of mission 1 in this data `folder`")

func TestMomentsOfAnHourAreTimed(t *testing.T) {
	if *hourFolder == "" {
		t.Skip("give -hour FOLDER")
	}
	link, _ := serve(t, build(t), "--data", *hourFolder, "--speed", idle)
	testenv.Browse(t, "moments.mjs", link)
}

// TestAMissionIsReviewedAndDownloaded runs test/review.mjs at a desk and on a phone.
func TestAMissionIsReviewedAndDownloaded(t *testing.T) {
	testenv.NeedBrowser(t)
	program, data, downloads := build(t), t.TempDir(), t.TempDir()
	t.Run("the outing", func(t *testing.T) {
		link, _ := serve(t, program, "--data", data)
		testenv.Browse(t, "outing.mjs", link)
	})
	link, _ := serve(t, program, "--data", data, "--speed", idle)
	testenv.Browse(t, "review.mjs", link, downloads)
	for _, size := range []string{"desktop", "phone"} {
		checkZip(t, filepath.Join(downloads, size, "mission-1.zip"))
	}
}
