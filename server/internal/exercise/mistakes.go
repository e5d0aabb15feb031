package exercise

// mistakes holds a title for the teacher's board and the feedback for the student, which names the
// mistake and not the answer. The keys are stored with answers, so none may be dropped.
var mistakes = map[string]struct{ title, feedback string }{
	"missed-fault":     {"Missed a cycle or diamond", "Being made of cliques is not enough. Check that every cycle lies inside a single clique."},
	"witness-small":    {"Witness has fewer than four nodes", "A witness has at least four nodes: any graph on three is block-clique."},
	"witness-clique":   {"Took a clique for a witness", "These nodes are all joined to each other. A clique is allowed; a witness lacks an edge."},
	"cycle-has-chord":  {"Witness has a chord", "Your nodes hold more than a witness: with all the edges among them, they are neither a cycle without a chord nor a diamond."},
	"witness-no-cycle": {"Witness is not a cycle", "No cycle passes through all of these nodes, so they are neither a chordless cycle nor a diamond."},
	"mend-chordal":     {"Mended too little: diamonds remain", "Your witness is right. With your edges the graph has no chordless cycle, but it has a diamond."},
	"mend-cycle":       {"Mended too little: a cycle remains", "Your witness is right. With your edges the graph still has a chordless cycle."},
	"mend-too-many":    {"Added more edges than needed", "Your edges make the graph block-clique, but fewer will do."},

	"not-cut-node":    {"Took a node that is no cut node", "You marked a node that is no cut node: without it, the others are still connected."},
	"root-not-cut":    {"Took node 1 for a cut node", "Being the root does not make node 1 a cut node. Test it as you would any other."},
	"missed-cut-node": {"Missed a cut node", "Each node that you marked is a cut node, but there are more."},
	"parent-first":    {"Eliminated a parent first", "The cut nodes are right, but you eliminated a parent before a clique that hangs below it."},
	"root-first":      {"Went from the root down", "The cut nodes are right, but your order runs from the root down. Values travel the other way."},

	"factor-two":         {"Forgot the factor 2", "You forgot the factor 2: an entry off the diagonal stands twice in x′Qx."},
	"own-diagonal":       {"Counted the separator's diagonal in η", "You counted the separator's own diagonal entry. It belongs to the parent, and stays out of η."},
	"gave-minimiser":     {"Gave the minimiser, not the value", "That is where the minimum lies. η is the value there."},
	"ignored-sign":       {"Ignored x ≥ 0", "You took a stationary point at which a variable is negative. All variables are nonnegative."},
	"took-maximum":       {"Took a maximum", "You took a stationary point that is a maximum. Look at the sign of the square."},
	"wrong-end":          {"Took an end that is not the minimum", "That is the value at an end of the range, but another feasible point costs less."},
	"ignored-product":    {"Ignored the complementarity", "You left out the constraint that a product is 0."},
	"ignored-children":   {"Left out a child's value", "You solved a clique before its children's values had reached its diagonal."},
	"replaced":           {"Replaced instead of added", "You replaced the diagonal entry by η. The old entry is still part of the objective."},
	"subtracted":         {"Subtracted η", "You subtracted η. It is a cost like any other, and keeps its sign."},
	"unchanged-diagonal": {"Left the diagonal as it was", "That is the old entry. The leaf's value has to reach it."},
	"leaf-value":         {"Wrong value of a clique", "That is not the clique's least value. Set the separator to 1, and compare the stationary point with the ends of the range."},
	"diagonal-value":     {"Wrong diagonal entry", "That is not the new entry. Check the value of the clique below it, and then the sum."},

	"small-fails":     {"Took the small rule", "The small rule fails. Count the nodes of the largest block, with the separator."},
	"burer-fails":     {"Took Burer's rule", "Burer's rule fails. Look at the kind of each constraint."},
	"convex-fails":    {"Took the convex rule", "The convex rule fails. It asks something of the equalities, as well as of the objective and the inequalities."},
	"lp-fails":        {"Took the LP rule", "The LP rule fails: some matrix is not diagonal. A linear term is an entry in the separator's row."},
	"sign-fails":      {"Took the sign rule", "The sign rule fails. Check that the equalities are diagonal, and the sign of every product and linear term."},
	"before-child":    {"Tested before the child's value arrived", "You tested the clique as it is written. Its child's value changes the diagonal first."},
	"missed-rule":     {"Missed a rule that holds", "You passed over a rule that holds. Go through the conditions of the others."},
	"condition-holds": {"Took a condition that holds", "That condition holds here. One about a kind of constraint also holds if there is none of that kind."},
	"what-follows":    {"Misjudged what the rules give", "Your rules are right, but not what follows. Two of the five give only one equality each."},

	"negative-entry": {"Gave a negative entry", "A doubly nonnegative matrix has no negative entry."},
	"zero-entry":     {"Filled in 0", "An entry that is missing need not be 0, and with 0 this matrix is not positive semidefinite."},
	"undivided":      {"Did not divide by the diagonal", "You multiplied the two entries, and left out the separator's diagonal entry."},
	"not-psd":        {"The matrix is not PSD", "With that the matrix is not positive semidefinite: one of its principal minors is negative."},
	"entry-exists":   {"Said that nothing fits", "A graph that is not block-clique promises no completion, but it does not rule one out. Work out the range."},
	"other-end":      {"Gave another end of a range", "That is an end of a range, but not the one that is asked for."},
	"range-centre":   {"Gave the centre of the range", "That is the centre of the range, not its end."},
	"range-end":      {"Wrong end of the range", "That is not where the range ends. At an end, the determinant is 0."},

	"no-gap":    {"No gap opened", "With your change a feasible point still meets the DNN bound, so there is no gap."},
	"still-gap": {"The gap stayed open", "With your change the solver still proves that the DNN value is below the QOP's."},

	"ignored-bound":    {"Ignored a bound", "You took the vertex of the parabola, but it lies outside the bounds."},
	"curve-minimiser":  {"Gave the minimiser, not φ", "That is where the leaf's minimum lies. φ is the cost there."},
	"curve-value":      {"Wrong value of the curve", "That is not the leaf's least cost. Fix the separator, and minimise the leaf's terms within the bounds."},
	"curve-point":      {"Wrong value of the separator", "That is not where the sum is least. Minimise it on each piece of the curve."},
	"ignored-parent":   {"Left out the parent's own cost", "That is the least entry of the table. The parent has a cost of its own."},
	"other-piece":      {"Took the worse candidate", "That is the best on one part of the separator's range, but another part does better."},
	"breakpoint":       {"Wrong breakpoint", "The pieces do not meet there. Find where the leaf's best point reaches a bound, or leaves one."},
	"other-breakpoint": {"Swapped the breakpoints", "Two pieces do meet there, but not the two that are asked for."},
	"vertex-factor":    {"Forgot the 2 in the vertex", "Check the vertex: the derivative of a square brings a factor 2."},
	"ignored-square":   {"Left out the leaf's square", "You compared the linear terms alone. At the upper bound the square counts too."},

	"left-blank": {"Left a part blank", "A part is still blank. The parts that you gave are marked."},

	"not-finite":      {"Gave a value where there is none", "No optimal value exists here. Check the constraints, and the directions along which they let you move."},
	"is-feasible":     {"Called it infeasible", "Some point does meet all the constraints."},
	"not-unbounded":   {"Called it unbounded", "The objective does not improve without end over the feasible points."},
	"relaxation":      {"Gave the DNN value", "That is the value of the DNN relaxation, which is only a bound."},
	"opposite-sign":   {"Gave the opposite sign", "Check the sense of the problem, and your signs."},
	"optimal-value":   {"Wrong optimal value", "That is not the optimal value. Check that your point meets every constraint, and work out its cost again. Then ask whether it is the best."},
	"equality-or-gap": {"Misjudged the gap", "The value is right, but not the verdict. The rules are only sufficient: compare the value with the DNN bound."},
}

func wrong(field, mistake string) *Verdict {
	return &Verdict{Status: Wrong, Field: field, Mistake: mistake, Feedback: mistakes[mistake].feedback}
}

// MistakeTitle puts Verdict.Mistake in a few words.
func MistakeTitle(key string) string {
	if m, ok := mistakes[key]; ok {
		return m.title
	}
	return key
}
