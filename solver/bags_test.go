package solver

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/qop"
)

func liftModel(t *testing.T, m *qop.Model) *qop.Problem {
	t.Helper()
	p, err := qop.Lift(m)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// cutOf poses the maximum cut of a graph.
func cutOf(t *testing.T, n int, edges func(v int) []int) *qop.Problem {
	var text strings.Builder
	text.WriteString("maximize 0")
	for v := range n {
		for _, u := range edges(v) {
			fmt.Fprintf(&text, " + v%d + v%d - 2 v%[1]d*v%[2]d", u, v)
		}
	}
	for v := range n {
		fmt.Fprintf(&text, "\nbinary v%d", v)
	}
	return parse(t, "cut.qop", text.String())
}

func TestTheCutOfATreeIsExactByTheorem(t *testing.T) {
	result := solve(t, cutOf(t, 400, func(v int) []int { return []int{v / 3}[:min(v, 1)] }), Options{})
	if result.Status != Optimal || result.Objective != 399 || result.Equivalence != ByTheorem || len(result.Bags) != 399 {
		t.Errorf("%d bags. %s", len(result.Bags), result.Message)
	}
}

// The largest cut of K5 is 6, and its relaxation gives 25/4. Binary separators add those up.
func TestBinarySeparatorsGiveTheDNNValue(t *testing.T) {
	const cliques = 30
	result := solve(t, cutOf(t, 4*cliques+1, func(v int) (earlier []int) {
		for u := (v - 1) / 4 * 4; u < v; u++ {
			earlier = append(earlier, u)
		}
		return earlier
	}), Options{})
	wantNear(t, "the objective", result.Objective, 6*cliques, 1e-9)
	wantNear(t, "the DNN", result.DNN, 6.25*cliques, 1e-6)
	wantNear(t, "the CPP", result.CPP.Upper, 6*cliques, 1e-6)
	if result.Equivalence != ProvedGap || result.DNNRange != nil || !slices.ContainsFunc(result.Bags, func(b Bag) bool { return b.Gap }) {
		t.Errorf("%s, with the range %v: %s", result.Equivalence, result.DNNRange, result.Message)
	}
}

func TestBagEventsTellOfTheResult(t *testing.T) {
	p := liftModel(t, bagstest.Recipe{Cliques: 25, Binary: 0.5, Rows: 0.2}.Model(1))
	var told [2][]Event
	var result *Result
	for k, threads := range []int{1, 4} {
		result = solve(t, p, Options{Threads: threads, OnEvent: func(e Event) {
			if e.Result == nil {
				told[k] = append(told[k], e)
			}
		}})
	}
	one, _ := json.Marshal(told[0])
	if four, _ := json.Marshal(told[1]); len(one) == 0 || string(one) != string(four) {
		t.Error("the events depend on the threads")
	}
	count, top, kinds := map[EventType]int{}, 0.0, map[string]bool{}
	for _, e := range told[0] {
		count[e.Type]++
		step := e.Bag
		if e.Type == EventBagPassedDown {
			for k, name := range result.Bags[step.Index].Variables {
				wantNear(t, name, step.Point[k], result.X.Get(name), 1e-12)
			}
		}
		if e.Type != EventBagPassedUp {
			continue
		}
		if kinds[step.Kind] = true; step.Kind == "number" {
			top += float64(step.Value)
		}
		for _, entry := range step.Table {
			if entry.Relaxed > entry.Cost+1e-5 {
				t.Errorf("bag %d: %+v", step.Index, entry)
			}
		}
		if step.Kind == "curve" && len(step.Chosen) == 1 {
			at := func(p Parabola) float64 { return float64((p.A*step.Chosen[0]+p.B)*step.Chosen[0] + p.C) }
			least := math.Inf(1)
			for _, piece := range step.Pieces {
				if piece.From <= step.Chosen[0]+1e-9 && step.Chosen[0] <= piece.To+1e-9 {
					least = min(least, at(piece.Parabola))
				}
			}
			wantNear(t, "the curve", step.Value, least, 1e-8)
			wantNear(t, "the parabola", step.Relaxed, at(*step.Parabola), 1e-8)
		}
	}
	wantNear(t, "the top bags' sum", result.Objective, top, 1e-8)
	if n := len(result.Bags); count[EventBagPassedUp] != n || count[EventBagPassedDown] != n || len(told[0][0].Structure.Bags) != n || !kinds["table"] || !kinds["curve"] {
		t.Errorf("%d bags of the kinds %v, and the events %v", n, kinds, count)
	}
}

func TestAnInfeasibleSubtreeIsLeftToTheCliques(t *testing.T) {
	m := bagstest.Recipe{Cliques: 3}.Model(1)
	m.Rows = append(m.Rows, qop.Row{Body: qop.Polynomial{Linear: []qop.Term{{Index: 0, Coef: 1}, {Index: 1, Coef: 1}}}, Lower: 3, Upper: 4})
	if result := solve(t, liftModel(t, m), Options{OnEvent: func(Event) {}}); result.Status != Infeasible || result.Bags == nil {
		t.Errorf("%d bags. %s", len(result.Bags), result.Message)
	}
}

func TestBagsNoticeCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := liftModel(t, bagstest.Recipe{Cliques: 200}.Model(1))
	if _, err := Solve(ctx, p, Options{OnEvent: func(Event) { cancel() }}); err == nil {
		t.Error("a cancelled run has a result")
	}
}

