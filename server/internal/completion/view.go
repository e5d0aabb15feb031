package completion

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

const (
	widestWindow = 64
	mostSteps    = 200
	// Up to so many nodes the eigenvalues are those of the whole matrix, and entries are exact.
	largestSpectrum = 300
	largestExact    = 100
	longestFraction = 24
)

// Outcome is what every answer has.
type Outcome struct {
	Status  string   `json:"status"`
	Message string   `json:"message"`
	Labels  []string `json:"labels"`
	Failure *Failure `json:"failure,omitempty"`
}

// Entry is X[I][J], and X[J][I], as an exact number.
type Entry struct {
	I     int    `json:"i"`
	J     int    `json:"j"`
	Value string `json:"value"`
}

// Failure proves that a partial matrix has no completion.
type Failure struct {
	Nodes  []int      `json:"nodes"`
	Kind   string     `json:"kind"`
	Text   string     `json:"text"`
	Entry  *Entry     `json:"entry,omitempty"`
	Vector []string   `json:"vector,omitempty"`
	Matrix [][]string `json:"matrix,omitempty"`
	Value  string     `json:"value,omitempty"`
}

// View is an answer about a [Matrix]. Completed is nil unless there is a completion.
type View struct {
	Outcome
	*Completed
}

// Completed shows a completion through a window.
type Completed struct {
	Order         []int     `json:"order"`
	StepCount     int       `json:"stepCount"`
	Steps         []Step    `json:"steps"`
	Window        Window    `json:"window"`
	Eigenvalues   []float64 `json:"eigenvalues"`
	EigenvaluesOf string    `json:"eigenvaluesOf"`
	Rank          int       `json:"rank"`
	Positivity
}

// Positivity says whether a matrix is completely positive.
type Positivity struct {
	CP     string  `json:"cp"`
	CPText string  `json:"cpText"`
	Factor *Factor `json:"factor,omitempty"`
}

// Factor holds some rows of B.
type Factor struct {
	Rows     []int       `json:"rows"`
	Values   [][]float64 `json:"values"`
	Residual float64     `json:"residual"`
	Other    bool        `json:"other,omitempty"`
}

// Step brings in one clique.
type Step struct {
	Index       int       `json:"index"`
	Nodes       []int     `json:"nodes"`
	Separator   int       `json:"separator"`
	Filled      int       `json:"filled"`
	Text        string    `json:"text"`
	Eigenvalues []float64 `json:"eigenvalues"`
	SoFar       []float64 `json:"soFar,omitempty"`
	Positivity
}

// Window is a submatrix.
type Window struct {
	Rows    []int       `json:"rows"`
	Columns []int       `json:"columns"`
	Values  [][]float64 `json:"values"`
	Exact   [][]string  `json:"exact,omitempty"`
	Given   [][]bool    `json:"given"`
	Step    [][]int     `json:"step"`
}

// View shows the entries at rows and columns, which may be empty for the defaults.
func (m *Matrix) View(ctx context.Context, rows, columns []int) (*View, error) {
	if m.blocks == nil {
		return &View{Outcome: m.outcome}, nil
	}
	rows, err := m.chosen(rows, m.order[:min(len(m.order), widestWindow)])
	if err != nil {
		return nil, err
	}
	if columns, err = m.chosen(columns, rows); err != nil {
		return nil, err
	}
	c := &Completed{Order: numbered(m.order), StepCount: len(m.blocks), Rank: m.rank(), EigenvaluesOf: "matrix"}
	if c.Window, err = m.window(ctx, rows, columns); err != nil {
		return nil, err
	}
	spanned := m.order
	if len(spanned) > largestSpectrum {
		spanned, c.EigenvaluesOf = rows, "window"
	}
	table, err := floating.entries(ctx, m, spanned, spanned)
	if err != nil {
		return nil, err
	}
	leading := func(n int) []float64 {
		return eigenvalues(newSymmetric(n, func(i, j int) float64 { return table[i][j] }))
	}
	c.Eigenvalues = leading(len(spanned))
	c.Positivity = m.whole.show(rows, func(i int) int { return rows[i] })
	for _, index := range m.stepsFor(slices.Concat(rows, columns)) {
		step := m.step(index)
		if b := m.blocks[index]; len(m.order) <= widestWindow {
			step.SoFar = leading(b.before + b.fresh())
		}
		c.Steps = append(c.Steps, step)
	}
	return &View{m.outcome, c}, nil
}

