// Package linkstate checks what a link keeps beside its problem. docs/api.md gives the format, and
// web/src/share/state.ts is the browser's reader. Nodes and cliques are named by their labels, and a
// step by what happens in it, so a state outlives changes to the numbering of events.
package linkstate

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"sync"
)

const (
	version       = 1
	mostOptions   = 100
	longestOption = 4096 // bytes
	farthest      = 1e9
)

var name = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-z][\w.:-]{0,63}$`) })

// The order of the fields fixes the canonical form, and with it the ids.
type state struct {
	Version   int            `json:"version"`
	View      string         `json:"view,omitempty"`
	Options   map[string]any `json:"options,omitempty"`
	Pinned    places         `json:"pinned,omitempty"`
	Selection []string       `json:"selection,omitempty"`
	Step      *step          `json:"step,omitempty"`
}

// places holds pointers so that null is told from 0.
type places map[string][]*float64

type step struct {
	Type   string   `json:"type"`
	Clique []string `json:"clique,omitempty"`
	Rule   string   `json:"rule,omitempty"`
	Repeat uint32   `json:"repeat,omitempty"`
}

// Canonical checks a state and returns the one spelling that all states equal to it share.
func Canonical(data []byte) ([]byte, error) {
	var s state
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&s)
	if s.Version > version {
		return nil, fmt.Errorf("its version is %d, and this server knows only up to %d", s.Version, version)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, fmt.Errorf("a JSON %s cannot stand at %q", wrong.Value, "."+wrong.Field)
	}
	if err != nil {
		return nil, fmt.Errorf("it cannot be read (%w)", err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("there is text after its end")
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	slices.Sort(s.Selection)
	if s.Step != nil {
		slices.Sort(s.Step.Clique)
	}
	return json.Marshal(s)
}

func (s state) check() error {
	switch {
	case s.Version < 1:
		return errors.New(`"version" must be 1 or more`)
	case s.View != "" && !name().MatchString(s.View):
		return errors.New(`"view" is not a name`)
	case s.Step != nil && !name().MatchString(s.Step.Type):
		return errors.New(`"step" has no type`)
	case len(s.Options) > mostOptions:
		return fmt.Errorf("it has more than %d options", mostOptions)
	}
	for key, value := range s.Options {
		if !name().MatchString(key) || !isOption(value) {
			return fmt.Errorf("option %.64q must have a plain name, and be a number, a boolean or a short text", key)
		}
	}
	for label, place := range s.Pinned {
		if len(place) != 2 || slices.ContainsFunc(place, offCanvas) {
			return fmt.Errorf("the place of %.64q must be two numbers within ±%g", label, farthest)
		}
	}
	return nil
}

func offCanvas(x *float64) bool { return x == nil || math.Abs(*x) > farthest }

func isOption(value any) bool {
	switch v := value.(type) {
	case bool, float64:
		return true
	case string:
		return len(v) <= longestOption
	}
	return false
}
