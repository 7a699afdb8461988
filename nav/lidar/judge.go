package lidar

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// misfit returns the worst of the three tests of eq. 42–44, as a multiple of α.
// The paper's α of 1 cm suits only dense clouds: here it is the points' spacing.
//
// Each facing must pass, since any two outdoor clouds have ground in common. One
// with hardly any points may be just someone walking by.
func (c *icp) misfit() (worst float64) {
	const (
		leastShare = 0.1
		// In a thicket any point has a neighbour. So the fit must also be plainly
		// better than one that is wrong by some spacings.
		wrong, better = 4, 0.6
	)
	for _, probes := range c.probes {
		if float64(len(probes)) < leastShare*float64(c.probes.count()) {
			continue
		}
		inliers, byChance := c.residuals(probes, 0), c.residuals(probes, wrong)
		mean := stat.Mean(inliers, nil)
		worst = max(worst, mean, inliers[len(inliers)/2], inliers[len(inliers)-1], mean/max(better*stat.Mean(byChance, nil), 1e-9))
	}
	return worst
}

// residuals returns how far the inliers are from the reference's surface, the
// least first, when each is lifted off its own. All is in spacings.
func (c *icp) residuals(probes []probe, lift float64) (residuals []float64) {
	const reach, enough = 6, 300
	for i := 0; i < len(probes); i += 1 + len(probes)/enough {
		p, residual := probes[i], float64(reach)
		normal := c.pose.R.Apply(p.normal)
		at := c.pose.Apply(p.at).Add(normal.Scale(lift * p.spacing))
		if k, _ := c.reference.nearest(at, reach*p.spacing); k >= 0 {
			residual = math.Abs(at.Sub(c.reference.points[k]).Dot(normal)) / p.spacing
		}
		residuals = append(residuals, residual)
	}
	slices.Sort(residuals)
	return residuals[:int(math.Ceil(c.ratio*float64(len(residuals))))]
}

// objection tells why a registration is not to be believed, if it is not.
func (r *Registration) objection() string {
	const leastOverlap = 0.05
	switch {
	case r.Overlap < leastOverlap:
		return "the two fields of view hardly overlap"
	case !(r.Misfit < 1):
		return fmt.Sprintf("the surfaces are still %.1f times as far apart as is allowed", r.Misfit)
	case r.Free > 3:
		return "too little of the clouds could be matched"
	}
	return ""
}
