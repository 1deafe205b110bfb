package kv

import "github.com/twocover/twocover/internal/arith/fp"

// A wordField is the residue field of a prime of degree 1 above an odd
// p < fp.MaxPrime. Almost every prime that a descent visits has one.
type wordField struct {
	fp.Field
	basis []uint64 // the residues of the integral basis
}

func wordFieldOf(at Completion) *wordField {
	if prime, ok := at.(*Prime); ok {
		return prime.word
	}
	return nil
}

func (w *wordField) reduce(u Int) (residue uint64) {
	for i := range u {
		residue = w.Reduce(residue + w.Int(&u[i])*w.basis[i])
	}
	return residue
}

func (w *wordField) evalForm(f []uint64, x, z uint64) uint64 {
	value, power := f[len(f)-1], uint64(1)
	for i := len(f) - 2; i >= 0; i-- {
		power = w.Mul(power, z)
		value = w.Reduce(value*x + f[i]*power)
	}
	return value
}

// class returns the class of a unit with the given residue.
func (w *wordField) class(residue uint64) Class {
	if w.NonSquare(residue) {
		return nonResidue
	}
	return 0
}
