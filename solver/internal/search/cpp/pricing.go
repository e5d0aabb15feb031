package cpp

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/internal/search/branch"
	"cliquelab/solver/internal/search/local"
	"cliquelab/solver/internal/tolerance"
)

const (
	// Up to tinyColumns, enumeration is cheaper than local search. Up to fewColumns it always ends,
	// and up to someColumns it usually does, because it skips the faces that are not convex.
	tinyColumns, fewColumns, someColumns = 8, 15, 20
	// descentWork bounds one round of local search, and is charged for an enumeration in doubt.
	descentWork = 5_000_000
	firstSlice  = 1_000_000
)

// pricer minimises Lagrangians over K.
type pricer struct {
	*problem
	budget *budget
	// columns counts the nodes, the free ones twice.
	columns int
	// bounded says that K is known to have no ray with the separator at 0.
	bounded bool
	// branching says that enumeration is of no use here.
	branching bool

	searcher search.Searcher
	model    scaled.Model
	descent  local.Solver
	polisher local.Polisher
}

func (p *pricer) load(units *problem, b *budget) {
	p.problem, p.budget, p.columns = units, b, len(units.origins())
	p.branching = p.columns > someColumns
	if p.Separator != clique.NoSeparator {
		var scaling face.Scaling
		scaling.Choose(&p.Problem)
		p.bounded = linalg.MaxAbs(scaling.Upper) < math.Inf(1)
	}
}

// seeds returns the points of the start and the columns of its matrix, moved onto K.
func (p *pricer) seeds(ctx context.Context, start Start) (atoms [][]float64) {
	points := slices.Clone(start.Points)
	if start.Matrix != nil {
		points = slices.AppendSeq(points, slices.Chunk(start.Matrix, p.N))
	}
	p.model.Load(ctx, p.sliced(make([]float64, len(p.Q))))
	for _, point := range points {
		if len(point) != p.N || p.budget.spent(ctx) {
			continue
		}
		x := slices.Clone(point)
		for i := range x {
			x[i] /= p.unit[i]
		}
		if !scaled.Normalise(x) {
			continue
		}
		if y := p.inModel(x); p.model.Feasible(y) || p.polish(ctx, y, tolerance.Settled, local.Nearest) {
			atoms = append(atoms, p.fromModel(y))
		}
	}
	return atoms
}

func (p *pricer) inModel(x []float64) []float64 {
	y := p.toSlice(x)
	for i := range y {
		y[i] /= p.model.Unit[i]
	}
	return y
}

func (p *pricer) fromModel(y []float64) []float64 {
	z := slices.Clone(y)
	for i := range z {
		z[i] *= p.model.Unit[i]
	}
	return p.fromSlice(z)
}

func (p *pricer) polish(ctx context.Context, y []float64, snap float64, goal local.Goal) bool {
	p.polisher.Work = 0
	ok := p.polisher.Polish(ctx, &p.model, y, snap, goal)
	p.budget.spend(p.polisher.Work)
	return ok
}

// reduced returns the slice of K with the reduced costs as its objective.
func (p *pricer) reduced(f form, level float64) *clique.Problem {
	matrix := slices.Clone(f.matrix)
	if p.Separator != clique.NoSeparator {
		matrix[p.Separator*(p.N+1)] -= level
	}
	return p.sliced(matrix)
}

// locally descends on the reduced cost from each of the starts.
func (p *pricer) locally(ctx context.Context, f form, level float64, starts [][]float64) (atoms [][]float64) {
	if p.columns <= tinyColumns {
		return nil
	}
	p.model.Load(ctx, p.reduced(f, level))
	p.descent.Begin(descentWork)
	for _, x := range starts {
		if p.descent.Left() <= 0 || p.budget.spent(ctx) {
			break
		}
		y := p.inModel(x)
		if p.descent.Descend(ctx, &p.model, y, local.Steering{}) && (p.model.Feasible(y) || p.polish(ctx, y, tolerance.SnapFine, local.Nearest)) {
			atoms = append(atoms, p.fromModel(y))
		}
	}
	p.budget.spend(descentWork - p.descent.Left() + 100*p.N*p.N)
	return atoms
}

