package visual_test

import (
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/cairn-nav/cairn/internal/nav/place"
	"github.com/cairn-nav/cairn/internal/nav/place/visual"
	"github.com/cairn-nav/cairn/internal/testenv"
	"github.com/cairn-nav/cairn/nav/geom"
)

var (
	long      = flag.Bool("long", false, "evaluate on whole real recordings")
	site      = flag.String("site", "", "the folder of a lap of the rig's site, to evaluate on")
	spacing   = flag.Float64("spacing", 0.64, "the metres between the keyframes of that lap")
	visits    = flag.String("visits", "", "the folders of other drives on that site, with commas between them")
	elsewhere = flag.String("elsewhere", "", "the folder of a drive on another site")
)

type keyframe struct {
	shot
	signature *visual.Signature
}

// keyframes keeps a shot after each given distance, or turn of 25°.
func keyframes(shots []shot, spacing float64) (kept []keyframe) {
	for _, s := range shots {
		if len(kept) > 0 {
			if d := kept[len(kept)-1].Truth.Inverse().Mul(s.Truth); d.T.Norm() < spacing && d.R.Log().Norm() < 25*geom.Degree {
				continue
			}
		}
		if signature := visual.NewSignature(s.View); signature != nil {
			kept = append(kept, keyframe{s, signature})
		}
	}
	return kept
}

// errorOf returns a match's errors in metres and degrees, and its normalised estimation error squared.
func errorOf(m place.Match, truth geom.Pose) (shift, turn, nees float64) {
	t, r := truth.T.Sub(m.ReferenceFromQuery.T), m.ReferenceFromQuery.R.Inverse().Mul(truth.R).Log()
	e, c := mat.NewVecDense(6, []float64{t.X, t.Y, t.Z, r.X, r.Y, r.Z}), mat.NewDense(6, 6, nil)
	for i := range m.Covariance {
		c.SetRow(i, m.Covariance[i][:])
	}
	var x mat.VecDense
	if x.SolveVec(c, e) != nil {
		return t.Norm(), r.Norm() / geom.Degree, math.Inf(1)
	}
	return t.Norm(), r.Norm() / geom.Degree, mat.Dot(e, &x)
}

func quantiles(values []float64) string {
	if len(values) == 0 {
		return "none"
	}
	s := slices.Sorted(slices.Values(values))
	n := len(s)
	return fmt.Sprintf("min %.3f, 10%% %.3f, median %.3f, 90%% %.3f, max %.3f of %d", s[0], s[n/10], s[n/2], s[n*9/10], s[n-1], n)
}

// evaluate places each query among the references, by retrieval and with a guess. A match is false if it is out by
// more than wrong metres.
func evaluate(t *testing.T, name string, references, queries []keyframe, wrong float64) {
	var index visual.Index
	for i, r := range references {
		index.Add(i, r.signature)
	}
	var shifts, turns, nees, scores, best, bestShifts, bestTurns, falseScores []float64
	var timeline strings.Builder
	tracked, top := 0, 0
	for _, q := range queries {
		var winner place.Match
		var winnerTruth geom.Pose
		for rank, i := range index.Similar(q.signature, 4, nil) {
			m, ok := visual.Match(q.signature, references[i].signature, nil)
			if !ok {
				continue
			}
			truth := references[i].Truth.Inverse().Mul(q.Truth)
			shift, turn, e := errorOf(m, truth)
			if shift > wrong {
				falseScores = append(falseScores, m.Score)
				continue
			}
			shifts, turns, nees, scores = append(shifts, shift), append(turns, turn), append(nees, e), append(scores, m.Score)
			if m.Score > winner.Score {
				winner, winnerTruth = m, truth
			}
			if rank == 0 {
				top++
			}
		}
		mark := "."
		if winner.Score > 0 {
			shift, turn, _ := errorOf(winner, winnerTruth)
			best, bestShifts, bestTurns = append(best, winner.Score), append(bestShifts, shift), append(bestTurns, turn)
			mark = fmt.Sprint(int(10 * winner.Score))
		}
		timeline.WriteString(mark)
		if tracks(q, references) {
			tracked++
		}
	}
	t.Logf("%s: %d queries among %d references: %d placed (%d by the first candidate), %d tracked with a guess\n"+
		"tenths of the best score: %s\nmetres %s\ndegrees %s\nNEES %s\nscores %s\nbest scores %s\nbest metres %s\nbest degrees %s\nfalse scores %s",
		name, len(queries), len(references), len(best), top, tracked, &timeline, quantiles(shifts), quantiles(turns), quantiles(nees),
		quantiles(scores), quantiles(best), quantiles(bestShifts), quantiles(bestTurns), quantiles(falseScores))
	if len(falseScores) > 0 || 2*len(best) < len(queries) {
		t.Errorf("%s has false matches, or too few right ones", name)
	}
}

// tracks reports whether a query matches either of the two references that look at most nearly the same spot.
func tracks(q keyframe, references []keyframe) bool {
	ahead := func(k keyframe) geom.Vec3 { return k.Truth.Mul(k.View.BodyFromCamera).Apply(geom.Vec3{Z: 1}) }
	nearest := slices.SortedFunc(slices.Values(references), func(a, b keyframe) int {
		return int(1e6 * (ahead(a).Sub(ahead(q)).Norm() - ahead(b).Sub(ahead(q)).Norm()))
	})
	return slices.ContainsFunc(nearest[:2], func(r keyframe) bool {
		_, ok := visual.Match(q.signature, r.signature, &place.Guess{ReferenceFromQuery: r.Truth.Inverse().Mul(q.Truth), Distance: 0.3, Angle: 0.1})
		return ok
	})
}

