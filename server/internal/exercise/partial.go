package exercise

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"cliquelab/server/internal/completion"
	"cliquelab/solver/graph"
)

// partial is a symmetric matrix of whole numbers in which some pairs are missing.
type partial struct {
	labels  []string
	x       [][]int
	missing [][2]int
}

func newPartial(labels []string, missing ...[2]int) partial {
	return partial{labels, mapped(labels, func(string) []int { return make([]int, len(labels)) }), missing}
}

func (p partial) set(i, j, value int) { p.x[i][j], p.x[j][i] = value, value }

func (p partial) lacks(i, j int) bool {
	return slices.Contains(p.missing, [2]int{min(i, j), max(i, j)})
}

// ends are the labels of a pair, in order.
func (p partial) ends(e [2]int) []string { return distinct([]string{p.labels[e[0]], p.labels[e[1]]}) }

func (p partial) name(i, j int) string {
	return fmt.Sprintf("X(%s, %s)", min(p.labels[i], p.labels[j]), max(p.labels[i], p.labels[j]))
}

func (p partial) matrix() *Matrix {
	return matrixOf(p.labels, func(i, j int) string {
		if p.lacks(i, j) {
			return "?"
		}
		return strconv.Itoa(p.x[i][j])
	})
}

func (p partial) edges() [][2]int {
	return slices.DeleteFunc(pairsOf(upTo(len(p.x))), func(e [2]int) bool { return p.lacks(e[0], e[1]) })
}

// algebra is a problem whose DNN relaxation is to complete the matrix with the least first entry.
func (p partial) algebra() string {
	var rows []string
	for i, u := range p.labels {
		for j, v := range p.labels[:i+1] {
			if !p.lacks(i, j) {
				rows = append(rows, fmt.Sprint(sum(product(1, u, v)), " = ", p.x[i][j]))
			}
		}
	}
	slices.Sort(rows)
	first := p.ends(p.missing[0])
	return "# The DNN relaxation is the completion\n# problem. The QOP also asks for rank 1.\n" +
		problemText([][]term{{product(1, first[0], first[1])}}, rows)
}

// span is the range centre ± radius.
type span struct{ centre, radius *big.Rat }

func (s span) low() *big.Rat  { return sub(s.centre, s.radius) }
func (s span) high() *big.Rat { return add(s.centre, s.radius) }

func (s span) String() string { return "from " + show(s.low()) + " to " + show(s.high()) }

// across is the range of X(i, j) in which the triangle i, k, j is PSD:
// (Xik Xkj ± sqrt(Di Dj)) / Xkk, with Di = Xii Xkk - Xik². It is not ok unless its ends are short fractions.
func (p partial) across(i, k, j int) (s span, ok bool) {
	x := p.x
	di, dj := x[i][i]*x[k][k]-x[i][k]*x[i][k], x[j][j]*x[k][k]-x[j][k]*x[j][k]
	if di < 0 || dj < 0 {
		return span{}, false
	}
	root := int(math.Sqrt(float64(di * dj)))
	if root*root != di*dj {
		return span{}, false
	}
	s = span{ratio(x[i][k]*x[k][j], x[k][k]), ratio(root, x[k][k])}
	return s, fitForPencil(s.low()) && fitForPencil(s.high())
}

// isDNN decides, in exact arithmetic, the matrix with the given values in its cells marked "?",
// which are taken row by row above the diagonal.
func (m *Matrix) isDNN(ctx context.Context, values []*big.Rat) (bool, error) {
	var entries []completion.Entry
	for i, row := range m.Cells {
		for j := i; j < len(row); j++ {
			cell := row[j]
			if cell == "?" {
				cell, values = values[0].RatString(), values[1:]
			}
			entries = append(entries, completion.Entry{I: i + 1, J: j + 1, Value: cell})
		}
	}
	n := len(m.Labels)
	full, err := completion.Partial(ctx, m.Labels, graph.New(n, pairsOf(upTo(n))), entries)
	if err != nil {
		return false, err
	}
	view, err := full.View(ctx, nil, nil)
	if err != nil {
		return false, err
	}
	return view.Status == "completed", nil
}
