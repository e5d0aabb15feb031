package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"cliquelab/solver"
	"cliquelab/solver/qop"
)

// The report fits a screen or two; --json has the rest.
const (
	reportWidth  = 80
	maxVariables = 20
	maxCliques   = 12
	maxNodes     = 6
)

// report sets out a result for a person: the verdict first, then the figures behind it.
func report(file string, problem *qop.Problem, r *solver.Result) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	parts := count(len(r.Cliques), "clique")
	if r.Bags != nil {
		parts += ", " + count(len(r.Bags), "bag")
	}
	fmt.Fprintf(w, "%s: %s, %s, %.2f s\n\n", cmp.Or(printable(problem.Name), file),
		count(problem.N, "node"), parts, r.Timing.Seconds)
	fmt.Fprintln(w, wrap(statuses[r.Status]+" "+printable(r.Message)))
	if r.Stopped {
		fmt.Fprintln(w, "The run was cut short; given more time (--time-limit) it would go further.")
	}
	writeValues(w, r)
	writePoint(w, r)
	writeCliques(w, problem, r)
	writeBags(w, r)
	_ = w.Flush() // A strings.Builder takes every write.
	return text.String()
}

// writeValues gives each value with its method, and then why they agree or differ.
func writeValues(w io.Writer, r *solver.Result) {
	fmt.Fprintf(w, "\nValues (%s)\n", verdicts[r.Equivalence])
	for _, row := range [...][3]string{
		{"QOP", span(qopInterval(r)), r.Methods.QOP}, {"CPP", span(r.CPP), r.Methods.CPP}, {"DNN", dnnValue(r), r.Methods.DNN},
	} {
		fmt.Fprintf(w, "  %s\t%s\t%s\n", row[0], row[1], strings.ReplaceAll(row[2], "; ", "\n\t\t"))
	}
	fmt.Fprintln(w, "\n"+wrap(printable(r.Reason)))
}

var verdicts = map[solver.Equivalence]string{
	solver.ByTheorem: "equal by theorem",
	solver.Observed:  "equal as computed, though no theorem says so",
	solver.ProvedGap: "a gap between QOP and DNN, as computed",
	solver.Undecided: "neither equality nor a gap is shown",
}

var statuses = map[solver.Status]string{
	solver.Optimal:    "Optimal.",
	solver.Gap:        "Feasible, not shown to be optimal.",
	solver.Infeasible: "Infeasible.",
	solver.Unbounded:  "Unbounded.",
	solver.Unknown:    "Not settled.",
}

// qopInterval brackets the QOP's value between the bound and the best point.
func qopInterval(r *solver.Result) solver.Interval {
	switch {
	case r.Status == solver.Optimal:
		return solver.Interval{Lower: r.Objective, Upper: r.Objective}
	case r.Status == solver.Infeasible || r.Status == solver.Unbounded:
		return solver.Interval{Lower: r.Bound, Upper: r.Bound}
	case r.Maximize:
		return solver.Interval{Lower: r.Objective, Upper: r.Bound}
	}
	return solver.Interval{Lower: r.Bound, Upper: r.Objective}
}

func span(in solver.Interval) string {
	switch lower, upper := in.Lower.String(), in.Upper.String(); {
	case lower == upper:
		return lower
	case in.Lower.Finite() && in.Upper.Finite():
		return "between " + lower + " and " + upper
	case in.Lower.Finite():
		return "at least " + lower
	case in.Upper.Finite():
		return "at most " + upper
	}
	return "unknown"
}

// writePoint lists a short point whole, and of a long one the first entries that are not zero.
func writePoint(w io.Writer, r *solver.Result) {
	if len(r.X.Values) == 0 {
		return
	}
	if r.Exact != nil {
		fmt.Fprintf(w, "\nPoint (exactly feasible; the objective there is exactly %s)\n", r.Exact.Objective)
	} else {
		fmt.Fprintf(w, "\nPoint (largest relative violation of a constraint: %.2g)\n", float64(r.Residual))
	}
	shown, zeros := 0, 0
	for i, value := range r.X.Values {
		switch {
		case len(r.X.Values) > maxVariables && value == 0 && entry(r, i) == "0":
			zeros++
		case shown < maxVariables:
			fmt.Fprintf(w, "  %s\t%s\n", printable(r.X.Names[i]), entry(r, i))
			shown++
		}
	}
	if rest := len(r.X.Values) - shown; rest > zeros {
		fmt.Fprintf(w, "  ... and %d more, %d of them zero; --json lists all\n", rest, zeros)
	} else if rest > 0 {
		fmt.Fprintf(w, "  ... and %s at zero\n", count(rest, "variable"))
	}
}

