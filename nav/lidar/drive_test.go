package lidar

import (
	"math"
	"testing"

	"github.com/cairn-nav/cairn/nav/geom"
	"github.com/cairn-nav/cairn/nav/sensor"
)

// drive follows the town's car from some moment, at 3.3 sweeps a second.
func (w town) drive(t *testing.T, l spinningLidar, from float64, sweeps int) *odometryRun {
	return followTrack(t, geom.Identity(), w.car, unguided, sweeps, func(n int) sensor.Scan { return w.scan(l, from+0.3*float64(n)) })
}

func TestTheSpinAndTheOffsetsAreFoundWhileDriving(t *testing.T) {
	for name, l := range map[string]spinningLidar{
		"clockwise from behind":      {period: -0.1, seam: math.Pi},
		"anticlockwise from a side":  {period: 0.1, seam: 0.8},
		"de-skewed, with long range": {rangeError: 0.06},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l.beams, l.firings = 24, 360
			j := newTown(100, 5, noBridge).drive(t, l, 0, 36)
			found := j.calibrator.intrinsics
			seamError := geom.WrapAngle(2*math.Pi*float64(found.seam)/seams - l.seam)
			if math.Abs(found.period-l.period) > 0.1*math.Abs(l.period) || l.period != 0 && math.Abs(seamError) > 10*geom.Degree ||
				math.Abs(found.rangeOffset+l.rangeError) > 0.02 || math.Abs(found.elevationOffset+l.elevationError) > 0.05*geom.Degree {
				t.Errorf("it finds %+v", found)
			}
			if t.Logf("%.3f m and %.2f° off after 50 m", j.metres, j.degrees); j.lost != 1 || j.metres > 0.25 || j.degrees > 0.25 {
				t.Errorf("it is too far off, or has lost %d reports", j.lost)
			}
		})
	}
}

func TestBeamsThatAreToldTooLowDoNotCurlTheTrack(t *testing.T) {
	// With no correction, it ends 1.3° off.
	j := newTown(160, 5, noBridge).drive(t, spinningLidar{beams: 24, firings: 360, elevationError: -0.2 * geom.Degree}, 0, 72)
	found := j.calibrator.elevationOffset / geom.Degree
	if t.Logf("it finds %.2f°, and is %.2f° off after 110 m", found, j.degrees); math.Abs(found-0.2) > 0.05 || j.degrees > 0.6 {
		t.Error("that is too far off")
	}
}

func TestAVanAheadOnABridgeIsNotTakenToStandStill(t *testing.T) {
	j := newTown(200, 5, [2]float64{20, 120}).drive(t, spinningLidar{beams: 32, firings: 435}, 2, 50)
	// One sweep may be refused as a car passes close by.
	if t.Logf("%.3f m off after 70 m", j.metres); j.lost > 2 || j.metres > 0.3 {
		t.Errorf("it is too far off, or has lost %d reports", j.lost)
	}
}

func TestAOneSidedLidarsRangeOffsetIsNotAppliedBeforeItIsObservable(t *testing.T) {
	// These sums say that ranges are 8 cm short, with as much weight as the prior has, and then with far more.
	for _, c := range []struct{ weight, least, most float64 }{{1, 0, 0.005}, {400, 0.075, 0.08}} {
		found := calibrator{cfg: DefaultConfig(), sectors: [12]bool{true, true, true, true, true, true}}
		information := c.weight * found.variance() / square(rangePrior)
		for seam := range found.sums {
			found.sums[seam][byRange][byRange], found.sums[seam][residuals][byRange] = information, -0.08*information
		}
		if found.estimate(); found.rangeOffset < c.least || found.rangeOffset > c.most {
			t.Errorf("with a weight of %g, the offset is %.3f m", c.weight, found.rangeOffset)
		}
	}
}
