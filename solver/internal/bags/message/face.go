package message

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
	"cliquelab/solver/internal/linalg"
)

// face is one case of an inner problem: each variable is held at a point or is free inside a piece,
// and some inequalities are active. Some optimum, for any t, is the only stationary point of a face
// on which the cost is strictly convex, since along a flat direction one can move to a smaller face.
type face struct {
	// pieces is by variable, and a point for one that is held.
	pieces []curve.Piece
	free   []int
	active []side
	// The stationary point is x = at + rate t. binding marks the lines that it meets by construction.
	at, rate []number
	binding  []bool

	// The form and the rows are over the free variables, t and 1.
	form, rows, steps []number
	order             []int
	eliminated        []bool
	x, w              []float64
	stops             [][]curve.Piece
}

// side is a line held at a value.
type side struct {
	line  int
	value float64
}

func (f *face) resize(n int) {
	f.pieces, f.stops = linalg.Zeros(f.pieces, n), slices.Grow(f.stops[:0], n)[:n]
	f.at, f.rate = linalg.Zeros(f.at, n), linalg.Zeros(f.rate, n)
	f.x, f.w = linalg.Zeros(f.x, n+1), linalg.Zeros(f.w, n+1)
}

// minimise offers the envelope the stationary point of every face.
func (s *step) minimise() {
	in := &s.inner
	for i := range in.n {
		s.spend(4 * caseWork * in.curves[i].Len())
	}
	if in.prune(); !in.attained() {
		s.made.doubt = "a subtree may be unbounded"
		return
	}
	for i := range in.n {
		in.listStops(i)
	}
	in.free = in.free[:0]
	s.place(0)
}

// listStops lists the pieces and points at which variable i may be.
func (in *inner) listStops(i int) {
	c, stops := &in.curves[i], in.stops[i][:0]
	down, up := in.canMove(i)
	for _, p := range c.Spans {
		if !down || !up || p.A+in.product(i, i) > 0 {
			stops = append(stops, p)
		}
	}
	hold := func(p *curve.Piece, t float64) {
		last, value := len(stops)-1, p.At(t)
		switch {
		case math.IsInf(t, 0):
		case last >= 0 && stops[last].From == t && stops[last].To == t:
			stops[last].C = min(stops[last].C, value)
		default:
			stops = append(stops, curve.Point(t, value))
		}
	}
	for k := range c.Spans {
		p := &c.Spans[k]
		// A whole line has no end to which a flat direction could lead, so it is cut at 0.
		if math.IsInf(p.From, -1) && math.IsInf(p.To, 1) {
			hold(p, 0)
		}
		hold(p, p.From)
		hold(p, p.To)
	}
	in.stops[i] = append(stops, c.Points...)
}

// place puts the variables from i on at each of their stops.
func (s *step) place(i int) {
	in := &s.inner
	if i == in.n {
		in.active = in.active[:0]
		s.activate(0)
		return
	}
	for k := 0; k < len(in.stops[i]) && s.made.doubt == ""; k++ {
		in.pieces[i] = in.stops[i][k]
		if in.pieces[i].From == in.pieces[i].To {
			s.place(i + 1)
			continue
		}
		in.free = append(in.free, i)
		s.place(i + 1)
		in.free = in.free[:len(in.free)-1]
	}
}

// activate tries the face as it is, and with further active sides among the lines from first on.
func (s *step) activate(first int) {
	in, free := &s.inner, len(s.inner.free)
	if !s.spend(caseWork*(2+in.n+len(in.lines)) + 8*free*free*free) {
		return
	}
	if in.stationary() {
		if r, ok := in.validity(); ok {
			s.offer(r)
		}
	}
	for k := first; k < len(in.lines) && len(in.active) < free; k++ {
		l := &in.lines[k]
		for _, value := range [...]float64{l.lower, l.upper} {
			if l.lower != l.upper && !math.IsInf(value, 0) {
				in.active = append(in.active, side{k, value})
				s.activate(k + 1)
				in.active = in.active[:len(in.active)-1]
			}
		}
	}
}

