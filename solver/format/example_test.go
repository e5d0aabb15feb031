package format_test

import (
	"fmt"
	"log"
	"os"

	"cliquelab/solver/format"
)

func ExampleRead() {
	doc, err := format.Read([]byte("maximize x*y\nx + y <= 4\ny >= 1"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(doc.Format, ":")
	for _, node := range doc.Problem.Nodes {
		fmt.Print(" ", node.Label)
	}
	// Output: qop: 1 x y−1 s(1)
}

func ExampleError() {
	_, err := format.Read([]byte("minimize x\nx*y*z = 1"), format.Options{})
	fmt.Println(err)
	// Output: line 2, column 4: this product has degree 3, and a quadratic problem allows 2 at most
}

func ExampleWrite() {
	lp := "Minimize\n obj: - x + [ 2 x^2 + 6 x*y ] / 2\nSubject To\n cap: x + y <= 3\nBounds\n x <= 2\nBinary\n y\nEnd"
	doc, err := format.Read([]byte(lp), format.Options{Filename: "small.lp"})
	if err != nil {
		log.Fatal(err)
	}
	if err := format.Write(os.Stdout, doc.Problem, "qop"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// variables x, y
	// minimize x^2 + 3 x*y - x
	// subject to
	//   cap: x + y <= 3
	// bounds
	//   x <= 2
	// binary y
}
