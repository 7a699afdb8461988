package roslog

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/testenv"
)

// Each recording comes with a list of its topics that another reader made.
func TestRealRecordingsGiveTheirCounts(t *testing.T) {
	lists, _ := filepath.Glob(filepath.Join(testenv.Data(t, "bags"), "*", "*.contents.txt"))
	if len(lists) == 0 {
		t.Fatal("no recordings")
	}
	for _, list := range lists {
		text, err := os.ReadFile(list)
		if err != nil {
			t.Fatal(err)
		}
		want := strings.Split(strings.TrimSpace(string(text)), "\n")[1:]
		paths := []string{strings.TrimSuffix(list, ".contents.txt")}
		if strings.Contains(list, ".db3") {
			paths = append(paths, filepath.Dir(list))
		}
		for _, path := range paths {
			var scan container.Scan
			if err := Read(path, &scan); err != nil || scan.Warnings != nil {
				t.Errorf("%s: %v, with the warnings %q", path, err, scan.Warnings)
			}
			var got []string
			for _, s := range scan.Streams {
				if s.Count > 0 {
					got = append(got, fmt.Sprintf("%s\t%s\t%d", s.Topic.Name, s.Topic.Type, s.Count))
				}
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Errorf("%s holds %q, want %q", path, got, want)
			}
		}
	}
}