// The relaxation cuts 9/4 of a triangle's edges, and is exact on the bridge between two.
func TestAGapOpensInTheTrianglesAndNotOnTheBridge(t *testing.T) {
	result := solve(t, cutOf(t, 6, func(v int) []int { return [][]int{{}, {0}, {0, 1}, {2}, {3}, {3, 4}}[v] }), Options{})
	if len(result.Bags) != 3 {
		t.Fatalf("the bags are %v", result.Bags)
	}
	for _, bag := range result.Bags {
		if bag.Gap != (len(bag.Variables) == 3) {
			t.Errorf("%+v", bag)
		}
	}
}

// Fixing two of a cycle's variables would hide its gap, and a cone over the path as well would be too large.
func TestAGapIsFoundBesideALongLoosePath(t *testing.T) {
	// A pentagon has the cut 4, and its relaxation gives (25 + 5√5)/8. The path adds 60 to both.
	result := solve(t, cutOf(t, 65, func(v int) []int {
		if v == 64 {
			return []int{60, 63}
		}
		return []int{v - 1}[:min(v, 1)]
	}), Options{})
	wantNear(t, "the objective", result.Objective, 64, 1e-9)
	wantNear(t, "the DNN", result.DNN, 60+(25+5*math.Sqrt(5))/8, 1e-6)
	if result.Equivalence != ProvedGap {
		t.Error(result.Message)
	}
}

func TestTheReasonOfAGapNamesABagAndNoLiftedNode(t *testing.T) {
	result := solve(t, cutOf(t, 4, func(v int) []int { return [][]int{{}, {0}, {0, 1}, {2}}[v] }), Options{})
	if !strings.HasPrefix(result.Reason, "The gap opens at bag {v") || strings.Contains(result.Reason, "clique") {
		t.Error(result.Reason)
	}
}

// The chain has the least value -60, with every other variable at 1.
func TestAPartWithoutMessagesLeavesTheRestToThem(t *testing.T) {
	var chain, bounds strings.Builder
	for k := range 120 {
		fmt.Fprintf(&chain, " - c%d", k)
		fmt.Fprintf(&bounds, "c%d <= 1\n", k)
		if k > 0 {
			fmt.Fprintf(&chain, " + 2 c%d*c%d", k-1, k)
		}
	}
	for _, c := range []struct {
		cost, rows string
		status     Status
		value      float64
	}{
		{"a", "2 a - 2 b = 1\na + b <= 9\ninteger a, b", Infeasible, 0},
		{"- a*b", "a - b <= 1", Unbounded, 0},
		{"- a - b", "a^2 + b^2 <= 2", Optimal, -62},
	} {
		p := parse(t, "parts.qop", "minimize "+c.cost+chain.String()+"\nsubject to\n"+bounds.String()+c.rows)
		result := solve(t, p, Options{OnEvent: func(Event) {}})
		if result.Status != c.status || !strings.Contains(result.Methods.QOP, "solved apart") {
			t.Errorf("%s, by %s: %s", c.cost, result.Methods.QOP, result.Message)
		}
		if c.status == Optimal {
			wantNear(t, "the objective", result.Objective, c.value, 1e-6)
		}
	}
}
