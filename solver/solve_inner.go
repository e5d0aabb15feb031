package solver

import (
	"math"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/gate"
	"cliquelab/solver/qop"
)

// inner prepares the run of another problem within this run's time limit and grace. It tells no events.
func (r *run) inner(p *qop.Problem, options Options) *run {
	options.Threads = r.Threads
	in := newRun(r.caller, r.limited, p, options, nil)
	in.table.Grace = r.table.Grace
	return in
}

// solveAgain is a gate.SolveAgain. A long one reports its progress as that of this run.
func (r *run) solveAgain(p *qop.Problem, brief bool) *claim.Claim {
	again := r.inner(p, Options{})
	again.gate, again.outer, again.brief = gate.New(again.table, nil), r, brief
	if again.search() != nil {
		return nil
	}
	whole := again.claim("")
	if brief {
		whole.Check(p, false)
	} else {
		again.gate.Pass(r.caller, r.limited, whole)
	}
	return whole
}

// alone is an ordinary.Alone: it solves an independent part of the model, gate and all.
func (r *run) alone(part *qop.Model, tell func(bound float64)) (bags.Answer, error) {
	answer := bags.Answer{Lower: math.Inf(-1), Upper: math.Inf(1), Doubt: "a part of the model stays open"}
	p, err := qop.Lift(part)
	if err != nil {
		return answer, nil //nolint:nilerr // The cliques then take the whole, which was lifted.
	}
	in := r.inner(p, Options{Memo: r.Memo, OnSearch: func(state Progress) {
		if state.Bound.Finite() {
			tell(float64(state.Bound))
		}
	}})
	in.gate = gate.New(in.table, in.solveAgain)
	if err := in.search(); err != nil {
		return answer, err
	}
	whole := in.claim("")
	in.gate.Pass(r.caller, r.limited, whole)
	best := whole.Etas[bracket.QOP]
	if answer.Lower, answer.Upper, answer.X = best.Bound(), best.One.Upper, whole.Values; best.Settled() {
		answer.Doubt = ""
	}
	return answer, nil
}
