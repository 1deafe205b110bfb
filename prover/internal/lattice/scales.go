package lattice

import "math"

// Scales returns the distance from each of the roots to the covariant point of a
// binary form, over the square root of that point's height, given all the roots of
// the form. A well-reduced polynomial of degree d has a size near scale^d at a root.
func Scales(roots, all []complex128) (scales []float64) {
	x, y := covariant(all)
	for _, z := range roots {
		scales = append(scales, math.Sqrt((abs2(z-complex(x, 0))+y*y)/y))
	}
	return scales
}

func abs2(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// covariant approximates the point x + iy that minimizes Π (|z − x|² + y²)/y over
// the roots z, which is the covariant of Stoll and Cremona.
func covariant(roots []complex128) (x, y float64) {
	y = 1
	for range 12 {
		var mass, moment, spread float64
		for _, z := range roots {
			distance := abs2(z - complex(x, 0))
			weight := 1 / (distance + y*y)
			mass, moment, spread = mass+weight, moment+weight*real(z), spread+weight*distance
		}
		x, y = moment/mass, math.Sqrt(spread/mass)
	}
	return x, y
}
