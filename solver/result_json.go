package solver

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"runtime"
	"strconv"

	"golang.org/x/sync/errgroup"

	"cliquelab/solver/internal/parallel"
)

// WriteJSON writes what a json.Encoder without HTML escaping would, but faster, and without holding
// the whole text in memory.
func (r *Result) WriteJSON(w io.Writer) error {
	// The two long fields precede all free text, so their places can be found in the rest.
	short := *r
	short.X, short.Cliques = Point{}, nil
	rest, err := plainJSON(&short)
	if err != nil {
		return err
	}
	writeUpTo := func(key, opener string) error {
		before, after, _ := bytes.Cut(rest, []byte(key+"null"))
		rest = after
		_, err := io.WriteString(w, string(before)+key+opener)
		return err
	}
	if r.X.Found() {
		if err := writeUpTo(`"x":`, "{"); err != nil {
			return err
		}
		if err := writeList(w, len(r.X.Names), r.X.appendMember); err != nil {
			return err
		}
		rest = append([]byte{'}'}, rest...)
	}
	if r.Cliques != nil {
		if err := writeUpTo(`"cliques":`, "["); err != nil {
			return err
		}
		if err := writeList(w, len(r.Cliques), func(b []byte, c int) []byte { return r.Cliques[c].appendJSON(b) }); err != nil {
			return err
		}
		rest = append([]byte{']'}, rest...)
	}
	_, err = w.Write(rest)
	return err
}

// plainJSON ends in a newline.
func plainJSON(v any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(v)
	return text.Bytes(), err
}

// writeList writes n items with commas between them. The processors take batches in rotation, and
// pass the turn to write round a ring, together with the first error.
func writeList(w io.Writer, n int, appendItem func(b []byte, i int) []byte) error {
	// A short list goes in short batches, since fresh memory costs more than a write.
	batch := min(max(n/32, 32), 1024)
	turns := make([]chan error, max(1, min(runtime.GOMAXPROCS(0), n/2048)))
	for k := range turns {
		turns[k] = make(chan error, 1)
	}
	turns[0] <- nil
	write := func(k int) (err error) {
		var b []byte
		for from := k * batch; from < n; from += len(turns) * batch {
			fault := parallel.Contain(func() error {
				b = b[:0]
				for i := from; i < min(from+batch, n); i++ {
					if i > 0 {
						b = append(b, ',')
					}
					b = appendItem(b, i)
				}
				return nil
			})
			if err = cmp.Or(<-turns[k], fault); err == nil {
				err = parallel.Contain(func() error {
					_, err := w.Write(b)
					return err
				})
			}
			turns[(k+1)%len(turns)] <- err
		}
		return err
	}
	if len(turns) == 1 {
		return write(0)
	}
	var group errgroup.Group
	for k := range turns {
		group.Go(func() error { return write(k) })
	}
	return group.Wait()
}

func (c *CliqueResult) appendJSON(b []byte) []byte {
	b = appendList(append(b, `{"nodes":`...), c.Nodes, appendInt)
	b = appendInt(append(b, `,"separator":`...), c.Separator)
	var values valueCache
	b = values.append(append(b, `,"eta":`...), c.Eta)
	b = appendList(append(b, `,"rules":`...), c.Rules, appendText)
	b = values.append(append(b, `,"cpp":{"lower":`...), c.CPP.Lower)
	b = values.append(append(b, `,"upper":`...), c.CPP.Upper)
	b = values.append(append(b, `},"qop":{"lower":`...), c.QOP.Lower)
	b = values.append(append(b, `,"upper":`...), c.QOP.Upper)
	b = appendText(append(b, `},"equivalence":`...), string(c.Equivalence))
	if c.Method != "" {
		b = appendText(append(b, `,"method":`...), c.Method)
	}
	if c.Reason != "" {
		b = appendText(append(b, `,"reason":`...), c.Reason)
	}
	return append(b, '}')
}

// valueCache knows where in a buffer a clique's five values were spelled. Usually only two differ.
type valueCache struct {
	spelled [5]struct {
		value    Value
		from, to int
	}
	n int
}

func (c *valueCache) append(b []byte, v Value) []byte {
	for _, s := range c.spelled[:c.n] {
		if s.value == v {
			return append(b, b[s.from:s.to]...)
		}
	}
	s, from := &c.spelled[c.n], len(b)
	b = v.appendJSON(b)
	s.value, s.from, s.to, c.n = v, from, len(b), c.n+1
	return b
}

func appendInt(b []byte, i int) []byte { return strconv.AppendInt(b, int64(i), 10) }

func appendList[T any](b []byte, list []T, appendItem func([]byte, T) []byte) []byte {
	if list == nil {
		return append(b, "null"...)
	}
	b = append(b, '[')
	for i, item := range list {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendItem(b, item)
	}
	return append(b, ']')
}

func appendText(b []byte, text string) []byte {
	if needsNoEscape(text) {
		return append(append(append(b, '"'), text...), '"')
	}
	quoted, _ := plainJSON(text) // A string always has a JSON form.
	return append(b, quoted[:len(quoted)-1]...)
}

// needsNoEscape holds for text that stands as it is in JSON, even inside HTML.
func needsNoEscape(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' || c == '>' || c == '&' {
			return false
		}
	}
	return true
}
