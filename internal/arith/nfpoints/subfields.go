package nfpoints

import (
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/internal/arith/parinf"
)

// Subfields are searched up to this degree, and only so many of each degree. Each gets
// a fraction of the height.
const maxSubfieldDegree, maxSubfields, subfieldShare = 4, 8, 4

// subfields returns reduced integral bases, each starting with 1, of subfields of a degree.
func subfields(s *pari.Session, k *parinf.Field, degree int) (bases [][]nf.Elem) {
	if degree == 1 {
		return [][]nf.Elem{{nf.Int64(1)}}
	}
	s.Scope(func() {
		list := s.Call("nfsubfields", k.NF, s.Small(degree)).Items()
		for _, subfield := range list[:min(len(list), maxSubfields)] {
			basis := []nf.Elem{nf.Int64(1)}
			for _, w := range s.Call(`(K, h, d)->my(Z = mathnf(matrixqz(Mat([nfalgtobasis(K, w) | w <- powers(Mod(h, K.pol), d - 1)]), -2))[, ^1]);
				[w - round(nfelttrace(K, w) / #K.zk) | w <- [nfbasistoalg(K, c) | c <- Vec(Z * qflll(Z[^1, ]))]]`, k.NF, subfield.At(1), s.Small(degree)).Items() {
				basis = append(basis, k.ToElem(w))
			}
			bases = append(bases, basis)
		}
	})
	return bases
}
