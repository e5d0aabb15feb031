package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"cliquelab/cmd/internal/family"
	"cliquelab/solver/format"
)

// file is the first message of a solve's socket.
type file struct {
	Filename string `json:"filename"`
	Text     string `json:"text"`
}

// studentProblem is the lecturer's example in the first round, and then a student's own.
func studentProblem(student, round int) (file, error) {
	spec := family.Spec{Family: "mixed", Cliques: 8, Shape: "tree"}
	if round > 0 {
		spec.Family, spec.Cliques = []string{"small", "mixed"}[student%2], 2+(student+round)%19
		spec.Seed = uint64(100*student + round) //nolint:gosec // Both are small and positive.
	}
	return generated(spec)
}

func generated(spec family.Spec) (file, error) {
	p, err := family.Generate(spec)
	if err != nil {
		return file{}, err
	}
	var text strings.Builder
	err = format.Write(&text, p, "json")
	return file{p.Name + ".json", text.String()}, err
}

// hardestProblems are a search that outlasts any time limit, and a dense clique near the largest
// that the DNN engine and the size of a file allow.
func hardestProblems() []file { return []file{boxQP(150), standardQP(1400)} }

// boxQP is dense and indefinite, in the format of the BoxQP library.
func boxQP(n int) file {
	var text strings.Builder
	fmt.Fprintln(&text, n)
	for i := -1; i < n; i++ {
		for j := range n {
			fmt.Fprint(&text, coefficient(min(i, j), max(i, j)), " ")
		}
		text.WriteByte('\n')
	}
	return file{"box.in", text.String()}
}

// standardQP is dense and indefinite over the simplex, with n nodes.
func standardQP(n int) file {
	var objective, simplex []string
	for i := 2; i <= n; i++ {
		for j := i; j <= n; j++ {
			objective = append(objective, fmt.Sprintf("[%d,%d,%d]", i, j, coefficient(i, j)))
		}
		simplex = append(simplex, fmt.Sprintf("[%d,1]", i))
	}
	return file{"simplex.json", fmt.Sprintf(`{"version":1,"n":%d,"objective":[%s],"constraints":[{"linear":[[1,-1],%s]}]}`,
		n, strings.Join(objective, ","), strings.Join(simplex, ","))}
}

func coefficient(i, j int) int {
	return rand.New(rand.NewPCG(uint64(i+1), uint64(j))).IntN(101) - 50 //nolint:gosec // Runs should repeat.
}
