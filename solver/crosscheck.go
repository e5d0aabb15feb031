package solver

import (
	"context"
	"fmt"

	"cliquelab/solver/internal/clique"
)

// valueAlone is valueIn for a cross-check: no cone's eta(1) leans on another's, or on a rule. Only
// the absence of a ray, eta(0) = 0, is still taken from the DNN.
func (w *worker) valueAlone(ctx context.Context, cone int, l *load) worth {
	switch cone {
	case coneDNN:
		w.ensureRelaxed(ctx, l)
		return w.dnnOf(l, cone)
	case coneQOP:
		w.ensureSearched(ctx, l)
		w.deepen(ctx, l)
		return w.qopOf(l, cone)
	}
	value := unknownWorth
	if w.round.last {
		w.ensureSearched(ctx, l) // Its point is the first atom.
		value = w.generateColumns(ctx, l, -infinity)
		value.zero = span{w.outcomes[w.index].worths[coneDNN].zero.lower, l.found.zero.upper}
		switch {
		case l.base.Separator == clique.NoSeparator:
			value.one = value.zero
		case l.found.one.upper == -infinity, len(l.rays) > 0 && value.one.upper < infinity:
			value.one = exactly(-infinity) // The atoms have a ray, or a feasible mixture can add one from below.
		}
	}
	return value
}

// contradiction says how the computed values break dnn <= cpp <= qop, or an equality that the
// rules promise. It is empty if they do not.
func (o *outcome) contradiction() string {
	names := [cones]string{"DNN", "CPP", "QOP"}
	for a, above := range o.worths {
		for b, below := range o.worths {
			if !above.exceeds(below) {
				continue
			}
			if a < b {
				return fmt.Sprintf("the computed %s value lies beyond the %s value, which it should relax", names[a], names[b])
			}
			if o.exact {
				return fmt.Sprintf("the exactness rules promise equal values, but the computed %s and %s values differ", names[a], names[b])
			}
		}
	}
	return ""
}
