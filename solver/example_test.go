package solver_test

import (
	"context"
	"fmt"
	"log"

	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

func ExampleSolve() {
	document, err := format.Read([]byte(`
		minimize (a - 2 b)^2 - 3 a*b + c
		subject to
		  a + b + c = 1
		  a*c = 0`), format.Options{Format: "qop"})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), document.Problem, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Equivalence)
	fmt.Printf("a = %.4f\n", result.X.Get("a"))
	// Output:
	// optimal -0.6875 theorem
	// a = 0.6250
}

// The events tell the recursion step by step.
func ExampleSolve_events() {
	// Minimise 3 x2^2 - x3^2 with x2 = 1 and x3 = 2 x2. Nodes count from 0 in Go.
	problem := &qop.Problem{
		N:         3,
		Objective: []qop.Entry{{I: 1, J: 1, Value: 3}, {I: 2, J: 2, Value: -1}},
		Constraints: []qop.Constraint{
			{Linear: []qop.Term{{Index: 0, Coef: -1}, {Index: 1, Coef: 1}}},
			{Linear: []qop.Term{{Index: 1, Coef: -2}, {Index: 2, Coef: 1}}},
		},
	}
	_, err := solver.Solve(context.Background(), problem, solver.Options{OnEvent: func(event solver.Event) {
		if event.Type == solver.EventValuePassedUp {
			fmt.Println(event.Text)
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// Clique {x2, x3} costs -4 per unit of x2², so the coefficient of x2² goes from 3 to -1.
	// Clique {x1, x2} is at the root and costs -1, so the total goes from 0 to -1.
}
