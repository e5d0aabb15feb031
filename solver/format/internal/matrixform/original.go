package matrixform

import (
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// withOriginal applies the field "original", which leads from the nodes back to a model.
func (r *reader) withOriginal(p *qop.Problem) (*qop.Problem, error) {
	start, ok := r.offsets["original"]
	if !ok {
		return p, nil
	}
	r.pos = start
	var o qop.Original
	for key, at := range r.fields(`an object with "sense" and "variables"`) {
		switch key = strings.ToLower(key); key {
		case "sense":
			at = r.here()
			word := r.string(`"minimize" or "maximize"`)
			if o.Maximize, ok = scan.ObjectiveWords[strings.ToLower(word)]; !ok {
				r.Failf(at, scan.CodeInvalid, `the sense must be "minimize" or "maximize", not %s`, scan.Quote(word))
			}
		case "variables":
			o.Variables = []qop.Image{}
			for k := range r.elements("a list of variables") {
				r.AdmitsVariables(r.here(), k+1)
				r.exact.offsets = append(r.exact.offsets, number.Of(0))
				o.Variables = append(o.Variables, r.image())
			}
		default:
			r.ignore(key, at)
		}
	}
	p, err := p.WithOriginal(o)
	if err != nil {
		r.Failf(start, scan.CodeInvalid, "%v", err)
	}
	if r.Err != nil {
		return nil, r.Err
	}
	return p, nil
}

func (r *reader) image() qop.Image {
	start := r.here()
	v, fixed := qop.Image{Sign: 1}, true
	for key, at := range r.fields(`a variable such as {"name": "x", "node": 2}`) {
		switch key = strings.ToLower(key); key {
		case "name":
			v.Name = r.string("a name in double quotes")
		case "node":
			v.Node, fixed = r.node(), false
		case "sign":
			v.Sign = r.number("1 or -1")
		case "offset":
			v.Offset = r.number("a number")
			r.exact.offsets[len(r.exact.offsets)-1] = r.last
			r.Rounded = r.Rounded || v.Offset != 0 // the model multiplies it out
		default:
			r.ignore(key, at)
		}
	}
	if v.Name == "" {
		r.Failf(start, scan.CodeInvalid, "this variable has no name")
	}
	if fixed {
		v.Sign = 0
	}
	return v
}

func (out writer) original(o qop.Original) {
	if !o.Maximize && o.Variables == nil {
		return
	}
	if o.Maximize {
		out.Print(",\n", ` "note": "The matrix form minimises, so this objective is the negative of the one maximised."`)
	}
	out.Print(",\n", ` "original": {"sense": "`, emit.Sense(o.Maximize), `"`)
	if o.Variables != nil {
		out.Print(`, "variables": [`)
		for k, v := range o.Variables {
			if k > 0 {
				out.Print(",")
			}
			out.image(v)
		}
		out.Print("]")
	}
	out.Print("}")
}

func (out writer) image(v qop.Image) {
	out.Print("\n  ", `{"name": `, jsonString(v.Name))
	if v.Sign != 0 {
		out.Print(`, "node": `, strconv.Itoa(v.Node+1))
	}
	if v.Sign < 0 {
		out.Print(`, "sign": -1`)
	}
	if v.Offset != 0 || v.Sign == 0 {
		out.Print(`, "offset": `, number.Format(v.Offset))
	}
	out.Print("}")
}
