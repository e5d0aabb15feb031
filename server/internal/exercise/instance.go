package exercise

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

const (
	instanceTime = 15 * time.Second
	// A question is read on a phone, and stored once for each student.
	longestInstance = 32 << 10
	largestDrawn    = 14
	mostStepsTold   = 12
	longestFraction = 40
)

// refusal is an error that is a sentence for the teacher.
type refusal string

func (r refusal) Error() string { return string(r) }

func tooLong(algebra string) error {
	return refusal(fmt.Sprintf("This instance takes %d kB to write down, and an exercise may take %d kB.", len(algebra)>>10+1, longestInstance>>10))
}

// ModelText writes a model without its name, which may tell the answer.
func ModelText(m qop.Model) (string, error) {
	m.Name = ""
	p, err := qop.Lift(&m)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = format.Write(&text, p, "qop")
	return text.String(), err
}

// FromInstance solves a problem and asks for its value and verdict. It refuses a problem whose
// value the solver does not prove.
func FromInstance(ctx context.Context, title string, p *qop.Problem) (Variant, error) {
	algebra, err := ModelText(*p.Model())
	if err != nil {
		return Variant{}, err
	}
	if len(algebra) > longestInstance {
		return Variant{}, tooLong(algebra)
	}
	v := Variant{
		Asked: Question{
			Kind: InstanceKind, Title: cmp.Or(strings.TrimSpace(title), "Solve this instance"), Algebra: algebra,
			Prompt: []string{"Solve this problem. Its variables are nonnegative unless it says otherwise. Give a number as a fraction, or with at least three significant digits."},
		},
		HintList: []string{
			"Join two variables if they share a product or a constraint, and join a variable to node 1 if it has a linear term. Find the cliques.",
			"Solve a leaf with its separator at 1, and add its value to the coefficient of the separator's square. A leaf with no feasible point forces its separator to 0.",
			"Test the five rules on each clique. Where none holds, ask whether a mixture of points could meet the constraints on average and do better.",
		},
		Worked: Solution{Algebra: algebra},
	}
	result, err := solve(ctx, algebra, solver.Options{TimeLimit: instanceTime, Detailed: func(int, int) bool { return false }, OnEvent: func(e solver.Event) {
		if e.Structure != nil {
			v.Asked.Graph = structureDrawing(e.Structure)
		} else if e.Up != nil && e.Text != "" && len(v.Worked.Steps) < mostStepsTold {
			v.Worked.Steps = append(v.Worked.Steps, e.Text)
		}
	}})
	if err != nil {
		return Variant{}, err
	}
	if result.Status == solver.Gap || result.Status == solver.Unknown {
		return Variant{}, refusal("The solver has not proved this instance's value, so it could not grade an answer. " + result.Message)
	}
	if result.Unattained {
		return Variant{}, refusal("No point may attain this instance's value, so the solver cannot give it exactly. Bound its variables.")
	}
	v.askResult(result)
	return v.sealed(), nil
}

// structureDrawing is nil for a graph that is too large to read.
func structureDrawing(s *solver.Structure) *Drawing {
	if len(s.Nodes) > largestDrawn {
		return nil
	}
	edges := mapped(slices.Concat(s.Aggregated, s.Correlative), func(e [2]int) [2]int { return [2]int{e[0] - 1, e[1] - 1} })
	return draw(mapped(s.Nodes, func(n solver.Node) string { return n.Label }), edges)
}

// askResult asks the same fields whatever the status. The verdict is left out only where a finite
// value has none.
func (v *Variant) askResult(result *solver.Result) {
	finite := &When{"outcome", string(solver.Optimal)}
	v.Asked.Fields = []Field{
		{Name: "outcome", Type: Choice, Label: "What is the outcome?", Options: []Option{
			{Value: "optimal", Label: "It has an optimal value"}, {Value: "infeasible", Label: "It is infeasible"}, {Value: "unbounded", Label: "It is unbounded"},
		}},
		{Name: "value", Type: Number, Label: "The optimal value", When: finite},
		{Name: "verdict", Type: Choice, Label: "Does the DNN relaxation have the same value?", When: finite, Options: []Option{
			{Value: "equal", Label: "Yes: the QOP, the CPP and the DNN agree"}, {Value: "gap", Label: "No: there is a gap"},
		}},
	}
	v.Worked.Answer = Answer{"outcome": {string(result.Status)}}
	v.Key.Picks = map[string]pickKey{"outcome": {
		Right:    []string{string(result.Status)},
		Mistakes: map[string]string{"optimal": "not-finite", "infeasible": "is-feasible", "unbounded": "not-unbounded"},
	}}
	if result.Status != solver.Optimal {
		v.Worked.Steps = append(v.Worked.Steps, result.Message)
		return
	}
	objective := float64(result.Objective)
	// The optimum lies between the objective and the bound, both computed in floating point.
	slack := math.Abs(objective-float64(result.Bound)) + 1e-7*math.Abs(objective) + 1e-9
	want := numberKey{Value: decimal(objective), Slack: decimal(slack), Digits: enoughDigits, Otherwise: "optimal-value"}
	if result.Exact != nil {
		if exact, ok := new(big.Rat).SetString(result.Exact.Objective); ok {
			want.Value, want.Slack = exact, add(want.Slack, abs(sub(exact, want.Value)))
		}
	}
	if result.Equivalence == solver.ProvedGap && result.DNN.Finite() {
		want.Slips = []slip{{decimal(float64(result.DNN)), "relaxation"}}
	}
	v.setValue(want)
	v.Facts = factsOf(result, v.Worked.Steps)
	v.Worked.Steps = slices.Concat(introduced("Solve the DNN relaxation clique by clique, from the leaves up.", v.Facts.Cliques),
		v.Facts.tell(v.Worked.Answer["value"][0], func(x *big.Rat) *big.Rat { return x }))
	if result.Equivalence == solver.Undecided {
		v.Asked.Fields = v.Asked.Fields[:2]
		return
	}
	verdict := []string{"equal"}
	if result.Equivalence == solver.ProvedGap {
		verdict[0] = "gap"
	}
	v.Key.Picks["verdict"] = pickKey{Right: verdict, Mistakes: map[string]string{"equal": "equality-or-gap", "gap": "equality-or-gap"}}
	v.Worked.Answer["verdict"] = verdict
}

