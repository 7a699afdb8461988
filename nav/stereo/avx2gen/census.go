package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func census() {
	kernel("census", "func(strips, pixels []byte, at, n int, offsets *[32]int)")
	strips, strip, pixels, offsets := base("strips"), stripSize("strips"), base("pixels"), value("offsets")
	ADDQ(value("at"), pixels)
	sign := bytesOf(0x80) // AVX2 compares only signed bytes
	loop("pixels", vector, value("n"), func(x Register) {
		here, out, centre := GP64(), GP64(), YMM()
		LEAQ(indexed(pixels, x), here)
		LEAQ(indexed(strips, x), out)
		VPXOR(at(here), sign, centre)
		for k := range nibbles {
			nibble := zeros()
			for bit := range 4 {
				darker := YMM()
				VPXOR(indexed(here, copyOf(at(offsets).Offset(8*(4*k+bit)))), sign, darker)
				VPCMPGTB(darker, centre, darker)
				VPADDB(nibble, nibble, nibble)
				VPSUBB(darker, nibble, nibble)
			}
			VMOVDQU(nibble, at(out))
			ADDQ(strip, out)
		}
	})
	leave()
}

func stripSize(strips string) Register {
	n := length(strips)
	SHRQ(Imm(3), n)
	return n
}

// hamming looks each right nibble up in a table of its distances from the left
// one. A shuffle gives zero for a nibble that is outside, so the tables hold
// distances less that nibble's share of outsideCost, and the sum starts from it.
func hamming() {
	const outsideShare = 2
	var distances []byte
	for pair := range 256 {
		distances = append(distances, byte(bits.OnesCount(uint(pair>>4^pair&15))-outsideShare))
	}
	data := table("distances", distances)

	kernel("hamming", "func(costs, left, right, unused []byte, width int)")
	costs, left, right, unused := base("costs"), base("left"), base("right"), base("unused")
	lanes, width, strip := onStack(length("unused")), onStack(value("width")), stripSize("left")
	tables, strip3 := GP64(), GP64()
	LEAQ(data, tables)
	LEAQ(Mem{Base: strip, Index: strip, Scale: 2}, strip3)
	stripsAt := func(first Register) []Mem {
		fifth := GP64()
		LEAQ(Mem{Base: first, Index: strip, Scale: 4}, fifth)
		var strips []Mem
		for _, p := range []Register{first, fifth} {
			strips = append(strips, at(p), indexed(p, strip), Mem{Base: p, Index: strip, Scale: 2}, indexed(p, strip3))
		}
		return strips
	}
	outsideCost := bytesOf(nibbles * outsideShare)
	ADDQ(width, right)
	loop("pixels", 1, width, func(Register) {
		DECQ(right)
		var lookup [nibbles]VecVirtual
		for k, m := range stripsAt(left) {
			nibble := GP64()
			MOVBQZX(m, nibble)
			SHLQ(Imm(4), nibble)
			lookup[k] = YMM()
			VBROADCASTI128(indexed(tables, nibble), lookup[k])
		}
		others := copyOf(right)
		loop("disparities", vector, lanes, func(d Register) {
			sum := outsideCost
			for k, m := range stripsAt(others) {
				distance := YMM()
				VPSHUFB(m, lookup[k], distance)
				VPADDB(sum, distance, distance)
				sum = distance
			}
			VPOR(indexed(unused, d), sum, sum)
			VMOVDQU(sum, indexed(costs, d))
			ADDQ(Imm(vector), others)
		})
		ADDQ(lanes, costs)
		INCQ(left)
	})
	leave()
}
