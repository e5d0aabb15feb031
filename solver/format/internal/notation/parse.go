package notation

import (
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
)

// The grammar of an expression. A product may leave out "*".
//
//	condition = chain { ("and" | "or") chain }
//	chain     = range { relation range }
//	range     = sum [ (".." | ":" | "to") sum [ "by" sum ] ]
//	sum       = product { ("+" | "-") product }
//	product   = signed { ["*" | "/" | "mod"] signed }
//	signed    = { "+" | "-" } primary { "^" exponent | "'" }
//	primary   = number | name subscripts | call | brackets | norm | "sum" clauses product

var closers = map[scan.TokenKind]scan.TokenKind{'(': ')', '[': ']', '{': '}', kindSetOpen: kindSetClose, kindMatrix: ']', '⟨': '⟩'}

// maxDepth bounds the height of a tree, which a long product raises without any bracket.
const maxDepth = 5 * scan.MaxNesting

// setting is where an expression stands, as far as that decides where it ends.
type setting struct {
	// nested is set in brackets, where a line end means nothing, and cells in a matrix, where a blank does.
	nested, cells bool
	// tight ends a product at a blank, and barred at a bar.
	tight, barred bool
	// isValue is set in the value of a definition.
	isValue bool
}

type parser struct {
	*scan.FirstError
	problem
	setting
	tokens []token
	k      int
	depth  int
	// line is the state of the statement that is being read.
	line lineState
	// section holds what earlier statements have opened.
	hasObjective, inData bool
}

func (p *parser) peek(ahead int) token {
	if p.Err != nil {
		return p.tokens[len(p.tokens)-1]
	}
	return p.tokens[min(p.k+ahead, len(p.tokens)-1)]
}

func (p *parser) tok() token { return p.peek(0) }

func (p *parser) take() scan.Token {
	t := p.tok()
	p.k = min(p.k+1, len(p.tokens)-1)
	return t.Token
}

func (p *parser) accept(kind scan.TokenKind) bool {
	if p.tok().Kind != kind {
		return false
	}
	p.take()
	return true
}

// acceptWord takes one of the words, unless it opens a new statement.
func (p *parser) acceptWord(words ...string) bool {
	if !slices.Contains(words, p.tok().Word()) || p.breaks() {
		return false
	}
	p.take()
	return true
}

// breaks reports whether the current token opens a line where that ends something.
func (p *parser) breaks() bool { return p.tok().OpensLine && (!p.nested || p.cells) }

func (p *parser) expected(what string) {
	if t := p.tok(); p.k > 0 && (t.Kind == scan.TokenEnd || p.breaks()) {
		p.Failf(p.tokens[p.k-1].End, scan.CodeSyntax, "expected %s after %v", what, p.tokens[p.k-1])
	} else {
		p.Failf(t.Start, scan.CodeSyntax, "expected %s, found %v", what, t)
	}
}

func (p *parser) node(op operation, at scan.Token, args ...*node) *node {
	n := &node{op: op, at: at, args: args}
	for _, arg := range args {
		n.depth = max(n.depth, arg.depth+1)
	}
	p.Within(at.Start, n.depth, maxDepth, "the expression is more than %d operations deep")
	return n
}

// in parses in another setting.
func (p *parser) in(s setting, parse func() *node) *node {
	if p.depth++; p.depth > scan.MaxNesting {
		p.Failf(p.tok().Start, scan.CodeTooLarge, "the expression is nested more than %d deep", scan.MaxNesting)
		return &node{}
	}
	outer := p.setting
	p.setting, p.isValue = s, outer.isValue
	n := parse()
	p.setting, p.depth = outer, p.depth-1
	return n
}

// enclosed parses what stands between the current bracket and its partner.
func (p *parser) enclosed(parse func() *node) *node {
	open := p.take()
	n := p.in(setting{nested: true}, parse)
	p.close(open)
	return n
}

func (p *parser) enclosedItems(at scan.Token) *node {
	return p.enclosed(func() *node { return p.items(opList, at) })
}

