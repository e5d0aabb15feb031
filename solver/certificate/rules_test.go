package certificate_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func second(body string) []byte { return []byte(`{"version":2,"proof":{` + body + `}}`) }

// lone is a proof of one bag.
func lone(value, step string) string {
	return `"bags":[{"message":[{"value":[[1,1,"` + value + `"]],"proof":` + step + `}]}]`
}

func pointAt(values string) string {
	return `"point":{"patches":[{"separator":1,"values":[` + values + `]}]}`
}

// Each condition of the manual has a false proof that only it stops.
func TestEachRuleOfVersion2(t *testing.T) {
	const (
		whole = `{"split":{"form":[[1,"-1"],[2,"1"]],"whole":true},"cases":[{"terms":[[-1,1,"1"]]},{"empty":true,"terms":[[-1,1,"2"],[3,1,"1"]]}]}`
		child = `{"owns":[2],"parent":2,"message":[{"ranges":[{"node":2,"lower":"1"}],"value":[[1,1,"1"]],"proof":{"terms":[[-1,1,"1"]]}}]}`
		root  = `{"message":[{"value":[[1,1,"1"]],"proof":{}}]}`
		root2 = "min x\nx^2 = 2"
	)
	for _, c := range []struct{ name, model, proof, want string }{
		{"a fraction is exact", "min x\nx^2 >= 1/9", pointAt(`[2,"1/3"]`), "[-inf, 1/3]"},
		{"a negative weight", "min -x", lone("0", `{"terms":[[2,1,"-1"]]}`), "negative weight"},
		{"a cubic product", "min x\nx^2 >= 1", lone("0", `{"terms":[[2,3,"1"]]}`), "not quadratic"},
		{"an inequality as a row", "min -x", lone("0", `{"on":[2]}`), "not a linear equality"},
		{"a fact of another case", "min x", lone("0", `{"split":{"form":[[2,"1"]]},"cases":[{"terms":[[-1,1,"1"]]},{"terms":[[-2,1,"1"]]}]}`), "no fact -2"},
		{"a whole split", "min x\ninteger x", lone("1", `{"split":{"form":[[1,"-1/2"],[2,"1"]],"whole":true},"cases":[{},{}]}`), "need not be whole"},
		{"a whole split of a range", "min x", lone("1", whole), "need not be whole"},
		{"wrong factors", "min x\nx*y = 1", lone("0", `{"split":{"form":[[2,"1"]],"fact":4,"other":[[3,"1"]]},"cases":[{},{}]}`), "not the product"},
		{"one case", "min x", lone("1", `{"split":{"form":[[1,"-1"],[2,"1"]]},"cases":[{"terms":[[-1,1,"1"]]}]}`), "two cases"},
		{"a piece out of range", "min x", `"bags":[` + child + `,` + root + `]`, "not known to lie in piece 1"},
		{"a bag without a parent", "min -x", `"bags":[{"owns":[2],"message":[]},` + strings.Replace(root, `"1"`, `"0"`, 1) + `]`, "not a later bag"},
		{"a ranged root", "min x", `"bags":[` + strings.Replace(child, `"parent":2,`, "", 1) + `]`, "without ranges"},
		{"a variable root", "min x", `"bags":[{"message":[{"value":[[1,2,"1/2"]],"proof":{}}]}]`, "must be a number"},
		{"a false empty piece", "min x", `"bags":[{"message":[{"empty":true,"proof":{"terms":[[2,1,"1"]]}}]}]`, "is not empty"},
		{"a weightless square", "min -x", `"lemmas":[{"squares":[{"weight":"0","form":[[2,"1"]]}]}],` + lone("0", `{}`), "not positive"},
		{"a ray that leaves", "min -x\nx^2 <= 4", `"point":{},"ray":[[2,"1"]]`, "does not keep"},
		{"a level ray", "min x - y", `"point":{},"ray":[[2,"1"],[3,"1"]]`, "does not fall"},
		{"a ray off the integers", "min -x\ninteger x", `"point":{},"ray":[[2,"1/2"]]`, "may not move"},
		{"a box", root2, pointAt(`[2,"1.4"]`) + `,"box":[{"fact":3,"direction":[[2,"0.1"]]}]`, "[-inf, 397/280]"},
		{"a box without the root", root2, pointAt(`[2,"1.4"]`) + `,"box":[{"fact":3,"direction":[[2,"0.01"]]}]`, "change its sign"},
		{"a box that breaks a row", root2 + "\nx^2 <= 1.99", pointAt(`[2,"1.4"]`) + `,"box":[{"fact":3,"direction":[[2,"0.1"]]}]`, "not shown to keep"},
		{"an indefinite matrix", "min x^2", lone("0", `{}`) + `,"matrix":{"covariance":[[2,2,"-1"]]}`, "not positive semidefinite"},
		{"a negative product", "min x*y", lone("0", `{"terms":[[2,3,"1"]]}`) + `,"matrix":{"covariance":[[2,2,"1"],[3,3,"1"],[2,3,"-1"]]}`, "breaks the product"},
		{"a matrix off a row", "min x - x*y\nx + y = 1", `"matrix":{"mean":[[2,"1/2"],[3,"1/2"]],"covariance":[[2,2,"1/8"]]}`, "breaks the product"},
	} {
		if got := outcome(t, problem(t, "qop:"+c.model), second(c.proof)); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestTheManualsExampleOfVersion2(t *testing.T) {
	page, err := os.ReadFile("../../docs/certificates.md")
	if err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile("(?s)```json(.*?)```").FindSubmatch(page)[1]
	if got := outcome(t, problem(t, "qop:min a^2 + b^2\na + b = 1"), text); got != "[1/2, 1/2]" {
		t.Error(got)
	}
}
