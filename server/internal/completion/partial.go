package completion

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"cliquelab/solver/format"
	"cliquelab/solver/graph"
)

// largestTyped bounds the cliques that are decided in exact arithmetic.
const largestTyped = 64

// partial is a matrix that is specified on the diagonal and the edges of a graph.
type partial struct {
	labels []string
	graph  *graph.Graph
	values map[[2]int]*big.Rat
}

func position(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

// eachPosition visits the diagonal and the edges, row after row.
func eachPosition(g *graph.Graph, visit func(u, v int)) {
	for u := range g.N() {
		visit(u, u)
		for _, v := range g.Neighbours(u) {
			if v > u {
				visit(u, v)
			}
		}
	}
}

func (p *partial) name(u, v int) string { return fmt.Sprintf("X(%s, %s)", p.labels[u], p.labels[v]) }

func (p *partial) on(nodes []int) rational {
	return newRational(len(nodes), func(i, j int) *big.Rat { return p.values[position(nodes[i], nodes[j])] })
}

func (p *partial) read(entries []Entry) (err error) {
	for at, e := range entries {
		u, v, line := e.I-1, e.J-1, at+1
		if min(e.I, e.J) < 1 || max(e.I, e.J) > p.graph.N() {
			return refuse(line, "There is no entry (%d, %d): the nodes are 1 to %d.", e.I, e.J, p.graph.N())
		}
		value, err := parseNumber(e.Value)
		switch {
		case u != v && !p.graph.HasEdge(u, v):
			return refuse(line, "%s is not on an edge of the graph. Draw the edge, or leave the entry to the completion.", p.name(u, v))
		case p.values[position(u, v)] != nil:
			return refuse(line, "%s is given twice. An entry stands for its mirror image too.", p.name(u, v))
		case e.Value == "":
			return refuse(line, "%s is empty. Type a number such as 2, 0.5 or 1/3.", p.name(u, v))
		case err != nil:
			return refuse(line, "%s = %.30q %v.", p.name(u, v), e.Value, err)
		}
		p.values[position(u, v)] = value
	}
	eachPosition(p.graph, func(u, v int) {
		if err == nil && p.values[position(u, v)] == nil {
			err = refuse(0, "%s is missing. Every node and every edge needs an entry.", p.name(u, v))
		}
	})
	return err
}

// Partial completes a typed matrix on a graph, or proves that this cannot be done, or says that it
// does not know.
func Partial(ctx context.Context, labels []string, g *graph.Graph, entries []Entry) (*Matrix, error) {
	p := &partial{labels, g, map[[2]int]*big.Rat{}}
	if err := p.read(entries); err != nil {
		return nil, err
	}
	var blocks []*block
	var gapped []*block
	for _, nodes := range g.Blocks() {
		b := &block{nodes: nodes}
		if blocks = append(blocks, b); !isClique(g, nodes) {
			gapped = append(gapped, b)
			continue
		}
		b.exact = p.on(nodes)
		if failure, err := p.check(ctx, b); err != nil || failure != nil {
			return p.notDNN(failure), err
		}
	}
	if stop, err := p.fillBlocks(ctx, gapped); err != nil || stop != nil {
		return stop, err
	}
	for _, b := range blocks {
		b.x = b.exact.floats()
	}
	m := assemble(labels, blocks)
	m.graph = g
	m.outcome.Message = "Every clique is DNN, in exact arithmetic, and the graph is block-clique, so the matrix has a DNN completion."
	if len(gapped) > 0 {
		m.outcome.Message = "The graph is not block-clique, so nothing promised a completion, but these entries have one."
	}
	return m, m.factorAll(ctx)
}

func isClique(g *graph.Graph, nodes []int) bool {
	for i, u := range nodes {
		if slices.ContainsFunc(nodes[:i], func(v int) bool { return !g.HasEdge(u, v) }) {
			return false
		}
	}
	return true
}

func (p *partial) notDNN(failure *Failure) *Matrix {
	if failure == nil {
		return nil
	}
	return failed(p.labels, "not-dnn", failure.Text+" No completion can mend that.", failure)
}

// check decides whether a clique is DNN, and sets its rank if so.
func (p *partial) check(ctx context.Context, b *block) (*Failure, error) {
	name := set(p.labels, b.nodes)
	if len(b.nodes) > largestTyped {
		return nil, &format.Error{Code: format.CodeTooLarge, Message: fmt.Sprintf(
			"The clique %s has %d nodes, and a typed one may have %d.", name, len(b.nodes), largestTyped)}
	}
	for i, u := range b.nodes {
		for j, v := range b.nodes {
			if value := b.exact[i][j]; value.Sign() < 0 {
				return &Failure{
					Nodes: numbered(b.nodes), Kind: "negative", Entry: &Entry{u + 1, v + 1, value.RatString()},
					Text: fmt.Sprintf("The clique %s is not DNN: %s = %s is negative.", name, p.name(u, v), readable(value)),
				}, nil
			}
		}
	}
	u, v, err := b.exact.eliminate(ctx)
	if v == nil {
		b.rank = u.pivots()
		return nil, err
	}
	v = integers(v)
	value := b.exact.inner(newRational(len(v), func(i, j int) *big.Rat { return mul(v[i], v[j]) }))
	return &Failure{
		Nodes: numbered(b.nodes), Kind: "indefinite", Vector: fractions(v), Value: value.RatString(),
		Text: fmt.Sprintf("The clique %s is not DNN: it is not positive semidefinite, since a vector v has v'Xv = %s.", name, readable(value)),
	}, nil
}

// readable is the fraction if it is short, and otherwise its first digits.
func readable(value *big.Rat) string {
	if text := value.RatString(); len(text) <= longestFraction {
		return text
	}
	return "about " + new(big.Float).SetRat(value).Text('g', 6)
}

// Sample is a partial matrix to start from.
type Sample struct {
	Labels  []string    `json:"labels"`
	Class   graph.Class `json:"class"`
	Entries []Entry     `json:"entries"`
}

// Example returns the inner products of small nonnegative vectors, which have a completion on any graph.
func Example(labels []string, g *graph.Graph, seed int64) *Sample {
	const dimension = 4
	random := rand.NewPCG(uint64(seed), 0xc0de)
	vectors := make([][dimension]uint64, g.N())
	for v := range vectors {
		for d := range dimension {
			vectors[v][d] = random.Uint64() % 2
		}
		vectors[v][v%dimension] = 1
	}
	s := &Sample{Labels: labels}
	s.Class, _ = g.Classify()
	eachPosition(g, func(u, v int) {
		var product uint64
		if u == v {
			product = 1 // a direction of the node's own, which leaves room to change an entry
		}
		for d := range dimension {
			product += vectors[u][d] * vectors[v][d]
		}
		s.Entries = append(s.Entries, Entry{u + 1, v + 1, strconv.FormatUint(product, 10)})
	})
	return s
}
