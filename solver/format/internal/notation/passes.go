package notation

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// maxPasses bounds how often a text is expanded to learn the lengths of its vectors.
const maxPasses = 8

// expand writes the tree out as a model.
func expand(src *scan.Source, tree *problem) (*qop.Problem, error) {
	k := &knowledge{definitions: tree.findDefinitions(), lengths: map[string]int{}, sizes: map[string]bool{}, origin: 1}
	if tree.fromZero {
		k.origin = 0
	}
	k.surveySubscripts(tree)
	for pass := 1; ; pass++ {
		e := newEvaluator(src.Fork(), tree, k)
		e.run()
		if scan.TooLarge(e.Err) {
			return nil, e.Err
		}
		if !e.learn() {
			p, err := e.finish()
			*src = *e.Source
			return p, err
		}
		if pass == maxPasses {
			return nil, src.Errorf(0, scan.CodeInvalid, `the lengths of the vectors do not settle: declare them, as in "var x[1..n]"`)
		}
	}
}

// surveySubscripts notes how many subscripts each name takes, and how they are first written.
func (k *knowledge) surveySubscripts(tree *problem) {
	k.ranks, k.brackets, k.shaped = map[string]int{}, map[string]scan.TokenKind{}, map[string]bool{}
	for _, s := range tree.statements {
		s.body.walk(func(n *node) bool {
			if name := n.at.Text; n.op == opName && len(n.args) > 0 {
				if k.brackets[name] = cmp.Or(k.brackets[name], n.bracket); !n.packed || n.args[0].op != opNumber {
					k.ranks[name] = max(k.ranks[name], len(n.args))
				}
			}
			return true
		})
		if s.shapes && s.role == roleDeclaration {
			// Only a full declaration, "var x{...}", closes the range: "binary x[1..2]" may speak of a part.
			s.shapes = s.isComplete
			k.shaped[s.body.at.Text] = k.shaped[s.body.at.Text] || s.shapes
		}
	}
}

func newEvaluator(src *scan.Source, tree *problem, k *knowledge) *evaluator {
	sheet := algebra.NewSheet(src)
	sheet.HonoursNegativeBounds, sheet.Exported, sheet.Model.Name = tree.tex, tree.exported, tree.title
	k.learnt, k.consulted, k.work = false, false, 0
	return &evaluator{FirstError: &sheet.FirstError, problem: tree, knowledge: k, sheet: sheet, parameters: map[string]*parameter{},
		families: map[string]*family{}, warnings: map[int]bool{}, sorted: map[string][]string{}, wanted: map[string]bool{}}
}

// run makes one pass. After a fault it goes on with the next statement, which may show a length that mends it.
func (e *evaluator) run() {
	var first error
	for _, s := range e.statements {
		e.statement(s)
		if scan.TooLarge(e.Err) {
			return
		}
		if e.Err != nil {
			e.work += len(e.Text) / scan.MaxNameLength // placing a fault reads the text
		}
		first, e.Err, e.bindings = cmp.Or(first, e.Err), nil, nil
	}
	e.Err = first
}

// learn keeps what this pass found, and reports whether another would differ.
func (e *evaluator) learn() bool {
	for name, f := range e.families {
		if earlier := e.earlier[name]; len(f.keys) == 0 {
			delete(e.families, name)
		} else if e.consulted && (earlier == nil || !maps.Equal(earlier.keys, f.keys)) {
			e.learnt = true
		}
	}
	e.earlier = e.families
	if e.learnt || len(e.wanted) == 0 {
		return e.learnt
	}
	// A vector that nothing else gives a length has that of n, or of the only other vector.
	err := e.Err
	e.Err = nil
	length := len(e.usualKeys())
	if known := slices.Compact(slices.Sorted(maps.Values(e.lengths))); length == 0 && len(known) == 1 {
		length = known[0]
	}
	e.Err = err
	for name := range e.wanted {
		if strings.ToLower(name) == name && !looksLikeData(name) {
			e.giveLength(value{loose: []string{name}}, length)
		}
	}
	return e.learnt
}

func (e *evaluator) finish() (*qop.Problem, error) {
	if at := e.misfit; at != nil {
		keys := e.sorted[at.Text]
		e.Err = nil
		e.Failf(at.Start, scan.CodeInvalid, "%v must have length %d, but its subscripts run from %s to %s", at, e.lengths[at.Text], keys[0], keys[len(keys)-1])
	} else if at := e.unsized; at != nil {
		e.Err = nil
		missing := slices.Sorted(maps.Keys(e.wanted))
		if k := slices.IndexFunc(missing, looksLikeData); k >= 0 {
			e.Failf(at.Start, scan.CodeInvalid, `%s is used as a vector or a matrix, but has no value: add a line such as "%[1]s = [1 2; 3 4]"`, missing[k])
		} else if at.Kind == scan.TokenName {
			e.Failf(at.Start, scan.CodeInvalid, `the range of %v is not known: write "%s in 1..n", and give n a value`, at, at.Text)
		}
		e.Failf(at.Start, scan.CodeInvalid, `the length of the vector %v is not known: declare it, as in "var %s[1..3]", or give n a value`, scan.Quote(at.Text), at.Text)
	}
	if e.Err == nil {
		e.refuseIdleTwins()
		e.refuseStrayLetters()
		e.listParameters()
		e.review()
	}
	p, err := e.sheet.Finish()
	e.warnOfDefaults()
	return p, err
}

// warnOfDefaults tells of the first "var x{...}" without a sign, which AMPL would leave free.
func (e *evaluator) warnOfDefaults() {
	unsigned := map[string]bool{}
	for _, sign := range e.Signs {
		name, _, _ := strings.Cut(sign.Variable, "[")
		unsigned[name] = unsigned[name] || sign.Code == scan.SignDefault
	}
	for _, s := range e.statements {
		if s.isComplete && unsigned[s.at.Text] {
			e.warn(s.at, `%v is nonnegative here, though AMPL would leave it free. Add "free %s" if it may be negative, or ">= 0" if not`, s.at, s.at.Text)
			return
		}
	}
}

// looksLikeData reports whether a name is one that papers keep for coefficients.
func looksLikeData(name string) bool { return isOneOf(name, "abcAQCH") }

// review checks the text as a whole.
func (e *evaluator) review() {
	if e.originMoved {
		e.Notef("arrays were read as counting from %d, since a subscript fits no other way", e.origin)
	}
	warned := map[string]bool{}
	for _, s := range e.statements {
		s.body.walk(func(n *node) bool {
			if name := n.at.Text; n.op == opName && e.families[name] != nil && looksLikeData(name) && !e.declared[name] && !warned[name] && len(e.families) > 1 {
				warned[name] = true
				e.warn(n.at, `%v has no value, and was read as a variable; if it is data, add a line such as "%s = [1, 2, 3]"`, n.at, name)
			}
			return true
		})
	}
	e.sheet.Review(e.objectiveName, slices.ContainsFunc(e.statements, func(s *statement) bool { return s.role == roleObjective }))
}
