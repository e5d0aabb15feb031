package gallery

import (
	"math"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/format"
)

// point is what an example is there to show. The values are derived on paper.
type point struct {
	qop, dnn    float64
	equivalence solver.Equivalence
	// sizes counts the nodes of each clique, in increasing order.
	sizes []int
	// rules, if set, are all the rules that hold at the root.
	rules string
	// fill counts the edges that make the graph block-clique.
	fill int
}

const (
	theorem  = solver.ByTheorem
	observed = solver.Observed
	gap      = solver.ProvedGap
	// The leaves pass up -37/21 and -1, and {b, p, q, r} with r = 0 passes up -395/341. With c = 0
	// the root is (13 - 395/341) b^2 - 16 b + 8.
	fourCliques = 8 - 64/(13-395.0/341)
	// The line a = b is sqrt(2) from the centre of the unit disc, and (a - b)^2 is twice the squared distance.
	disc = 2 * (math.Sqrt2 - 1) * (math.Sqrt2 - 1)
)

var points = map[string]point{
	"segment":        {7.0 / 8, 7.0 / 8, theorem, []int{3}, "", 0},
	"budget":         {12*12 + 2*6*6, 216, theorem, []int{3, 3, 3}, "", 0},
	"four-cliques":   {fourCliques, fourCliques, theorem, []int{3, 3, 4, 4}, "burer small", 0},
	"three-classes":  {0.75, 0.75, theorem, []int{3, 3, 5, 5}, "", 0}, // a^2 + (4 + 1 - 2) b^2
	"two-sparsities": {disc, disc, theorem, []int{3}, "", 0},
	"linear-term":    {-3.0 / 16, -3.0 / 16, theorem, []int{7}, "", 11}, // a = p = v = 1/8, u = 5/8
	"cycle":          {-1, -1, theorem, []int{4}, "", 2},
	"diamond":        {-5, -5, theorem, []int{4}, "", 1},
	"rule-small":     {-2, -2, observed, []int{3}, "small", 0},
	"rule-burer":     {-1, -1, observed, []int{5}, "burer", 0}, // Motzkin and Straus: 3 (1 - 1/3) / 2
	"rule-convex":    {5, 5, theorem, []int{5}, "convex", 0},
	"rule-lp":        {10, 10, theorem, []int{3}, "lp sign small", 0},
	"rule-sign":      {-1, -1, theorem, []int{6}, "sign", 0},             // half the ring's largest eigenvalue
	"pentagon":       {0.5, 1 / math.Sqrt(5), gap, []int{6}, "burer", 0}, // 1/alpha and 1/theta
	"convexity-lost": {0.5, 1 / math.Sqrt(5), gap, []int{2, 2, 2, 2, 2, 6}, "burer", 0},
	"gap-opens":      {1.8 / 3.8, 1 / math.Sqrt(5), gap, []int{6}, "burer", 0}, // (1 + a) / (3 + a)
	"cpp-gap":        {4, (1 + 4) / 2.0, gap, []int{2}, "small", 0},
	"coupled":        {-math.Cos(math.Pi / 25), -math.Cos(math.Pi / 25), theorem, []int{25}, "", 0},
	"hidden-ray":     {0, math.Inf(-1), gap, []int{2, 2}, "", 0},
	"forced-zero":    {2, 2, theorem, []int{3, 3}, "", 0},
	"unbounded":      {math.Inf(-1), math.Inf(-1), "", []int{3, 3}, "", 0},
	"battery":        {-24.5, -24.5, theorem, []int{11}, "", 36}, // the changes are 3/2, 1/2, -2, 2, 0, -2
	"max-cut":        {2 + 1 + 2, 9.0/4 + 1 + 9.0/4, gap, []int{13}, "", 53},
	"curve-gap":      {-9, -89.0 / 9, gap, []int{9}, "", 20}, // s = t = 1; the DNN value is CSDP's
	"ties":           {-1, -1, theorem, []int{3, 3, 3}, "", 0},
}

