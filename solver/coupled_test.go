package solver

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/qop"
)

// coupledPath is a path of n nodes whose squares sum to 4, with cross terms from -3 to most.
func coupledPath(n, most int) *qop.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	p := &qop.Problem{N: n}
	sphere := []qop.Entry{{Value: -4}}
	for i := 1; i < n; i++ {
		cross := float64(random.IntN(most+4) - 3)
		if cross == 0 {
			cross = -1
		}
		p.Objective = append(p.Objective, qop.Entry{I: i - 1, J: i, Value: cross}, qop.Entry{I: i, J: i, Value: float64(random.IntN(4))})
		sphere = append(sphere, qop.Entry{I: i, J: i, Value: 1})
	}
	p.Constraints = []qop.Constraint{{Matrix: sphere}}
	return p
}

func largestResult(result *Result) CliqueResult {
	return slices.MaxFunc(result.Cliques, func(a, b CliqueResult) int { return len(a.Nodes) - len(b.Nodes) })
}

// With no linear term and no positive cross term, the optimum is the Perron vector.
func TestCoupledPathFindsTheLeastEigenvalue(t *testing.T) {
	const n = 200
	p := coupledPath(n, -1)
	p.Objective = p.Objective[1:]
	q := mat.NewSymDense(n-1, nil)
	for _, e := range p.Objective {
		q.SetSym(e.I-1, e.J-1, e.Value)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(q, false) {
		t.Fatal("no eigenvalues")
	}
	result := solve(t, p, Options{})
	wantNear(t, "the objective", result.Objective, 4*eigen.Values(nil)[0], 1e-7)
	block := largestResult(result)
	if result.Status != Optimal || result.Equivalence != ByTheorem || block.Method != "coupled cliques" || !slices.Contains(block.Rules, "sign") {
		t.Errorf("%s, %s, by %q with the rules %v", result.Status, result.Equivalence, block.Method, block.Rules)
	}
}

func TestCoupledBlockTakesItsChildrensValues(t *testing.T) {
	const n = 700
	hung, folded := coupledPath(n, 2), coupledPath(n, 2)
	for i := 1; i < n; i += 3 {
		child := hung.N
		hung.N++
		if i%2 == 0 {
			// y² - 2xy is least at y = x, so eta is -1.
			hung.Objective = append(hung.Objective, qop.Entry{I: i, J: child, Value: -1}, qop.Entry{I: child, J: child, Value: 1})
			folded.Objective[2*i-1].Value--
		} else {
			hung.Constraints = append(hung.Constraints, qop.Constraint{Linear: []qop.Term{{Index: i, Coef: 1}, {Index: child, Coef: 1}}})
			folded.Constraints = append(folded.Constraints, qop.Constraint{Linear: []qop.Term{{Index: i, Coef: 1}}})
		}
	}
	got, want, plain := solve(t, hung, Options{}), solve(t, folded, Options{}), solve(t, coupledPath(n, 2), Options{})
	if got.Status != Optimal || want.Status != Optimal || near(plain.Objective, float64(want.Objective), 1e-3) {
		t.Fatalf("%s and %s, with %v against %v for no children", got.Status, want.Status, want.Objective, plain.Objective)
	}
	wantNear(t, "the objective", got.Objective, float64(want.Objective), 1e-7)
}

func TestCoupledRowsThatContradictAreInfeasible(t *testing.T) {
	p := coupledPath(3000, 2)
	smaller := slices.Clone(p.Constraints[0].Matrix)
	smaller[0].Value = -3.9
	p.Constraints = append(p.Constraints, qop.Constraint{Matrix: smaller, Inequality: true})
	if result := solve(t, p, Options{}); result.Status != Infeasible {
		t.Errorf("%s: %s", result.Status, result.Message)
	}
}

// rowOverAll is a row that no optimum here feels, and that leaves the variables no tree of bags.
func rowOverAll(from, to int) string {
	var row strings.Builder
	for i := from; i < to; i++ {
		fmt.Fprintf(&row, "v%d + ", i)
	}
	return row.String() + "0 >= 1\n"
}

// The binaries form a strip of triangles, whose largest cut a recursion over the last two finds.
func TestChordalBoundIsNotTheDNNValue(t *testing.T) {
	const n = 400
	var model strings.Builder
	model.WriteString("maximize 0")
	best := [2][2]float64{}
	for i := 2; i < n; i++ {
		fmt.Fprintf(&model, " + v%d + v%d - 2 v%[1]d*v%[2]d + v%[1]d + v%[3]d - 2 v%[1]d*v%[3]d", i, i-1, i-2)
		var next [2][2]float64
		for state := range 8 {
			a, b, c := state>>2, state>>1&1, state&1
			next[b][c] = max(next[b][c], best[a][b]+float64(c^b)+float64(c^a))
		}
		best = next
	}
	model.WriteString("\nsubject to\n" + rowOverAll(0, n))
	for i := range n {
		fmt.Fprintf(&model, "binary v%d\n", i)
	}
	want := max(best[0][0], best[0][1], best[1][0], best[1][1])
	result := solve(t, parse(t, "strip.qop", model.String()), Options{})
	if float64(result.Bound) < want || float64(result.Objective) > want || float64(result.Objective) < 0.9*want {
		t.Errorf("%v and %v do not bracket %v closely", result.Objective, result.Bound, want)
	}
	if block := largestResult(result); block.Method != "chordal bound" || result.Status != Gap || result.DNN.Known() || block.Eta.Known() {
		t.Errorf("%s by %q, with dnn %v and eta %v", result.Status, block.Method, result.DNN, block.Eta)
	}
}

// The least of sum (v_i - v_{i-1})² from 0 to 1 is a straight line.
func TestLargeConvexModelTakesTheSparseRoute(t *testing.T) {
	const n = 3000
	var model strings.Builder
	fmt.Fprintf(&model, "minimize %d v1^2 + %[1]d (1 - v%d)^2", n, n-1)
	for i := 2; i < n; i++ {
		fmt.Fprintf(&model, " + %d (v%d - v%d)^2", n, i, i-1)
	}
	model.WriteString("\nsubject to\n" + rowOverAll(1, n))
	for i := 1; i < n; i++ {
		fmt.Fprintf(&model, "v%d <= 2\n", i)
	}
	result := solve(t, parse(t, "line.qop", model.String()), Options{})
	wantNear(t, "the objective", result.Objective, 1, 1e-8)
	if block := largestResult(result); result.Status != Optimal || result.Equivalence != ByTheorem || block.Method != "sparse convex" {
		t.Errorf("%s, %s, by %q: %s", result.Status, result.Equivalence, block.Method, result.Message)
	}
}

func TestEventsOfASparseBlockStaySmall(t *testing.T) {
	count, largest := 0, 0
	result := solve(t, coupledPath(3000, 2), Options{OnEvent: func(e Event) {
		if e.Clique >= 0 && e.Type != EventSolutionPassedDown {
			data, err := json.Marshal(e)
			if err != nil {
				t.Error(err)
			}
			count, largest = count+1, max(largest, len(data))
		}
	}})
	if result.Status != Optimal || math.IsNaN(float64(result.DNN)) || count < 5 || count > 130 || largest > 600 {
		t.Errorf("%s after %d events of up to %d bytes", result.Status, count, largest)
	}
}

func BenchmarkCoupledPath(b *testing.B) {
	for _, n := range []int{100, 1000, 10000} {
		p := coupledPath(n, 2)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				if result := solve(b, p, Options{Threads: 1}); result.Status != Optimal {
					b.Fatal(result.Message)
				}
			}
		})
	}
}
