// Package curved makes seeded random models with curved rows, for tests.
package curved

import (
	"math"
	"math/rand/v2"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/qop"
)

// Model makes a model in [0, 1] with a ball on each bag. With shells, some bags must also lie outside
// a smaller ball, or on a sphere.
func Model(cliques int, seed uint64, shells bool) *qop.Model {
	m, random := bagstest.Recipe{Cliques: cliques}.Model(seed), rand.New(rand.NewPCG(seed, 2))
	for _, bag := range bags.Decompose(bags.NewModel(m)).Bags {
		var body qop.Builder
		for _, v := range bag.Variables {
			body.AddProduct(v, v, 1)
		}
		row := qop.Row{Body: body.Polynomial(), Lower: math.Inf(-1), Upper: 1 + float64(random.IntN(3))/2}
		if shells {
			row.Lower = []float64{row.Lower, 0.75, 1}[random.IntN(3)]
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}
