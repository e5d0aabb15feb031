package message

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/schedule"
	"cliquelab/solver/internal/tolerance"
)

// Limits, beyond which the messages give way to other routes. Work is in about nanoseconds.
const (
	largestBag = 32
	// mostCases bounds a bag's cases, counted as if each child passed up one piece.
	mostCases, briefCases = 1 << 22, 1 << 16
	// A run may do mostWork and hold mostPieces, and so much more for each bag.
	mostWork, workEach     = 6_000_000_000, 150_000
	mostPieces, piecesEach = 1_000_000, 16
)

const (
	stopped  = "the run was stopped"
	tooLarge = "the messages grow too large"
)

// Options steer a solve.
type Options struct {
	Threads int
	// Memo, unless nil, spares the bags whose data and children's messages were seen before.
	Memo *memo.Cache
	// Brief allows a bag only briefCases, for a model that is solved by other means too.
	Brief bool
}

// Solution is the outcome of the messages. With a Doubt, it may still have a bound.
type Solution struct {
	bags.Answer
	// Reused counts the bags that came from the memo.
	Reused int

	// index maps the caller's bags to passed and offsets. It is -1 for a bag that joined its parent.
	index   []int
	passed  []*Message
	offsets []float64
}

// Exhausted reports whether the messages ran out of their allowance.
func (s *Solution) Exhausted() bool { return s.Doubt == tooLarge }

// Message returns what bag b passed up, or nil. A bag with several continuous variables in its
// separator passes nothing, since it is solved as a part of its parent.
func (s *Solution) Message(b int) *Message {
	if s.offsets == nil || s.index[b] < 0 {
		return nil
	}
	return s.passed[s.index[b]]
}

// Offset is the constant that the curves of bag b's message leave out.
func (s *Solution) Offset(b int) float64 { return s.offsets[s.index[b]] }

// run is what the steps of one solve share.
type run struct {
	model *bags.Model
	tree  *bags.Tree
	index []int
	Options
	// The allowances that are left. Whether they run out does not depend on the order of the bags.
	work, pieces atomic.Int64
	reused       atomic.Int64
}

func newRun(m *bags.Model, t *bags.Tree, options Options) *run {
	r := &run{model: m, Options: options}
	r.tree, r.index = narrowed(m, t)
	r.work.Store(mostWork + workEach*int64(r.tree.Len()))
	r.pieces.Store(mostPieces + piecesEach*int64(r.tree.Len()))
	return r
}

// Suits reports whether Solve would begin on a model.
func Suits(m *bags.Model, t *bags.Tree) bool { return newRun(m, t, Options{}).obstacle() == "" }

// Solve passes messages up the tree and a point down. The error is that of a panic in a worker.
func Solve(ctx context.Context, m *bags.Model, t *bags.Tree, options Options) (*Solution, error) {
	s := &Solution{Answer: bags.Answer{Lower: math.Inf(-1), Upper: math.Inf(1)}}
	r := newRun(m, t, options)
	s.index = r.index
	if s.Doubt = r.obstacle(); s.Doubt != "" {
		return s, nil
	}
	s.passed = make([]*Message, r.tree.Len())
	newStep := func(ctx context.Context) recursion.Step[*Message] { return &step{run: r, ctx: ctx} }
	if err := schedule.Up(ctx, r.tree, max(1, options.Threads), nil, s.passed, newStep); err != nil {
		return nil, err
	}
	s.Reused = int(r.reused.Load())
	if s.Doubt = r.failure(s.passed); s.Doubt == "" {
		r.conclude(s)
	}
	return s, nil
}

// narrowed merges each bag whose separator has several continuous variables into its parent.
func narrowed(m *bags.Model, t *bags.Tree) (_ *bags.Tree, index []int) {
	wide, index := make([]bool, t.Len()), make([]int, t.Len())
	for b := range t.Bags {
		wide[b], index[b] = countContinuous(m, t.Bags[b].Separator()) > 1, b
	}
	if slices.Contains(wide, true) {
		t, index = t.Merged(m, func(b int) bool { return wide[b] })
	}
	for b := range index {
		if wide[b] {
			index[b] = -1
		}
	}
	return t, index
}

func countContinuous(m *bags.Model, variables []int) (count int) {
	for _, v := range variables {
		if !m.Variables[v].Integer {
			count++
		}
	}
	return count
}