// refuses tries all pairs that are apart, and fails if any match.
func refuses(t *testing.T, name string, references, queries []keyframe, apart func(r, q keyframe) bool) {
	var scores []float64
	tried := 0
	for _, q := range queries {
		for _, r := range references {
			if !apart(r, q) {
				continue
			}
			tried++
			if m, ok := visual.Match(q.signature, r.signature, nil); ok {
				scores = append(scores, m.Score)
			}
		}
	}
	if t.Logf("%s: %d wrong pairs, accepted scores: %s", name, tried, quantiles(scores)); len(scores) > 0 {
		t.Error("none may be accepted")
	}
}

func TestEvaluateOnTheRig(t *testing.T) {
	if *site == "" {
		t.Skip("this evaluation needs -site")
	}
	all := keyframes(replay(t, *site, 2), *spacing)
	lap := len(all) * 10 / 11
	references := all[:lap]
	evaluate(t, "the lap's end", references, all[lap:], 0.3)
	remounted := func(keyframes []keyframe) []keyframe {
		keyframes = slices.Clone(keyframes)
		for i, k := range keyframes {
			keyframes[i].signature = k.signature.Remounted(all[len(all)-1].signature.Mounting())
		}
		return keyframes
	}
	evaluate(t, "the lap's end, remounted", remounted(references), remounted(all[lap:]), 0.3)
	var queries []keyframe
	for dir := range strings.SplitSeq(*visits, ",") {
		if dir != "" {
			visit := keyframes(replay(t, dir, 2), 0.32)
			evaluate(t, filepath.Base(dir), references, visit, 0.3)
			evaluate(t, filepath.Base(dir)+", remounted", remounted(references), remounted(visit), 0.3)
			queries = append(queries, visit...)
		}
	}
	if *long {
		refuses(t, "other places", references, queries, func(r, q keyframe) bool { return r.Truth.T.Sub(q.Truth.T).Norm() > 10 })
	}
	if *long && *elsewhere != "" {
		refuses(t, "another site", references, keyframes(replay(t, *elsewhere, 2), *spacing), func(_, _ keyframe) bool { return true })
	}
}

func TestEvaluateOnRealRecordings(t *testing.T) {
	if !*long {
		t.Skip("this evaluation needs -long")
	}
	kitchen := replay(t, testenv.Data(t, "logs", "kitchen"), 2)
	first, second := keyframes(kitchen[:len(kitchen)/2], 0.3), keyframes(kitchen[len(kitchen)/2:], 0)
	evaluate(t, "kitchen", first, second, 0.3)
	// With no IMU, a run takes its first attitude to be level.
	for _, start := range []int{len(kitchen) / 2, len(kitchen) / 4} {
		restarted := slices.Clone(kitchen[len(kitchen)/2:])
		for i := range restarted {
			restarted[i].View.WorldFromBody = kitchen[start].View.WorldFromBody.Inverse().Mul(restarted[i].View.WorldFromBody)
		}
		tilt := kitchen[start].View.WorldFromBody.R.Apply(geom.Vec3{Z: 1}).AngleTo(geom.Vec3{Z: 1})
		evaluate(t, fmt.Sprintf("kitchen, with the vertical out by %.0f°", tilt/geom.Degree), first, keyframes(restarted, 0), 0.3)
	}
	street := keyframes(replay(t, testenv.Data(t, "logs", "kitti-06"), 1), 0)
	var references, queries []keyframe
	for i, k := range street {
		if i%4 == 0 {
			references = append(references, k)
		} else {
			queries = append(queries, k)
		}
	}
	evaluate(t, "kitti-06", references, queries, 1)
	refuses(t, "another street", street, keyframes(replay(t, testenv.Data(t, "logs", "kitti-raw-0005"), 3), 0), func(_, _ keyframe) bool { return true })
}

// BenchmarkOnTheRig times each step. The index has the lap many times over, so that it has 1,500 entries.
func BenchmarkOnTheRig(b *testing.B) {
	if *site == "" {
		b.Skip("this benchmark needs -site")
	}
	all := keyframes(replay(b, *site, 2), *spacing)
	var index visual.Index
	for id := range 1500 {
		var s visual.Signature // a copy, so that the memory is as large as a real site's
		index.Add(id, must(&s, s.UnmarshalBinary(must(all[id%len(all)].signature.MarshalBinary()))))
	}
	each := func(name string, step func(k, next keyframe)) {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				step(all[i%(len(all)-1)], all[i%(len(all)-1)+1])
			}
		})
	}
	each("NewSignature", func(k, _ keyframe) { visual.NewSignature(k.View) })
	each("Match", func(k, next keyframe) { visual.Match(k.signature, next.signature, nil) })
	each("Refusal", func(k, _ keyframe) { visual.Match(k.signature, all[len(all)/2].signature, nil) })
	each("Similar", func(k, _ keyframe) { index.Similar(k.signature, 5, nil) })
}
