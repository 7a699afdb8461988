package follow

import "math"

// match is how well two looks agree, and how far down the second lies then.
type match struct{ likeness, drop float64 }

// compare tries the small shifts that a stride or a jolt may make. The likeness
// is from 0 to 1.
func (l *look) compare(other *look) (best match) {
	const bandShare, textureShare, outlineShare, tower = 0.55, 0.3, 0.15, 0.4
	for _, dy := range [...]int{0, -1, 1, -2, 2, -3, 3} {
		bands, tone := l.bands(other, dy)
		for dx := -1; dx <= 1 && tone*(bandShare*bands+1-bandShare) > best.likeness; dx++ {
			texture, outline := l.overlay(other, dx, dy)
			if likeness := tone * (bandShare*bands + textureShare*texture + outlineShare*outline); likeness > best.likeness {
				best = match{likeness, float64(dy) * cell}
			}
		}
	}
	best.likeness *= 1 - tower*math.Abs(l.towers()-other.towers())
	return best
}

// bands returns how alike the bands are, and the brightness as a whole. That
// counts for little, as it changes with the light.
func (l *look) bands(other *look, dy int) (bands, tone float64) {
	const leastRows, bandSpread, toneSpread = 5, 0.2, 0.8
	var n, sum, squares float64
	for y := max(0, -dy); y < min(rows, rows-dy); y++ {
		if d := float64(l.band[y] - other.band[y+dy]); !math.IsNaN(d) {
			n, sum, squares = n+1, sum+d, squares+d*d
		}
	}
	if n < leastRows {
		return 0, 0
	}
	mean := sum / n
	// A few rows may agree by chance.
	support := min(1, 1.25*n/float64(max(l.rows(), other.rows())))
	return support * math.Exp(-(squares/n-mean*mean)/(2*bandSpread*bandSpread)), math.Exp(-mean * mean / (2 * toneSpread * toneSpread))
}

// rows counts the bands of the target itself.
func (l *look) rows() (n int) {
	for _, shade := range l.band[headroom:] {
		if !math.IsNaN(float64(shade)) {
			n++
		}
	}
	return n
}

// overlay returns the concordance of the textures, and the overlap of the outlines.
func (l *look) overlay(other *look, dx, dy int) (texture, outline float64) {
	var both, either, n, a, b, aa, bb, ab float64
	for y := max(0, -dy); y < min(rows, rows-dy); y++ {
		for x := max(0, -dx); x < min(columns, columns-dx); x++ {
			i, j := y*columns+x, (y+dy)*columns+x+dx
			switch l.content[i]<<2 | other.content[j] {
			case filled<<2 | filled:
				both++
			case filled<<2 | empty, empty<<2 | filled:
				either++
			}
			if l.inner[i] && other.inner[j] {
				p, q := float64(l.shade[i]), float64(other.shade[j])
				n, a, b, aa, bb, ab = n+1, a+p, b+q, aa+p*p, bb+q*q, ab+p*q
			}
		}
	}
	if n == 0 {
		return 0, 0
	}
	// Two plain coats are alike, though their noise is not.
	const plain = 0.04 * 0.04
	a, b = a/n, b/n
	return max(0, 2*(ab/n-a*b+plain)/(aa/n-a*a+bb/n-b*b+2*plain)), both / (both + either)
}

// album holds the target's looks from several sides. The first, which the
// operator picked, is never replaced.
type album struct {
	looks []*look
	added int
}

func (a *album) compare(l *look) (best match) {
	for _, known := range a.looks {
		if m := known.compare(l); m.likeness > best.likeness {
			best = m
		}
	}
	return best
}

func (a *album) add(l *look) {
	const size = 12
	if len(a.looks) < size {
		a.looks = append(a.looks, l)
		return
	}
	a.looks[1+a.added%(size-1)] = l
	a.added++
}
