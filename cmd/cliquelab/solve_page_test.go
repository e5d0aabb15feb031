package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"cliquelab/solver/gallery"
)

type writtenPage struct {
	html   string
	Work   struct{ Filename, Text, Problem string }
	Events []struct{ Type string }
	Drawn  struct {
		Posed struct {
			Labels []string
			Edges  [][2]int
		}
	}
	Extras struct {
		Proof struct {
			Proves      string
			Certificate json.RawMessage
		}
	}
}

func solveToPage(t *testing.T, model string, flags ...string) writtenPage {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	invoke(t, model, 0, append([]string{"solve", "-", "--html", path}, flags...)...)
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	page := writtenPage{html: string(data)}
	run := regexp.MustCompile(`(?s)<script id="kept-data"[^>]*>(.*?)</script>`).FindSubmatch(data)
	if run == nil {
		t.Fatal("the page holds no run")
	}
	if err := json.Unmarshal(run[1], &page); err != nil {
		t.Fatal(err)
	}
	return page
}

func TestPageHoldsTheTextTheStepsAndACertificateThatVerifies(t *testing.T) {
	const model = "maximize x*y # </script><!-- <img src=x>\nsubject to\nx + y = 3"
	page := solveToPage(t, model)
	if page.Work.Text != model || strings.Contains(page.html, "<img src=x>") {
		t.Errorf("the text is not kept as text: %q", page.Work.Text)
	}
	if n := len(page.Events); n < 4 || page.Events[0].Type != "structure" || page.Events[n-1].Type != "result" {
		t.Errorf("events: %v", page.Events)
	}
	proof := filepath.Join(t.TempDir(), "proof.json")
	if err := os.WriteFile(proof, page.Extras.Proof.Certificate, 0o600); err != nil {
		t.Fatal(err)
	}
	stdout, _ := invoke(t, model, 0, "verify", "-", proof, "--json")
	contains(t, stdout, `"lower":{"exact":"9/4"`, `"upper":{"exact":"9/4"`)
}

func TestPageOfAGraphProblemHoldsTheGraph(t *testing.T) {
	page := solveToPage(t, "graph { a -- b -- c -- a; c -- d }", "--problem", "max-clique")
	if g := page.Drawn.Posed; strings.Join(g.Labels, "") != "abcd" || len(g.Edges) != 4 || page.Work.Problem != "max-clique" {
		t.Errorf("graph %v, posed as %q", g, page.Work.Problem)
	}
}

func TestPageOfEachExampleIsUnderAMegabyte(t *testing.T) {
	for _, example := range gallery.All() {
		size := len(solveToPage(t, example.Text).html)
		if t.Log(example.Slug, size); size >= 1e6 {
			t.Errorf("%s takes %d bytes", example.Slug, size)
		}
	}
}

func TestPageDoesNotReplaceItsProblem(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.qop")
	if err := os.WriteFile(path, []byte("minimize x"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, stderr := invoke(t, "", 2, "solve", path, "--html", path)
	contains(t, stderr, "--html needs a file of its own")
}
