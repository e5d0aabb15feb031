package certificate

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"cliquelab/solver/qop"
)

// MaxBytes is the size of the largest certificate that [Read] accepts.
const MaxBytes = 128 << 20

// maxValues bounds memory, since two bytes of JSON can decode to a whole Block.
const maxValues = 8_000_000

// Read parses a certificate. It checks the shape and the version; [Verify] checks the rest.
func Read(data []byte) (*Certificate, error) {
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("a certificate may have %d MiB at most", MaxBytes>>20)
	}
	if bytes.Count(data, []byte(",")) >= maxValues {
		return nil, fmt.Errorf("a certificate may have %d values at most", maxValues)
	}
	// The version comes first, since another version may have other fields.
	var head struct{ Version int }
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, located(err, data)
	}
	if err := checkVersion(head.Version); err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	c := new(Certificate)
	if err := decoder.Decode(c); err != nil {
		return nil, located(err, data)
	}
	return c, nil
}

func checkVersion(version int) error {
	if version != Version && version != Version2 {
		return fmt.Errorf(`the certificate's "version" is %d, and this program reads versions %d and %d`, version, Version, Version2)
	}
	return nil
}

// located words a fault of the JSON without Go's type names.
func located(err error, data []byte) error {
	if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("not a certificate: line %d: %w", 1+bytes.Count(data[:bad.Offset], []byte("\n")), err)
	}
	if bad, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("not a certificate: unexpected %.40s at %q", bad.Value, "."+bad.Field)
	}
	return fmt.Errorf("not a certificate: %w", err)
}

// MarshalJSON writes [i, j, "value"].
func (e Entry) MarshalJSON() ([]byte, error) { return json.Marshal([]any{e.I, e.J, e.Value}) }

// UnmarshalJSON reads [i, j, "value"].
func (e *Entry) UnmarshalJSON(data []byte) error {
	return tuple(data, `[i, j, "value"]`, &e.I, &e.J, &e.Value)
}

// MarshalJSON writes [node, "value"].
func (t Term) MarshalJSON() ([]byte, error) { return json.Marshal([]any{t.Node, t.Value}) }

// UnmarshalJSON reads [node, "value"].
func (t *Term) UnmarshalJSON(data []byte) error {
	return tuple(data, `[node, "value"]`, &t.Node, &t.Value)
}

func tuple(data []byte, shape string, fields ...any) error {
	want := len(fields)
	if bytes.Count(data, []byte(",")) != want-1 || json.Unmarshal(data, &fields) != nil || len(fields) != want {
		return fmt.Errorf("expected %s, found %.60q", shape, data)
	}
	return nil
}

// Digest identifies a matrix form by its numbers, whatever its names and its file's layout.
func Digest(p *qop.Problem) string {
	h := sha256.New()
	matrix := func(w io.Writer, entries []qop.Entry) {
		for _, e := range entries {
			fmt.Fprintf(w, "%d %d %016x\n", e.I+1, e.J+1, math.Float64bits(e.Value+0))
		}
	}
	fmt.Fprintf(h, "n %d\n", p.N)
	matrix(h, p.Objective)
	for _, c := range p.Constraints {
		fmt.Fprintln(h, map[bool]string{false: "=", true: "<="}[c.Inequality])
		for _, t := range c.Linear {
			fmt.Fprintf(h, "%d %016x\n", t.Index+1, math.Float64bits(t.Coef+0))
		}
		matrix(h, c.Matrix)
	}
	for i, node := range p.Nodes {
		if node.Free {
			fmt.Fprintf(h, "free %d\n", i+1)
		}
		if node.Integer {
			fmt.Fprintf(h, "integer %d\n", i+1)
		}
	}
	return fmt.Sprintf("sha256:%x", h.Sum(nil))
}
