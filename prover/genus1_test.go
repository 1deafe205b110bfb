package prover

import (
	"errors"
	"testing"

	"github.com/twocover/twocover/internal/known"
)

func TestGenus1(t *testing.T) {
	p := New(Options{})
	got, err := p.Genus1(t.Context(), known.Curve("y^2+y = x^3-x^2-929x-10595"))
	if err != nil || got.RankUpper != 0 || got.ShaLower != 2 || got.Classes[0].Outcome != Point || got.Classes[3].Outcome != Descent {
		t.Errorf("571a1: got %+v, %v", got, err)
	}
	if _, err := p.Genus1(t.Context(), known.Curve("x^5+1")); !errors.Is(err, ErrGenus) {
		t.Errorf("genus 2: got %v", err)
	}
}
