package exercise

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"
)

const seeds = 200

var generated sync.Map

// variants returns the first seeds of a kind and level, each as it comes back from storage.
func variants(t testing.TB, kind string, level int) []Variant {
	t.Helper()
	name := fmt.Sprint(kind, level)
	if list, ok := generated.Load(name); ok {
		return list.([]Variant)
	}
	list := mapped(upTo(seeds), func(seed int) Variant {
		v, err := Generate(kind, level, uint64(seed))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		return stored(t, v)
	})
	generated.Store(name, list)
	return list
}

func stored(t testing.TB, v Variant) (back Variant) {
	t.Helper()
	if err := json.Unmarshal(encoded(t, v), &back); err != nil {
		t.Fatal(err)
	}
	return back
}

func encoded(t testing.TB, v any) []byte {
	t.Helper()
	data, err := json.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func eachLevel(t *testing.T, test func(t *testing.T, kind string, level int)) {
	for _, kind := range Kinds() {
		for level := 1; level <= Levels; level++ {
			t.Run(fmt.Sprint(kind.Name, "/", level), func(t *testing.T) { test(t, kind.Name, level) })
		}
	}
}

// with is the worked answer with one field replaced.
func with(v Variant, field string, values ...string) Answer {
	a := maps.Clone(v.Solution().Answer)
	a[field] = values
	return a
}

// expect grades an answer. If want is not a status, it is the mistake of a wrong answer.
func expect(t *testing.T, v Variant, a Answer, want Status) Verdict {
	t.Helper()
	got := Grade(context.Background(), v, a)
	if got.Status != want && (got.Status != Wrong || got.Mistake != string(want)) {
		t.Fatalf("%v is graded %+v, want %s\n%s\n%s", a, got, want, encoded(t, v.Asked), v.Worked.Algebra)
	}
	if _, named := mistakes[got.Mistake]; got.Feedback == "" || named != (got.Status == Wrong) || got.Counts() != (got.Short != "") {
		t.Fatalf("%v has the incomplete verdict %+v", a, got)
	}
	return got
}

func rightIf(right bool) Status {
	if right {
		return Right
	}
	return Wrong
}

func spoiled(v Variant) Answer {
	a := v.Solution().Answer
	last := v.Asked.Fields[len(v.Asked.Fields)-1]
	switch v.Asked.Kind {
	case "block-clique":
		if a["verdict"][0] == "no" {
			return with(v, "witness", a["witness"][1:]...)
		}
		g := v.Asked.Graph.graph()
		absent := slices.DeleteFunc(pairsOf(upTo(g.N())), func(e [2]int) bool { return g.HasEdge(e[0], e[1]) })
		return Answer{"verdict": {"no"}, "witness": letters[:4], "mend": {v.Asked.Graph.edgeName(absent[0])}}
	case "elimination":
		return with(v, "order", reversed(a["order"])...)
	case "rules":
		i := slices.IndexFunc(last.Options, func(o Option) bool { return !slices.Contains(v.Key.Picks[last.Name].Right, o.Value) })
		return with(v, last.Name, last.Options[i].Value)
	case "gap":
		return spoiledGap(v)
	}
	for _, f := range reversed(v.Asked.Fields) {
		if a[f.Name] != nil {
			return with(v, f.Name, add(rat(a[f.Name][0]), whole(50)).RatString())
		}
	}
	return nil
}

func TestWorkedSolutionIsRightAndSpoiledOneWrong(t *testing.T) {
	eachLevel(t, func(t *testing.T, kind string, level int) {
		for _, v := range variants(t, kind, level) {
			if got := expect(t, v, v.Solution().Answer, Right); got.Short != v.Solution().Short {
				t.Fatalf("the key says %q, and the verdict %q", v.Solution().Short, got.Short)
			}
			expect(t, v, spoiled(v), Wrong)
			expect(t, v, nil, Unreadable)
			if _, err := parse(v.Solution().Algebra); err != nil || len(v.Solution().Steps) < 2 {
				t.Fatalf("the solution %+v does not open: %v", v.Solution(), err)
			}
		}
	})
}

func TestVariantsDifferAndShareOneForm(t *testing.T) {
	eachLevel(t, func(t *testing.T, kind string, level int) {
		questions, forms, answers := map[string]bool{}, map[string]bool{}, map[string]int{}
		for _, v := range variants(t, kind, level) {
			q := v.Question()
			questions[string(encoded(t, q))] = true
			forms[fmt.Sprint(q.Hints, mapped(q.Fields, func(f Field) FieldType { return f.Type }))] = true
			answers[v.Solution().Short]++
			_, last := v.Hint(q.Hints)
			if _, beyond := v.Hint(q.Hints + 1); !last || beyond {
				t.Fatalf("there are not %d hints", q.Hints)
			}
			if text := string(encoded(t, v)); strings.Contains(text, "%!") {
				t.Fatalf("a sentence is malformed: %s", text)
			}
		}
		commonest := slices.Max(slices.Collect(maps.Values(answers)))
		if len(questions) < seeds*85/100 || len(forms) != 1 || commonest > seeds/2 {
			t.Errorf("%d questions in %d forms, and one answer fits %d", len(questions), len(forms), commonest)
		}
	})
}

func TestDrawingsAreLegibleAndSorted(t *testing.T) {
	eachLevel(t, func(t *testing.T, kind string, level int) {
		for seed, v := range variants(t, kind, level) {
			d := v.Asked.Graph
			if d == nil {
				continue
			}
			at := mapped(d.Nodes, func(n Node) complex128 { return complex(float64(n.X), float64(n.Y)) })
			outside := slices.ContainsFunc(d.Nodes, func(n Node) bool { return min(n.X, n.Y) < layoutMargin || max(n.X, n.Y) > 100-layoutMargin })
			if room := clearance(d.graph(), at); room < 4.5 || outside || !slices.IsSorted(d.labels(upTo(len(at)))) {
				t.Errorf("seed %d has clearance %.1f: %v", seed, room, d)
			}
		}
	})
}

// The digest leaves out positions, which depend on how a processor rounds, and the wording.
func TestSeedsKeepTheirMeaning(t *testing.T) {
	want := map[string]string{
		"block-clique": "a1cc08733ba6",
		"elimination":  "5025c3ba52ac",
		"leaf":         "a6ed324186a1",
		"rules":        "04acae6016d9",
		"completion":   "f8b8aeb77e00",
		"gap":          "76fdebc21c80",
		"curve":        "7cc644ff766f",
	}
	for _, kind := range Kinds() {
		digest := sha256.New()
		for level := 1; level <= Levels; level++ {
			for _, v := range variants(t, kind.Name, level)[:20] {
				digest.Write(encoded(t, []any{v.Worked.Algebra, v.Worked.Answer}))
			}
		}
		if got := fmt.Sprintf("%x", digest.Sum(nil)[:6]); got != want[kind.Name] {
			t.Errorf("%q: %q,", kind.Name, got)
		}
	}
}

func TestBadRequests(t *testing.T) {
	for _, c := range []struct {
		kind  string
		level int
	}{{"leaf", 0}, {"leaf", 4}, {"", 1}, {InstanceKind, 1}} {
		if _, err := Generate(c.kind, c.level, 1); err == nil {
			t.Errorf("%v was generated", c)
		}
	}
	v := variants(t, "leaf", 1)[0]
	v.Version++
	expect(t, v, v.Worked.Answer, Undecided)
}
