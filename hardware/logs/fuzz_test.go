package logs

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// FuzzDataSets damages one text file of a data set at a time.
func FuzzDataSets(f *testing.F) {
	type target struct{ dir, path, sound string }
	var targets []target
	for _, layout := range []files{kittiOdometry().with("times.txt", "0\n0.1\n0.2\n0.3\n0.4\n0.5\n"), kittiRaw(), euroc()} {
		dir := layout.write(f)
		for _, name := range slices.Sorted(maps.Keys(layout)) {
			if strings.Contains(name, "/data/") && name != "oxts/data/0000000000.txt" || filepath.Ext(name) == ".png" {
				continue
			}
			for mutant := range testenv.Mutations([]byte(layout[name]), 20) {
				f.Add(uint(len(targets)), mutant)
			}
			targets = append(targets, target{dir, filepath.Join(dir, name), layout[name]})
		}
	}
	f.Fuzz(func(t *testing.T, which uint, text []byte) {
		file := targets[which%uint(len(targets))]
		put := func(text []byte) {
			if err := os.WriteFile(file.path, text, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		put(text)
		defer put([]byte(file.sound))
		if _, err := load(t, file.dir); err != nil && (!strings.Contains(err.Error(), file.dir) || strings.Contains(err.Error(), "\n")) {
			t.Errorf("want one line that names a file, got %q", err)
		}
	})
}
