package notation

import (
	"cmp"
	"html"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// maxTypeset bounds the rows of a typeset problem, and the terms of a row.
const maxTypeset = 60

var (
	relationSigns = map[scan.Relation]string{scan.RelationLess: "≤", scan.RelationGreater: "≥", scan.RelationEqual: "="}
	fences        = map[scan.TokenKind][2]string{'(': {"(", ")"}, '[': {"[", "]"}, '{': {"{", "}"}, kindSetOpen: {"{", "}"}, kindMatrix: {"[", "]"}, ',': {"", ""}}
	typographic   = strings.NewReplacer("+Inf", "∞", "Inf", "∞", "-", "−")
	operatorSigns = map[operation]string{opModulo: "mod", opAnd: "∧", opOr: "∨"}
)

func element(tag string, children ...string) string {
	name, _, _ := strings.Cut(tag, " ")
	return "<" + tag + ">" + strings.Join(children, "") + "</" + name + ">"
}

func mrow(children ...string) string { return element("mrow", children...) }
func mo(text string) string          { return element("mo", html.EscapeString(text)) }
func mi(text string) string          { return element("mi", html.EscapeString(text)) }
func mtext(text string) string       { return element("mtext", html.EscapeString(text)) }

func mn(v float64) string {
	return element("mn", typographic.Replace(number.Format(v)))
}

const gap = `<mspace width="1em"></mspace>`

// Typeset returns the text as it was read, as one MathML element. The variables' signs come last.
func Typeset(src *scan.Source) (string, error) {
	p, tree, err := read(src, algebra.Read)
	if err != nil {
		return "", err
	}
	m := p.Model()
	var objective string
	var rows, data []string
	if tree == nil {
		objective, rows = typesetModel(m)
	} else {
		objective, rows, data = tree.typeset()
	}
	var lines []string
	section := func(heading string, rows []string) {
		for _, row := range rows {
			lines, heading = append(lines, element("mtr", element(`mtd columnalign="right"`, mtext(heading)), element(`mtd columnalign="left"`, row))), ""
		}
	}
	section(emit.Sense(m.Maximize), []string{cmp.Or(objective, mn(0))})
	section("subject to", slices.Concat(abridged(rows, "⋮"), abridged(typesetDomains(m.Variables), "⋮")))
	section("where", abridged(data, "⋮"))
	return element(`math display="block"`, element(`mtable displaystyle="true"`, lines...)), nil
}

// abridged puts dots in place of all but the first parts and the last.
func abridged(parts []string, dots string) []string {
	if len(parts) <= maxTypeset {
		return parts
	}
	return append(parts[:maxTypeset-2:maxTypeset-2], mo(dots), parts[len(parts)-1])
}

func (p *problem) typeset() (objective string, rows, data []string) {
	for _, s := range p.statements {
		line := p.math(s.body)
		if s.clauses != nil {
			line += gap + mo("∀") + p.list(s.clauses)
		}
		if s.label != "" {
			line += gap + mtext("("+s.label+")")
		}
		switch {
		case s.role == roleObjective:
			objective = line
		case s.role == roleDefinition:
			data = append(data, line)
		case s.body.op == opChain:
			rows = append(rows, line)
		}
	}
	return objective, rows, data
}

func (p *problem) each(nodes []*node) (parts []string) {
	if len(nodes) > maxTypeset {
		nodes = append(nodes[:maxTypeset-2:maxTypeset-2], &node{op: opDots}, nodes[len(nodes)-1])
	}
	for _, n := range nodes {
		parts = append(parts, p.math(n))
	}
	return parts
}

func (p *problem) list(nodes []*node) string { return mrow(strings.Join(p.each(nodes), mo(","))) }

// factor brackets a sum, which braces or the place of a fraction may have enclosed unseen.
func (p *problem) factor(n *node) string {
	if inner := n.ungrouped(); inner.op == opAdd || inner.op == opNegate || inner.op == opModulo || inner.op == opIf {
		return mrow(mo("("), p.math(inner), mo(")"))
	}
	return p.math(n.ungrouped())
}

// base brackets whatever an exponent would not cover.
func (p *problem) base(n *node) string {
	if inner := n.ungrouped(); inner.op > opName && inner.op != opNorm && inner.op != opCall && inner.op < opList {
		return mrow(mo("("), p.math(inner), mo(")"))
	}
	return p.factor(n)
}

// math typesets a node as one element.
func (p *problem) math(n *node) string {
	switch n.op {
	case opNumber:
		return mn(n.at.Value)
	case opName:
		name, positive := strings.CutSuffix(n.at.Text, "+")
		if positive && isNumberSet(name) {
			return element("msub", mi(name), mo("+"))
		} else if n.isSymbol() {
			return mi(n.at.Text)
		}
		return element("msub", mi(n.at.Text), p.list(n.args))
	case opAdd:
		terms := p.each(n.args)
		for k, term := range terms {
			if k > 0 && !strings.HasPrefix(term, "<mrow>"+mo("−")) {
				terms[k] = mo("+") + term
			} else if k > 0 {
				terms[k] = strings.TrimSuffix(strings.TrimPrefix(term, "<mrow>"), "</mrow>")
			}
		}
		return mrow(terms...)
	case opNegate:
		return mrow(mo("−"), p.factor(n.args[0]))
	case opMultiply:
		return p.product(n)
	case opDivide:
		if first := n.args[0]; first.op == opNegate {
			return mrow(mo("−"), element("mfrac", p.math(first.args[0].ungrouped()), p.math(n.args[1].ungrouped())))
		}
		return element("mfrac", p.math(n.args[0].ungrouped()), p.math(n.args[1].ungrouped()))
	case opPower:
		return element("msup", p.base(n.args[0]), p.math(n.args[1].ungrouped()))
	case opTranspose:
		return element("msup", p.base(n.args[0]), element(`mi mathvariant="normal"`, "T"))
	case opGroup:
		if n.at.Kind == '[' {
			return mrow(mo("["), p.math(n.args[0]), mo("]"))
		}
		return p.factor(n)
	case opCall:
		if n.at.Text == cellFunction {
			return element("msub", p.base(n.args[0]), p.list(n.args[1:]))
		}
		return mrow(mi(n.at.Text), mo("("), p.list(n.args), mo(")"))
	case opSum:
		return mrow(p.sumSign(n.clauses), p.factor(n.args[0]))
	case opNorm:
		bar := mo(choose(n.at.Kind == '|', "|", "‖"))
		return mrow(bar, p.math(n.args[0]), bar)
	case opList, opSet, opRows:
		return p.collection(n)
	case opRange:
		if len(n.args) < 2 {
			return mo(":")
		} else if len(n.args) > 2 {
			return mrow(p.math(n.args[0]), mo(","), mo("…"), mo(","), p.math(n.args[1]), mtext("\u00a0by\u00a0"), p.math(n.args[2]))
		}
		return mrow(mo("{"), p.math(n.args[0]), mo(","), mo("…"), mo(","), p.math(n.args[1]), mo("}"))
	case opDots:
		return mo("⋯")
	case opChain:
		return p.chain(n)
	case opNot:
		return mrow(mo("¬"), mo("("), p.math(n.args[0]), mo(")"))
	case opIf:
		return mrow(p.math(n.args[1]), mtext("\u00a0if\u00a0"), p.math(n.args[0]), mtext(", else\u00a0"), p.math(n.args[2]))
	}
	return mrow(p.factor(n.args[0]), mo(cmp.Or(operatorSigns[n.op], n.at.Text)), p.factor(n.args[1]))
}

func (p *problem) product(n *node) string {
	left, right := n.args[0], n.args[1]
	sign := "\u2062" // the invisible times
	if first := right.ungrouped(); n.at.Kind == kindEach || n.at.Text == "×" {
		sign = choose(n.at.Kind == kindEach, "⊙", "×")
	} else if first.op == opNumber || first.op == opPower && first.args[0].op == opNumber || first.op == opDivide {
		sign = "·"
	}
	if left.op == opNegate {
		return mrow(mo("−"), p.factor(left.args[0]), mo(sign), p.factor(right))
	}
	text := p.factor(left)
	if left.op == opMultiply {
		return strings.TrimSuffix(text, "</mrow>") + mo(sign) + p.factor(right) + "</mrow>"
	}
	if left.ungrouped().op == opSum {
		text = mrow(mo("("), text, mo(")"))
	}
	return mrow(text, mo(sign), p.factor(right))
}

func (p *problem) chain(n *node) string {
	parts := []string{p.math(n.args[0])}
	for k, t := range n.relations[:min(len(n.relations), maxTypeset)] {
		sign := relationSigns[t.Relation]
		if isIn(t) || t.Relation == scan.RelationEqual && n.args[k+1].op == opRange {
			sign = "∈"
		} else if scan.Strict(t.Text) {
			sign = t.Text
		}
		parts = append(parts, mo(cmp.Or(sign, string(t.Kind))), p.math(n.args[k+1]))
	}
	return mrow(parts...)
}

// sumSign writes one range as limits, and anything else below the sign.
func (p *problem) sumSign(clauses []*node) string {
	if len(clauses) == 0 {
		return mo("∑")
	}
	if c := clauses[0]; len(clauses) == 1 && c.op == opChain && len(c.args) == 2 && c.args[1].op == opRange && len(c.args[1].args) == 2 {
		return element("munderover", mo("∑"), mrow(p.math(c.args[0]), mo("="), p.math(c.args[1].args[0])), p.math(c.args[1].args[1]))
	}
	return element("munder", mo("∑"), p.list(clauses))
}

func (p *problem) collection(n *node) string {
	fence, ok := fences[n.at.Kind]
	if !ok {
		fence = choose(n.op == opSet, fences['{'], fences['['])
	}
	inside := p.list(n.args)
	if n.clauses != nil {
		inside += mo(":") + p.list(n.clauses)
	} else if n.op == opRows || n.op == opList && len(n.args) > 0 && !slices.ContainsFunc(n.args, func(row *node) bool { return row.op != opList || row.at.Kind != '[' }) {
		var rows []string
		for _, row := range n.args[:min(len(n.args), maxTypeset+1)] {
			rows = append(rows, element("mtd", strings.Join(p.each(row.args), "</mtd><mtd>")))
		}
		if len(rows) > maxTypeset {
			rows[maxTypeset] = element("mtd", mo("⋮"))
		}
		inside = element("mtable", element("mtr", strings.Join(rows, "</mtr><mtr>")))
	}
	if fence[0] == "" {
		return inside
	}
	return mrow(mo(fence[0]), inside, mo(fence[1]))
}
