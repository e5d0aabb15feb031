package solver

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/gate"
	"cliquelab/solver/internal/limit"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/internal/ordinary"
	"cliquelab/solver/internal/refine"
	"cliquelab/solver/internal/subproblem"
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

// Memo remembers solved cliques from one Solve to the next, so that an edit costs only the cliques
// between it and the root. It changes no event and nothing in a Result but its Timing. Any number
// of runs may share one at once.
type Memo struct {
	_     [0]func() // A Memo is not comparable.
	cache *memo.Cache
}

// NewMemo returns a Memo that holds about so many bytes, and then forgets what was used longest ago.
func NewMemo(bytes int) *Memo { return &Memo{cache: memo.New(bytes)} }

// Solve solves p. An infeasible problem or a time limit gives a Result; the error is for an
// invalid problem or a cancelled context.
func Solve(ctx context.Context, p *qop.Problem, options Options) (*Result, error) {
	now := pause.Clock(ctx)
	start := now()
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("invalid problem: %w", err)
	}
	// A scheduler cannot suspend a run under this derived context. The short time that is allowed past the
	// limit runs under it, and so is never spent waiting in a queue.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	limited, clock, release := limit.With(ctx, options.TimeLimit, options.Stop)
	defer release()

	r := newRun(ctx, limited, p, options, clock)
	r.elapsed = func() time.Duration { return now().Sub(start) }
	r.gate = gate.New(r.table, r.solveAgain)
	if err := r.search(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	stoppedBecause := ""
	if r.table.Stopped.Load() {
		stoppedBecause = limit.Why(limited)
	}
	x, result := r.conclude(r.gate.Pass, stoppedBecause)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.story.End(x, result)
	return result, nil
}

// run holds the parts of one Solve.
type run struct {
	Options
	// limited ends with the caller's context, at the time limit, or on Stop.
	caller, limited context.Context
	elapsed         func() time.Duration

	table *subproblem.Table
	bags  *ordinary.Route
	gate  *gate.Gate
	story *narrator
	reuse *reuse
	// outer is the run for which this one is a second solve, and brief says that it ends after a few rounds.
	outer *run
	brief bool
}

func newRun(caller, limited context.Context, p *qop.Problem, options Options, clock *pause.Timer) *run {
	r := &run{Options: options, caller: caller, limited: limited}
	r.table = subproblem.NewTable(caller, limited, p, options.CrossCheck) // the clique tree
	r.bags = ordinary.Find(p, r.table.Tree)                               // the tree of the user's variables, or nil
	r.story = beginStory(r.table, r.bags, options, clock)
	r.reuse = newReuse(options.cache(), r.story)
	return r
}

// search passes messages on the tree of bags, if there is one, and then runs the recursion in rounds.
// Each round is recursion.Up. Its step, in subproblem/worker.go, adds the children's etas to a clique,
// and calls the DNN engine and the exactness rules on it.
func (r *run) search() error {
	if err := r.bags.Solve(r.limited, r.table, r.forBags()); err != nil {
		return err
	}
	soFar := func() *claim.Claim { return r.claim("") }
	rounds := refine.Rounds{
		Table: r.table, Threads: r.threads(), NewStep: r.newStep, Between: r.between,
		Rescue:  func() bool { return r.brief || r.gate.Rescue(r.caller, r.limited, soFar) },
		Abandon: func() bool { return r.gate.TakesOver(soFar) },
	}
	if err := rounds.Run(r.limited); err != nil {
		return err
	}
	if !r.brief && !rounds.Abandoned {
		r.bags.Judge(r.limited, r.table, r.forBags())
	}
	return nil
}

// newStep wraps the recursion's step. From the outside in, the wrappers send events, skip the cliques that
// the bags have solved, and look a clique up in the cache.
func (r *run) newStep(ctx context.Context) refine.Step {
	return r.story.Wrap(r.bags.Wrap(r.reuse.wrap(ctx, subproblem.NewWorker(ctx, r.table))))
}

// between tells how the search stands between two rounds, and answers a peek.
func (r *run) between(best bracket.Eta, open int, final bool) {
	if r.outer != nil && !r.brief {
		r.outer.between(best, open, final)
	}
	if r.story.Searching(best, open, final); final {
		return
	}
	select {
	case tell := <-r.Peek:
		tell(r.story.Ending(r.conclude(r.gate.Peek, limit.Interrupted)))
	default:
	}
}

// claim is what the cliques and the bags say of the whole so far.
func (r *run) claim(stoppedBecause string) *claim.Claim {
	whole := claim.Of(r.table, stoppedBecause)
	r.bags.Apply(whole)
	return whole
}

// conclude is the one way to a Result: the claim passes the gate, and is then put into words.
func (r *run) conclude(pass func(ctx, limited context.Context, whole *claim.Claim), stoppedBecause string) ([]float64, *Result) {
	whole := r.claim(stoppedBecause)
	pass(r.caller, r.limited, whole)
	result := resultOf(r.table, whole)
	addBags(result, words{r.table}, r.bags, whole)
	result.Message += caveat(whole)
	overtime, release := limit.Overtime(r.caller, r.limited)
	defer release()
	result.Exact = (*Exact)(claim.InFractions(overtime, r.table, whole))
	result.Timing = Timing{Seconds: r.elapsed().Seconds(), Reused: r.reuse.count() + r.bags.Reused()}
	return whole.X, result
}

func (o Options) threads() int {
	if o.Threads > 0 {
		return o.Threads
	}
	return runtime.GOMAXPROCS(0)
}

func (o Options) cache() *memo.Cache {
	if o.Memo == nil {
		return nil
	}
	return o.Memo.cache
}

func (r *run) forBags() ordinary.Options {
	return ordinary.Options{Threads: r.threads(), Memo: r.cache(), Parabolas: r.OnEvent != nil, Between: r.between, Alone: r.alone}
}
