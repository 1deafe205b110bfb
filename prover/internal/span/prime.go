package span

import (
	"math/big"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/internal/arith/pari"
	"github.com/twocover/twocover/prover/internal/local"
)

// quickPrimeBits is the size up to which the curves of quickStep nearly always serve.
const quickPrimeBits = 160

// quickStep is one step of an elliptic proof, on a curve with complex multiplication
// by an order of class number 1, or else []. It returns [Q, T, S, A, X, Y].
const quickStep = `(N)->foreach([[3, 0], [4, 1728], [7, -3375], [8, 8000], [11, -32768], [19, -884736], [43, -884736000], [67, -147197952000]], e,
	my([d, j] = e, w = if(kronecker(-d, N) > 0, qfbsolve(Qfb(1, d % 2, (d + 1) \ 4), [N, Mat([N, 1])]), 0), traces = if(d == 3 || d == 4, [0], []));
	if(w, my(u = 2 * w[1] + d % 2 * w[2], v = w[2]);
		traces = if(d == 3, [u, (u + 3 * v) / 2, (u - 3 * v) / 2], d == 4, [u, 2 * v], [u]); traces = concat(traces, -traces));
	foreach(traces, T, my(m = N + 1 - T, F = factor(m, 2^13)[, 1], Q = F[#F]);
		if(Q == m || Q <= (sqrtnint(N, 4) + 2)^2 || !ispseudoprime(Q), next);
		for(x = 2, 100, my(X = Mod(x, N), Y = Mod(x + 1, N), A = 0 * X);
			if(d == 4, A = Y^2 / X - X^2);
			if(d > 4, my(k = Mod(j, N) / (1728 - j), c = X^3 + 3 * k * X + 2 * k); [A, X, Y] = [3 * k * c^2, c * X, c^2]);
			my(E = ellinit([A, Y^2 - X^3 - A * X]), P = if(#E, ellmul(E, [X, Y], m / Q), [0]));
			if(#P > 1 && #ellmul(E, P, Q) == 1, return(concat([Q, T, m / Q], lift([A, X, Y])))))));
	[]`

// proved returns the primes with their proofs. Many a discriminant has a prime just
// above 2⁶⁴, for which PARI's primecert would take longer than all the rest.
func proved(s *pari.Session, primes []*big.Int) (list []certificate.ProvedPrime) {
	for _, p := range primes {
		var proof []certificate.PrimeStep
		n := p
		for !n.IsUint64() && n.BitLen() <= quickPrimeBits {
			step := s.Call(quickStep, s.Int(n))
			if step.Len() == 0 {
				break
			}
			n = step.At(0).Int()
			proof = append(proof, certificate.PrimeStep{T: step.At(1).Int(), S: step.At(2).Int(), A: step.At(3).Int(), X: step.At(4).Int(), Y: step.At(5).Int()})
		}
		list = append(list, certificate.ProvedPrime{P: p, Proof: append(proof, local.ProvePrime(s, n)...)})
	}
	return list
}