// stationary solves the face for at and rate. It reports false if the active sides depend on each
// other, or if the cost is not strictly convex on the face.
func (in *inner) stationary() bool {
	free := len(in.free)
	in.binding = linalg.Zeros(in.binding, len(in.lines))
	for i := range in.n {
		in.at[i], in.rate[i] = exactly(in.pieces[i].From), number{}
	}
	if free == 0 {
		return true
	}
	for _, i := range in.free {
		in.at[i] = number{}
	}
	width := free + 2
	in.steps, in.order, in.eliminated = linalg.Zeros(in.steps, free*width), in.order[:0], linalg.Zeros(in.eliminated, free)
	in.loadForm()
	for k, l := range in.lines {
		if l.lower == l.upper {
			in.binding[k] = in.bind(side{k, l.lower})
		}
	}
	for _, active := range in.active {
		if in.binding[active.line] = in.bind(active); !in.binding[active.line] {
			return false
		}
	}
	for p := range free {
		if in.eliminated[p] {
			continue
		}
		gradient := in.form[p*width:][:width]
		if gradient[p].value < 0 || gradient[p].vanishes() {
			return false
		}
		in.eliminate(p, gradient, false)
	}
	for _, p := range slices.Backward(in.order) {
		step := in.steps[p*width:][:width]
		at, rate := step[free+1], step[free]
		for q, i := range in.free {
			if q != p {
				at.addProduct(step[q], in.at[i])
				rate.addProduct(step[q], in.rate[i])
			}
		}
		in.at[in.free[p]], in.rate[in.free[p]] = at, rate
	}
	return true
}

// loadForm writes the gradient of the cost, a row for each free variable.
func (in *inner) loadForm() {
	free := len(in.free)
	in.form = linalg.Zeros(in.form, free*(free+2))
	for p, i := range in.free {
		row, piece := in.form[p*(free+2):], &in.pieces[i]
		for q, j := range in.free {
			row[q] = exactly(in.product(i, j))
		}
		row[p].add(1, row[p])
		row[p].add(2, exactly(piece.A))
		row[free], row[free+1] = exactly(in.product(i, in.n)), in.linear[i]
		row[free+1].add(1, exactly(piece.B))
		row[free+1].add(-2*piece.A, exactly(piece.Centre))
		for j, held := range in.at {
			row[free+1].add(in.product(i, j), held)
		}
	}
}

// bind eliminates a variable by a side, and reports whether the side had one left.
func (in *inner) bind(s side) bool {
	free, coefs := len(in.free), in.lines[s.line].coefs
	in.rows = linalg.Zeros(in.rows, free+2)
	row := in.rows
	for q, j := range in.free {
		row[q] = coefs[j]
	}
	row[free], row[free+1] = coefs[in.n], coefs[in.n+1]
	row[free+1].add(-1, exactly(s.value))
	for j, held := range in.at {
		row[free+1].addProduct(coefs[j], held)
	}
	for _, p := range in.order {
		substitute(row, p, in.steps[p*(free+2):][:free+2])
	}
	pivot := -1
	for q, coef := range row[:free] {
		if !coef.vanishes() && (pivot < 0 || math.Abs(coef.value) > math.Abs(row[pivot].value)) {
			pivot = q
		}
	}
	if pivot >= 0 {
		in.eliminate(pivot, row, true)
	}
	return pivot >= 0
}

// eliminate solves row = 0 for free variable p, and puts that into the form. For a side, the chain rule
// also adds p's gradient to those of the variables that move it.
func (in *inner) eliminate(p int, row []number, isSide bool) {
	width := len(row)
	step, scale := in.steps[p*width:][:width], -1/row[p].value
	for q, coef := range row {
		if q != p && !coef.vanishes() {
			step[q].add(scale, coef)
		}
	}
	in.eliminated[p], in.order = true, append(in.order, p)
	for q, done := range in.eliminated {
		if done {
			continue
		}
		gradient := in.form[q*width:][:width]
		if isSide {
			for k, coef := range in.form[p*width:][:width] {
				gradient[k].addProduct(step[q], coef)
			}
		}
		substitute(gradient, p, step)
	}
}

// substitute replaces variable p in a row by the combination step of the others.
func substitute(row []number, p int, step []number) {
	coef := row[p]
	for k := range row {
		row[k].addProduct(coef, step[k])
	}
	row[p] = number{}
}

// validity returns the values of t at which the stationary point is feasible.
func (in *inner) validity() (r bags.Range, ok bool) {
	r = in.ranges[in.n]
	for _, i := range in.free {
		if in.rate[i].vanishes() {
			in.rate[i] = number{}
		}
		if !narrow(&r, in.rate[i], in.at[i], in.pieces[i].From, in.pieces[i].To) {
			return r, false
		}
	}
	for k, l := range in.lines {
		if in.binding[k] {
			continue
		}
		slope, constant := l.coefs[in.n], l.coefs[in.n+1]
		for i, coef := range l.coefs[:in.n] {
			slope.addProduct(coef, in.rate[i])
			constant.addProduct(coef, in.at[i])
		}
		if !narrow(&r, slope, constant, l.lower, l.upper) {
			return r, false
		}
	}
	return r, true
}
