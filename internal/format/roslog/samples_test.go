package roslog

import (
	"bytes"
	"database/sql"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "modernc.org/sqlite"

	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/format/mcap"
	"github.com/cairn-nav/cairn/internal/format/rosbag"
	"github.com/cairn-nav/cairn/internal/format/rosdb"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// The files in testdata come from the formats' own libraries. Each holds the
// first sampleCount of the messages that numbered describes.
const sampleCount = 40

var (
	mcapSamples = []string{"none.mcap", "lz4.mcap", "zstd.mcap", "unchunked.mcap"}
	bagSamples  = []string{"none.bag", "lz4.bag", "bz2.bag"}
	topics      = []*rosmsg.Topic{
		{Name: "/even", Type: "std_msgs/msg/String", Encoding: rosmsg.CDR, Definition: "string data\n"},
		{Name: "/odd", Type: "std_msgs/msg/String", Encoding: rosmsg.CDR, Definition: "string data\n"},
	}
)

func numbered(i int) rosmsg.Message {
	data := "\x00\x01\x00\x00" + strings.Repeat(fmt.Sprintf("message %d;", i), i%100)
	return rosmsg.Message{Topic: topics[i%2], Received: sensor.Time(1e12 + i*1e7), Data: []byte(data)}
}

// numbering returns a scan that checks each message, and notes its number.
func numbering(t testing.TB, numbers *[]int) *container.Scan {
	return &container.Scan{
		Want: func(*rosmsg.Topic) bool { return true },
		Deliver: func(m rosmsg.Message) error {
			i := int((m.Received - 1e12) / 1e7)
			if want := numbered(i); m.Topic.Name != want.Topic.Name || m.Received != want.Received || !bytes.Equal(m.Data, want.Data) {
				t.Fatalf("message %d is %q on %s at %d", i, m.Data, m.Topic.Name, m.Received)
			}
			*numbers = append(*numbers, i)
			return nil
		},
	}
}

func upTo(n int) (numbers []int) {
	for i := range n {
		numbers = append(numbers, i)
	}
	return numbers
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func sample(name string) []byte { return must(os.ReadFile(filepath.Join("testdata", name))) }

func section(b []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(b), 0, int64(len(b)))
}

type reader func(*io.SectionReader, *container.Scan) error

func readDB(file *io.SectionReader, scan *container.Scan) error { return rosdb.Read(file, nil, scan) }

var readers = map[string]reader{".mcap": mcap.Read, ".bag": rosbag.Read, ".db3": readDB}

// folderOf writes files into a new folder.
func folderOf(t testing.TB, files map[string][]byte) string {
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func writeMCAP(t testing.TB, out io.Writer, from, to int, message func(int) rosmsg.Message) {
	w := mcap.NewWriter(out, "ros2")
	for i := from; i < to; i++ {
		if err := w.Write(message(i)); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
}

func mcapOf(t testing.TB, from, to int) []byte {
	var out bytes.Buffer
	writeMCAP(t, &out, from, to, numbered)
	return out.Bytes()
}

// database is a bag that the SQLite library is writing.
type database struct {
	*sql.DB
	path string
}

// newDatabase has the tables of one of rosbag2's schema versions.
func newDatabase(t testing.TB, version int, pragmas string) database {
	path := filepath.Join(t.TempDir(), "bag_0.db3")
	db := must(sql.Open("sqlite", path))
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { db.Close() })
	script := "PRAGMA synchronous=OFF;" + pragmas + ";"
	columns := []string{"", ", offered_qos_profiles TEXT DEFAULT '" + strings.Repeat("qos", 300) + "'", "", ", type_description_hash TEXT"}
	if version >= 3 {
		script += "CREATE TABLE schema(schema_version INTEGER PRIMARY KEY, ros_distro TEXT);"
	}
	script += "CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT" + strings.Join(columns[:version], "") + `);
		INSERT INTO topics(name, type, serialization_format) VALUES ('/even', 'std_msgs/msg/String', 'cdr'), ('/odd', 'std_msgs/msg/String', 'cdr');`
	if version >= 4 {
		script += `CREATE TABLE message_definitions(id INTEGER PRIMARY KEY, topic_type TEXT, encoding TEXT, encoded_message_definition TEXT, hash TEXT);
			INSERT INTO message_definitions VALUES (1, 'std_msgs/msg/String', 'ros2msg', 'string data' || char(10), '');`
	}
	must(db.Exec(script + `CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
		CREATE INDEX timestamp_idx ON messages (timestamp ASC);`))
	return database{db, path}
}

// add commits some messages, and returns the size of the file after that.
func (db database) add(from, to int, message func(int) rosmsg.Message) int {
	must(db.Exec("BEGIN"))
	for i := from; i < to; i++ {
		m := message(i)
		must(db.Exec("INSERT INTO messages(topic_id, timestamp, data) VALUES (?, ?, ?)", 1+i%2, int64(m.Received), m.Data))
	}
	must(db.Exec("COMMIT"))
	return int(must(os.Stat(db.path)).Size())
}

func (db database) bytes(suffix string) []byte { return must(os.ReadFile(db.path + suffix)) }

func databaseOf(t testing.TB, version, from, to int) []byte {
	db := newDatabase(t, version, "PRAGMA page_size=512")
	db.add(from, to, numbered)
	return db.bytes("")
}
