package exercise

import (
	"hash/fnv"
	"math/rand/v2"
)

// random draws on PCG's raw output alone, which is specified, so a seed means the same in every
// release of Go.
type random struct{ source *rand.PCG }

func newRandom(seed uint64, stream string) *random {
	h := fnv.New64a()
	h.Write([]byte(stream))
	return &random{rand.NewPCG(seed, h.Sum64())}
}

// between includes both ends.
func (r *random) between(low, high int) int {
	return low + int(r.source.Uint64()%uint64(high-low+1))
}

func (r *random) oneIn(n int) bool { return r.between(1, n) == 1 }

// nonzero lies between -size and size.
func (r *random) nonzero(size int) int { return r.between(1, size) * pick(r, -1, 1) }

func pick[T any](r *random, from ...T) T { return from[r.between(0, len(from)-1)] }

func shuffle[T any](r *random, list []T) {
	for i := len(list) - 1; i > 0; i-- {
		j := r.between(0, i)
		list[i], list[j] = list[j], list[i]
	}
}

// constant is the label of node 1.
const constant = "1"

// letters leaves out those that look like digits, and those that the prompts use.
var letters = [...]string{"a", "b", "c", "d", "e", "f", "g", "h", "p", "q", "r", "u", "v", "w"}

// names returns the first n letters in a random order, so that a name says nothing of its role.
func (r *random) names(n int) []string {
	all := letters
	shuffle(r, all[:n])
	return all[:n]
}

// rootedNames is the constant and n-1 names.
func (r *random) rootedNames(n int) []string {
	return append([]string{constant}, r.names(n-1)...)
}