func (p *parser) enclosedClauses() []*node {
	defer p.close(p.take())
	return p.clausesIn(setting{nested: true})
}

func (p *parser) clausesIn(s setting) []*node {
	return p.in(s, func() *node { return &node{clauses: p.clauses()} }).clauses
}

func (p *parser) close(open scan.Token) {
	if p.accept(closers[open.Kind]) {
		return
	}
	if t := p.tok(); t.Kind == scan.TokenEnd || t.OpensLine || t.Kind == scan.TokenRelation {
		p.Failf(open.Start, scan.CodeSyntax, "this %v is not closed", open)
	}
	p.expected("the bracket that closes " + open.String())
}

// finds reports whether a token passes the test before the brackets or the statement end, or stop does.
func (p *parser) finds(ahead int, test, stop func(token) bool) bool {
	const reach = 2000 // keeps looking ahead linear
	for depth, first := 0, ahead; ahead < first+reach; ahead++ {
		switch t := p.peek(ahead); {
		case t.Kind == scan.TokenEnd, depth == 0 && ahead > first && stop != nil && stop(t):
			return false
		case depth == 0 && test(t):
			return true
		case closers[t.Kind] != 0:
			depth++
		case isCloser(t):
			if depth--; depth < 0 {
				return false
			}
		}
	}
	return false
}

func isRelation(t token) bool {
	return t.Kind == scan.TokenRelation || t.Kind == '≠' || t.Kind == '∉' || isIn(t.Token)
}

func isCloser(t token) bool { return strings.ContainsRune(")]}⦄⟩", rune(t.Kind)) }

func isIn(t scan.Token) bool { return t.Kind == '∈' || t.Word() == "in" }

func isFor(t token) bool { return t.Kind == '∀' || keywords[t.Word()] == wordFor }

func endsStatement(t token) bool { return t.EndsStatement() || isFor(t) }

func (p *parser) condition() *node {
	n := p.conjunction()
	for at := p.tok(); p.acceptWord("or") || p.accept('∨'); at = p.tok() {
		n = p.node(opOr, at.Token, n, p.conjunction())
	}
	return n
}

func (p *parser) conjunction() *node {
	n := p.chain()
	for at := p.tok(); p.nested && (p.acceptWord("and") || p.accept('∧')); at = p.tok() {
		n = p.node(opAnd, at.Token, n, p.chain())
	}
	return n
}

func (p *parser) chain() *node {
	if at := p.tok(); p.acceptWord("not") {
		return p.node(opNot, at.Token, p.in(p.setting, p.chain))
	}
	n := p.span()
	if p.tok().Word() == "is" && slices.Contains([]string{"odd", "even"}, p.peek(1).Word()) {
		p.take()
	}
	if at := p.tok(); p.acceptWord("odd", "even") {
		remainder := p.node(opModulo, at.Token, n, numberNode(at.Token, 2))
		return p.relate(remainder, equalsAt(0), numberNode(at.Token, len(at.Text)%2))
	}
	sides, relations := []*node{n}, []scan.Token(nil)
	for !p.breaks() && (isRelation(p.tok()) || p.tok().Word() == "not" && isIn(p.peek(1).Token)) {
		relation := p.take()
		if relation.Word() == "not" {
			relation.Kind, relation.Text = '∉', "∉"
			p.take()
		}
		sides, relations = append(sides, p.span()), append(relations, relation)
	}
	return p.chainOf(sides, relations)
}

// chainOf joins sides by relations, and returns a lone side as it is.
func (p *parser) chainOf(sides []*node, relations []scan.Token) *node {
	if relations == nil {
		return sides[0]
	}
	n := p.node(opChain, relations[0], sides...)
	n.relations = relations
	return n
}

func (p *parser) relate(left *node, relation scan.Token, right *node) *node {
	return p.chainOf([]*node{left, right}, []scan.Token{relation})
}

