package roslog

import (
	"bytes"
	"encoding/binary"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/format/mcap"
)

var le = binary.LittleEndian

// chunk is where one lies in a sample, and how many messages the file holds up to its end.
type chunk struct{ start, end, messages int }

// chunksOf goes by what the makers' libraries say of each chunk.
func chunksOf(name string) (chunks []chunk) {
	file := sample(name)
	if filepath.Ext(name) == ".mcap" {
		for at, end := len(mcap.Magic), 0; at < len(file)-len(mcap.Magic); at = end {
			if end = at + 9 + int(le.Uint64(file[at+1:])); file[at] == 6 {
				chunks = append(chunks, chunk{at, end, 1 + int(le.Uint64(file[at+17:])-1e12)/1e7})
			}
		}
		return chunks
	}
	messages := 0
	for at, end := 13, 0; at < len(file); at = end {
		h := file[at+4:][:le.Uint32(file[at:])]
		size := int(le.Uint32(file[at+4+len(h):]))
		switch end = at + 8 + len(h) + size; {
		case bytes.Contains(h, []byte("op=\x05")):
			chunks = append(chunks, chunk{start: at, end: end})
		case bytes.Contains(h, []byte("op=\x04")):
			messages += size / 12
			chunks[len(chunks)-1].messages = messages
		}
	}
	return chunks
}

func TestAFileCutAnywhereGivesAllThatIsWhole(t *testing.T) {
	for _, name := range slices.Concat(mcapSamples, bagSamples) {
		file, chunks := sample(name), chunksOf(name)
		for size := 13; size < len(file); size += 23 {
			least := 0
			for _, c := range chunks {
				if c.end <= size {
					least = c.messages
				}
			}
			// Where nothing is compressed, even the cut chunk gives its whole messages.
			for i := max(1, least); i < sampleCount && bytes.Contains(file[:size], numbered(i).Data); i++ {
				least = i + 1
			}
			// A power loss either shortens a file or leaves zeros at its end.
			for _, zeros := range []int{0, 1 << 14} {
				var got []int
				scan := numbering(t, &got)
				err := readers[filepath.Ext(name)](section(append(file[:size:size], make([]byte, zeros)...)), scan)
				if err != nil || len(got) < least || !slices.Equal(got, upTo(len(got))) || len(got) < sampleCount && scan.Warnings == nil {
					t.Fatalf("%s cut at %d, with %d zeros, gives %v, %v and %q; want at least %d messages", name, size, zeros, got, err, scan.Warnings, least)
				}
			}
		}
	}
}

func TestACutIsMeasured(t *testing.T) {
	c := chunksOf("zstd.mcap")[1]
	expect(t, folderOf(t, map[string][]byte{"a.mcap": sample("zstd.mcap")[:c.start+70]}), upTo(chunksOf("zstd.mcap")[0].messages),
		"its last 70 bytes cannot be read in full, a chunk of 0.07 s; 17 messages over 0.2 s were read")
}

// A recorder that is killed leaves no index, and zeros for the sizes of its last chunk.
func TestABagThatWasNeverClosed(t *testing.T) {
	for _, name := range bagSamples {
		chunks := chunksOf(name)
		last := chunks[len(chunks)-1]
		file := sample(name)[:last.end]
		clear(file[bytes.Index(file, []byte("index_pos="))+10:][:8])
		open := file[last.start:]
		clear(open[bytes.Index(open, []byte("size="))+5:][:4])
		clear(open[4+le.Uint32(open):][:4])
		expect(t, folderOf(t, map[string][]byte{"a.bag.active": file}), upTo(sampleCount), "is cut short")
	}
}

func TestADamagedChunkCostsOnlyItself(t *testing.T) {
	for _, name := range []string{"none.mcap", "lz4.mcap", "zstd.mcap", "lz4.bag", "bz2.bag"} {
		// The first chunk is also the one that declares the topics.
		file, first := sample(name), chunksOf(name)[0]
		file[first.end-30] ^= 0x55
		expect(t, folderOf(t, map[string][]byte{name: file}), upTo(sampleCount)[first.messages:], "the chunk at byte")
	}
}

func TestAnUnchunkedFileIsCheckedAsAWhole(t *testing.T) {
	file := sample("unchunked.mcap")
	file[bytes.Index(file, []byte("message 7"))] = 'M'
	var scan container.Scan
	if err := mcap.Read(section(file), &scan); err != nil || !strings.Contains(strings.Join(scan.Warnings, ""), "fails its checksum") {
		t.Errorf("got %v and %q", err, scan.Warnings)
	}
}

// Small pages make the tree three deep, so that a cut takes branch pages with it.
func TestACutDatabaseGivesAllThatIsWhole(t *testing.T) {
	const batch, batches = 20, 20
	db := newDatabase(t, 4, "PRAGMA page_size=512")
	var sizes []int
	for i := range batches {
		sizes = append(sizes, db.add(i*batch, (i+1)*batch, numbered))
	}
	file := db.bytes("")
	for i, size := range sizes[:batches-1] {
		var got []int
		scan := numbering(t, &got)
		err := readDB(section(file[:size+100]), scan)
		if least := (i + 1) * batch; err != nil || len(got) < least || !slices.Equal(got[:least], upTo(least)) || len(scan.Warnings) != 1 {
			t.Fatalf("cut after %d messages, it gives %v, %v and %q", least, got, err, scan.Warnings)
		}
	}
	clear(file[sizes[3]:sizes[4]])
	var got []int
	scan := numbering(t, &got)
	if err := readDB(section(file), scan); err != nil || len(got) < (batches-2)*batch || !slices.IsSorted(got) || len(scan.Warnings) != 1 {
		t.Errorf("with a hole, it gives %v, %v and %q", got, err, scan.Warnings)
	}
}

// allocated returns the bytes that a function allocates.
func allocated(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestClaimedSizesAreNotAllocated(t *testing.T) {
	first := chunksOf("zstd.mcap")[0]
	for claim, phrase := range map[uint64]string{container.MaxBlock: "bytes that it claims", 1 << 40: "larger than the limit"} {
		file := sample("zstd.mcap")
		le.PutUint64(file[first.start+9+16:], claim)
		dir := folderOf(t, map[string][]byte{"a.mcap": file})
		if n := allocated(func() { expect(t, dir, upTo(sampleCount)[first.messages:], phrase) }); n > 16<<20 {
			t.Errorf("a claim of %d bytes took %d", claim, n)
		}
	}
}
