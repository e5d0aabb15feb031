package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"cliquelab/solver/qop"
)

// partition states a clique that needs branching: split n odd weights, n odd, into halves as equal
// as can be. Its relaxations reach 0 and no point does. The best value is found by trying all signs.
func partition(name string, n int, largest int64, seed uint64) (objective, binaries string, weights []int64) {
	random := rand.New(rand.NewPCG(seed, 5))
	var terms, names []string
	for i := range n {
		weights = append(weights, 2*random.Int64N(largest)+1)
		names = append(names, fmt.Sprint(name, i))
		terms = append(terms, fmt.Sprintf("%d (2 %s - 1)", weights[i], names[i]))
	}
	return "(" + strings.Join(terms, " + ") + ")^2 / 7", strings.Join(names, " "), weights
}

func bestPartition(weights []int64) float64 {
	best := math.Inf(1)
	for signs := range 1 << len(weights) {
		sum := int64(0)
		for i, weight := range weights {
			sum += weight * int64(2*(signs>>i&1)-1)
		}
		best = min(best, float64(sum*sum)/7)
	}
	return best
}

// rings is a path of cliques, each with a gap that only branching closes: with k its separator,
// y <= k or y >= 2k, and y >= 1.5k. So y = 2k, and the least sum of squares is 4 + 16 + ...
func rings(name string, depth int) (objective, constraints string, value float64) {
	separator := "1"
	for i := range depth {
		y := fmt.Sprint(name, i)
		objective += " + " + y + "^2"
		constraints += strings.NewReplacer("k", separator, "y", y).Replace("3*k*y - y^2 - 2*k*k <= 0\n1.5*k*k - k*y <= 0\n")
		separator, value = y, value+math.Pow(4, float64(i+1))
	}
	return objective, constraints, value
}

func forest(t *testing.T) (p *qop.Problem, value float64) {
	objective, constraints, binaries := "0", "", ""
	for i, name := range []string{"a", "b", "c"} {
		squares, rows, least := rings(name, i+1)
		split, names, weights := partition(name+"z", 9, 40, uint64(i))
		objective, constraints, binaries = objective+squares+" + "+split, constraints+rows, binaries+" "+names
		value += least + bestPartition(weights)
	}
	return parse(t, "forest.qop", "minimize "+objective+"\nsubject to\n"+constraints+"binary"+binaries), value
}

func TestRoundsCloseNestedGaps(t *testing.T) {
	p, value := forest(t)
	var types []string
	last := Progress{Objective: Value(math.Inf(1)), Bound: Value(-math.Inf(1))}
	result := solve(t, p, Options{OnEvent: func(event Event) {
		types = append(types, string(event.Type))
		if now := event.Progress; now != nil {
			if now.Objective > last.Objective || now.Bound < last.Bound || now.Nodes < last.Nodes || float64(now.Bound) > value*(1+1e-9) {
				t.Errorf("%+v follows %+v, and the optimum is %v", *now, last, value)
			}
			last = *now
		}
	}})
	if result.Status != Optimal || result.Equivalence != ProvedGap || result.Stopped || last.Open != 0 {
		t.Fatalf("got %s and %s after %+v: %s", result.Status, result.Equivalence, last, result.Message)
	}
	wantNear(t, "the objective", result.Objective, value, 1e-6)
	wantNear(t, "the last bound streamed", last.Bound, value, 1e-6)
	if got := strings.Join(types, " "); !regexp.MustCompile(`value_passed_up (progress ){2,}(solution_passed_down )+result$`).MatchString(got) {
		t.Errorf("the events are %s", got)
	}
}

func TestRoundsDoNotDependOnThreads(t *testing.T) {
	p, _ := forest(t)
	want := transcript(t, p, 1)
	for _, threads := range []int{2, 5} {
		if got := transcript(t, p, threads); !slices.Equal(got, want) {
			t.Errorf("%d threads give %d events that differ from the %d of one thread", threads, len(got), len(want))
		}
	}
}

func TestAHardCliqueDoesNotStarveTheRestAndStopKeepsTheBest(t *testing.T) {
	before, first, _ := partition("p", 27, 1000, 1)
	after, second, _ := partition("q", 27, 1000, 2)
	squares, rows, _ := rings("y", 1)
	p := parse(t, "hard.qop", "maximize -("+before+squares+" + "+after+")\nsubject to\n"+rows+"binary "+first+" "+second)

	stop, reports := make(chan struct{}), 0
	result := solve(t, p, Options{Threads: 1, Stop: stop, OnSearch: func(Progress) {
		if reports++; reports == 4 {
			close(stop)
		}
	}})
	if !result.Stopped || result.Status != Gap || !(result.Objective < result.Bound) || !strings.Contains(result.Message, "was stopped") {
		t.Fatalf("got %s between %v and %v: %s", result.Status, result.Objective, result.Bound, result.Message)
	}
	easy := result.Cliques[slices.IndexFunc(result.Cliques, func(c CliqueResult) bool { return len(c.Nodes) == 2 })]
	if easy.Equivalence != ProvedGap || easy.QOP.Upper-easy.QOP.Lower > 1e-2 {
		t.Errorf("the easy clique is left with %+v", easy)
	}
}

func TestCliquesReachedAfterTheLimitStillGetAPoint(t *testing.T) {
	stopped := make(chan struct{})
	close(stopped)
	for cause, options := range map[string]Options{"time limit": {TimeLimit: time.Nanosecond}, "was stopped": {Stop: stopped}} {
		result := solve(t, readCase(t, "four-cliques.json"), options)
		if !result.Stopped || result.DNN.Known() || result.Equivalence != Undecided || !strings.Contains(result.Message, cause) {
			t.Errorf("got %s with dnn %v: %s", result.Status, result.DNN, result.Message)
		}
		wantNear(t, "the objective", result.Objective, 5240.0/2019, 1e-9)
	}
}

func TestAWholeObjectiveClosesByRoundingItsBound(t *testing.T) {
	// The 5-cycle has stable sets of 2 nodes, and the DNN bound sqrt(5) already rules out 3.
	nodes := -1
	p := parse(t, "cycle.qop", "maximize a + b + c + d + e\nsubject to\na*b = 0\nb*c = 0\nc*d = 0\nd*e = 0\ne*a = 0\nbinary a b c d e")
	result := solve(t, p, Options{OnSearch: func(state Progress) { nodes = state.Nodes }})
	if result.Status != Optimal || result.Bound != 2 || nodes > 0 {
		t.Errorf("after %d regions: %s", nodes, result.Message)
	}
	wantNear(t, "dnn", result.DNN, math.Sqrt(5), 1e-6)
}

func TestBranchingRulesOutARayThatTheDNNHas(t *testing.T) {
	// The rows leave b >= 2a or b <= a, with b >= 1.5a: so b^2 >= 4a^2. The DNN gets only 2.5a^2.
	_, rows, _ := rings("y", 2)
	rows = strings.SplitN(rows, "\n", 3)[2]
	result := solve(t, parse(t, "ray.qop", "minimize y1^2 - 3 y0^2\nsubject to\n"+rows), Options{})
	if result.Status != Optimal || result.Objective != 0 || result.Equivalence != ProvedGap {
		t.Errorf("got %s and %s: %s", result.Status, result.Equivalence, result.Message)
	}
}