// span reads a range or a set, or else a sum.
func (p *parser) span() *node {
	n := p.interval()
	for at := p.tok(); p.accept('∪') || p.accept('∩') || p.accept('∖'); at = p.tok() {
		n = p.node(opSetOperation, at.Token, n, p.interval())
	}
	return n
}

func (p *parser) interval() *node {
	n, at := p.sum(), p.tok()
	switch {
	case p.breaks():
	case p.accept(kindRange), at.Kind == scan.TokenEllipsis && p.peek(1).Kind != ',' && p.accept(at.Kind), p.acceptWord("to"):
		if n = p.node(opRange, at.Token, n, p.sum()); p.acceptWord("by") {
			n.args = append(n.args, p.sum())
		}
	case p.acceptRangeColon():
		if n = p.node(opRange, at.Token, n, p.sum()); p.acceptRangeColon() {
			n.args = []*node{n.args[0], p.sum(), n.args[1]} // from:step:to
		}
	}
	return n
}

// acceptRangeColon takes the colon of 1:n, but not one that a condition or a row follows.
func (p *parser) acceptRangeColon() bool {
	stop := func(t token) bool {
		return endsStatement(t) || t.Kind == ',' || t.Kind == ':' || t.Word() == "if" || t.Word() == "and"
	}
	next := p.peek(1)
	if p.tok().Kind != ':' || next.OpensLine || (p.tok().spaced || next.spaced) && p.finds(1, isRelation, stop) {
		return false
	}
	return p.accept(':')
}

func (p *parser) sum() *node {
	at := p.tok()
	if p.acceptWord("if") {
		return p.in(p.setting, func() *node { return p.choice(at.Token, nil) })
	}
	terms := []*node{p.product()}
	for p.tok().IsSign() && p.signContinues() {
		terms = append(terms, p.product())
	}
	n := terms[0]
	if len(terms) > 1 {
		n = p.node(opAdd, at.Token, terms...)
	}
	// On paper "i + 1 mod n" is the remainder of the sum.
	if last := terms[len(terms)-1]; len(terms) > 1 && last.op == opModulo && last.args[0].op <= opNegate && !last.args[0].isSymbol() && last.args[0].depth < 2 && last.args[0].op != opName {
		n.args[len(terms)-1] = last.args[0]
		n = p.node(opModulo, last.at, p.node(opGroup, at.Token, n), last.args[1])
	}
	if at := p.tok(); p.acceptWord("pmod") {
		n = p.node(opModulo, at.Token, p.node(opGroup, at.Token, n), p.primary())
	}
	if at := p.tok(); p.nested && at.Word() == "if" && p.finds(1, func(t token) bool { return t.Word() == "else" }, isFor) {
		p.take()
		return p.in(p.setting, func() *node { return p.choice(at.Token, n) })
	}
	return n
}

// choice reads the rest of "if c then a else b", or of "a if c else b".
func (p *parser) choice(at scan.Token, first *node) *node {
	condition := p.in(setting{nested: true}, p.condition)
	if first == nil {
		if !p.acceptWord("then") {
			p.expected(`"then"`)
		}
		first = p.sum()
	}
	if !p.acceptWord("else") {
		return p.node(opIf, at, condition, first, numberNode(at, 0))
	}
	return p.node(opIf, at, condition, first, p.sum())
}

// signContinues decides whether a sign adds a term, or opens the next cell or row.
func (p *parser) signContinues() bool {
	t := p.tok()
	switch {
	case p.cells:
		return !t.OpensLine && (!t.spaced || p.peek(1).spaced)
	case p.tight && t.spaced && !p.peek(1).spaced:
		return false
	case !t.OpensLine || p.nested || p.line.awaitsRelation || !p.finds(0, isRelation, endsStatement):
		return true
	}
	// The line has a relation of its own, which can only close a range.
	return p.line.mayClose && (t.joined || p.tex && t.Kind == '+' || !p.tex && p.Column(t.Start) > p.Column(p.line.first.Start))
}
