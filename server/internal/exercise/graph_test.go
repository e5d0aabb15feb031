package exercise

import (
	"math/bits"
	"slices"
	"strings"
	"testing"
)

// adjacency is a graph as bit sets, for brute force that shares nothing with package graph.
type adjacency []uint

func adjacencyOf(d *Drawing) adjacency {
	a := make(adjacency, len(d.Nodes))
	for _, e := range d.Edges {
		a = a.toggled([2]int{d.index(e[0]), d.index(e[1])})
	}
	return a
}

func (a adjacency) toggled(e [2]int) adjacency {
	a = slices.Clone(a)
	a[e[0]] ^= 1 << e[1]
	a[e[1]] ^= 1 << e[0]
	return a
}

func (a adjacency) all() uint { return 1<<len(a) - 1 }

func members(set uint) (nodes []int) {
	for ; set != 0; set &= set - 1 {
		nodes = append(nodes, bits.TrailingZeros(set))
	}
	return nodes
}

func (a adjacency) connected(set uint) bool {
	reached := set & -set
	for range a {
		for _, v := range members(reached) {
			reached |= a[v] & set
		}
	}
	return reached == set
}

// degrees returns the sum and the greatest of the degrees within a set.
func (a adjacency) degrees(set uint) (total, most int) {
	for v := range a {
		if set>>v&1 == 1 {
			degree := bits.OnesCount(a[v] & set)
			total, most = total+degree, max(most, degree)
		}
	}
	return total, most
}

func (a adjacency) isWitness(set uint) bool {
	n := bits.OnesCount(set)
	total, most := a.degrees(set)
	return n == 4 && total == 10 || n >= 4 && most == 2 && total == 2*n && a.connected(set)
}

func (a adjacency) some(test func(set uint) bool) bool {
	for set := uint(1); set <= a.all(); set++ {
		if test(set) {
			return true
		}
	}
	return false
}

func TestEveryWitnessAndEveryMending(t *testing.T) {
	for level, count := range map[int]int{1: 40, 2: 10, 3: 4} {
		for _, v := range variants(t, "block-clique", level)[:count] {
			d := v.Asked.Graph
			a := adjacencyOf(d)
			sound := !a.some(a.isWitness)
			expect(t, v, Answer{"verdict": {"yes"}}, rightIf(sound))
			if sound {
				continue
			}
			for set := uint(1); set <= a.all(); set++ {
				expect(t, v, with(v, "witness", d.labels(members(set))...), rightIf(a.isWitness(set)))
			}
			if level > 1 {
				continue
			}
			absent := slices.DeleteFunc(pairsOf(upTo(len(a))), func(e [2]int) bool { return a[e[0]]>>e[1]&1 == 1 })
			mends, fewest := map[uint]bool{}, len(absent)
			for added := uint(1); added < 1<<len(absent); added++ {
				b := a
				for _, i := range members(added) {
					b = b.toggled(absent[i])
				}
				if mends[added] = !b.some(b.isWitness); mends[added] {
					fewest = min(fewest, bits.OnesCount(added))
				}
			}
			for added, works := range mends {
				want := rightIf(works)
				if works && bits.OnesCount(added) > fewest {
					want = "mend-too-many"
				}
				expect(t, v, with(v, "mend", mapped(members(added), func(i int) string { return d.edgeName(absent[i]) })...), want)
			}
		}
	}
}

func TestCutNodesAndOrders(t *testing.T) {
	r := newRandom(1, "orders")
	for level := 1; level <= Levels; level++ {
		for _, v := range variants(t, "elimination", level)[:40] {
			d, options := v.Asked.Graph, slices.Clone(v.Asked.Fields[1].Options)
			a, cut := adjacencyOf(d), v.Worked.Answer["cut"]
			for u, node := range d.Nodes {
				switch others := slices.DeleteFunc(slices.Clone(cut), func(l string) bool { return l == node.Label }); {
				case !a.connected(a.all()&^(1<<u)) && len(others) > 0:
					expect(t, v, with(v, "cut", others...), "missed-cut-node")
				case node.Constant:
					expect(t, v, with(v, "cut", append(others, node.Label)...), "root-not-cut")
				default:
					expect(t, v, with(v, "cut", append(others, node.Label)...), "not-cut-node")
				}
			}
			// An order is valid if each clique has one node that is the root or lies in a later clique.
			valid := func() bool {
				later := []string{constant}
				for _, o := range reversed(options) {
					if len(slices.DeleteFunc(slices.Clone(o.Nodes), func(l string) bool { return !slices.Contains(later, l) })) != 1 {
						return false
					}
					later = append(later, o.Nodes...)
				}
				return true
			}
			if valid() {
				t.Fatalf("the options %v stand in a valid order", options)
			}
			for range 60 {
				shuffle(r, options)
				expect(t, v, with(v, "order", mapped(options, func(o Option) string { return o.Value })...), rightIf(valid()))
			}
		}
	}
}

func TestMalformedAnswersCostNothing(t *testing.T) {
	list := variants(t, "block-clique", 1)
	v := list[slices.IndexFunc(list, func(v Variant) bool { return v.Worked.Answer["mend"] != nil })]
	for _, a := range []Answer{
		with(v, "verdict", "yes", "no"), with(v, "verdict", "maybe"), with(v, "witness"), with(v, "witness", "zz"),
		with(v, "mend", "a-a"), with(v, "mend", "a"), with(v, "mend", "a-b-c"), with(v, "mend", strings.Join(v.Asked.Graph.Edges[0][:], "-")),
	} {
		expect(t, v, a, Unreadable)
	}
	mend := v.Worked.Answer["mend"]
	expect(t, v, with(v, "mend", append(mend, mend[0][2:]+" – "+mend[0][:1])...), Right)

	v = variants(t, "elimination", 1)[0]
	order := v.Worked.Answer["order"]
	expect(t, v, with(v, "order", order[1:]...), Unreadable)
	expect(t, v, with(v, "order", slices.Concat(order[1:], order[1:2])...), Unreadable)
}
