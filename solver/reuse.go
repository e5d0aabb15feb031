package solver

import (
	"context"
	"slices"

	"cliquelab/solver/internal/memo"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/subproblem"
)

// solvedClique is all that the first visit to a clique leaves behind. It never changes.
type solvedClique struct {
	outcome subproblem.Outcome
	// point holds the unit values of the nodes after the first.
	point  []float64
	work   subproblem.Work
	events []Event
}

// reuse is one run's dealings with a cache. A nil reuse remembers nothing.
type reuse struct {
	cache *memo.Cache
	story *narrator
	// recalled marks the cliques on which this run has done no work.
	recalled []bool
}

// newReuse returns nil without a cache, and for a run that would only flush it.
func newReuse(cache *memo.Cache, story *narrator) *reuse {
	if cache == nil || len(story.Outcomes) > cache.Capacity()/(2*solvedBytes) {
		return nil
	}
	return &reuse{cache, story, make([]bool, len(story.Outcomes))}
}

// count is the number of cliques that came from the cache and needed no work.
func (r *reuse) count() (recalled int) {
	if r == nil {
		return 0
	}
	for _, is := range r.recalled {
		if is {
			recalled++
		}
	}
	return recalled
}

// wrap returns a step that asks the cache before the worker.
func (r *reuse) wrap(ctx context.Context, w *subproblem.Worker) recursion.Step[subproblem.Outcome] {
	if r == nil {
		return w
	}
	return &reuseStep{Worker: w, run: r, ctx: ctx}
}

type reuseStep struct {
	*subproblem.Worker
	run    *reuse
	ctx    context.Context
	clique int
	key    memo.Key
}

func (s *reuseStep) Begin(c int) {
	s.clique = c
	s.Worker.Begin(c)
}

// Solve does not keep a clique that was cut short, nor one that stays open: its search goes on as far
// as the gap of the whole problem demands.
func (s *reuseStep) Solve(out *subproblem.Outcome) {
	s.run.recalled[s.clique] = false
	if s.Round.Number > 0 || s.ctx.Err() != nil {
		s.Worker.Solve(out)
		return
	}
	nodes := s.Tree.Cliques[s.clique].Nodes
	s.key = s.key[:0]
	s.WriteKey(&s.key)
	for _, node := range nodes { // Events quote the nodes' numbers and names.
		label := s.Problem.Node(node).Label
		s.key.Ints(node, len(label))
		s.key = append(s.key, label...)
	}

	// The presearch of a lone clique reports to OnSearch, which no event records.
	heard := s.OnPresearch != nil && len(s.Outcomes) == 1
	if solved := memo.Find[solvedClique](s.run.cache, s.key); solved != nil && !heard {
		*out, s.run.recalled[s.clique] = solved.outcome, true
		for i, node := range nodes[1:] {
			s.Unit[node] = solved.point[i]
		}
		s.Record(solved.work)
		s.run.story.Replay(s.clique, solved.events)
		return
	}

	events := s.run.story.Record(s.clique, func() { s.Worker.Solve(out) })
	if s.ctx.Err() != nil || out.Resumable() {
		return
	}
	solved := &solvedClique{outcome: *out, work: s.Work(), events: events}
	solved.work.Methods = slices.Clone(solved.work.Methods)
	for _, node := range nodes[1:] {
		solved.point = append(solved.point, s.Unit[node])
	}
	memo.Add(s.run.cache, s.key, solved, solved.weigh())
}

// Rough sizes, in bytes: of a solvedClique with its place in a cache, of an Event with the struct that
// it points to, and of a Monomial, a Relation or a Condition.
const solvedBytes, eventBytes, itemBytes = 512, 224, 48

// weigh estimates the memory that s keeps alive.
func (s *solvedClique) weigh() int {
	bytes := solvedBytes + 8*len(s.point) + eventBytes*cap(s.events)
	for _, event := range s.events {
		bytes += len(event.Text)
		switch {
		case event.Subproblem != nil:
			bytes += itemBytes * cap(event.Subproblem.Objective)
			for _, relation := range event.Subproblem.Constraints {
				bytes += itemBytes * (1 + cap(relation.Terms))
			}
		case event.Solution != nil:
			rows := len(event.Solution.Matrix)
			bytes += 8 * (rows*(rows+3) + len(event.Solution.Point))
		case event.Rule != nil:
			for _, condition := range event.Rule.Conditions {
				bytes += itemBytes + len(condition.Detail)
			}
		}
	}
	return bytes
}
