package lp

import (
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// plainTerms reads terms such as "+ 3 x1", "-2.5 x1 * x2" and "+ x1 ^2" straight from the bytes. Nearly
// all terms of a large file are such. It starts at a sign, and stops at the sign of the first term that
// is not plain or that no other follows. That one is left to term, which would read these the same.
func (r *reader) plainTerms(b *written.Builder) {
	text, done := r.Input, r.Tok.Start
	skip := func(at int) int {
		for at < len(text) && (text[at] == ' ' || text[at] == '\n') {
			at++
		}
		return at
	}
	isSign := func(at int) bool { return at < len(text) && (text[at] == '+' || text[at] == '-') }
	for r.Err == nil && r.Exact == nil && isSign(done) {
		coef, at := 1.0, skip(done+1)
		if v, size := number.Short(text[at:]); size > 0 && !isSign(at) && strings.HasPrefix(text[at+size:], " ") {
			coef, at = v, skip(at+size)
		}
		first, second := plainName(text, at), scan.Token{}
		switch at = skip(first.End); {
		case strings.HasPrefix(text[at:], "*"):
			second = plainName(text, skip(at+1))
			at = skip(second.End)
		case strings.HasPrefix(text[at:], "^2"):
			second, at = first, skip(at+len("^2"))
		}
		if first.Text == "" || second.Text == "" && second.End > 0 || !isSign(at) {
			break
		}
		if text[done] == '-' {
			coef = -coef
		}
		if i := r.Variable(first); second.Text == "" {
			b.AddLinear(i, number.Of(coef))
		} else {
			b.AddProduct(i, r.Variable(second), number.Of(coef))
		}
		done = at
	}
	if done > r.Tok.Start {
		r.Seek(done)
	}
}

// plainName reads a name of letters, digits and underscores at an offset. Its text is empty unless it opens
// with a letter and ends in a digit, as no keyword does but SOS1 and SOS2.
func plainName(text string, at int) scan.Token {
	end := at
	for end < len(text) && scan.IsPlain(text[end]) {
		end++
	}
	if end == at || !scan.IsLetter(text[at]) || !scan.IsDigit(text[end-1]) || strings.EqualFold(text[at:end-1], "sos") {
		return scan.Token{End: at}
	}
	return scan.Token{Text: text[at:end], Start: at, End: end}
}
