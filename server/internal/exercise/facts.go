package exercise

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver"
)

// mostVariablesTold bounds the nonzero variables that a worked solution lists.
const mostVariablesTold = 40

// facts is what the solver found of an instance with an optimal value, kept so that a rescaled
// variant can be explained without solving again.
type facts struct {
	Maximise bool `json:"maximise,omitempty"`
	// Point is an optimal point, as part of a sentence.
	Point string `json:"point"`
	// DNN and CPP are nil unless they are known and finite.
	DNN *big.Rat `json:"dnn,omitempty"`
	CPP *big.Rat `json:"cpp,omitempty"`
	// Verdict is "equal", "gap", or empty if it is not known.
	Verdict string `json:"verdict,omitempty"`
	// Cliques tells the recursion, if there is more than one clique.
	Cliques []string `json:"cliques,omitempty"`
}

func factsOf(result *solver.Result, cliques []string) *facts {
	f := &facts{Maximise: result.Maximize, Point: pointText(result)}
	if len(result.Cliques) > 1 {
		f.Cliques = cliques
	}
	if result.DNN.Finite() {
		f.DNN = decimal(float64(result.DNN))
	}
	if cpp := result.CPP; cpp.Lower.Finite() && cpp.Upper.Finite() && roughly(float64(cpp.Lower)) == roughly(float64(cpp.Upper)) {
		f.CPP = decimal(float64(cpp.Upper))
	}
	switch result.Equivalence {
	case solver.Undecided:
	case solver.ProvedGap:
		f.Verdict = "gap"
	default:
		f.Verdict = "equal"
	}
	return f
}

func roughly(x float64) string {
	return strings.Replace(strconv.FormatFloat(x, 'g', 6, 64), "-", "−", 1)
}

func pointText(result *solver.Result) string {
	var told []string
	zeros := 0
	for i, name := range result.X.Names {
		text := roughly(result.X.Values[i])
		if result.Exact != nil && result.Exact.X[name] != "" {
			text = typeset(result.Exact.X[name])
		}
		if text == "0" || text == "−0" {
			zeros++
		} else {
			told = append(told, name+" = "+text)
		}
	}
	switch more := len(told) - mostVariablesTold; {
	case len(told) == 0:
		return "the point where every variable is 0"
	case more > 0:
		return fmt.Sprintf("%s, and %d more variables that are not 0, which the step player shows", strings.Join(told[:mostVariablesTold], ", "), more)
	case zeros > 0:
		return listOf(told) + ", with every other variable at 0"
	}
	return listOf(told)
}

// tell names each value. image takes a value of the solved objective to one of the objective asked.
func (f *facts) tell(value string, image func(*big.Rat) *big.Rat) []string {
	point, side := "A minimiser", "below"
	if f.Maximise {
		point, side = "A maximiser", "above"
	}
	steps := []string{fmt.Sprintf("%s is %s.", point, f.Point), "The objective there is " + typeset(value) + ". That is the optimal value of the QOP."}
	if f.Verdict == "equal" {
		return append(steps, "The DNN relaxation has the same value, and so has the CPP, which lies between the two. There is no gap.")
	}
	if f.CPP != nil {
		steps = append(steps, "The value of the CPP reformulation is "+roughly(float(image(f.CPP)))+".")
	}
	if f.DNN != nil {
		steps = append(steps, "The value of the DNN relaxation is "+roughly(float(image(f.DNN)))+".")
	}
	if f.Verdict == "gap" {
		steps = append(steps, "The DNN's value lies "+side+" the QOP's, so there is a gap.")
	}
	return steps
}

// introduced puts a sentence before steps, if there are any.
func introduced(sentence string, steps []string) []string {
	if len(steps) == 0 {
		return nil
	}
	return slices.Concat([]string{sentence}, steps)
}
