package stereo

import (
	"image"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cairn-nav/cairn/internal/testenv"
)

// A trial draws random arguments for a kernel.
type trial struct {
	*rapid.T
	random *rand.Rand
}

// twins checks that a call gives the same with the fastest kernels as with the
// portable ones. prepare draws the arguments and returns the call.
func twins[T comparable](t *testing.T, prepare func(trial) func(kernels) []T) {
	t.Helper()
	testenv.Property(t, func(t *rapid.T) {
		call := prepare(trial{t, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))})
		want, got := call(portableKernels()), call(fastestKernels())
		for i := range want {
			if got[i] != want[i] {
				t.Fatalf("value %d is %v, but the portable kernel gives %v", i, got[i], want[i])
			}
		}
	})
}

func (t trial) width() int { return 1 + t.random.IntN(150) }
func (t trial) lanes() int { return roundUp(1 + t.random.IntN(MaxDisparities)) }

// bytes are spread over a range that is sometimes narrow, to make ties, and
// sometimes high, to make sums saturate.
func (t trial) bytes(n int) []byte {
	spread := 1 << t.random.IntN(9)
	low, b := t.random.IntN(257-spread)*t.random.IntN(2), make([]byte, n)
	for i := range b {
		b[i] = byte(low + t.random.IntN(spread))
	}
	return b
}

func (t trial) picture(width int) plane[byte] {
	p := newPlane[byte](width, 1)
	p.values = t.bytes(len(p.values))
	return p
}

func (t trial) disparities(n int) []int16 {
	const most = (MaxDisparities - 1) * onePixel
	spread := min(most+1, 16<<t.random.IntN(12))
	low, holes, d := t.random.IntN(most+2-spread), t.random.Float64(), make([]int16, n)
	for i := range d {
		if d[i] = int16(low + t.random.IntN(spread)); t.random.Float64() < holes*holes {
			d[i] = unmatched
		}
	}
	return d
}

func freshSlots(n, lanes int) []byte {
	slots := slices.Repeat([]byte{worst}, n*slotSize(lanes)+vector)
	restart(slots, lanes)
	return slots
}

func TestDenoiseTwins(t *testing.T) {
	twins(t, func(t trial) func(kernels) []byte {
		p := t.picture(t.width())
		step := []int{1, p.stride}[t.random.IntN(2)]
		return func(k kernels) []byte {
			out := make([]byte, roundUp(p.width))
			k.denoise(out, p.values, p.index(0, 0), step)
			return out
		}
	})
}

func TestSignTwins(t *testing.T) {
	twins(t, func(t trial) func(kernels) []byte {
		p := t.picture(t.width())
		n, w := roundUp(p.width), newWindow(1-2*t.random.IntN(2), p.stride)
		return func(k kernels) []byte {
			strips := make([]byte, nibbles*(n+vector))
			k.sign(strips, p.values, p.index(0, 0), n, &w)
			return strips
		}
	})
}

func TestCompareTwins(t *testing.T) {
	twins(t, func(t trial) func(kernels) []byte {
		width, disparities := t.width(), 1+t.random.IntN(MaxDisparities)
		unused := make([]byte, roundUp(disparities))
		fill(unused[disparities:], worst)
		size := roundUp(width) + len(unused)
		left, right := make([]byte, nibbles*size), make([]byte, nibbles*size)
		for i := range left {
			if left[i], right[i] = byte(t.random.IntN(16)), byte(t.random.IntN(16)); i%size >= width {
				right[i] = outside
			}
		}
		return func(k kernels) []byte {
			costs := make([]byte, (width+1)*len(unused))
			k.compare(costs, left, right, unused, width)
			return costs
		}
	})
}

func TestPriceJumpsTwins(t *testing.T) {
	twins(t, func(t trial) func(kernels) []byte {
		p, costs := t.picture(t.width()), [edgeGrades]byte(t.bytes(edgeGrades))
		return func(k kernels) []byte {
			jumps := make([]byte, roundUp(p.width))
			k.priceJumps(jumps, p.values, p.index(0, 0), p.stride, &costs)
			return jumps
		}
	})
}

func TestAggregateTwins(t *testing.T) {
	twins(t, func(t trial) func(kernels) []byte {
		const rows = 3
		width, lanes, step, backward := t.width(), t.lanes(), t.bytes(1)[0], t.random.IntN(2) == 1
		costs, addends, jumps := t.bytes(rows*width*lanes), t.bytes(width*lanes), t.bytes(width)
		return func(k kernels) (all []byte) {
			sums, records := make([]byte, width*lanes), freshSlots((width+2*rows+1)*rowPaths, lanes)
			for i := range rows {
				k.aggregate(sums, addends, costs[i*len(sums):], jumps, records[2*(rows-1-i)*recordSize(lanes):], freshSlots(1, lanes), lanes, step, backward)
				all = append(all, sums...)
			}
			return append(all, records...)
		}
	})
}

func TestRankTwins(t *testing.T) {
	twins(t, func(t trial) func(kernels) []byte {
		width, lanes := t.width(), t.lanes()
		sums := t.bytes(width * lanes)
		for x := range width { // a valley, so that the rival is not the second best
			for d := t.random.IntN(lanes); d < lanes && t.random.IntN(4) > 0; d++ {
				sums[x*lanes+d] /= 4
			}
		}
		return func(k kernels) []byte {
			ranks := make([]byte, (width+1)*rankSize)
			k.rank(ranks[:width*rankSize], sums, freshSlots(1, lanes), lanes)
			return ranks
		}
	})
}

func TestFilterTwins(t *testing.T) {
	twins(t, func(t trial) func(kernels) []int16 {
		p := t.picture(t.width())
		in, at, n, step := t.disparities(len(p.values)), p.index(0, 0), roundUp(p.width), []int{1, p.stride}[t.random.IntN(2)]
		return func(k kernels) []int16 {
			out := make([]int16, 3*n+1)
			k.snap(out[2*n:3*n], in, at, step, p.values)
			k.smooth(out[n:2*n], in, at, step)
			k.median(out[:n], in, at, step)
			return out
		}
	})
}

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
