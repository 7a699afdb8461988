package site

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/cairn-nav/cairn/internal/geodesy"
	"github.com/cairn-nav/cairn/internal/nav/gnss"
	"github.com/cairn-nav/cairn/nav/geom"
)

var ringOnEarth = geodesy.Anchor{Origin: geodesy.Position{Lat: 63.4, Lon: -20.3, Alt: 80}, Heading: 2}

// fixes returns the world frame's true place, as a receiver of the robot's accuracy would claim it.
func (r *robot) fixes() gnss.Solution {
	if r.accuracy == 0 {
		return gnss.Solution{}
	}
	anchor := ringOnEarth.Frame().Anchor(r.truth.Mul(r.world.Inverse()))
	return gnss.Solution{Located: true, Oriented: true, Settled: true, Placement: gnss.Placement{Anchor: anchor, Uncertainty: r.accuracy, HeadingUncertainty: r.accuracy / 5}}
}

// errorOnEarth returns how far the site puts the robot from where it is.
func (r *robot) errorOnEarth() float64 {
	placement, known := r.Solution().Placement(r.world.T)
	if !known {
		return math.Inf(1)
	}
	at, _ := placement.Locate(r.world)
	return at.Distance(ringOnEarth.Frame().Position(r.truth.T))
}

func surveyRing(distance, accuracy float64) *robot {
	r := newRobot(nil, 0, false)
	r.accuracy = accuracy
	r.drive(distance)
	return r
}

func TestPreciseFixesStraightenASiteThatHasNoLoop(t *testing.T) {
	precise, rough := surveyRing(45, 0.02), surveyRing(45, 2)
	t.Logf("%.3f m off in the site with precise fixes, and %.3f m with rough ones", precise.positionError(), rough.positionError())
	if precise.positionError() > rough.positionError()/2 || precise.errorOnEarth() > 0.6*rough.errorOnEarth() || rough.errorOnEarth() > 0.3 {
		t.Errorf("on the Earth, they are %.3f and %.3f m off", precise.errorOnEarth(), rough.errorOnEarth())
	}
}

func TestAStoredSiteKeepsItsPlaceAndTellsLookAlikesApart(t *testing.T) {
	ring := surveyRing(lap+5, 1).finish()
	stored := &Site{keyframes: make([]keyframe, ring.Keyframes())}
	if err := stored.decodeEarth(bytes.NewReader(ring.encodeEarth())); err != nil || stored.earth != ring.earth || stored.keyframes[3].survey != ring.keyframes[3].survey {
		t.Errorf("%+v came back as %+v, %v", ring.earth, stored.earth, err)
	}
	if data := ring.encodeEarth(); stored.decodeEarth(bytes.NewReader(data[:len(data)-1])) == nil {
		t.Error("a cut manifest is read")
	}

	r := newRobot(ring, 40, true)
	if r.stand(3); r.Solution().Status != Searching {
		t.Fatal("it tells the look-alikes apart without a fix")
	}
	r.accuracy = 1.5
	if r.stand(10); r.errorOnEarth() > 0.15 {
		t.Errorf("with a fix it is %s, and %.2f m off", r.Solution().Status, r.errorOnEarth())
	}
}

func TestTwoKnownPointsPlaceASite(t *testing.T) {
	known := func(x, y float64) KnownPoint {
		return KnownPoint{geom.Vec2{X: x, Y: y}, ringOnEarth.Frame().Position(geom.Vec3{X: x, Y: y})}
	}
	a, b := known(10, -4), known(-30, 25)
	g, err := ByKnownPoints(a, b)
	if err != nil || g.Anchor.Origin.ECEF().Sub(ringOnEarth.Origin.ECEF()).Norm() > 1e-3 || math.Abs(g.Anchor.Heading-ringOnEarth.Heading) > 1e-6 {
		t.Errorf("got %+v, %v", g, err)
	}
	swapped := b
	swapped.Position.Lat, swapped.Position.Lon = b.Position.Lon, b.Position.Lat
	for want, other := range map[string]KnownPoint{"latitude comes before": swapped, "at least 1 m apart": known(10.5, -4)} {
		if _, err := ByKnownPoints(a, other); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	r := surveyRing(5, 0.02)
	g.Anchor.Origin.Lat += 0.001
	r.SetGeoreference(g)
	if r.drive(5); r.errorOnEarth() < 100 {
		t.Error("the fixes have overruled the operator")
	}
	if r.SetGeoreference(Georeference{}); r.errorOnEarth() > 0.05 {
		t.Errorf("after undoing, it is %.2f m off", r.errorOnEarth())
	}
}
