package roslog

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/cairn-nav/cairn/internal/format/container"
	"github.com/cairn-nav/cairn/internal/format/rosmsg"
)

var largeMiB = flag.Int("mib", 512, "the size of the larger logs of BenchmarkRead")

// BenchmarkRead reports the heap that a small and a large log of each kind take.
func BenchmarkRead(b *testing.B) {
	const pictureSize = 256 << 10
	noise := make([]byte, 4*pictureSize)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	picture := func(i int) rosmsg.Message {
		m := numbered(i)
		m.Data = noise[i%4*pictureSize:][:pictureSize]
		return m
	}
	for _, kind := range []string{"mcap", "bag", "db3"} {
		for _, mib := range []int{32, *largeMiB} {
			b.Run(fmt.Sprintf("%s/%dMiB", kind, mib), func(b *testing.B) {
				file := must(os.Create(filepath.Join(b.TempDir(), "log")))
				defer file.Close()
				path := file.Name()
				switch count := mib << 20 / pictureSize; kind {
				case "mcap":
					writeMCAP(b, file, 0, count, picture)
				case "db3":
					db := newDatabase(b, 4, "PRAGMA journal_mode=OFF")
					db.add(0, count, picture)
					path = db.path
				case "bag":
					bag, chunks := sample("none.bag"), chunksOf("none.bag")
					clear(bag[bytes.Index(bag, []byte("index_pos="))+10:][:8])
					body := bag[chunks[0].start:chunks[len(chunks)-1].end]
					must(file.Write(bag[:chunks[0].start]))
					for range mib << 20 / len(body) {
						must(file.Write(body))
					}
				}
				measure(b, path, mib<<20)
			})
		}
	}
}

func measure(b *testing.B, path string, size int) {
	var peak uint64
	b.SetBytes(int64(size))
	for b.Loop() {
		unsampled := 0
		scan := container.Scan{Want: func(*rosmsg.Topic) bool { return true }, Deliver: func(m rosmsg.Message) error {
			if unsampled += len(m.Data); unsampled > size/16 {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				peak, unsampled = max(peak, stats.HeapAlloc), 0
			}
			return nil
		}}
		if err := Read(path, &scan); err != nil || peak == 0 {
			b.Fatalf("%d messages, then %v", scan.Messages, err)
		}
	}
	b.ReportMetric(float64(peak)/(1<<20), "live-MiB")
}