// obstacle says why the messages have no closed form or too many cases, if that shows beforehand.
func (r *run) obstacle() string {
	m, total := r.model, 0.0
	for b := range r.tree.Bags {
		bag, cases := &r.tree.Bags[b], 1.0
		for _, v := range bag.Variables {
			if m.Variables[v].Integer {
				cases *= float64(ValuesOf(m, v).Len)
			}
		}
		own := countContinuous(m, bag.Own())
		cases *= math.Pow(3, float64(own))
		sides := 0
		for _, k := range bag.Rows {
			switch row := &m.Rows[k]; kindOf(m, row) {
			case curved:
				return fmt.Sprintf("%s is curved", rowName(row, k))
			case complementary:
				cases *= math.Pow(2, float64(len(row.Body.Quadratic)))
			case linear:
				if row.Lower != row.Upper && countContinuous(m, bags.AppendVariables(nil, row.Body)) > 1 {
					sides++
				}
			}
		}
		cases *= math.Pow(float64(1+sides), float64(min(own, sides))/2)
		if total += cases; len(bag.Variables) > largestBag || cases > mostCases || r.Brief && cases > briefCases || total*caseWork > float64(r.work.Load()) {
			return "its bags or their separators are too large for exact messages"
		}
	}
	return ""
}

// failure returns the doubt of the lowest bag that has one.
func (r *run) failure(passed []*Message) string {
	if r.work.Load() < 0 || r.pieces.Load() < 0 {
		return tooLarge
	}
	for _, message := range passed {
		if message.doubt != "" {
			return message.doubt
		}
	}
	return ""
}

// conclude adds up the bound, brings the point down and compares the two.
func (r *run) conclude(s *Solution) {
	var bound bags.Sum
	bound.Add(r.model.Objective.Constant)
	s.offsets = make([]float64, len(s.passed))
	for b, message := range s.passed {
		bound.Add(message.offset)
		bound.Add(-message.raised)
		s.offsets[b] += message.offset
		if parent := r.tree.Parent(b); parent >= 0 {
			s.offsets[parent] += s.offsets[b]
		} else {
			bound.Add(message.Table[0].Points[0].C)
		}
	}
	s.Lower = bound.Value() - tolerance.MessageCancel*bound.Size
	x := r.down(s.passed)
	if x == nil || !r.model.Allows(x, tolerance.MessageResidual) {
		s.Doubt = "rounding leaves it open whether the best point of the messages is feasible"
		return
	}
	value, _ := bags.Evaluate(r.model.Objective, x)
	allowed := tolerance.Agreement / 2 * max(1, math.Abs(value))
	if math.IsNaN(value+s.Lower) || math.IsInf(value, 0) || s.Lower > value+allowed {
		s.Lower, s.Doubt = math.Inf(-1), "the messages lost too many digits"
		return
	}
	if s.X, s.Upper, s.Lower = x, value, min(s.Lower, value); value-s.Lower > allowed {
		s.Doubt = "the messages lost too many digits"
	}
}

// down gives each bag's own variables their best values for those of its separator. It returns nil if
// rounding has put a separator outside its message.
func (r *run) down(passed []*Message) []float64 {
	m, x := r.model, make([]float64, len(r.model.Variables))
	for v := range x {
		x[v] = m.Variables[v].Lower
	}
	for b := range recursion.Down(r.tree) {
		bag := &r.tree.Bags[b]
		entry, t := Locate(m, bag, x)
		if entry < 0 {
			return nil
		}
		_, piece := passed[b].plans[entry].At(t)
		if piece == nil {
			return nil
		}
		move := passed[b].moves[piece.Tag:]
		for k, v := range bag.Own() {
			value, hull := move[1+2*k], m.Hull(v)
			change := move[2+2*k] * (t - move[0])
			size := math.Abs(value) + math.Abs(change)
			if value += change; math.Abs(value) <= tolerance.MessageCancel*size {
				value = 0
			}
			if short := math.Round(value*1e8) / 1e8; math.Abs(short-value) <= tolerance.MessageSnap*min(math.Abs(value), 1e3) {
				value = short
			}
			x[v] = min(max(value, hull.Lower), hull.Upper)
		}
	}
	return x
}
