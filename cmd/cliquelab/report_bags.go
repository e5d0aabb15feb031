package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver"
)

// dnnValue is the DNN value, or else what is known of it.
func dnnValue(r *solver.Result) string {
	if r.DNNRange != nil {
		return span(*r.DNNRange)
	}
	return r.DNN.String()
}

// writeBags lists the tree of bags: of a large one, those where a gap opens and then the last.
func writeBags(w io.Writer, r *solver.Result) {
	if r.Bags == nil {
		return
	}
	fmt.Fprintln(w, "\nBags of the variables, without the constant and the slacks, leaves first")
	var shown []int
	for _, gap := range [...]bool{true, false} {
		for b, bag := range slices.Backward(r.Bags) {
			if bag.Gap == gap && len(shown) < maxCliques {
				shown = append(shown, b)
			}
		}
	}
	if slices.Sort(shown); len(shown) < len(r.Bags) {
		fmt.Fprintf(w, "  %d of %d; --json lists all.\n", len(shown), len(r.Bags))
	}
	fmt.Fprintln(w, "  bag\tvariables\tseparator\tparent")
	for _, b := range shown {
		bag, separator, parent := r.Bags[b], "none", "none"
		if bag.Parent >= 0 {
			separator, parent = nameList(bag.Separator), strconv.Itoa(bag.Parent+1)
		}
		if bag.Gap {
			parent += "\tgap opens"
		}
		fmt.Fprintf(w, "  %d\t{%s}\t%s\t%s\n", b+1, nameList(bag.Variables), separator, parent)
	}
}

func nameList(names []string) string {
	if len(names) > maxNodes {
		names = append(slices.Clone(names[:maxNodes-2]), fmt.Sprintf("+%d more", len(names)-maxNodes+2))
	}
	return printable(strings.Join(names, ", "))
}
