package simplex

import (
	"context"
	"math"

	"cliquelab/solver/internal/tolerance"
)

// maxIdle is the number of solves for which a slack cut is kept.
const maxIdle = 4

// Basis is a vertex with the cuts that matter near it. It never changes, so it may be shared.
type Basis struct {
	cuts []*Row
	// states goes by slot.
	states []state
}

type state struct {
	held       bool
	side, idle int8
}

// Bytes estimates the memory that b holds, counting a share of its cuts.
func (b *Basis) Bytes() int { return 64 + 100*len(b.cuts) + 3*len(b.states) }

// Save returns the current basis, without the cuts that have long been slack.
func (s *Solver) Save() *Basis {
	b := &Basis{states: make([]state, 0, len(s.slots)), cuts: make([]*Row, 0, len(s.slots)-s.kept)}
	for v, c := range s.slots {
		if v >= s.kept {
			if c.position < 0 && c.idle > maxIdle {
				continue
			}
			b.cuts = append(b.cuts, c.row)
		}
		st := state{held: c.position >= 0, idle: int8(min(c.idle, maxIdle))}
		if st.held {
			st.side = s.side[c.position]
		}
		b.states = append(b.states, st)
	}
	s.Work += int64(200 + 10*len(s.slots))
	return b
}

// Load replaces the cuts by those of b, and moves to its basis by as few pivots as it can. A nil b
// has no cuts. Scale must be set.
func (s *Solver) Load(ctx context.Context, b *Basis) {
	if b == nil {
		s.reset()
		s.slots = s.slots[:s.kept]
		return
	}
	for _, row := range b.cuts {
		s.Add(row)
	}
	s.measure()
	wanted, listed := make([]state, len(s.slots)), make([]bool, len(s.slots))
	missing, rows := 0, 0
	for k, st := range b.states {
		v := k
		if k >= s.kept {
			v = b.cuts[k-s.kept].slot
		}
		wanted[v], listed[v], s.slots[v].idle = st, true, int(st.idle)
		if st.held && s.slots[v].position < 0 {
			missing++
		}
		if st.held && v >= s.n {
			rows++
		}
	}
	if missing > rows || s.pivots > 100+3*rows || !s.moveTo(ctx, wanted) {
		s.reset()
		s.moveTo(ctx, wanted)
	}
	s.retain(func(v int) bool { return listed[v] })
}

// Purge drops the cuts that have long been slack.
func (s *Solver) Purge() {
	s.retain(func(v int) bool { return s.slots[v].position >= 0 || s.slots[v].idle <= maxIdle })
}

func (s *Solver) retain(keep func(v int) bool) {
	end := s.kept
	for v := s.kept; v < len(s.slots); v++ {
		if c := s.slots[v]; keep(v) {
			s.slots[end], c.row.slot = c, end
			if c.position >= 0 {
				s.holder[c.position] = end
			}
			end++
		}
	}
	s.Work += int64(100 + 15*len(s.slots))
	clear(s.slots[end:])
	s.slots = s.slots[:end]
}

// reset holds every column, and no row.
func (s *Solver) reset() {
	clear(s.inverse)
	for v := range s.slots {
		s.slots[v].position = -1
	}
	for j := range s.n {
		s.inverse[j*s.n+j], s.holder[j], s.slots[j].position, s.side[j] = 1, j, j, -1
	}
	s.pivots = 0
	s.Work += int64(s.n * s.n / 3)
}

// moveTo pivots the wanted constraints in, and reports whether it found a pivot for each.
func (s *Solver) moveTo(ctx context.Context, wanted []state) (complete bool) {
	complete = true
	for v, st := range wanted {
		if st.held && s.slots[v].position < 0 {
			if s.pivots%16 == 15 && ctx.Err() != nil {
				return false
			}
			s.express(s.alpha, v)
			best, largest := -1, tolerance.LeastPivot*s.slots[v].scale
			for p, a := range s.alpha {
				if h := s.holder[p]; a != 0 && !wanted[h].held && math.Abs(a)*s.slots[h].scale > largest {
					best, largest = p, math.Abs(a)*s.slots[h].scale
				}
			}
			if best < 0 {
				complete = false
				continue
			}
			s.pivot(v, best, 0)
		}
		if st.held {
			s.side[s.slots[v].position] = st.side
		}
	}
	return complete
}

// refactor rebuilds the inverse from the original rows.
func (s *Solver) refactor(ctx context.Context) {
	wanted := make([]state, len(s.slots))
	for p, v := range s.holder {
		wanted[v] = state{held: true, side: s.side[p]}
	}
	s.reset()
	s.moveTo(ctx, wanted)
	s.pivots = 0
}
