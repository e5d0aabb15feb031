package solver

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"
)

// Value is a number that may be infinite or unknown. Unknown is NaN in Go and null in JSON, where
// the infinities are the strings "inf" and "-inf".
type Value float64

var unknown = Value(math.NaN())

// Known reports whether v is a number or an infinity.
func (v Value) Known() bool { return !math.IsNaN(float64(v)) }

// Finite reports whether v is a number.
func (v Value) Finite() bool { return v.Known() && !math.IsInf(float64(v), 0) }

// String shows six significant digits.
func (v Value) String() string {
	switch {
	case !v.Known():
		return "unknown"
	case math.IsInf(float64(v), 1):
		return "inf"
	case math.IsInf(float64(v), -1):
		return "-inf"
	case v == 0:
		return "0"
	}
	return strconv.FormatFloat(float64(v), 'g', 6, 64)
}

func (v Value) appendJSON(b []byte) []byte {
	switch size := math.Abs(float64(v)); {
	case !v.Known():
		return append(b, "null"...)
	case !v.Finite():
		return strconv.AppendQuote(b, v.String())
	case v == 0:
		return append(b, '0')
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(b, float64(v), 'e', -1, 64)
	}
	return strconv.AppendFloat(b, float64(v), 'f', -1, 64)
}

// MarshalJSON writes every digit.
func (v Value) MarshalJSON() ([]byte, error) { return v.appendJSON(nil), nil }

// UnmarshalJSON reads what MarshalJSON writes.
func (v *Value) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case "null":
		*v = Value(math.NaN())
	case `"inf"`:
		*v = Value(math.Inf(1))
	case `"-inf"`:
		*v = Value(math.Inf(-1))
	default:
		return json.Unmarshal(data, (*float64)(v))
	}
	return nil
}

// Point gives each variable its value. In JSON it is an object in the order of the variables, or
// null if there is no point.
type Point struct {
	Names  []string
	Values []float64
}

// Found reports whether there is a point. One for a model without variables is found and empty.
func (p Point) Found() bool { return p.Values != nil }

// Get returns the value of the named variable, or NaN. It takes time linear in the variables.
func (p Point) Get(name string) float64 {
	if i := slices.Index(p.Names, name); i >= 0 {
		return p.Values[i]
	}
	return math.NaN()
}

// MarshalJSON keeps the order of the variables.
func (p Point) MarshalJSON() ([]byte, error) {
	if !p.Found() {
		return []byte("null"), nil
	}
	b := []byte{'{'}
	for i := range p.Names {
		if i > 0 {
			b = append(b, ',')
		}
		b = p.appendMember(b, i)
	}
	return append(b, '}'), nil
}

func (p Point) appendMember(b []byte, i int) []byte {
	if name := p.Names[i]; needsNoEscape(name) {
		b = append(append(append(b, '"'), name...), '"')
	} else {
		quoted, _ := json.Marshal(name) // A string always has a JSON form.
		b = append(b, quoted...)
	}
	return Value(p.Values[i]).appendJSON(append(b, ':'))
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Point) UnmarshalJSON(data []byte) error {
	*p = Point{}
	decoder := json.NewDecoder(bytes.NewReader(data))
	open, err := decoder.Token()
	if err != nil || open == nil {
		return err
	}
	if open != json.Delim('{') {
		return errors.New("a point must be an object or null")
	}
	p.Values = []float64{}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var value Value
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		name, _ := key.(string)
		p.Names, p.Values = append(p.Names, name), append(p.Values, float64(value))
	}
	return nil
}
