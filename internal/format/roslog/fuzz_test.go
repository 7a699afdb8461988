package roslog

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/format/rosdb"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/internal/testenv"
)

// fuzz feeds a reader damaged files. A plain test run tries the seeded mutations.
func fuzz(f *testing.F, read func(t *testing.T, file []byte, scan *container.Scan) error, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
		for _, mutant := range slices.Collect(testenv.Mutations(seed, 150)) {
			f.Add(mutant)
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		delivered := 0
		scan := container.Scan{
			Want:    func(*rosmsg.Topic) bool { return true },
			Deliver: func(rosmsg.Message) error { delivered++; return nil },
		}
		err := read(t, file, &scan)
		if err == nil && delivered != scan.Messages && scan.Warnings == nil {
			t.Errorf("%d of %d messages came, with no warning", delivered, scan.Messages)
		}
	})
}

func fuzzFiles(f *testing.F, names []string, more ...[]byte) {
	for _, name := range names {
		more = append(more, sample(name))
	}
	read := readers[filepath.Ext(names[0])]
	fuzz(f, func(_ *testing.T, file []byte, scan *container.Scan) error { return read(section(file), scan) }, more...)
}

func FuzzMCAP(f *testing.F) { fuzzFiles(f, mcapSamples, sample("mcap-message/mcap-message.mcap")) }

func FuzzBag(f *testing.F) { fuzzFiles(f, bagSamples) }

func FuzzDatabase(f *testing.F) {
	fuzzFiles(f, []string{"sqlite3-message/sqlite3-message.db3"}, databaseOf(f, 4, 50, 60), databaseOf(f, 1, 0, 20))
}

func FuzzWriteAheadLog(f *testing.F) {
	db := newDatabase(f, 4, "PRAGMA page_size=512; PRAGMA journal_mode=WAL")
	db.add(0, 10, numbered)
	main := db.bytes("")
	fuzz(f, func(_ *testing.T, wal []byte, scan *container.Scan) error {
		return rosdb.Read(section(main), section(wal), scan)
	}, db.bytes("-wal"))
}

func FuzzMetadata(f *testing.F) {
	dir := folderOf(f, map[string][]byte{"mcap-message.mcap": sample("mcap-message/mcap-message.mcap")})
	fuzz(f, func(t *testing.T, text []byte, scan *container.Scan) error {
		if err := os.WriteFile(filepath.Join(dir, rosdb.Metadata), text, 0o600); err != nil {
			t.Fatal(err)
		}
		err := Read(dir, scan)
		if err != nil || scan.Messages != sampleCount {
			t.Errorf("the metadata cost the bag: %d messages, then %v", scan.Messages, err)
		}
		return err
	}, sample("mcap-message/metadata.yaml"))
}
