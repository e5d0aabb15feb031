// Package sdpa writes the DNN relaxation for SDPA and CSDP.
package sdpa

import (
	"bufio"
	"slices"
	"strconv"

	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// writer writes the sparse format of SDPA and CSDP: maximise <F0, Y> subject to <Fk, Y> = ck,
// with Y block-diagonal and PSD.
type writer struct {
	emit.Printer
	// blocks leaves out those that reduce to nothing. The slacks form one more, which is diagonal.
	blocks []*block
	// blockOf[i] is the index in blocks of row i of W.
	blockOf []int
}

// WriteWhole writes the relaxation as one block.
func WriteWhole(w *bufio.Writer, p *qop.Problem) error { return write(w, p, true) }

// WriteCliques writes the relaxation with a block for each clique.
func WriteCliques(w *bufio.Writer, p *qop.Problem) error { return write(w, p, false) }

func write(w *bufio.Writer, p *qop.Problem, whole bool) error {
	units := fitUnits(p)
	scaled := inUnits(p, units)
	if scaled.Validate() != nil { // the units overflow
		scaled, units = p, make([]int, p.N)
	}
	relaxation, err := newProgram(scaled, whole)
	if err != nil {
		return err
	}
	out := writer{Printer: emit.Printer{To: w}}
	for _, b := range relaxation.blocks {
		if len(b.kept) > 0 {
			out.blockOf = append(out.blockOf, slices.Repeat([]int{len(out.blocks)}, len(b.kept))...)
			out.blocks = append(out.blocks, b)
		}
	}
	out.comments(p, units)
	out.sizes(relaxation.rows)
	out.form(0, relaxation.objective)
	slacks := 0
	for k, row := range relaxation.rows {
		out.form(k+1, row.form)
		if row.slack {
			out.entry(k+1, len(out.blocks), slacks, slacks, 1)
			slacks++
		}
	}
	return nil
}

// comments keeps its lines short, since SDPA reads them into a buffer of fixed size.
func (out writer) comments(p *qop.Problem, units []int) {
	const perLine = 8
	out.Print("* The DNN relaxation")
	if p.Name != "" {
		out.Print(" of ", scan.Quote(p.Name))
	}
	out.Print("\n* Maximise <F0, Y> subject to <Fk, Y> = ck and Y PSD. The DNN value is\n")
	if p.Maximize() {
		out.Print("* sign * optimum + offset, with sign = 1 and offset = 0: the problem is maximised.\n")
	} else {
		out.Print("* sign * optimum + offset, with sign = -1 and offset = 0: the problem is minimised.\n")
	}
	out.Print("* Each block of Y is X on the nodes listed; node 1 is the constant. The linear\n",
		"* equalities give the other nodes. A last, diagonal block holds the slacks.\n",
		"* A node listed as i/2^e is measured in units of 2^e.")
	for number, b := range out.blocks {
		for k, i := range b.kept {
			if k%perLine == 0 {
				out.Print("\n* block ", strconv.Itoa(number+1), ":")
			}
			out.Print(" ", strconv.Itoa(b.nodes[i]+1))
			if e := units[b.nodes[i]]; e != 0 {
				out.Print("/2^", strconv.Itoa(e))
			}
		}
	}
	out.Print("\n")
}

func (out writer) sizes(rows []constraint) {
	var orders []int
	for _, b := range out.blocks {
		orders = append(orders, len(b.kept))
	}
	slacks := 0
	for _, row := range rows {
		if row.slack {
			slacks++
		}
	}
	if slacks > 0 {
		orders = append(orders, -slacks)
	}
	out.Print(strconv.Itoa(len(rows)), "\n", strconv.Itoa(len(orders)), "\n")
	for _, order := range orders {
		out.Print(strconv.Itoa(order), " ")
	}
	out.Print("\n")
	for _, row := range rows {
		out.Print(number.Format(row.side), " ")
	}
	out.Print("\n")
}

func (out writer) form(matrix int, form []qop.Product) {
	for _, t := range form {
		if t.I != t.J {
			t.Coef /= 2
		}
		block := out.blockOf[t.I]
		first := out.blocks[block].first
		out.entry(matrix, block, t.I-first, t.J-first, t.Coef)
	}
}

func (out writer) entry(matrix, block, i, j int, value float64) {
	out.Print(strconv.Itoa(matrix), " ", strconv.Itoa(block+1), " ", strconv.Itoa(i+1), " ", strconv.Itoa(j+1), " ",
		number.Format(value), "\n")
}
