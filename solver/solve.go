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
	// Under this context a scheduler does not suspend the run, so the grace is not spent waiting.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	limited, clock, release := limit.With(ctx, options.TimeLimit, options.Stop)
	defer release()

	table := subproblem.NewTable(ctx, limited, p, options.CrossCheck)
	byBags := ordinary.Find(p, table.Tree)
	story := beginStory(table, byBags, options, clock)
	remembered := newReuse(options.cache(), story)

	checks := gate.New(table)
	checks.ReadExactly(limited)
	judged := func(by *gate.Gate, stoppedBecause string) *claim.Claim {
		whole := claim.Of(table, stoppedBecause)
		byBags.Apply(whole)
		by.Pass(ctx, limited, whole)
		return whole
	}
	// conclude is the one way to a Result. It takes the gate by value, so a peek leaves no trace on it.
	conclude := func(by gate.Gate, stoppedBecause string) ([]float64, *Result) {
		whole := judged(&by, stoppedBecause)
		result := resultOf(table, whole)
		addBags(result, byBags, whole)
		result.Message += caveat(whole)
		overtime, end := limit.Overtime(ctx, limited)
		defer end()
		result.Exact = (*Exact)(claim.InFractions(overtime, table, whole))
		result.Timing = Timing{Seconds: now().Sub(start).Seconds(), Reused: remembered.count() + byBags.Reused()}
		return whole.X, result
	}

	// Each round is recursion.Up. Its step, in subproblem/worker.go, adds the children's etas to a clique, which
	// then goes to dnn.Solver.Solve for its value and to rules.Holding for its theorems.
	rounds := refine.Rounds{
		Table: table, Threads: options.threads(),
		NewStep: func(ctx context.Context) refine.Step {
			return story.Wrap(byBags.Wrap(remembered.wrap(ctx, subproblem.NewWorker(ctx, table))))
		},
		Between: func(best bracket.Eta, open int, final bool) {
			if story.Searching(best, open, final); final {
				return
			}
			select {
			case tell := <-options.Peek:
				tell(story.Ending(conclude(checks, limit.Interrupted)))
			default:
			}
		},
		Rescue: func() bool { return checks.Rescues() && judged(&checks, "").Etas[bracket.QOP].Settled() },
	}
	if err := byBags.Solve(limited, table, options.forBags()); err != nil {
		return nil, err
	}
	if err := rounds.Run(limited); err != nil {
		return nil, err
	}
	byBags.Judge(limited, table, options.forBags())
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	stoppedBecause := ""
	if table.Stopped.Load() {
		stoppedBecause = limit.Why(limited)
	}
	x, result := conclude(checks, stoppedBecause)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	story.End(x, result)
	return result, nil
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

func (o Options) forBags() ordinary.Options {
	return ordinary.Options{Threads: o.threads(), Memo: o.cache(), Parabolas: o.OnEvent != nil}
}
