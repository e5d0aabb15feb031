package solver

import (
	"context"
	"errors"
	"fmt"
	"math"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/limit"
	"cliquelab/solver/internal/prove"
	"cliquelab/solver/qop"
)

// Certify makes a certificate of version 2 for the result of solving p, and returns it only once
// [certificate.Verify] has accepted it. It may prove less than the result claims, and the checker's
// report says what. Of the options it reads TimeLimit and Stop. The error says why no certificate could
// be made.
func Certify(ctx context.Context, p *qop.Problem, result *Result, options Options) (*certificate.Certificate, error) {
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("invalid problem: %w", err)
	}
	if result == nil {
		return nil, errors.New("there is no result to certify")
	}
	limited, _, release := limit.With(ctx, options.TimeLimit, options.Stop)
	defer release()
	// The search for a better bound leaves time to check the one that it has.
	searching, _, stop := limit.With(ctx, options.TimeLimit/5*3, options.Stop)
	defer stop()
	proof, err := certify(limited, p, result, prove.Effort{Hurry: func() bool { return searching.Err() != nil }})
	switch {
	case err == nil:
		return proof, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, errors.New(limit.Why(limited))
	}
	return nil, err
}

func certify(ctx context.Context, p *qop.Problem, result *Result, effort prove.Effort) (*certificate.Certificate, error) {
	believed := prove.Claim{X: modelValues(p, result.X), Infeasible: result.Status == Infeasible, Unbounded: result.Status == Unbounded}
	if result.Equivalence == ProvedGap {
		if believed.Gap = math.Abs(float64(result.Bound - result.DNN)); !(believed.Gap > 0) {
			believed.Gap = math.Inf(1)
		}
		believed.Within = gapVariables(p, result.Bags)
	}
	proof, report, err := prove.Checked(ctx, p, believed, effort)
	switch {
	case err != nil:
		return nil, err
	case result.X.Found() && report.Infeasible:
		return nil, errors.New("the point is feasible only within rounding: read as exact decimals, the constraints contradict each other")
	}
	value := float64(result.Objective)
	if p.Maximize() {
		value = -value
	}
	if bound := claim.ProvedBound(report, p.Maximize()); result.X.Found() && bound != nil && *bound > value && !bracket.Agree(*bound, value) {
		return nil, errors.New("the point is feasible only within rounding: read as exact decimals, the constraints rule out its value")
	}
	return proof, nil
}

// gapVariables lists the variables of the bags in which a gap opens, by their places in p's Model.
func gapVariables(p *qop.Problem, bags []Bag) (within []int) {
	inGap := map[string]bool{}
	for _, bag := range bags {
		for _, name := range bag.Variables {
			inGap[name] = inGap[name] || bag.Gap
		}
	}
	for i, v := range p.Model().Variables {
		if inGap[v.Name] {
			within = append(within, i)
		}
	}
	return within
}

// modelValues returns a value for each variable of p's Model, or nil.
func modelValues(p *qop.Problem, point Point) []float64 {
	if p.Lifted() && point.Found() && len(point.Values) == len(p.Model().Variables) {
		return point.Values
	}
	return prove.ModelValues(p, nodeValues(p, point))
}

// nodeValues takes a point in the user's variables back to the nodes, or returns nil. A slack is
// read from its row, and is NaN if no row gives it.
func nodeValues(p *qop.Problem, point Point) []float64 {
	images := p.Original().Variables
	switch {
	case !point.Found():
		return nil
	case images == nil && len(point.Values) == p.N:
		return point.Values
	case len(point.Values) != len(images):
		return nil
	}
	x := make([]float64, p.N)
	for i := range x {
		x[i] = math.NaN()
	}
	for k, image := range images {
		x[image.Node] = image.Sign * (point.Values[k] - image.Offset)
	}
	x[0] = 1
	for _, c := range p.Constraints {
		var missing []qop.Term
		sum := 0.0
		for _, t := range c.Linear {
			if math.IsNaN(x[t.Index]) {
				missing = append(missing, t)
			} else {
				sum += t.Coef * x[t.Index]
			}
		}
		if len(missing) == 1 && missing[0].Coef != 0 {
			x[missing[0].Index] = -sum / missing[0].Coef
		}
	}
	return x
}
