package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
)

const resultFile = "result.json"

// answer is the head of a result. A value that is unknown or infinite is NaN.
type answer struct {
	status, equivalence string
	objective, dnn      float64
}

func (a answer) String() string { return a.status + ", " + a.equivalence }

// agree is the tolerance of the status "optimal".
func agree(value, reference float64) bool {
	return math.Abs(value-reference) <= 1e-6*max(1, math.Abs(reference))
}

// generate writes a problem and returns the name of its file.
func (b *bench) generate(ctx context.Context, family, shape string, cliques int) (string, error) {
	return b.generateAs(ctx, "json", family, shape, cliques)
}

func (b *bench) generateAs(ctx context.Context, format, family, shape string, cliques int) (string, error) {
	name := fmt.Sprintf("%s-%s-%d.%s", family, shape, cliques, format)
	fmt.Fprintln(os.Stderr, "...", name)
	_, err := b.execute(ctx, b.limit, name, b.program, "generate", family, strconv.Itoa(cliques), strconv.FormatUint(b.seed, 10), shape, "--to="+format)
	return name, err
}

func (b *bench) solveOnce(ctx context.Context, problem string, flags ...string) (usage, error) {
	return b.execute(ctx, b.limit, resultFile, append([]string{b.program, "solve", problem, "--json"}, flags...)...)
}

// solve times at least fewest solves of a problem that must end as optimal.
func (b *bench) solve(ctx context.Context, problem string, fewest int) (answer, usage, error) {
	once := func() (usage, error) { return b.solveOnce(ctx, problem) }
	used, err := once()
	if err != nil {
		return answer{}, used, err
	}
	got, err := b.checked(problem)
	if err != nil {
		return got, used, err
	}
	used, err = repeat(used, fewest, once)
	return got, used, err
}

// checked reads the last result, which is a fault unless it is optimal, and by theorem where one
// covers the family.
func (b *bench) checked(problem string) (answer, error) {
	file, err := os.Open(b.path(resultFile))
	if err != nil {
		return answer{}, err
	}
	defer file.Close()
	got, err := readAnswer(file)
	covered := strings.HasPrefix(problem, "small-") || strings.HasPrefix(problem, "mixed-")
	if err == nil && (got.status != "optimal" || covered && got.equivalence != "theorem") {
		b.fault("%s ended as %s", problem, got)
	}
	return got, err
}

// readAnswer goes token by token, so that a large x is never held in memory.
func readAnswer(result io.Reader) (answer, error) {
	decoder := json.NewDecoder(result)
	fields := map[string]any{}
	depth, key := 0, ""
	for len(fields) < 4 {
		token, err := decoder.Token()
		if err != nil {
			return answer{}, fmt.Errorf("reading the result: %w", err)
		}
		switch {
		case token == json.Delim('{') || token == json.Delim('['):
			depth, key = depth+1, ""
		case token == json.Delim('}') || token == json.Delim(']'):
			depth--
		case depth > 1:
		case key == "":
			key, _ = token.(string)
		case key == "status" || key == "objective" || key == "dnn" || key == "equivalence":
			fields[key], key = token, ""
		default:
			key = ""
		}
	}
	number := func(key string) float64 {
		if v, finite := fields[key].(float64); finite {
			return v
		}
		return math.NaN()
	}
	return answer{fmt.Sprint(fields["status"]), fmt.Sprint(fields["equivalence"]), number("objective"), number("dnn")}, nil
}
