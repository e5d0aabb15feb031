package qop

// Model is a quadratic problem as a person or a modelling tool states it: named variables with
// bounds and kinds, either sense, and polynomials of degree 2 at most.
type Model struct {
	Name      string
	Maximize  bool
	Variables []Variable
	Objective Polynomial
	Rows      []Row
}

// Variable is one column of a model. Absent bounds are infinite. A binary variable is an integer
// one with bounds 0 and 1.
type Variable struct {
	Name         string
	Lower, Upper float64
	Integer      bool
	// SemiContinuous lets the variable be 0 as well as between its bounds.
	SemiContinuous bool
}

// Polynomial is Constant + sum(Coef x[Index]) + sum(Coef x[I] x[J]), over a model's variables.
// Each variable and each product stands once, in increasing order, with a nonzero coefficient.
type Polynomial struct {
	Constant  float64
	Linear    []Term
	Quadratic []Product
}

// Term is Coef times the variable, or node, at Index.
type Term struct {
	Index int
	Coef  float64
}

// Product is Coef x[I] x[J] with I <= J. Unlike an Entry it is never doubled.
type Product struct {
	I, J int
	Coef float64
}

// Row is the constraint Lower <= Body <= Upper. An absent side is infinite.
type Row struct {
	Name         string
	Body         Polynomial
	Lower, Upper float64
	// Line is where the row stands in its file, from 1; 0 if it came from no file.
	Line int
}
