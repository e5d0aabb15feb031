package chordal

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// passUp reads the parabolas off the dual. What a subtree's duals leave of its cost is a polynomial
// in the separator, but for a residual on the other entries, which makes the loss.
func (p *program) passUp(parabolas []qop.Polynomial, losses []float64, solved *conic.Solution) {
	t, duals, multipliers := p.tree, solved.Duals, solved.Multipliers
	passed := make([][]qop.Term, t.Len())
	var builder qop.Builder
	for b := range t.Bags {
		bag := &t.Bags[b]
		p.addPolynomial(b, bag.Cost, 1/p.unit)
		for _, child := range bag.Children {
			for _, term := range passed[child] {
				p.sum.Add(term.Index, term.Coef)
			}
		}
		for k, e := range p.Cones[b] {
			p.sum.Add(e, -duals[b][k])
		}
		for k := p.firstLine[b]; k < p.firstLine[b+1]; k++ {
			losses[b] += p.unit * math.Abs(multipliers[k]) * p.Rows[k].Slip
			for _, term := range p.Rows[k].Terms {
				p.sum.Add(term.Index, -multipliers[k]*term.Coef)
			}
		}
		for i := range bag.Shared + 1 {
			for j := range i + 1 {
				e := p.entry(b, i, j)
				if i > 0 && e == p.one {
					continue
				}
				passed[b] = append(passed[b], qop.Term{Index: e, Coef: p.sum.Value[e]})
				p.expand(&builder, bag, i, j, p.unit*p.sum.Value[e])
				p.sum.Value[e] = 0
			}
		}
		losses[b] += p.unit * p.loss(b, duals[b])
		p.sum.Clear()
		parabolas[b] = builder.Polynomial()
	}
}

// expand adds coef u[i] u[j] in the user's units. Index 0 is the constant.
func (p *program) expand(sum *qop.Builder, bag *bags.Bag, i, j int, coef float64) {
	if i == 0 {
		sum.AddConstant(coef)
		return
	}
	v := bag.Variables[i-1]
	coef /= p.radius[v]
	if j > 0 {
		w := bag.Variables[j-1]
		coef /= p.radius[w]
		sum.AddProduct(v, w, coef)
		sum.AddLinear(w, -coef*p.centre[v])
		coef *= -p.centre[w]
	}
	sum.AddLinear(v, coef)
	sum.AddConstant(-coef * p.centre[v])
}

// loss bounds how far the residual in the sum, and the rounding of that sum, can take a bag's share below
// 0. They are charged at the reach of their entries or, if that is less, moved into the bag's dual matrix,
// whose quadratic is then minimised over all points. The duals of a program without interior can be huge,
// and so can the rounding.
func (p *program) loss(b int, dual []float64) float64 {
	cone, n := p.Cones[b], len(p.tree.Bags[b].Variables)+1
	matrix, charged, outside := slices.Clone(dual), 0.0, 0.0
	for _, e := range p.sum.Touched {
		residual, noise := p.sum.Value[e], 2*tolerance.ChordalCancel*p.sum.Size[e]
		charge := (math.Abs(residual) + noise) * p.Radius[e]
		charged += charge
		at := slices.Index(cone, e)
		if at < 0 {
			outside += charge
			continue
		}
		i, j := at/n, at%n
		matrix[i*n+j] += residual / 2
		matrix[j*n+i] += residual / 2
		matrix[i*n+i] -= noise
		matrix[j*n+j] -= noise
	}
	// Definite leaves the least value of the quadratic in the first entry. The lift lets that be negative.
	lift := 1 + math.Abs(matrix[0])
	if matrix[0] += lift; !linalg.Definite(matrix, n) {
		return charged
	}
	return min(charged, outside+max(0, lift*(1+tolerance.ChordalCancel)-matrix[0]))
}
