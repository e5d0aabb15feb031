package sweep

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"cliquelab/solver"
)

// Point is what has been shown at one value of the parameter. A value that is known has equal ends.
type Point struct {
	At          float64            `json:"at"`
	Status      solver.Status      `json:"status"`
	QOP         solver.Interval    `json:"qop"`
	CPP         solver.Interval    `json:"cpp"`
	DNN         solver.Interval    `json:"dnn"`
	Equivalence solver.Equivalence `json:"equivalence"`
	// Rules counts the cliques, of so many Cliques, at which each rule holds. Cliques is 0 if that is not known.
	Rules   map[string]int `json:"rules"`
	Cliques int            `json:"cliques"`
	// Note says why the QOP's value is not known.
	Note string `json:"note,omitempty"`
}

func exactly(v solver.Value) solver.Interval { return solver.Interval{Lower: v, Upper: v} }

// Unknown is a point of which nothing has been shown.
func Unknown(at float64, why string) Point {
	none := exactly(solver.Value(math.NaN()))
	return Point{At: at, Status: solver.Unknown, QOP: none, CPP: none, DNN: none, Equivalence: solver.Undecided, Rules: map[string]int{}, Note: why}
}

// Solved is the point of a result.
func Solved(at float64, r *solver.Result) Point {
	p := Point{At: at, Status: r.Status, CPP: r.CPP, DNN: exactly(r.DNN), Equivalence: cmp.Or(r.Equivalence, solver.Undecided), Rules: map[string]int{}}
	worst := solver.Value(math.Inf(1))
	p.QOP = solver.Interval{Lower: r.Bound, Upper: r.Objective}
	if r.Maximize {
		worst, p.QOP = -worst, solver.Interval{Lower: r.Objective, Upper: r.Bound}
	}
	switch r.Status {
	case solver.Optimal:
		p.QOP = exactly(r.Objective)
	case solver.Infeasible:
		p.QOP = exactly(worst)
	case solver.Unbounded:
		p.QOP = exactly(-worst)
	case solver.Gap, solver.Unknown:
		p.Note = r.Message
	}
	if !r.DNN.Known() && r.DNNRange != nil {
		p.DNN = *r.DNNRange
	}
	// A rule is tested on the values that the children pass up, so without those its absence says nothing.
	if r.DNN.Finite() || r.Equivalence == solver.ByTheorem {
		p.Cliques = len(r.Cliques)
		for _, clique := range r.Cliques {
			for _, rule := range clique.Rules {
				p.Rules[rule]++
			}
		}
	}
	return p
}

// Gap is the Change.What of the gap between the QOP and the DNN. Any other is the name of a rule,
// or the status infeasible or unbounded.
const Gap = "gap"

// Change brackets a place where something Begins, as the parameter grows, or ends. For a rule that
// may be at some of the cliques only.
type Change struct {
	What   string  `json:"what"`
	Begins bool    `json:"begins"`
	From   float64 `json:"from"`
	To     float64 `json:"to"`
	// first and last index the points at From and To. At any between them the matter is not known.
	first, last int
}

// extent says that something holds in so many of so many places. Of 0 places, it is not known.
func (p Point) extent(what string) (holds, of int) {
	switch status := solver.Status(what); {
	case status == solver.Infeasible || status == solver.Unbounded:
		if p.Status == solver.Unknown {
			return 0, 0
		}
		if p.Status == status {
			return 1, 1
		}
	case what != Gap:
		return p.Rules[what], p.Cliques
	case p.Equivalence == solver.Undecided:
		return 0, 0
	case p.Equivalence == solver.ProvedGap:
		return 1, 1
	}
	return 0, 1
}

// trend is positive if what holds more widely at q than at p. Between different trees of cliques, only
// none, some and all are told apart.
func trend(what string, p, q Point) int {
	before, ofBefore := p.extent(what)
	after, ofAfter := q.extent(what)
	if ofBefore == ofAfter {
		return after - before
	}
	return min(after, 1) + after/ofAfter - min(before, 1) - before/ofBefore
}

func changes(points []Point) []Change {
	rules := map[string]int{}
	for _, p := range points {
		maps.Copy(rules, p.Rules)
	}
	found := []Change{}
	for _, what := range append([]string{Gap, string(solver.Infeasible), string(solver.Unbounded)}, slices.Sorted(maps.Keys(rules))...) {
		known := -1
		for i, p := range points {
			if _, of := p.extent(what); of == 0 {
				continue
			}
			if known >= 0 {
				if t := trend(what, points[known], p); t != 0 {
					found = append(found, Change{what, t > 0, points[known].At, p.At, known, i})
				}
			}
			known = i
		}
	}
	slices.SortStableFunc(found, func(a, b Change) int { return cmp.Compare(a.From, b.From) })
	return found
}
