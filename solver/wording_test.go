package solver

import (
	"strings"
	"testing"
)

func TestCaptionsAreTrueOfTheWhole(t *testing.T) {
	for _, row := range table(t, "expected.tsv") {
		if strings.Contains(row["file"], "00") || strings.HasPrefix(row["file"], "large") {
			continue // They are slow, and add no kind of caption.
		}
		r := solve(t, readCase(t, row["file"]), Options{})
		equal := func(a, b Value) bool { return near(a, float64(b), 2e-6) }
		for caption, holds := range map[string]bool{
			"meets the DNN bound": r.X.Found() && equal(r.Objective, r.DNN),
			"infeasible DNN":      r.Status == Infeasible && !r.DNN.Finite() && r.DNN.Known(),
			"equal to the DNN":    equal(r.CPP.Lower, r.DNN) && equal(r.CPP.Upper, r.DNN),
			"equal to the QOP":    equal(r.CPP.Upper, r.Objective) || r.Status != Optimal,
		} {
			if all := r.Methods.QOP + r.Methods.CPP + r.Methods.DNN; strings.Contains(all, caption) && !holds {
				t.Errorf("%s: %q is not true of the whole: %+v", row["file"], caption, r.Methods)
			}
		}
		if strings.Contains(r.Methods.CPP, ";") || r.DNN.Known() && r.Methods.DNN == "not computed" {
			t.Errorf("%s: the methods are %+v", row["file"], r.Methods)
		}
	}
	for file, want := range map[string]string{"convexity-lost-5.json": "equal to the QOP by rule", "hidden-ray.json": "equal to the DNN by rule"} {
		if got := solve(t, readCase(t, file), Options{}).Methods.CPP; got != want {
			t.Errorf("%s: the CPP is %q, want %q", file, got, want)
		}
	}
}

func TestAnInfimumThatMayNotBeAttained(t *testing.T) {
	for text, want := range map[string]string{
		"min x\ns.t. x*y >= 1":                "The infimum is about 0 and may not be attained",
		"min x + 3\ns.t. x*y >= 5":            "The infimum is about 3 and may not be attained",
		"max 2 - x\ns.t. x*y >= 1":            "The supremum is about 2 and may not be attained",
		"min x + y\ns.t. x*y >= 1":            "The minimum is 2",
		"min x\ns.t. x*y >= 1\ny <= 10000":    "The minimum is 0.0001",
		"min x + y\ns.t. x*y >= 100000000":    "The minimum is 20000",
		"min x + 0.00000001 y\ns.t. x*y >= 1": "The minimum is 0.0002",
		"min z\ns.t. x*z >= 1\nx + z <= 5000": "The minimum is 0.0002",
	} {
		r := solve(t, parse(t, "far.qop", text), Options{})
		if !strings.HasPrefix(r.Message, want) || r.Unattained != strings.Contains(want, "about") {
			t.Errorf("%q: unattained %v at %v: %s", text, r.Unattained, r.X.Values, r.Message)
		}
	}
}

func TestAnInfeasibleDNNKeepsTheTheorem(t *testing.T) {
	// No rule covers the clique of a to d. Its rows allow only k = 0, since b <= k.
	r := solve(t, parse(t, "held.qop", "min (k - 1)^2 + a*b + k*a\ns.t. a + b + c + d = k\nk^2 + a*b + c*d + a^2 <= 0.1 b^2\n"), Options{})
	if r.Equivalence != ByTheorem || !strings.Contains(r.Reason, "an infeasible DNN holds at 0") {
		t.Errorf("got %s: %s", r.Equivalence, r.Reason)
	}
	wantNear(t, "the minimum", r.Objective, 1, 1e-9)
	if r := solve(t, readCase(t, "infeasible-root.json"), Options{}); r.Equivalence != ByTheorem {
		t.Errorf("an infeasible root gives %s: %s", r.Equivalence, r.Reason)
	}
}

func TestMessageAndReasonDoNotRepeatEachOther(t *testing.T) {
	stopped := make(chan struct{})
	close(stopped)
	results := []*Result{solve(t, readCase(t, "four-cliques.json"), Options{Stop: stopped})}
	for _, name := range []string{
		"four-cliques", "coupled-path-9", "cycle-5", "hidden-ray", "infeasible-root", "unbounded-child", "unattained", "doubling-700",
	} {
		results = append(results, solve(t, readCase(t, name+".json"), Options{}))
	}
	for _, r := range results {
		words := strings.Fields(strings.ToLower(strings.Trim(r.Reason, ".")))
		for i := range len(words) - 3 {
			if phrase := strings.Join(words[i:i+4], " "); strings.Contains(strings.ToLower(r.Message), phrase) {
				t.Errorf("%q stands in both %q and %q", phrase, r.Message, r.Reason)
			}
		}
		// Those words are for what the exact checker has accepted.
		if text := r.Message + r.Reason; strings.Contains(text, " prove") || strings.Contains(text, "verif") {
			t.Errorf("floating point claims a proof: %s", text)
		}
	}
}
