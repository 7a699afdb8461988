package stereo

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// Whatever the kernels, the number of cores and the frame before, every number
// of disparities gives one result.
func TestOneResult(t *testing.T) {
	scene := texture(1, 30)
	wholeLeft := photograph(120, 24, 1, 3, scene)
	wholeRight := photograph(120, 24, 2, 3, slope{0, 0.1, 0.1}.fromRight(scene))
	results := func(k kernels, procs int, used bool) (all [][]float32) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(procs))
		random := rand.New(rand.NewPCG(1, 2))
		for disparities := 1; disparities <= MaxDisparities; disparities++ {
			crop := image.Rect(0, 0, 1+random.IntN(120), 1+random.IntN(24))
			left, right := wholeLeft.SubImage(crop).(*image.Gray), wholeRight.SubImage(crop).(*image.Gray)
			m := newMatcher(left, disparities)
			if m.kernels = k; used {
				m.Match(left, left)
			}
			all = append(all, m.Match(left, right).Values)
		}
		return all
	}
	got, matched := results(fastestKernels(), 3, true), 0
	for i, want := range results(portableKernels(), 1, false) {
		if !slices.Equal(got[i], want) {
			t.Fatalf("the results differ for %d disparities", i+1)
		}
		if most := slices.Max(want); most > float32(i) {
			t.Fatalf("%d disparities gave %g", i+1, most)
		} else if most >= 0 {
			matched++
		}
	}
	if matched < MaxDisparities/2 {
		t.Errorf("only %d of the pictures had a match, so little was compared", matched)
	}
}

func TestOneResultOnRealPairs(t *testing.T) {
	for _, p := range realPairs {
		t.Run(p.name, func(t *testing.T) {
			left, right := p.pictures(t)
			m := newMatcher(left, p.disparities)
			got := m.Match(left, right)
			m.kernels = portableKernels()
			if !slices.Equal(got.Values, m.Match(left, right).Values) {
				t.Error("the portable kernels give other disparities")
			}
			// The checksum is for comparing one kind of processor with another.
			t.Logf("CRC-32 %08x", crc32.ChecksumIEEE(must(binary.Append(nil, binary.LittleEndian, got.Values))))
		})
	}
}
