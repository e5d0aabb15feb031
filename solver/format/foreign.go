package format

import (
	"regexp"
	"slices"

	"cliquelab/solver/format/internal/matrixform"
	"cliquelab/solver/format/internal/numeric"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// foreignFormat is a format that is recognised and not read.
type foreignFormat struct {
	extensions []string
	// mark finds what no format that is read has.
	mark func() *regexp.Regexp
	// advice names the format, and says what to export instead.
	advice string
}

var amplModel = lazy.Regexp(`(?m)^\s*(var|set|param)\s[^;]*;`)

var foreignFormats = []foreignFormat{
	{[]string{".nl"}, lazy.Regexp(`^[gb]\d+( +-?\d+){2,}.*\r?\n +\d+ +\d+ +\d+ +\d+`),
		`an AMPL .nl file: write LP or MPS instead, with model.write("model.lp") in Pyomo, write_to_file(model, "model.mps") in JuMP, or the solver option writeprob=model.lp in AMPL`},
	{[]string{".mod", ".ampl", ".run"}, lazy.Regexp(`(?m)^\s*(option solver \w+|(model|data) \S+\.(mod|dat));`),
		`an AMPL or MathProg model: write LP or MPS instead, with the solver option writeprob=model.lp in AMPL, or with glpsol --math model.mod --check --wlp model.lp`},
	{[]string{".gms"}, lazy.Regexp(`(?im)^\s*solve\s+\w+\s+(using\s+\w+\s+m(in|ax)imizing|m(in|ax)imizing\s+\w+\s+using)\s|^\s*\w+(\([\w, ]*\))?\s*\.\.\s[^;]*=[egl]=`),
		"a GAMS model: write LP or MPS instead, with the solver CONVERT and its option CplexLP or CplexMPS"},
	{[]string{".osil"}, lazy.Regexp(`(?s)^\s*(<[?!].*)?<(\w+:)?osil[\s>]`),
		`an OSiL file: write LP or MPS instead, for example with scip -c "read model.osil write problem model.lp quit"`},
	{[]string{".dat-s", ".sdpa"}, lazy.Regexp(`^\* The DNN relaxation|^([*"].*\n)*\s*\d+\s*=\s*mDIM`),
		"an SDPA file, which states a semidefinite program: give the quadratic problem itself, as LP, MPS or algebra"},
}

// sdpaBody is the counts, sizes, costs and first entries of a sparse SDPA file.
var sdpaBody = lazy.Regexp(`^([*"].*\n)*\s*\d+ *\n\s*\d+ *\n[-\d ,(){}]+\n[-+.\deE ,(){}]+\n( *\d+ +\d+ +\d+ +\d+ +\S+ *(\n|$)){2}`)

func (f foreignFormat) refusal() error {
	return &scan.Error{Code: CodeUnknownFormat, Message: "this format is not read; the input is " + f.advice}
}

// foreignByContent returns nil unless the text has the mark of a foreign format.
func foreignByContent(text []byte) error {
	const searched = 4 << 10 // every file pays for this search
	head := text[:min(len(text), searched)]
	if matrixform.Sniff(head) {
		return nil
	}
	for _, f := range foreignFormats {
		if f.mark().Match(head) {
			return f.refusal()
		}
	}
	if sdpaBody().Match(head) && !numeric.SniffQAP(text) && !numeric.SniffBoxQP(text) {
		return foreignByName(".sdpa")
	}
	return nil
}

// foreignByName returns nil unless the extension is that of a foreign format.
func foreignByName(extension string) error {
	for _, f := range foreignFormats {
		if slices.Contains(f.extensions, extension) {
			return f.refusal()
		}
	}
	return nil
}
