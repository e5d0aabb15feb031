package scan

import (
	"iter"
	"strings"
)

// Word is a piece of the text, and the byte offset at which it stands. The formats that go by lines
// and fields read words, as those with expressions read tokens.
type Word struct {
	Text string
	At   int
}

// String quotes the word for a message.
func (w Word) String() string { return Quote(w.Text) }

// End is the offset after the word.
func (w Word) End() int { return w.At + len(w.Text) }

// From drops the first i bytes.
func (w Word) From(i int) Word { return Word{w.Text[i:], w.At + i} }

// Trimmed drops the blanks at both ends.
func (w Word) Trimmed() Word {
	w = w.From(Prefix(w.Text, IsBlank))
	return Word{strings.TrimRightFunc(w.Text, IsBlank), w.At}
}

// Fields yields what stands between blanks.
func (w Word) Fields() iter.Seq[Word] {
	return func(yield func(Word) bool) {
		for rest := w; ; {
			rest = rest.From(Prefix(rest.Text, IsBlank))
			size := Prefix(rest.Text, func(r rune) bool { return !IsBlank(r) })
			if size == 0 || !yield(Word{rest.Text[:size], rest.At}) {
				return
			}
			rest = rest.From(size)
		}
	}
}

// AppendFields appends the first fields, until the list has limit.
func (w Word) AppendFields(list []Word, limit int) []Word {
	for field := range w.Fields() {
		if list = append(list, field); len(list) == limit {
			break
		}
	}
	return list
}
