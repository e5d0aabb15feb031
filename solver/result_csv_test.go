package solver

import (
	"math"
	"strings"
	"testing"
)

func TestWriteCSV(t *testing.T) {
	r := Result{
		Status: Gap, Equivalence: Undecided, Objective: -1.0 / 3, Bound: Value(math.Inf(-1)), DNN: Value(math.NaN()),
		CPP: Interval{Lower: 1e-9, Upper: Value(math.Inf(1))},
		X:   Point{Names: []string{"a-b", "=1+1", " @x", "y;+z", `x[1,"2"]`}, Values: []float64{-2, 0, 1, 2, 3}},
	}
	const want = `kind,name,value
result,status,gap
result,objective,-0.3333333333333333
result,bound,'-inf
result,dnn,
result,cpp_lower,1e-09
result,cpp_upper,inf
result,equivalence,unknown
variable,a-b,-2
variable,'=1+1,0
variable," '@x",1
variable,y;'+z,2
variable,"x[1,""2""]",3
`
	var got strings.Builder
	if err := r.WriteCSV(&got); err != nil || got.String() != want {
		t.Errorf("error %v, and\n%s\nwant\n%s", err, &got, want)
	}
}
