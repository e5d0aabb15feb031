package claim

import (
	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
)

// ProvedBound is the end of a report that no point can pass, for the matrix form, or nil.
func ProvedBound(verified *certificate.Report, maximize bool) *float64 {
	end, sense := verified.Lower, 1.0
	if maximize {
		end, sense = verified.Upper, -1
	}
	if end == nil {
		return nil
	}
	bound := sense * exact.Float(end.Exact)
	return &bound
}
