package stereo

import (
	"fmt"
	"image"
	"testing"
)

func BenchmarkMatch(b *testing.B) {
	left, right := realPair{name: "motorcycle"}.pictures(b)
	for _, c := range []struct{ width, height, disparities int }{{640, 480, 128}, {516, 389, 64}} {
		b.Run(fmt.Sprintf("%dx%dx%d", c.width, c.height, c.disparities), func(b *testing.B) {
			crop := image.Rect(0, 0, c.width, c.height)
			left, right := left.SubImage(crop).(*image.Gray), right.SubImage(crop).(*image.Gray)
			m := newMatcher(left, c.disparities)
			m.Match(left, right) // the first call also pays for mapping the memory
			b.ReportAllocs()
			for b.Loop() {
				m.Match(left, right)
			}
		})
	}
}