func (m *Matrix) chosen(numbers, otherwise []int) (nodes []int, err error) {
	if len(numbers) == 0 {
		return otherwise, nil
	}
	if len(numbers) > widestWindow {
		return nil, refuse(0, "A window has at most %d rows and %[1]d columns, not %d.", widestWindow, len(numbers))
	}
	for _, number := range numbers {
		if number < 1 || number > len(m.owner) {
			return nil, refuse(0, "The window names node %d, but the nodes are 1 to %d.", number, len(m.owner))
		}
		nodes = append(nodes, number-1)
	}
	return nodes, nil
}

func (m *Matrix) window(ctx context.Context, rows, columns []int) (w Window, err error) {
	w = Window{Rows: numbered(rows), Columns: numbered(columns), Given: make([][]bool, len(rows)), Step: make([][]int, len(rows))}
	for i, u := range rows {
		for _, v := range columns {
			w.Given[i], w.Step[i] = append(w.Given[i], m.given(u, v)), append(w.Step[i], max(m.owner[u], m.owner[v]))
		}
	}
	if w.Values, err = floating.entries(ctx, m, rows, columns); err != nil || m.graph == nil || len(m.owner) > largestExact {
		return w, err
	}
	table, err := exactly.entries(ctx, m, rows, columns)
	for _, row := range table {
		texts := fractions(row)
		for j, text := range texts {
			if len(text) > longestFraction {
				texts[j] = ""
			}
		}
		w.Exact = append(w.Exact, texts)
	}
	return w, err
}

// show lists the factor's rows for some nodes; at gives the place of each in a column.
func (f factoring) show(nodes []int, at func(i int) int) Positivity {
	p := Positivity{CP: f.verdict, CPText: f.text}
	if f.verdict != yes || f.columns == nil {
		return p
	}
	p.Factor = &Factor{Rows: numbered(nodes), Residual: f.residual, Other: f.other}
	for i := range nodes {
		row := make([]float64, max(1, len(f.columns)))
		for c, column := range f.columns {
			row[c] = column[at(i)]
		}
		p.Factor.Values = append(p.Factor.Values, row)
	}
	return p
}

func (m *Matrix) stepsFor(nodes []int) (indexes []int) {
	if len(m.blocks) <= mostSteps {
		nodes = m.order
	}
	for _, v := range nodes {
		indexes = append(indexes, m.owner[v])
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

// fresh counts the nodes that the block brings.
func (b *block) fresh() int {
	if b.joined {
		return len(b.nodes) - 1
	}
	return len(b.nodes)
}

func (m *Matrix) step(index int) Step {
	b := m.blocks[index]
	s := Step{Index: index, Nodes: numbered(b.nodes), Positivity: b.show(b.nodes, func(i int) int { return i })}
	if b.x != nil {
		s.Eigenvalues = eigenvalues(b.x)
	} else {
		s.Eigenvalues = make([]float64, len(b.nodes))
		for _, v := range b.point {
			s.Eigenvalues[0] += v * v
		}
	}
	across := b.fresh() * (b.before + b.fresh() - len(b.nodes))
	s.Filled = across + b.searched
	name, k := set(m.outcome.Labels, b.nodes), m.outcome.Labels[b.nodes[0]]
	if b.joined {
		s.Separator = b.nodes[0] + 1
	}
	switch {
	case index == 0:
		s.Text = fmt.Sprintf("Start with %s.", name)
	case !b.joined:
		s.Text = fmt.Sprintf("%s shares no node with the part so far, so 0 fills the %s between them.", name, counted(across, "pair"))
	case b.at(0, 0) == 0:
		s.Text = fmt.Sprintf("%s hangs from %s, whose diagonal entry is 0, so 0 fills the %s across it.", name, k, counted(across, "pair"))
	default:
		s.Text = fmt.Sprintf("%s hangs from %s, so X(i, j) = X(i, %[2]s) X(%[2]s, j) / X(%[2]s, %[2]s) fills the %s across it.", name, k, counted(across, "pair"))
	}
	if b.searched > 0 {
		s.Text += fmt.Sprintf(" It is not a clique: a search filled its %s, and exact arithmetic confirmed that it is then DNN.", counted(b.searched, "missing pair"))
	}
	return s
}

func numbered(nodes []int) []int {
	numbers := make([]int, len(nodes))
	for i, v := range nodes {
		numbers[i] = v + 1
	}
	return numbers
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// set names some nodes, or the first few of many.
func set(labels []string, nodes []int) string {
	const most = 8
	var names []string
	for _, v := range nodes[:min(len(nodes), most)] {
		names = append(names, labels[v])
	}
	if len(nodes) > most {
		names = append(names, fmt.Sprintf("and %d more", len(nodes)-most))
	}
	return "{" + strings.Join(names, ", ") + "}"
}
