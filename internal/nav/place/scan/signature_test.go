package scan

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

func TestASignatureIsTheSameAfterStorage(t *testing.T) {
	original := carScanner.visit(street(0, 0), geom.Identity(), 3).Signature
	data, err := original.MarshalBinary()
	if err != nil || len(data) > 50_000 {
		t.Fatalf("%d bytes: %v", len(data), err)
	}
	var read Signature
	if err := read.UnmarshalBinary(data); err != nil || !reflect.DeepEqual(&read, original) {
		t.Errorf("it differs, or the error is %v", err)
	}
	if _, err := new(Signature).MarshalBinary(); err == nil {
		t.Error("an empty signature is stored")
	}
}

func TestDamagedSignaturesAreRefused(t *testing.T) {
	original := sparseScanner.visit(street(0, 0), geom.Identity(), 1).Signature
	valid, _ := original.MarshalBinary()
	for data := range testenv.Mutations(valid, 300) {
		if new(Signature).UnmarshalBinary(data) == nil && !slices.Equal(data, valid) {
			t.Fatal("damage goes unnoticed")
		}
	}
	// Nonsense under a correct checksum may be read, but must do no harm.
	random := rand.New(rand.NewPCG(1, 2))
	for _, from := range []int{len(magic), 40, 60, 9000, 20_000} {
		data := slices.Clone(valid[:len(valid)-crc32.Size])
		for i := from; i < len(data); i += 1 + random.IntN(3) {
			data[i] = byte(random.Uint32())
		}
		var s Signature
		if s.UnmarshalBinary(binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))) == nil {
			Match(&s, original, nil)
			Match(original, &s, nil)
			Match(&s, &s, nil)
		}
	}
}

func TestTooLittleGivesNoSignature(t *testing.T) {
	if carScanner.visit(field(), geom.Identity(), 3).Signature != nil {
		t.Error("an open field has a signature")
	}
	b := NewBuilder(1)
	b.Add(nil, geom.Identity())
	b.Add([]geom.Vec3{{X: math.NaN()}, {Y: math.Inf(1)}, {}, {X: 3}}, geom.Identity())
	b.Add(slices.Repeat([]geom.Vec3{{X: 2}}, 50_000), geom.Identity())
	b.Add([]geom.Vec3{{X: 3}}, geom.Pose{})
	if b.Signature(geom.Identity()) != nil || NewBuilder(1).Signature(geom.Identity()) != nil {
		t.Error("a few points have a signature")
	}
}

func TestTheLocalMapIsBoundedAndSurvivesAStop(t *testing.T) {
	b := NewBuilder(1)
	for n := range 1000 {
		b.Add([]geom.Vec3{{X: 3}}, at(min(float64(n)/10, 50), 0, 0, 0))
	}
	if behind := 50 - b.sweeps[0].worldFromSensor.T.X; len(b.sweeps) != maxSweeps || behind < 2 || behind > 5 {
		t.Errorf("%d sweeps reach %.1f m back", len(b.sweeps), behind)
	}
}

func TestWhatHasMovedAwayLeavesNoTrail(t *testing.T) {
	b, random, pose := NewBuilder(1), rand.New(rand.NewPCG(1, 2)), at(0, 0, 1, 0)
	b.Add(sparseScanner.sweep(append(corridor(), box(0, 1, 0, 0.4, 0.4, 1.8)), pose, random), pose)
	b.Add(sparseScanner.sweep(corridor(), pose, random), pose)
	if f := b.Signature(pose).surfels.nearest(point{0, 0.8, 0}, 0.1); f != nil {
		t.Errorf("there is still a surfel at %v", f.at)
	}
}

func TestTheTreeAgreesWithExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() point { return point{random.Float32() * 9, float32(random.IntN(5)), random.Float32()} }
	surfels := make(tree, 700)
	for i := range surfels {
		surfels[i].at = draw()
	}
	surfels.arrange()
	for range 100 {
		near := neighbours{at: draw(), bound: 100}
		var want []float32
		for _, f := range surfels {
			d := near.at.sub(f.at)
			want = append(want, d.dot(d))
		}
		slices.Sort(want)
		near.visit(surfels)
		if !slices.Equal(near.squared[:], want[:neighbourCount]) || surfels.nearest(near.at, 10).at != near.points[0] {
			t.Fatalf("the squared distances are %v, and not %v", near.squared, want[:neighbourCount])
		}
	}
}

func TestBearingIsWithinATenthOfADegree(t *testing.T) {
	for angle := -3.14; angle < 3.14; angle += 0.01 {
		if got := bearing(float32(math.Sin(angle)), float32(math.Cos(angle))); math.Abs(float64(got)-angle) > 0.1*geom.Degree {
			t.Fatalf("the bearing of %g is %g", angle, got)
		}
	}
}
