package algebra

import (
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/internal/lazy"
)

// twoSymbols matches a name that could be two symbols side by side, such as xy or x1x2.
var twoSymbols = lazy.Regexp(`^(\pL(?:_?\d+)?)(\pL(?:_?\d+)?)$`)

// undeclaredHalves splits the name of variable i, if it is two symbols and nothing declares it.
func (r *reader) undeclaredHalves(i int) (halves [2]string, ok bool) {
	if r.factsOf(i).declared != 0 || r.Input[r.FirstUse[i]] == '"' {
		return halves, false
	}
	match := twoSymbols().FindStringSubmatch(r.Model.Variables[i].Name)
	if match == nil {
		return halves, false
	}
	return [2]string{match[1], match[2]}, true
}

// findProducts picks the names that are two other variables side by side, as in x^2 + 2xy + y^2.
// A name that is declared, quoted or in a list is a variable in its own right.
func (r *reader) findProducts() map[string][2]string {
	products := map[string][2]string{}
	for i, v := range r.Model.Variables {
		if halves, ok := r.undeclaredHalves(i); ok && r.Known(halves[0]) && r.Known(halves[1]) && !r.factsOf(i).inList {
			products[v.Name] = halves
		}
	}
	return products
}

// warnOfProducts reports each name that the first reading had and this one split.
func (r *reader) warnOfProducts(first *reader) {
	for i, v := range first.Model.Variables {
		if halves, ok := r.products[v.Name]; ok {
			r.Warnf(first.FirstUse[i], `%s was read as %s*%s. Add "variables %[1]s" if it is one variable`, v.Name, halves[0], halves[1])
		}
	}
}

// warnOfNames points out the undeclared names that are likely to be slips.
func (r *reader) warnOfNames() {
	if r.Err != nil {
		return
	}
	for i, v := range r.Model.Variables {
		if r.factsOf(i).declared != 0 {
			continue
		}
		halves, split := r.undeclaredHalves(i)
		numbered := split && scan.IsDigit(halves[0][len(halves[0])-1]) && scan.IsDigit(halves[1][len(halves[1])-1])
		stem, ending, _ := strings.Cut(v.Name, "_")
		switch lower := strings.ToLower(v.Name); {
		case split && (numbered || r.Known(halves[0]) && r.Known(halves[1])):
			r.Warnf(r.FirstUse[i], "%s was read as one variable. Write %s*%s for a product", v.Name, halves[0], halves[1])
		case strings.HasSuffix(v.Name, "'") && strings.HasPrefix(r.Input[r.FirstUse[i]:], v.Name+"*"):
			r.Warnf(r.FirstUse[i], `%s was read as the name of a variable. For a transpose leave out the "*", or declare the vector, as in "var x[1..3]"`, v.Name)
		case ending != "" && r.Known(ending) && r.Known(stem+"_1"):
			r.Warnf(r.FirstUse[i], `%s was read as one name, and %s as a variable. Write "param %[2]s = ..." if it is a subscript`, v.Name, ending)
		case lower != v.Name && r.Known(lower):
			r.Warnf(r.FirstUse[i], "%s and %s differ only in case, and are two variables", v.Name, lower)
		case r.listed:
			r.Warnf(r.FirstUse[i], "%s is not in the list of variables, and was added to it", v.Name)
		}
	}
}
