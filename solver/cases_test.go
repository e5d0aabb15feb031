package solver

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// table reads a tab-separated file of testdata/cases, or nothing if there is none.
func table(t *testing.T, name string) (rows []map[string]string) {
	data, err := os.ReadFile(filepath.Join("testdata", "cases", name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	for _, line := range lines[1:] {
		row, cells := map[string]string{}, strings.Split(line, "\t")
		for i, column := range strings.Split(lines[0], "\t")[:len(cells)] {
			row[column] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func number(t *testing.T, text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestCases(t *testing.T) {
	rows := table(t, "expected.tsv")
	if len(rows) == 0 {
		t.Fatal("no cases")
	}
	for _, row := range rows {
		t.Run(row["file"], func(t *testing.T) {
			result := solve(t, readCase(t, row["file"]), Options{})
			for column, got := range map[string]string{"status": string(result.Status), "equivalence": string(result.Equivalence)} {
				if row[column] != "" && !slices.Contains(strings.Split(row[column], "|"), got) {
					t.Errorf("%s is %s, want %s: %s", column, got, row[column], result.Message)
				}
			}
			for column, got := range map[string][]Value{
				"qop": {result.Objective, result.Bound}, "dnn": {result.DNN}, "cpp": {result.CPP.Lower, result.CPP.Upper},
			} {
				for _, v := range got {
					if row[column] != "" {
						wantNear(t, column, v, number(t, row[column]), 1e-6)
					}
				}
			}
			etas := map[string]Value{}
			for _, clique := range result.Cliques {
				etas[strings.Trim(fmt.Sprint(slices.Sorted(slices.Values(clique.Nodes))), "[]")] = clique.Eta
			}
			for _, clique := range table(t, strings.TrimSuffix(row["file"], ".json")+".eta.tsv") {
				wantNear(t, "eta of "+clique["nodes"], etas[clique["nodes"]], number(t, clique["eta"]), 1e-5)
			}
		})
	}
}

func TestModels(t *testing.T) {
	for _, c := range []struct {
		name, text  string
		status      Status
		objective   float64
		equivalence Equivalence
	}{
		{"maximum in the user's sense", "maximize 3 + x*y\nsubject to\nx + y = 2", Optimal, 4, ByTheorem},
		{"a free variable between two cliques", "minimize (t - a)^2 + (t + 2)^2 + a\nfree t", Optimal, 2, ByTheorem},
		{"etas that cancel leave no false ray", "minimize (a - 0.1 b)^2 + (b - 0.3 c)^2 + (c - 0.7 d)^2 + (e - 1)^2", Optimal, 0, ByTheorem},
		{"a ray of zero cost", "minimize (a - b + 1)^2 + (a - b - 2 c - 3)^2 + c", Optimal, 8, ByTheorem},
		{"a gap behind a zero does no harm",
			"minimize 100 k^2 + y^2\nsubject to\nk + s = 1\n3 k*y - y^2 - 2 k^2 <= 0\n1.5 k^2 - k*y <= 0", Optimal, 0, Observed},
		{"a trap two levels down is reached", "minimize -b*c\nsubject to\na + s = 1\nb + t = a", Unbounded, 0, Observed},
		{"a trap two levels down is not reached", "minimize 2 s^2 - b*c\nsubject to\na + s = 1\nb + t = a\na*s = 0\ns + a/2 = 1", Optimal, 2, Observed},
		{"a forced zero travels up two levels", "minimize -a^2 + s^2\nsubject to\na + s = 1\nb = 2 a\nb + c = 0", Optimal, 1, ""},
		{"a ray below a node that cannot be zero", "minimize -c^2\nsubject to\na = 2 e\ne + s = 1\ns*e = 0\ns + e/2 = 0.5\na*c = 0", Optimal, 0, ProvedGap},
		{"a ray below a node that can be zero", "minimize -c^2\nsubject to\na + s = 1\na*c = 0", Unbounded, 0, Observed},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := solve(t, parse(t, "model.qop", c.text), Options{})
			if result.Status != c.status || c.equivalence != "" && result.Equivalence != c.equivalence {
				t.Fatalf("got %s and %s, want %s and %s: %s", result.Status, result.Equivalence, c.status, c.equivalence, result.Message)
			}
			if c.status == Optimal {
				wantNear(t, "objective", result.Objective, c.objective, 1e-8)
				wantNear(t, "bound", result.Bound, c.objective, 1e-6)
			}
		})
	}
}

func TestOverflowIsNamed(t *testing.T) {
	result := solve(t, readCase(t, "doubling-700.json"), Options{})
	if result.Status != Unknown || !strings.Contains(result.Message, "too large for a floating-point number") {
		t.Errorf("got %s: %s", result.Status, result.Message)
	}
}
