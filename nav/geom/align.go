package geom

import "gonum.org/v1/gonum/mat"

// Align returns the rigid transform that takes the source points closest to
// their targets in the weighted least-squares sense (Arun, Huang and Blostein,
// 1987). Nil weights count all pairs alike. It fails when no pair has weight.
func Align(source, target []Vec3, weights []float64) (targetFromSource Pose, ok bool) {
	weight := func(i int) float64 {
		if weights == nil {
			return 1
		}
		return weights[i]
	}
	var total float64
	var sourceMean, targetMean Vec3
	for i := range source {
		total += weight(i)
		sourceMean = sourceMean.Add(source[i].Scale(weight(i)))
		targetMean = targetMean.Add(target[i].Scale(weight(i)))
	}
	if total <= 0 {
		return Identity(), false
	}
	sourceMean, targetMean = sourceMean.Scale(1/total), targetMean.Scale(1/total)

	cross := make([]float64, 9)
	for i := range source {
		s, t := source[i].Sub(sourceMean), target[i].Sub(targetMean).Scale(weight(i))
		for row, k := range [3]float64{t.X, t.Y, t.Z} {
			cross[3*row] += k * s.X
			cross[3*row+1] += k * s.Y
			cross[3*row+2] += k * s.Z
		}
	}
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(3, 3, cross), mat.SVDFull) {
		return Identity(), false
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	r := FromMatrix(rightHanded(&u).Mul(rightHanded(&v).Transpose()))
	return Pose{R: r, T: targetMean.Sub(r.Apply(sourceMean))}, true
}

// rightHanded rebuilds a basis from its two strongest directions, so that
// points in a plane give a rotation and never a reflection.
func rightHanded(basis *mat.Dense) Mat3 {
	x := Vec3{basis.At(0, 0), basis.At(1, 0), basis.At(2, 0)}
	y := Vec3{basis.At(0, 1), basis.At(1, 1), basis.At(2, 1)}
	return Columns(x, y, x.Cross(y))
}
