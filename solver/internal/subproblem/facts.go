package subproblem

import (
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/coupled"
	"cliquelab/solver/internal/rules"
)

// Listener hears what the workers find in the first round. They call it concurrently, each of its own clique.
type Listener interface {
	// Detailed says whether clique c is told in full. If not, only Solved is called.
	Detailed(c int) bool
	// Started gives the clique's problem with its children's etas, or nil for a sparse block.
	Started(c int, p *clique.Problem)
	Iterated(c int, step dnn.Iteration)
	Solved(c int, found Found)
}

// Found is what a clique's Outcome leaves out. It is valid only during the call.
type Found struct {
	// Sparse is the answer of the sparse route. The other fields are set if it is nil.
	Sparse  *coupled.Outcome
	Problem *clique.Problem
	Facts   rules.Facts
	DNN     dnn.Solution
	Point   []float64
}

func (v *visit) detailed() bool {
	return v.Listener != nil && v.Round.Number == 0 && v.Listener.Detailed(v.index)
}

// The methods that no engine names.
const (
	ByMeeting       = "a point that meets the DNN bound"
	ByBranching     = "branch and bound"
	ByInfeasibleDNN = "an infeasible DNN"
	ByColumns       = "column generation"
)

// Use says that a method has served a cone.
type Use struct {
	Cone   int
	Method string
}

// Work is what one visit to a clique has taken.
type Work struct {
	Methods []Use
	// Regions counts those of branch and bound.
	Regions int
}

func (v *visit) note(cone int, method string) {
	if use := (Use{cone, method}); method != "" && !slices.Contains(v.work.Methods, use) {
		v.work.Methods = append(v.work.Methods, use)
	}
}

// Work returns that of the clique in hand, valid until the next is begun.
func (w *Worker) Work() Work { return w.work }

// Record adds work to the table's account. A worker tells the table of each method once.
func (w *Worker) Record(work Work) {
	if work.Regions != 0 {
		w.Regions.Add(int64(work.Regions))
	}
	for _, use := range work.Methods {
		if !slices.Contains(w.recorded, use) {
			w.recorded = append(w.recorded, use)
			w.mu.Lock()
			w.used = append(w.used, use)
			w.mu.Unlock()
		}
	}
}