// priced is the outcome of a global search.
type priced struct {
	// lower bounds <F, X> over all sums X of atoms whose separator entry is 1.
	lower float64
	// size is that of the terms behind lower.
	size float64
	// unbounded says that x'Fx has no lower bound on the points of K with the separator at 1.
	unbounded bool
	atoms     [][]float64
}

// globally minimises the form over K, to within gap.
//
// If x'Fx >= v wherever the separator is 1, and x'Fx >= 0 wherever it is 0, then x'Fx >= v x[Separator]^2
// on all of K, and summing over the atoms of X gives <F, X> >= v. No bound on the trace is needed.
func (p *pricer) globally(ctx context.Context, f form, level, gap float64) priced {
	whole := p.Problem
	whole.Q = f.matrix
	out := priced{size: linalg.MaxAbs(f.sizes)}
	if p.Separator != clique.NoSeparator {
		found := p.minimize(ctx, &whole, gap)
		out.lower, out.unbounded = found.Lower, math.IsInf(found.Upper, -1)
		if found.X != nil {
			_, out.size = quadratic(f.sizes, found.X)
			out.lower -= tolerance.Cancelled * out.size
			out.atoms = append(out.atoms, found.X)
		}
		// Without products every ray leaves from every point, so a finite minimum covers the rays.
		if p.bounded || math.IsInf(out.lower, 1) || len(p.Products) == 0 && !math.IsInf(out.lower, -1) {
			return out
		}
	}

	rays := p.sliced(f.matrix)
	if p.Separator != clique.NoSeparator {
		rays = rays.WithZeros(p.Separator)
	}
	found := p.minimize(ctx, rays, gap)
	if found.X != nil {
		out.atoms = append(out.atoms, p.fromSlice(found.X))
	}
	// A flat ray may come out a rounding error below 0; the homogeneous problem judges its sign.
	flat := found.Lower < 0 && found.Lower > -tolerance.Cancelled*linalg.MaxAbs(f.sizes) && p.columns <= fewColumns
	if found.Lower < 0 && (!flat || p.minimize(ctx, whole.AtZero(), gap).Lower < 0) {
		out.lower = math.Inf(-1)
	}
	if math.IsInf(out.lower, -1) && p.Separator != clique.NoSeparator {
		if found := p.minimize(ctx, p.reduced(f, level), gap); found.X != nil {
			out.atoms = append(out.atoms, p.fromSlice(found.X))
		}
	}
	return out
}

// minimize brackets a problem without quadratic constraints, with half of the work left at most.
func (p *pricer) minimize(ctx context.Context, q *clique.Problem, gap float64) search.Outcome {
	if p.budget.spent(ctx) {
		return search.Outcome{Lower: math.Inf(-1), Upper: math.Inf(1)}
	}
	if !p.branching {
		// Every point meets this bound, so no multistart follows an enumeration that is in doubt.
		hint := search.Hint{Bound: math.MaxFloat32}
		if q.Separator == clique.NoSeparator {
			hint.Bound = math.Inf(-1)
		}
		found := p.searcher.Minimize(ctx, q, hint)
		p.budget.spend(5000 + min(4*p.columns*p.columns<<p.columns, 1<<22+64<<p.columns))
		if found.Lower != found.Upper {
			p.budget.spend(descentWork)
			p.branching = p.columns > fewColumns
		}
		if !p.branching {
			return found
		}
	}
	pricer, out := branch.New(q, branch.Start{Lower: math.Inf(-1)}), branch.Outcome{Lower: math.Inf(-1), Upper: math.Inf(1)}
	reserve := p.budget.left / 2
	for slice := int64(firstSlice); p.budget.left > reserve && ctx.Err() == nil; slice += slice / 2 {
		slice = min(slice, p.budget.left-reserve)
		out = pricer.Advance(ctx, slice, gap)
		p.budget.left -= slice
		if out.Done || out.Upper-out.Lower <= gap {
			break
		}
	}
	return search.Outcome{Lower: out.Lower, Upper: out.Upper, X: out.X}
}
