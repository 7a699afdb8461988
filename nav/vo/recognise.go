package vo

import (
	"slices"

	"github.com/cairn-nav/cairn/nav/geom"
)

// recognition is a rough link from an anchor to the new frame.
type recognition struct {
	anchor        *frame
	pairs         []cornerPair
	nowFromAnchor geom.Pose
}

// recognise finds the newest anchor that shares a rigid scene with the new frame.
func (o *Odometer) recognise(now *frame) (recognition, bool) {
	for _, anchor := range slices.Backward(o.anchors) {
		pairs := matchCorners(anchor.features, now.features)
		if anchor.time == o.beforeTime {
			if motion, ok := o.behindFixed(now, pairs); ok {
				return recognition{anchor, pairs, motion}, true
			}
		}
		if motion, ok := o.sceneMotion(pairs); ok {
			return recognition{anchor, pairs, motion}, true
		}
	}
	return recognition{}, false
}

// sceneMotion goes by the corners that were steady until now, and only failing
// them by the largest rigid thing in view: a lorry that pulls alongside does
// not become the world by filling most of the picture.
func (o *Odometer) sceneMotion(pairs []cornerPair) (nowFromThen geom.Pose, ok bool) {
	// outvoted bounds the trust in the past, in case that was the mistake.
	const outvoted = 4
	steady := slices.DeleteFunc(slices.Clone(pairs), func(p cornerPair) bool { return !p.then.steady })
	familiar, found := o.rigidMotion(steady)
	var support []cornerPair
	if found {
		support = o.explained(pairs, familiar)
	}
	if votes := outvoted * len(support); votes <= len(pairs) {
		largest, ok := o.rigidMotion(pairs)
		if !found || ok && votes <= len(o.explained(pairs, largest)) {
			return largest, ok
		}
	}
	// Steady corners are mostly far ones; the newer, nearer ones fix the distance.
	fit, ok := refine(o.cam, matchesOf(support), familiar, o.fewestCorners())
	return fit.nowFromThen, ok
}

// markSteady notes which of the new frame's corners moved with the scene.
func (o *Odometer) markSteady(r recognition, now *frame) {
	for _, pair := range o.explained(r.pairs, now.chainFromCamera.Inverse().Mul(r.anchor.chainFromCamera)) {
		pair.now.steady = true
	}
}

// rigidMotion is the paper's estimate, from whole-pixel corners.
func (o *Odometer) rigidMotion(pairs []cornerPair) (nowFromThen geom.Pose, ok bool) {
	matches := consistent(o.cam, matchesOf(pairs))
	guess, ok := closedForm(o.cam, matches)
	if !ok {
		return guess, false
	}
	fit, ok := refine(o.cam, matches, guess, o.fewestCorners())
	return fit.nowFromThen, ok
}

// fewestCorners is low, as the patches will put a rough motion to the test.
func (o *Odometer) fewestCorners() int { return o.cfg.MinMatches / 2 }

// explained returns the pairs that a motion accounts for.
func (o *Odometer) explained(pairs []cornerPair, nowFromThen geom.Pose) []cornerPair {
	const limit = 16.3 // χ² with three degrees of freedom, at 99.9 %
	t := newTransfer(o.cam, nowFromThen)
	return slices.DeleteFunc(slices.Clone(pairs), func(p cornerPair) bool {
		m := p.match()
		e, ok := t.linearise(&m, &residual{})
		return !ok || e > limit
	})
}