func (v *Variant) setValue(want numberKey) {
	want.Slips = append(want.Slips, slip{neg(want.Value), "opposite-sign"})
	text := want.Value.RatString()
	if want.Value.Denom().BitLen() > 12 || len(text) > longestFraction {
		text = strconv.FormatFloat(float(want.Value), 'e', 6, 64)
		if size := math.Abs(float(want.Value)); size >= 1e-4 && size < 1e6 {
			text = fmt.Sprintf("%#.7g", float(want.Value))
		}
	}
	v.Key.Numbers, v.Worked.Answer["value"] = map[string]numberKey{"value": want}, []string{text}
}

// decimal is the shortest decimal that rounds to a finite x.
func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

// Vary returns a student's own variant of an exercise made by FromInstance, and any other as it is.
// The objective f becomes scale*f + shift with scale > 0. That maps the value in each of the three
// cones in the same way, so it keeps the status, the verdict and the optimal points.
func (v Variant) Vary(seed uint64) Variant {
	if v.Asked.Kind != InstanceKind {
		return v
	}
	p, err := parse(v.Asked.Algebra)
	if err != nil {
		return v
	}
	m, r := *p.Model(), newRandom(seed, InstanceKind)
	f := &m.Objective
	f.Linear, f.Quadratic = slices.Clone(f.Linear), slices.Clone(f.Quadratic)
	var coefs []*float64
	for i := range f.Linear {
		coefs = append(coefs, &f.Linear[i].Coef)
	}
	for i := range f.Quadratic {
		coefs = append(coefs, &f.Quadratic[i].Coef)
	}
	scale, largest := whole(r.between(2, 9)), 0.0
	for _, c := range coefs {
		largest = max(largest, math.Abs(*c))
		// Rounding could tip a singular objective into an unbounded one, so long numbers stay as they are.
		if short, _ := strconv.ParseFloat(strconv.FormatFloat(*c, 'e', 12, 64), 64); short != *c || largest > 1e100 {
			scale = whole(1)
		}
	}
	shift := whole(r.between(1, 20))
	if largest > 0 {
		shift = mul(shift, powerOfTen(int(math.Floor(math.Log10(largest)+1e-9))))
	}
	image := func(x *big.Rat) *big.Rat { return add(mul(scale, x), shift) }
	for _, c := range coefs {
		*c = float(mul(scale, decimal(*c)))
	}
	f.Constant = float(image(decimal(f.Constant)))
	algebra, err := ModelText(m)
	if err != nil {
		return v
	}

	v.Asked.Algebra, v.Worked.Algebra, v.Worked.Answer = algebra, algebra, maps.Clone(v.Worked.Answer)
	rescaled := fmt.Sprintf("Take %s off the objective, divide what is left by %s, and call the result f. It has the same optimal points and the same verdict.",
		roughly(float(shift)), show(scale))
	v.Worked.Steps = introduced(rescaled+" The numbers in the next steps are those of f.", v.Worked.Steps)
	if base, ok := v.Key.Numbers["value"]; ok {
		want := numberKey{Value: image(base.Value), Slack: mul(scale, base.Slack), Digits: base.Digits, Otherwise: base.Otherwise}
		for _, s := range base.Slips {
			if s.Mistake == "relaxation" {
				want.Slips = append(want.Slips, slip{image(s.Value), s.Mistake})
			}
		}
		// Digits that the shift alone supplies show nothing of the student's work.
		if own := math.Abs(float(mul(scale, base.Value))); own > float(want.Slack) && want.Value.Sign() != 0 {
			want.Digits += int(min(max(math.Log10(math.Abs(float(want.Value))/own), 0), 3))
		}
		v.setValue(want)
		v.Worked.Steps = append(v.Worked.Steps, "So the optimal value of the whole objective is "+typeset(v.Worked.Answer["value"][0])+".")
	}
	if v.Facts != nil {
		v.Worked.Steps = slices.Concat(introduced(rescaled+" Solve the DNN relaxation of f clique by clique, and then return to the whole objective.", v.Facts.Cliques),
			v.Facts.tell(v.Worked.Answer["value"][0], image))
		v.Facts = nil
	}
	return v.sealed()
}
