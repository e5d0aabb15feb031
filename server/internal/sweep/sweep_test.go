package sweep

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver"
)

func never() bool { return false }

// stepAt has no gap below low, a gap above high, and is unknown between.
func stepAt(low, high float64) func(float64) Point {
	return func(at float64) Point {
		p := Unknown(at, "")
		if at < low {
			p.Equivalence = solver.Observed
		} else if at >= high {
			p.Equivalence = solver.ProvedGap
		}
		return p
	}
}

func TestBisectionBracketsAStep(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		width := math.Pow(10, 12*random.Float64()-6)
		from := width * (4*random.Float64() - 2)
		low := from + width*(0.05+0.7*random.Float64())
		high := low + width*0.2*float64(random.IntN(2))
		s := Run(Range{From: from, To: from + width, Points: 2 + random.IntN(50)}, stepAt(low, high), never)
		if len(s.Changes) != 1 || s.Stopped {
			t.Fatalf("a step at %v: %+v", low, s.Changes)
		}
		slack := resolution * width
		if c := s.Changes[0]; !c.Begins || c.From >= low || c.From < low-slack || c.To < high || c.To > high+slack {
			t.Fatalf("unknown from %v to %v: %+v", low, high, c)
		}
	}
}

func TestWholeNumbersStayWhole(t *testing.T) {
	s := Run(Range{From: -3, To: 1000, Integer: true, Points: 11}, stepAt(617, 617), never)
	if c := s.Changes[0]; c.From != 616 || c.To != 617 || slices.ContainsFunc(s.Points, func(p Point) bool { return p.At != math.Round(p.At) }) {
		t.Errorf("%+v", s)
	}
	if grid := (Range{From: 3, To: 6, Integer: true, Points: 41}).grid(); !slices.Equal(grid, []float64{3, 4, 5, 6}) {
		t.Errorf("grid %v", grid)
	}
}

func TestASweepCutShortSpansItsRange(t *testing.T) {
	var solved []float64
	s := Run(Range{To: 8, Points: 9}, func(at float64) Point {
		solved = append(solved, at)
		return stepAt(5, 5)(at)
	}, func() bool { return len(solved) == 3 })
	if c := s.Changes[0]; !s.Stopped || !slices.Equal(solved, []float64{0, 8, 4}) || c.From != 4 || c.To != 8 || s.Points[1].Note == "" {
		t.Errorf("solved %v: %+v", solved, s)
	}
}

func TestRefinementIsBounded(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	s := Run(Range{To: 1, Points: MostPoints}, func(at float64) Point {
		p := Unknown(at, "")
		p.Cliques, p.Rules["sign"] = 3, random.IntN(4)
		return p
	}, never)
	if !s.Stopped || len(s.Points) != MostPoints+mostRefined {
		t.Errorf("%d points, stopped: %t", len(s.Points), s.Stopped)
	}
}

func TestAnOpenSearchIsAnInterval(t *testing.T) {
	p := Solved(0, &solver.Result{Status: solver.Gap, Maximize: true, Objective: 3, Bound: 5, DNN: solver.Value(math.NaN()), Cliques: make([]solver.CliqueResult, 2)})
	if p.QOP != (solver.Interval{Lower: 3, Upper: 5}) || p.DNN.Lower.Known() || p.Cliques != 0 {
		t.Errorf("%+v", p)
	}
}
