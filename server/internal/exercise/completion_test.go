package exercise

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver"
)

func filled(m *Matrix, values ...float64) *mat.SymDense {
	x := mat.NewSymDense(len(m.Labels), nil)
	for i, row := range m.Cells {
		for j := i; j < len(row); j++ {
			value, err := strconv.ParseFloat(row[j], 64)
			if err != nil {
				value, values = values[0], values[1:]
			}
			x.SetSym(i, j, value)
		}
	}
	return x
}

func TestEveryEntryOfAGridAgainstEigenvalues(t *testing.T) {
	for level, count := range map[int]int{1: 30, 2: 30, 3: 8} {
		for _, v := range variants(t, "completion", level)[:count] {
			fields := slices.DeleteFunc(slices.Clone(v.Asked.Fields), func(f Field) bool { return f.Type != Number || f.When != nil && f.When.Is == "no" })
			seconds, largest := []int{0}, math.Inf(-1)
			if level == 3 {
				seconds = upTo(9)
			}
			for halves := -40; halves <= 40; halves++ {
				for _, second := range seconds {
					a, first := Answer{"fits": {"yes"}, fields[0].Name: {ratio(halves, 2).RatString()}}, float64(halves)/2
					if level == 3 {
						a[fields[1].Name] = []string{strconv.Itoa(second)}
					}
					psd := isPSD(filled(v.Asked.Matrix, first, float64(second)))
					if expect(t, v, a, rightIf(psd && first >= 0)); psd {
						largest = first
					}
				}
			}
			if level == 2 {
				expect(t, v, Answer{"fits": {"no"}, "largest": {strconv.FormatFloat(largest, 'f', 1, 64)}}, rightIf(largest < 0))
			}
		}
	}
}

// The step player's problem has a feasible DNN exactly if the matrix has a completion.
func TestCompletionsAgainstTheConicSolver(t *testing.T) {
	for level := 1; level <= Levels; level++ {
		decided := 0 // a singular clique leaves the DNN no interior, and the solver may say "unknown"
		for _, v := range variants(t, "completion", level)[:25] {
			result, err := solve(context.Background(), v.Worked.Algebra, solver.Options{TimeLimit: gradingTime})
			if err != nil {
				t.Fatal(err)
			}
			none := slices.Equal(v.Worked.Answer["fits"], []string{"no"})
			if result.DNN.Known() && result.DNN.Finite() == none {
				t.Errorf("the DNN value is %v, and the key %q:\n%s", result.DNN, v.Worked.Short, v.Worked.Algebra)
			}
			if result.DNN.Known() {
				decided++
			}
		}
		if decided < 13 {
			t.Errorf("the solver decides only %d of 25 at level %d", decided, level)
		}
	}
}

// Each triangle's range is found by scanning twelfths.
func TestRangesThatDoNotMeet(t *testing.T) {
	for _, v := range variants(t, "completion", 3)[:60] {
		m, label := v.Asked.Matrix, v.Asked.Fields[3].Label
		inChord := func(i int) bool {
			return strings.Contains(label[strings.Index(label, "("):strings.Index(label, ")")], m.Labels[i])
		}
		chord := slices.DeleteFunc(upTo(4), func(i int) bool { return !inChord(i) })
		least, most := math.MinInt, math.MaxInt
		for _, k := range slices.DeleteFunc(upTo(4), inChord) {
			var triangle mat.SymDense
			triangle.SubsetSym(filled(m, 0, 0), []int{chord[0], chord[1], k})
			var fitting []int
			for n := -13 * 12; n <= 13*12; n++ {
				if triangle.SetSym(0, 1, float64(n)/12); isPSD(&triangle) {
					fitting = append(fitting, n)
				}
			}
			least, most = max(least, slices.Min(fitting)), min(most, slices.Max(fitting))
		}
		expect(t, v, Answer{"fits": {"no"}, "least": {ratio(least, 12).RatString()}, "most": {ratio(most, 12).RatString()}}, rightIf(least > most))
	}
}

// The range is 1/3 ± 0, since the first two vectors are parallel.
func TestRoundedEntryAtTheEndOfItsRange(t *testing.T) {
	p := partial{[]string{"a", "b", "c"}, [][]int{{1, 3, 0}, {3, 9, 1}, {0, 1, 2}}, [][2]int{{0, 2}}}
	v := askEntries(p, nil, "").sealed()
	v.Asked.Kind = "completion"
	for text, want := range map[string]Status{"1/3": Right, "0,333": Right, "0.3": Unreadable, "0.334": "not-psd", "0": "zero-entry", "-1": "negative-entry", "1e-900": Unreadable} {
		expect(t, v, Answer{"entry-ac": {text}}, want)
	}
}
