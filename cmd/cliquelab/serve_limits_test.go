//go:build linux

package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/gorilla/websocket"
)

// Both are in MiB. Only a large upload may take the program beyond smallPeak.
const memoryCap, smallPeak = 640, 128

// capped is the real program with its default limits, under memoryCap.
type capped struct {
	url string
	pid int
}

func startCapped(t *testing.T) capped {
	program := filepath.Join(t.TempDir(), "cliquelab")
	if output, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	script := fmt.Sprintf(`ulimit -d %d && exec "$0" serve --addr 127.0.0.1:0 --log-level warn`, memoryCap<<10)
	process := exec.CommandContext(t.Context(), "sh", "-c", script, program)
	process.Dir, process.Stderr = t.TempDir(), os.Stderr
	stdout, _ := process.StdoutPipe()
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = process.Wait() })
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return capped{strings.TrimPrefix(strings.TrimSpace(line), "listening on "), process.Process.Pid}
}

// peak is the most memory, in MiB, that the program has had resident.
func (p capped) peak() int {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.pid))
	match := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)
	if match == nil {
		return -1
	}
	kilobytes, _ := strconv.Atoi(string(match[1]))
	return kilobytes >> 10
}

func expectTooLarge(t *testing.T, route string, answer []byte) {
	t.Helper()
	var refusal struct{ Error struct{ Code string } }
	if json.Unmarshal(answer, &refusal) != nil || refusal.Error.Code != "too_large" {
		t.Errorf("%s answered %.200s", route, answer)
	}
}

func (p capped) refuses(t *testing.T, route, kind string, body io.Reader) {
	t.Helper()
	// The time-out only keeps a broken limit from hanging the test.
	response, err := (&http.Client{Timeout: time.Minute}).Post(p.url+route, kind, body)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	answer, _ := io.ReadAll(response.Body)
	if response.StatusCode/100 != 4 {
		t.Errorf("%s: status %d", route, response.StatusCode)
	}
	expectTooLarge(t, route, answer)
}

func (p capped) refusesForm(t *testing.T, query string, problem, certificate []byte) {
	t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for name, data := range map[string][]byte{"problem": problem, "certificate": certificate} {
		part, _ := form.CreateFormFile(name, name)
		_, _ = part.Write(data)
	}
	_ = form.Close()
	p.refuses(t, "/api/verify?"+query, form.FormDataContentType(), &body)
}

func (p capped) refusesMessage(t *testing.T, message []byte) {
	t.Helper()
	conn, _, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(p.url, "http")+"/ws/solve", nil)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.SetReadDeadline(time.Now().Add(time.Minute))
	_ = conn.WriteMessage(websocket.TextMessage, message) // The server may answer before the end.
	_, answer, err := conn.ReadMessage()
	if err != nil {
		t.Fatal(err)
	}
	expectTooLarge(t, "/ws/solve", answer)
}

// refusesEverywhere sends a file to each route that reads a problem.
func (p capped) refusesEverywhere(t *testing.T, name, pose, text string) {
	query := url.Values{"filename": {name}, "problem": {pose}}.Encode()
	for _, route := range []string{"solve?", "instances?", "convert?to=json&", "text?", "certificate?"} {
		p.refuses(t, "/api/"+route+query, "text/plain", strings.NewReader(text))
	}
	if pose == "stable-set" {
		p.refuses(t, "/api/sketch/graph?"+query, "text/plain", strings.NewReader(text))
	}
	p.refusesForm(t, query, []byte(text), []byte(`{"version": 1}`))
	if !utf8.ValidString(text) {
		return // JSON cannot carry it.
	}
	source, _ := json.Marshal(map[string]string{"filename": name, "problem": pose, "text": text})
	for _, route := range []string{
		"sketch/edit", "sketch/analyse", "sketch/inspect", "completion/solution", "completion/partial",
		"completion/example", "counterexample/graph", "counterexample/gap",
	} {
		p.refuses(t, "/api/"+route, "application/json", bytes.NewReader(source))
	}
	p.refusesMessage(t, source)
}

