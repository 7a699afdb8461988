package visual_test

import (
	"encoding/binary"
	"hash/crc32"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cairn-nav/cairn/internal/nav/place/visual"
)

func TestASignatureIsStoredWithoutLoss(t *testing.T) {
	data := must(reference.MarshalBinary())
	var decoded visual.Signature
	if err := decoded.UnmarshalBinary(data); err != nil || !reflect.DeepEqual(&decoded, reference) || len(data) > 30_000 {
		t.Errorf("%d bytes decode to another signature: %v", len(data), err)
	}
	if !slices.Equal(data, must(home.signature(homePose).MarshalBinary())) {
		t.Error("the same view gives another signature")
	}
}

func TestDamagedSignaturesAreRefused(t *testing.T) {
	data := must(reference.MarshalBinary())
	damaged := [][]byte{nil, data[:1], data[:130], data[:len(data)-1], append(slices.Clone(data), 0)}
	for i := 0; i < len(data); i += 1 + i/8 {
		damaged = append(damaged, slices.Clone(data))
		damaged[len(damaged)-1][i] ^= 0x10
	}
	for i, d := range damaged {
		var s visual.Signature
		if s.UnmarshalBinary(d) == nil || !reflect.DeepEqual(s, visual.Signature{}) {
			t.Errorf("damage %d was not refused cleanly", i)
		}
	}
}

func TestNonsenseWithARightChecksumCausesNoPanic(t *testing.T) {
	random, good := rand.New(rand.NewPCG(1, 2)), must(reference.MarshalBinary())
	accepted := 0
	for i := range 60 {
		data := slices.Clone(good[:len(good)-crc32.Size])
		for range 1 + i%2*8 {
			data[random.IntN([]int{120, len(data)}[i%2])] = byte(random.Uint32())
		}
		var s visual.Signature
		if s.UnmarshalBinary(binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))) == nil {
			var index visual.Index
			index.Add(0, &s)
			index.Similar(&s, 1, nil)
			visual.Match(reference, &s, nil)
			accepted++
		}
	}
	if accepted == 0 || accepted == 60 {
		t.Errorf("%d of 60 signatures are accepted, so the decoder or the matcher goes untested", accepted)
	}
}
