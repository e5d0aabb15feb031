package matrixform

import (
	"bytes"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/parallel"
)

// pieceBytes is how much of a long list one processor reads at a time.
const pieceBytes = 64 << 10

// longList describes a list that may make up most of a file.
type longList[T any] struct {
	what string
	// opener is the first byte of an element, and shortest is the least length of one.
	opener   byte
	shortest int
	// The list ends before the offset end, and one of more than most elements is not read ahead.
	end, most int
	// element reads the element with the index k.
	element func(r *reader, k int) T
}

// piece is a stretch of a list, read ahead on the guess that an element starts at the offset from.
type piece[T any] struct {
	from, to int
	// newlines counts the line ends before from.
	newlines int
	items    []T
	// after is the offset just past the last of the items.
	after int
	// rounded is that of the piece's own source.
	rounded bool
}

// read walks the list in order, and takes over a piece whenever it arrives exactly at its start. A
// wrong guess is thus never used, and every fault and warning comes from the walk itself.
func (l longList[T]) read(r *reader) []T {
	list, pieces := l.cut(r)
	parallel.Each(len(pieces), func(k int) { l.readAhead(r, &pieces[k]) })
	for range r.elements(l.what) {
		at := r.here()
		for len(pieces) > 0 && pieces[0].from < at {
			pieces = pieces[1:]
		}
		if len(pieces) > 0 && pieces[0].from == at && len(pieces[0].items) > 0 {
			list, r.pos = append(list, pieces[0].items...), pieces[0].after
			r.Rounded = r.Rounded || pieces[0].rounded
		} else {
			list = append(list, l.element(r, len(list)))
		}
	}
	if len(list) == 0 {
		return nil
	}
	return list
}

// cut divides the text at openers, and gives each piece its place in the storage of the whole list.
// Every element has an opener, so the list never grows into a piece that is still to be taken over.
func (l longList[T]) cut(r *reader) (list []T, pieces []piece[T]) {
	next := func(from int) int {
		if from < l.end {
			if i := bytes.IndexByte(r.Text[from:l.end], l.opener); i >= 0 {
				return from + i
			}
		}
		return l.end
	}
	places := []int{0}
	for from := next(r.here() + 1); from < l.end; {
		to := next(from + pieceBytes)
		places = append(places, places[len(pieces)]+bytes.Count(r.Text[from:to], []byte{l.opener}))
		pieces, from = append(pieces, piece[T]{from: from, to: to, newlines: r.Line(from) - 1}), to
	}
	total := places[len(pieces)]
	if r.Exact != nil || total > min(l.most, (l.end-r.pos)/l.shortest) {
		return nil, nil
	}
	list = make([]T, 0, total)
	for k := range pieces {
		pieces[k].items = list[places[k]:places[k]:places[k+1]]
	}
	return list, pieces
}

// readAhead reads a piece up to the end of the list or the first element that needs a word. It sees
// only the piece's own text, so that wrong guesses cost linear time in all.
func (l longList[T]) readAhead(whole *reader, p *piece[T]) {
	r := &reader{ignored: map[string]bool{}}
	r.Source = &scan.Source{Text: whole.Text[p.from:p.to], Newlines: p.newlines}
	items, after := p.items, 0
	for more := true; more && r.peek() == l.opener; more = r.accept(',') {
		item := l.element(r, 0)
		if r.Err != nil || len(r.Warnings) > 0 {
			break
		}
		items, after = append(items, item), r.pos
	}
	p.items, p.after, p.rounded = items, p.from+after, r.Rounded
}
