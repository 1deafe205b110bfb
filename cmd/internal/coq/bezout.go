package coq

import (
	"math/big"

	"github.com/twocover/twocover/internal/arith/pari"
)

// setBezout combines the three minors of a level into r·zᵏ, and returns r: the gcd
// of what the odd minor gives with each of the others. It is 0 if the odd and mixed
// minors have a common root.
func (l *level) setBezout(s *pari.Session) *big.Int {
	v := s.Call(`(m)->my(e=[polresultantext(m[1],f) | f<-m[2..3]]); if(!e[1][3], return(vector(4)));
		e=[if(v[3], v/gcd([content(u) | u<-v]), vector(3)) | v<-e]; my(c=gcdext(e[1][3], e[2][3]));
		[c[1]*e[1][1]+c[2]*e[2][1], c[1]*e[1][2], c[2]*e[2][2], c[3]]`, polys(s, l.minors()))
	l.setCofactors(v)
	return v.At(3).Int()
}

// shortenBezout subtracts the nearest combination of the relations f·g − g·f = 0, by
// least squares. That makes the cofactors about as long as the minors, where they were
// as long as resultants. Their degrees leave room for enough relations.
func (l *level) shortenBezout(s *pari.Session) {
	l.setCofactors(s.Call(`(m,u,d)->my(n=vecsum(d), column=v->concat([Colrev(v[i], n-d[i]) | i<-[1..3]]), k=List());
		for(i=1, 3, my(j=i%3+1, v=vector(3)); v[i]=m[j]; v[j]=-m[i]; for(e=0, n-d[i]-d[j]-1, listput(k, v*'x^e)));
		k=Vec(k); my(a=matconcat([column(v) | v<-k]), c=round(matsolve(a~*a, a~*column(u))));
		u-sum(i=1, #k, c[i]*k[i])`,
		polys(s, l.minors()), polys(s, l.bezout), s.Vec(s.Small(len(l.odd)-1), s.Small(len(l.mixed)-1), s.Small(len(l.other)-1))))
}

func (l *level) minors() [3]form { return [3]form{l.odd, l.mixed, l.other} }

func (l *level) setCofactors(v pari.Gen) {
	degree := len(l.odd) + len(l.mixed) + len(l.other) - 4
	for i, f := range l.minors() {
		l.bezout[i] = formOf(v.At(i), degree-(len(f)-1))
	}
}

func polys(s *pari.Session, forms [3]form) pari.Gen {
	return s.Vec(pari.Map(forms[:], func(f form) pari.Gen { return s.IntPoly(pari.X, f) })...)
}
