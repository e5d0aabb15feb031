package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/clique"
	conic "cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/search/cpp"
	"cliquelab/solver/qop"
)

// trial is a model, the way it is put to the solver, and what brute force knows of it.
type trial struct {
	model, posed *qop.Model
	// unit, unless nil, converts a point of posed to one of model.
	unit    []float64
	options Options
	// best is the least value known, in the minimising sense; exact says that it is the optimum.
	best  float64
	exact bool
	// whole is the model as one clique.
	whole *clique.Problem
}

var families = map[string]func(dice) *qop.Model{
	"boxed":    func(d dice) *qop.Model { return mixedModel(d, true) },
	"open":     func(d dice) *qop.Model { return mixedModel(d, false) },
	"trees":    treeModel,
	"discrete": discreteModel,
}

func newTrial(d dice, m *qop.Model) *trial {
	c := &trial{model: m, posed: m, options: Options{Threads: 1, CrossCheck: d(0, 1) == 1}}
	if d(0, 2) == 2 {
		c.posed, c.unit = inOtherUnits(d, m)
	}
	if p, err := qop.Lift(m); err == nil && c.unit == nil {
		c.whole = undecomposed(p)
	}
	// With small whole data a finite optimum lies well within the first reach.
	c.best, c.exact = minimumWithin(m, 1<<12)
	if far, _ := minimumWithin(m, 1<<14); c.exact && far < c.best-1 {
		c.best = math.Inf(-1)
	}
	return c
}

func (c *trial) String() string {
	var text strings.Builder
	p, err := qop.Lift(c.posed)
	if err == nil {
		err = format.Write(&text, p, "qop")
	}
	if err != nil {
		return err.Error()
	}
	return fmt.Sprintf("# cross-check %v, least value %v, exact %v\n%s", c.options.CrossCheck, c.best, c.exact, &text)
}

func (c *trial) solve(ctx context.Context) (*Result, error) {
	p, err := qop.Lift(c.posed)
	if err != nil {
		return nil, err
	}
	return Solve(ctx, p, c.options)
}

// exceeds reports whether a is above b by more than the solver's tolerance. Unknown values are not.
func exceeds(a, b float64) bool { return a > b && !near(Value(a), b, 1e-6) }

// ordered checks dnn <= cpp <= qop. A cross-check does not narrow the CPP bracket by the other two
// values, so there it need only reach between them.
func ordered(options Options, dnn, cppLower, cppUpper, objective float64) bool {
	if !options.CrossCheck && (exceeds(dnn, cppLower) || exceeds(cppUpper, objective)) {
		return false
	}
	return !exceeds(dnn, cppUpper) && !exceeds(dnn, objective) && !exceeds(cppLower, cppUpper) && !exceeds(cppLower, objective)
}

// contradiction returns what the result claims that is false.
func (c *trial) contradiction(r *Result) error {
	sense := senseOf(c.model)
	dnn, bound, objective := sense*float64(r.DNN), sense*float64(r.Bound), sense*float64(r.Objective)
	cppLower, cppUpper := sense*float64(r.CPP.Lower), sense*float64(r.CPP.Upper)
	if c.model.Maximize {
		cppLower, cppUpper = cppUpper, cppLower
	}
	var faults []error
	require := func(holds bool, claim string) {
		if !holds {
			faults = append(faults, errors.New(claim))
		}
	}
	require(ordered(c.options, dnn, cppLower, cppUpper, objective), "dnn <= cpp <= qop fails")
	require(!exceeds(dnn, c.best) && !exceeds(cppLower, c.best) && !exceeds(bound, c.best), "a bound cuts off a feasible point")
	require(r.Status != Infeasible || math.IsInf(c.best, 1), "a feasible problem is called infeasible")
	if r.Status == Optimal || r.Status == Gap {
		x := c.point(r)
		value, size := valueAt(c.model.Objective, x)
		require(admits(c.model, x, 1e-6), "the point is not feasible")
		require(math.Abs(float64(r.Objective)-value) <= 1e-9*max(1, size), "the objective is not the point's")
		require(!c.exact || !exceeds(c.best, objective), "the objective beats the optimum")
		require(r.Status == Gap || near(r.Bound, float64(r.Objective), 1e-6), "the bound does not meet an optimal objective")
	}
	if c.exact {
		require(r.Status != Unbounded || math.IsInf(c.best, -1), "a bounded problem is called unbounded")
		equal := r.Equivalence == ByTheorem || r.Equivalence == Observed
		require(!equal || !exceeds(c.best-1e-6*math.Abs(dnn), dnn), "unequal values are called equal")
	}
	require(r.Equivalence != ProvedGap || !(dnn >= c.best), "equal values are said to have a gap")
	if whole := c.whole; whole != nil {
		relaxed := new(conic.Solver).Solve(context.Background(), whole, conic.Options{Lifted: true})
		require(!exceeds(relaxed.Bound, dnn) && !exceeds(dnn, relaxed.Value), "the DNN value is not that of the undecomposed problem")
		bracket := cpp.Bracket(context.Background(), whole, cpp.Start{Lower: math.Inf(-1)}, 20_000_000)
		require(!exceeds(bracket.Lower, cppUpper) && !exceeds(cppLower, bracket.Upper), "the CPP value is not that of the undecomposed problem")
	}
	if err := errors.Join(faults...); err != nil {
		return fmt.Errorf("%w\n%s, objective %v, bound %v, dnn %v, cpp %v, %s: %s",
			err, r.Status, r.Objective, r.Bound, r.DNN, r.CPP, r.Equivalence, r.Message)
	}
	return nil
}

func (c *trial) point(r *Result) (x []float64) {
	for i, v := range c.model.Variables {
		if x = append(x, r.X.Get(v.Name)); c.unit != nil {
			x[i] *= c.unit[i]
		}
	}
	return x
}

func TestModelsAgreeWithBruteForce(t *testing.T) {
	for name, family := range families {
		t.Run(name, func(t *testing.T) {
			seen, total := map[Status]int{}, 0
			rapid.Check(t, func(t *rapid.T) {
				d := dice(func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "dice") })
				c := newTrial(d, family(d))
				result, err := c.solve(t.Context())
				if err == nil {
					err = c.contradiction(result)
				}
				if err != nil {
					t.Fatalf("%v\n%v", err, c)
				}
				seen[result.Status]++
				total++
			})
			// Only a variable without bounds may keep the search from ending.
			open := seen[Gap] + seen[Unknown]
			if open > total/20 || open > 0 && name != "open" || seen[Optimal] == 0 || seen[Infeasible] == 0 || name == "open" && seen[Unbounded] == 0 {
				t.Errorf("the statuses are %v", seen)
			}
		})
	}
}
