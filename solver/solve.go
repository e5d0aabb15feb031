package solver

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"cliquelab/solver/internal/tree"
	"cliquelab/solver/pause"
	"cliquelab/solver/qop"
)

// Options steer a run. The zero value uses every processor and has no time limit.
type Options struct {
	// Threads is the most cliques solved at once.
	Threads int
	// TimeLimit ends the run with what is known by then.
	TimeLimit time.Duration
	// Stop, once closed, ends the run as TimeLimit does.
	Stop <-chan struct{}
	// Peek is looked at between the rounds of a search. A function sent on it is given the events with
	// which the run would end if it were stopped there, and the run goes on. It needs OnEvent.
	Peek <-chan func([]Event)
	// CrossCheck computes the QOP, CPP and DNN values each by its own means, even where a rule
	// makes them equal.
	CrossCheck bool
	// OnEvent receives the steps of the run, one at a time and in a fixed order. The run waits
	// for it, and that wait does not count towards TimeLimit. Without it no event is built.
	OnEvent func(Event)
	// Detailed chooses, by its index and the number of cliques, whether a clique is told in full;
	// nil chooses all. The others have no EventCliqueStarted, EventIteration or EventRuleChecked,
	// and their Solution has no matrix or point. Workers call it concurrently.
	Detailed func(clique, cliques int) bool
	// OnProgress hears, one call at a time, how many cliques have been solved.
	OnProgress func(done, total int)
	// OnSearch hears what EventProgress tells, without the cost of the other events.
	OnSearch func(Progress)
	// Memo spares the run the cliques that earlier runs have solved. Runs then share what their
	// events point to, so OnEvent must not change it.
	Memo *Memo
}

// run is the state that the workers of one Solve share. A worker writes only the outcome of its
// own clique and the unit values of that clique's nodes.
type run struct {
	problem  *qop.Problem
	tree     *tree.Tree
	options  Options
	outcomes []outcome
	// unit holds, for each node, its value in its own clique's point with the separator at 1.
	unit   []float64
	stream *stream // nil when nobody listens
	reuse  *reuse  // nil without a Memo

	elapsed  func() time.Duration
	round    round
	overtime overtime
	methods  methodSet
	rescue   rescue
	// nodes counts the regions of all searches, and advanced says that one ran in this round.
	nodes             atomic.Int64
	advanced, stopped atomic.Bool
}

// sense turns a value of the matrix form into the user's.
func (r *run) sense() float64 {
	if r.problem.Maximize() {
		return -1
	}
	return 1
}

// Solve solves p. An infeasible problem or a time limit gives a Result; the error is for an
// invalid problem or a cancelled context.
func Solve(ctx context.Context, p *qop.Problem, options Options) (*Result, error) {
	now := pause.Clock(ctx)
	start := now()
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("invalid problem: %w", err)
	}
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	// Under this context a scheduler does not suspend the run, so the grace is not spent waiting.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	limited, limit, release := withLimits(ctx, options)
	defer release()

	r := &run{problem: p, tree: tree.Build(p), options: options, unit: make([]float64, p.N), overtime: newOvertime(ctx)}
	r.elapsed = func() time.Duration { return now().Sub(start) }
	r.outcomes = make([]outcome, len(r.tree.Cliques))
	r.reuse = newReuse(options.Memo, len(r.outcomes))
	if options.OnEvent != nil {
		r.stream = newStream(r, limit)
		r.stream.send(r.structureEvent())
	}
	if err := r.solve(limited); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return r.finish(ctx, whyStopped(limited)), nil
}

// finish makes the Result, and sends the last events.
func (r *run) finish(ctx context.Context, stoppedBecause string) *Result {
	result := r.conclude(stoppedBecause)
	result.Exact = r.exactAnswer(ctx, result)
	result.Timing = Timing{Seconds: r.elapsed().Seconds(), Reused: r.reuse.count()}
	if r.stream != nil {
		r.stream.send(Event{Type: EventResult, Clique: wholeProblem, Text: result.Message, Result: result})
	}
	return result
}

// rootToLeaves scales each clique's point by the value of its separator. Components without the
// constant node stay at zero.
func (r *run) rootToLeaves() []float64 {
	x := make([]float64, r.problem.N)
	x[0] = 1
	for c := len(r.tree.Cliques) - 1; c >= 0; c-- {
		clique := &r.tree.Cliques[c]
		if clique.Separator < 0 || x[clique.Separator] == 0 {
			continue
		}
		for _, node := range clique.Nodes[1:] {
			x[node] = x[clique.Separator] * r.unit[node]
		}
	}
	return x
}