// entry is variable i of the point: a fraction with its decimal, if there is an exact point.
func entry(r *solver.Result, i int) string {
	decimal := coordinate(r.X.Values[i])
	if r.Exact == nil {
		return decimal
	}
	fraction := r.Exact.X[r.X.Names[i]]
	if !strings.Contains(fraction, "/") {
		return fraction
	}
	return fraction + " (" + decimal + ")"
}

// coordinate shows six digits, but of a large value every whole digit and three decimals, since the last of
// them may be all that tells two points apart.
func coordinate(v float64) string {
	if size := math.Abs(v); size < 1e3 || size >= 1e15 {
		return solver.Value(v).String()
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(v, 'f', 3, 64), "0"), ".")
}

// writeCliques lists the last cliques of a large tree, which are those solved last.
func writeCliques(w io.Writer, problem *qop.Problem, r *solver.Result) {
	if len(r.Cliques) == 0 {
		return
	}
	fmt.Fprintln(w, "\nCliques, leaves first (eta: the subtree's DNN value at separator = 1)")
	if r.Maximize {
		fmt.Fprintln(w, "  Each eta is of the negated objective, which is minimised.")
	}
	hidden := max(0, len(r.Cliques)-maxCliques)
	if hidden > 0 {
		fmt.Fprintf(w, "  The last %d of %d; --json lists all.\n", maxCliques, len(r.Cliques))
	}
	header := "  nodes\tseparator\teta\tvalues\trules"
	costs := r.Exact != nil && r.Exact.Cliques != nil
	if costs {
		fmt.Fprintln(w, "  cost: the exact value of the subtree's best point found.")
		header += "\tcost"
	}
	fmt.Fprintln(w, header)
	for i, clique := range r.Cliques[hidden:] {
		separator := "none"
		if clique.Separator > 0 {
			separator = label(problem, clique.Separator)
		}
		verdict := string(clique.Equivalence)
		if r.Blame != nil && *r.Blame == hidden+i {
			verdict = "gap opens"
		}
		fmt.Fprintf(w, "  %s\t%s\t%v\t%s\t%s", nodeSet(problem, clique.Nodes), separator, clique.Eta, verdict,
			cmp.Or(strings.Join(clique.Rules, ", "), "none"))
		if costs {
			fmt.Fprintf(w, "\t%s", cmp.Or(r.Exact.Cliques[hidden+i], "-"))
		}
		fmt.Fprintln(w)
	}
	if hidden > 0 {
		fmt.Fprintln(w, "\n"+wrap("Cliques under each rule: "+ruleTally(r.Cliques)+"."))
	}
}

func ruleTally(cliques []solver.CliqueResult) string {
	var names []string
	tally := map[string]int{}
	for _, clique := range cliques {
		rules := clique.Rules
		if len(rules) == 0 {
			rules = []string{"none"}
		}
		for _, rule := range rules {
			if tally[rule]++; tally[rule] == 1 {
				names = append(names, rule)
			}
		}
	}
	for i, name := range names {
		names[i] = name + " " + strconv.Itoa(tally[name])
	}
	return strings.Join(names, ", ")
}

// label names a node that counts from 1.
func label(problem *qop.Problem, node int) string { return printable(problem.Node(node - 1).Label) }

func nodeSet(problem *qop.Problem, nodes []int) string {
	var labels []string
	for i, node := range nodes {
		if len(nodes) > maxNodes && i == maxNodes-2 {
			labels = append(labels, fmt.Sprintf("+%d more", len(nodes)-i))
			break
		}
		labels = append(labels, label(problem, node))
	}
	return "{" + strings.Join(labels, ", ") + "}"
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// wrap breaks a paragraph at spaces, into lines of reportWidth at most.
func wrap(paragraph string) string {
	var lines []string
	for word := range strings.FieldsSeq(paragraph) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < reportWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
