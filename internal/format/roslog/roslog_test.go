package roslog

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
)

// expect reads a recording, and checks its messages and that it has one warning for each phrase.
func expect(t *testing.T, path string, want []int, phrases ...string) *container.Scan {
	t.Helper()
	var got []int
	scan := numbering(t, &got)
	if err := Read(path, scan); err != nil || !slices.Equal(got, want) {
		t.Fatalf("%s gives %v, then %v; want %v", path, got, err, want)
	}
	if !slices.EqualFunc(scan.Warnings, phrases, strings.Contains) {
		t.Errorf("%s has the warnings %q, want %q", path, scan.Warnings, phrases)
	}
	return scan
}

func TestFilesOfTheMakersLibraries(t *testing.T) {
	folders := []string{"sqlite3-file", "sqlite3-message", "mcap-file", "mcap-message", "mcap-file/metadata.yaml"}
	for _, name := range slices.Concat(mcapSamples, bagSamples, folders) {
		want := *topics[1]
		if filepath.Ext(name) == ".bag" {
			want.Type, want.Encoding = "std_msgs/String", rosmsg.ROS1
		}
		scan := expect(t, filepath.Join("testdata", name), upTo(sampleCount))
		if odd := scan.Streams[1]; *odd.Topic != want || odd.Count != sampleCount/2 {
			t.Errorf("%s has %d messages on %+v", name, odd.Count, *odd.Topic)
		}
	}
}

func TestEverySchemaVersion(t *testing.T) {
	for version := 1; version <= 4; version++ {
		dir := folderOf(t, map[string][]byte{"no extension": databaseOf(t, version, 0, 300)})
		scan := expect(t, filepath.Join(dir, "no extension"), upTo(300))
		if defined := scan.Streams[0].Topic.Definition == topics[0].Definition; defined != (version == 4) {
			t.Errorf("version %d gives %+v", version, scan.Streams[0].Topic)
		}
	}
}

func TestWriteAheadLogIsReadAndLeftAlone(t *testing.T) {
	db := newDatabase(t, 2, "PRAGMA journal_mode=WAL; PRAGMA wal_autocheckpoint=0")
	db.add(0, 100, numbered)
	must(db.Exec("PRAGMA wal_checkpoint(RESTART)")) // leaves stale frames behind the new ones
	db.add(100, 110, numbered)
	main, wal := db.bytes(""), db.bytes("-wal")
	dir := folderOf(t, map[string][]byte{"a.db3": main, "a.db3-wal": wal})
	expect(t, dir, upTo(110))
	if entries := must(os.ReadDir(dir)); len(entries) != 2 {
		t.Errorf("the folder now holds %v", entries)
	}
	wal[100] ^= 1
	expect(t, folderOf(t, map[string][]byte{"a.db3": main, "a.db3-wal": wal}), upTo(100))

	young := newDatabase(t, 2, "PRAGMA journal_mode=WAL")
	young.add(0, 50, numbered)
	expect(t, young.path, upTo(50))
}

func TestSplitBags(t *testing.T) {
	metadata := "rosbag2_bagfile_information:\n  version: 3\n  message_count: 120\n  relative_file_paths:\n"
	parts := map[string][]byte{"notes.txt": nil}
	for i := range 12 {
		name := fmt.Sprintf("run_%d.mcap", i)
		parts[name] = mcapOf(t, 10*i, 10*i+10)
		metadata += "    - run/" + name + "\n"
	}
	metadata += "  topics_with_message_count:\n    - topic_metadata:\n        name: /even\n      message_count: 60\n"
	if scan := expect(t, folderOf(t, parts), upTo(120), "metadata.yaml: is missing"); len(scan.Streams) != 2 {
		t.Errorf("the parts make %d topics", len(scan.Streams))
	}
	parts["run_11.mcap.zstd"] = []byte(container.ZstdMagic)
	parts["metadata.yaml"] = []byte(metadata[:30])
	expect(t, folderOf(t, parts), upTo(120), "no readable relative_file_paths")
	for _, saved := range []string{metadata, "\ufeff" + strings.ReplaceAll(metadata, "\n", "\r\n"), strings.ReplaceAll(metadata, "  ", "\t")} {
		parts["metadata.yaml"] = []byte(saved)
		expect(t, folderOf(t, parts), upTo(120))
	}
	parts["run_11.mcap"] = nil
	delete(parts, "run_0.mcap")
	expect(t, folderOf(t, parts), upTo(110)[10:], "run_0.mcap: is missing", "run_11.mcap: is lost: it is empty", "20 of the 120 messages")

	expect(t, folderOf(t, map[string][]byte{"a_0.db3": databaseOf(t, 4, 0, 5), "a_1.db3": databaseOf(t, 4, 5, 9)}), upTo(9), "is missing")
	ros1 := map[string][]byte{"a_2024-05-01-12-00-00_0.bag": sample("bz2.bag"), "a_2024-05-01-12-01-00_1.bag.active": sample("lz4.bag")}
	expect(t, folderOf(t, ros1), slices.Repeat(upTo(sampleCount), 2))
}

func TestRefusals(t *testing.T) {
	other := newDatabase(t, 1, "SELECT 1")
	must(other.Exec("DROP TABLE messages"))
	// Each block of this frame is 128 KiB of zeros in four bytes.
	bomb := container.ZstdMagic + "\x00\x38" + strings.Repeat("\x02\x00\x10\x00", 4000)
	cases := map[string]map[string][]byte{
		"is empty":                {"a.mcap": nil},
		"is not an MCAP file, a":  {"a.mcap": []byte("some text")},
		"or bag folder":           {"notes.txt": nil},
		"rosbag fix":              {"a.bag": []byte("#ROSRECORD V1.2\n")},
		"without the tables":      {"a.db3": other.bytes("")},
		"more than one recording": {"a_0.bag": nil, "b_1.bag": nil},
		"none of the files":       {"metadata.yaml": sample("mcap-file/metadata.yaml")},
		"1000 times its size":     {"a.db3.zstd": []byte(bomb)},
	}
	for phrase, files := range cases {
		dir := folderOf(t, files)
		if err := Read(dir, new(container.Scan)); err == nil || !strings.Contains(err.Error(), phrase) || !strings.HasPrefix(err.Error(), dir) {
			t.Errorf("got %v, want %q", err, phrase)
		}
	}
}