func gzipped(text string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

func numbered(prefix, separator string, n int) string {
	names := make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i)
	}
	return strings.Join(names, separator)
}

func TestInputPastEachLimitIsRefusedUnderAMemoryCap(t *testing.T) {
	p := startCapped(t)
	run := func(name string, check func(*testing.T)) {
		t.Run(name, func(t *testing.T) {
			check(t)
			if peak := p.peak(); peak < 0 || peak > memoryCap {
				t.Fatalf("the peak is %d MiB", peak)
			}
		})
	}
	// Each member unpacks to 1 MiB, and a gzip file may have many.
	bomb := strings.Repeat(gzipped(strings.Repeat(" ", 1<<20)), 4096)
	const qplibTail = "0\n0\n0\n0\n1e30\n0\n0\n0\n0\n0\n0\n"
	for _, file := range []struct{ name, pose, text string }{
		{"variables.qplib", "", "p\nQBN\nminimize\n5000000\n" + qplibTail},
		{"constraints.qplib", "", "p\nQBL\nminimize\n2\n5000000\n" + qplibTail},
		{"order.mtx", "box", "%%MatrixMarket matrix coordinate real general\n5000000 5000000 1\n1 1 1\n"},
		{"nodes.json", "", `{"version": 1, "n": 5000000, "objective": [[2, 2, 1]]}`},
		{"nodes.clq", "stable-set", "p edge 1000000 1\ne 1 2\n"},
		{"pairs.clq", "max-clique", "p edge 2000 1\ne 1 2\n"},
		{"edges.dot", "stable-set", "graph { {" + numbered("a", " ", 3000) + "} -- {" + numbered("b", " ", 3000) + "} }"},
		{"nesting.qop", "", "minimize " + strings.Repeat("(", 100_000) + "x"},
		{"nesting.json", "", `{"version": 1, "n": 2, "note": ` + strings.Repeat("[", 100_000)},
		{"expansion.qop", "", "minimize (" + numbered("x", " + ", 2000) + ")*(" + numbered("y", " + ", 2000) + ")"},
		{"ellipsis.qop", "", "minimize x1\nbinary x1, ..., x5000000\n"},
		{"bomb.qop.gz", "", bomb},
		{"bomb.qop.gz.gz", "", gzipped(bomb)},
		{"dense.csv", "box", strings.Repeat(strings.Repeat("1,", 2000)+"1\n", 2001)},
		{"bytes.qop", "", problem + strings.Repeat(" ", 16<<20)},
	} {
		run(file.name, func(t *testing.T) {
			p.refusesEverywhere(t, file.name, file.pose, file.text)
			if peak := p.peak(); len(file.text) < 1<<20 && peak > smallPeak {
				t.Errorf("a small file took the peak to %d MiB", peak)
			}
		})
	}

	empties := "[" + strings.Repeat("{},", 5_000_000) + "{}]}"
	run("JSON values", func(t *testing.T) {
		for route, field := range map[string]string{
			"sketch/edit": "edits", "completion/partial": "entries", "solution": "cliques", "states": "selection",
		} {
			p.refuses(t, "/api/"+route, "application/json", strings.NewReader(`{"`+field+`":`+empties))
		}
	})
	run("state", func(t *testing.T) {
		// The wrapper hides the length, so that the limit must hold while reading.
		p.refuses(t, "/api/states", "application/json", io.NopCloser(strings.NewReader(strings.Repeat(" ", 16<<20+1))))
	})
	run("socket message", func(t *testing.T) { p.refusesMessage(t, make([]byte, 40<<20)) })
	run("certificate", func(t *testing.T) {
		p.refusesForm(t, "filename=p.qop", []byte(problem), []byte(`{"version": 1, "lemmas":`+empties))
		p.refusesForm(t, "filename=p.qop", []byte(problem), make([]byte, 128<<20+1))
	})
	if _, err := share(p.url, problem); err != nil {
		t.Errorf("after the refusals: %v", err)
	}
	t.Logf("the peak is %d MiB", p.peak())
}
