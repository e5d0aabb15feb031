package emit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// portableNameLength leaves room for a suffix within the 255 bytes that solvers allow.
const portableNameLength = 230

// PortableRules is what differs between the LP and the MPS writer.
type PortableRules struct {
	// Legal returns a name that other tools read; it leaves such a name as it is.
	Legal func(name string, variable bool) string
	// Ranged reports whether a row with two finite sides can stay one row.
	Ranged func(qop.Row) bool
}

// PortableModel is a model with the same solutions that LP and MPS files can hold: names are legal
// and distinct, rows have no constant and at least one side, and no side is infinite the wrong way.
type PortableModel struct {
	qop.Model
	ObjectiveName string
	// Notes tell which names were changed, one comment line each.
	Notes []string
}

// NewPortableModel restates m under the rules, and fails on a number that the format cannot hold.
func NewPortableModel(m *qop.Model, rules PortableRules) (*PortableModel, error) {
	out := &PortableModel{Model: qop.Model{Maximize: m.Maximize, Objective: m.Objective, Variables: slices.Clone(m.Variables)}}
	name := []rune(strings.Join(strings.FieldsFunc(m.Name, func(r rune) bool { return scan.IsBlank(r) || unicode.IsControl(r) }), " "))
	out.Name = string(name[:min(len(name), portableNameLength/4)])
	var variables, rows []*string
	for i := range out.Variables {
		v := &out.Variables[i]
		if math.IsInf(v.Lower, 1) || math.IsInf(v.Upper, -1) {
			v.Lower, v.Upper = 2, 1
		}
		if err := portableLimits("a bound of "+scan.Quote(v.Name), v.Lower, v.Upper); err != nil {
			return nil, err
		}
		variables = append(variables, &v.Name)
	}
	for k, row := range m.Rows {
		row.Lower, row.Upper, row.Body.Constant = row.Lower-row.Body.Constant, row.Upper-row.Body.Constant, 0
		if err := portableLimits("a side of constraint "+strconv.Itoa(k+1), row.Lower, row.Upper); err != nil {
			return nil, err
		}
		out.addRow(row, rules)
	}
	for _, t := range m.Objective.Quadratic {
		if math.IsInf(2*t.Coef, 0) {
			return nil, &scan.Error{Code: scan.CodeUnsupported, Message: "a quadratic coefficient overflows when it is doubled, as this format requires"}
		}
	}
	for k := range out.Rows {
		rows = append(rows, &out.Rows[k].Name)
	}
	out.rename(variables, "x", func(name string) string { return rules.Legal(name, true) })
	taken := out.rename(rows, "c", func(name string) string { return rules.Legal(name, false) })
	for out.ObjectiveName = "obj"; taken[out.ObjectiveName]; {
		out.ObjectiveName += "_"
	}
	return out, nil
}

func portableLimits(what string, limits ...float64) error {
	for _, v := range limits {
		if math.Abs(v) >= scan.Infinity && !math.IsInf(v, 0) {
			return &scan.Error{Code: scan.CodeUnsupported,
				Message: fmt.Sprintf("%s is %g, which this format would read as infinite: rescale it or leave it out", what, v)}
		}
	}
	return nil
}

func (m *PortableModel) addRow(row qop.Row, rules PortableRules) {
	hasLower, hasUpper := !math.IsInf(row.Lower, -1), !math.IsInf(row.Upper, 1)
	switch {
	case math.IsInf(row.Lower, 1) || math.IsInf(row.Upper, -1):
		m.Rows = append(m.Rows, qop.Row{Name: row.Name, Lower: 1, Upper: math.Inf(1)})
	case hasLower && hasUpper && row.Lower != row.Upper && !rules.Ranged(row):
		low, high := row, row
		low.Upper, high.Lower = math.Inf(1), math.Inf(-1)
		if row.Name != "" {
			low.Name, high.Name = row.Name+"_lo", row.Name+"_hi"
		}
		m.Rows = append(m.Rows, low, high)
	case hasLower || hasUpper:
		m.Rows = append(m.Rows, row)
	}
}

// rename makes names legal and distinct, and returns them. Those already legal have first choice.
func (m *PortableModel) rename(names []*string, stem string, legal func(string) string) map[string]bool {
	taken := make(map[string]bool, len(names))
	var changed []int
	for k, name := range names {
		if *name != "" && !taken[*name] && legal(*name) == *name && len(*name) <= scan.MaxNameLength-2 {
			taken[*name] = true
		} else {
			changed = append(changed, k)
		}
	}
	suffix := map[string]int{}
	for _, k := range changed {
		old, base := *names[k], stem+strconv.Itoa(k+1)
		if old != "" {
			base = legal(old)
			base = base[:min(len(base), portableNameLength)]
		}
		name := base
		for taken[name] {
			suffix[base]++
			name = base + "_" + strconv.Itoa(suffix[base]+1)
		}
		*names[k], taken[name] = name, true
		if old != "" {
			m.Notes = append(m.Notes, "Renamed "+scan.Quote(old)+" to "+name)
		}
	}
	return taken
}

// PortableSpelling keeps ASCII letters, digits and the given marks. A letter beyond ASCII becomes
// its code point, as in u03B1, so that α and β stay apart; anything else becomes "_".
func PortableSpelling(name, marks string) string {
	var b strings.Builder
	for _, r := range name {
		switch {
		case r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(marks, r)):
			b.WriteRune(r)
		case r >= '₀' && r <= '₉':
			b.WriteRune('0' + r - '₀')
		case unicode.IsLetter(r):
			fmt.Fprintf(&b, "u%04X", r)
		default:
			b.WriteByte('_')
		}
	}
	return b.String()
}