func solve(t *testing.T, text string) (*solver.Result, *solver.Structure) {
	t.Helper()
	document, err := format.Read([]byte(text), format.Options{Format: "qop"})
	if err != nil {
		t.Fatal(err)
	}
	if len(document.Warnings) > 0 {
		t.Errorf("warnings: %v", document.Warnings)
	}
	var structure *solver.Structure
	result, err := solver.Solve(t.Context(), document.Problem, solver.Options{OnEvent: func(event solver.Event) {
		if event.Type == solver.EventStructure {
			structure = event.Structure
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	return result, structure
}

func near(got solver.Value, want float64) bool {
	if math.IsInf(want, 0) {
		return float64(got) == want
	}
	return math.Abs(float64(got)-want) <= 1e-6*max(1, math.Abs(want))
}

func TestEachExampleMakesItsPoint(t *testing.T) {
	stored, err := files.ReadDir("examples")
	if err != nil || len(stored) != len(All()) || len(stored) != len(points) {
		t.Fatalf("%d files, %d examples and %d points (%v)", len(stored), len(All()), len(points), err)
	}
	for _, example := range All() {
		t.Run(example.Slug, func(t *testing.T) {
			result, structure := solve(t, example.Text)
			points[example.Slug].checkValues(t, result)
			points[example.Slug].checkCliques(t, result, structure)
		})
	}
}

func (want point) checkValues(t *testing.T, got *solver.Result) {
	t.Helper()
	if math.IsInf(want.qop, -1) {
		if got.Status != solver.Unbounded {
			t.Errorf("status %s, want unbounded: %s", got.Status, got.Message)
		}
	} else if got.Status != solver.Optimal || !near(got.Objective, want.qop) || got.Equivalence != want.equivalence {
		t.Errorf("%s %v (%s), want optimal %v (%s)", got.Status, got.Objective, got.Equivalence, want.qop, want.equivalence)
	}
	if !near(got.DNN, want.dnn) {
		t.Errorf("dnn %v, want %v", got.DNN, want.dnn)
	}
}

func (want point) checkCliques(t *testing.T, got *solver.Result, structure *solver.Structure) {
	t.Helper()
	var sizes []int
	for _, clique := range got.Cliques {
		sizes = append(sizes, len(clique.Nodes))
	}
	if slices.Sort(sizes); !slices.Equal(sizes, want.sizes) || len(structure.Fill) != want.fill {
		t.Fatalf("cliques of %v nodes and %d added edges, want %v and %d", sizes, len(structure.Fill), want.sizes, want.fill)
	}
	rules := strings.Join(slices.Sorted(slices.Values(got.Cliques[len(sizes)-1].Rules)), " ")
	if want.rules != "" && rules != want.rules {
		t.Errorf("rules %q, want %q", rules, want.rules)
	}
}

func TestTheCoupledExampleTakesTheCoupledRoute(t *testing.T) {
	example, _ := Find("coupled")
	if result, _ := solve(t, example.Text); result.Cliques[0].Method != "coupled cliques" {
		t.Errorf("method %q", result.Cliques[0].Method)
	}
}

func TestTheEditsThatCommentsSuggest(t *testing.T) {
	merged, _ := Find("linear-term")
	if result, _ := solve(t, strings.Replace(merged.Text, "- 1 u", "", 1)); len(result.Cliques) != 3 || !near(result.Objective, 0.25) {
		t.Errorf("without the linear term: %v in %d cliques, want 1/4 in 3", result.Objective, len(result.Cliques))
	}
	unbounded, _ := Find("unbounded")
	if result, _ := solve(t, unbounded.Text+"  a = 0\n"); result.Status != solver.Optimal || !near(result.Objective, 1) {
		t.Errorf("with a = 0: %s %v, want optimal 1", result.Status, result.Objective)
	}
}
