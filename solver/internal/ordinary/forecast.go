package ordinary

import (
	"time"

	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/bags/verdict"
)

// The messages cost this much for each bag, with the model's copy. The relaxation holds a byte for each
// relaxingTime of its work.
const bagTime, bagBytes, relaxingTime = 50 * time.Microsecond, 2 << 10, 16

// Forecast returns the time and the bytes that the route takes before any search, and whether it is
// expected to stand in for the large cliques.
func (r *Route) Forecast() (spent time.Duration, bytes int64, replaces bool) {
	if r == nil {
		return 0, 0, false
	}
	relaxing, count := int64(verdict.Forecast(r.Tree)), int64(r.Tree.Len())
	return time.Duration(relaxing) + time.Duration(count)*bagTime, count*bagBytes + relaxing/relaxingTime,
		r.costly != nil && message.Suits(r.Model, r.Tree)
}
