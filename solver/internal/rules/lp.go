package rules

// lp is Remark 3.2: with diagonal matrices the problem is a linear program in the squares, and
// x[i] = sqrt(X[i][i]) matches any X.
var lp = rule{"lp", allEqual, []condition{
	continuous,
	{"The objective is diagonal: it has squares only", crossTermInObjective},
	diagonalEqualities,
	{"Every inequality is diagonal: it has squares only", crossTermInInequalities},
}}

func crossTermInObjective(v *view) fault { return crossTerm(v.objective(keepAll)) }

func crossTermInInequalities(v *view) fault {
	return v.inQuadratics(inequalities, func(k int) fault { return crossTerm(v.matrix(k, keepAll)) })
}
