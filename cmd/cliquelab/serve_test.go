//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
)

// start runs the built program on a free port, and returns the URL that it prints.
func start(t *testing.T, program, database string) (*exec.Cmd, string) {
	t.Helper()
	process := exec.CommandContext(t.Context(), program, "serve", "--addr", "127.0.0.1:0")
	process.Env = append(os.Environ(), "CLIQUELAB_DATABASE="+database)
	process.Dir, process.Stderr = t.TempDir(), os.Stderr
	stdout, err := process.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = process.Wait() })
	line, err := bufio.NewReader(stdout).ReadString('\n')
	url, ok := strings.CutPrefix(strings.TrimSpace(line), "listening on ")
	if !ok || !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Fatalf("the server printed %q, %v", line, err)
	}
	return process, url
}

func share(url, text string) (string, error) {
	response, err := http.Post(url+"/api/instances?filename=p.qop", "text/plain", strings.NewReader(text))
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusCreated {
		return "", fmt.Errorf("status %s", response.Status)
	}
	var link struct{ ID string }
	err = json.NewDecoder(response.Body).Decode(&link)
	return link.ID, err
}

func TestAcknowledgedLinksSurviveKill(t *testing.T) {
	const rounds, writers, perRound = 3, 4, 20
	program, database := filepath.Join(t.TempDir(), "cliquelab"), filepath.Join(t.TempDir(), "links.db")
	if output, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var mutex sync.Mutex
	acknowledged := map[string]string{}
	for round := 1; round <= rounds; round++ {
		process, url := start(t, program, database)
		goal := len(acknowledged) + perRound
		var group sync.WaitGroup
		for writer := range writers {
			// The writer that reaches the goal kills the server, while the others are in mid-request.
			group.Go(func() {
				for i := range perRound {
					text := fmt.Sprintf("# %d %d %d\n%s", round, writer, i, problem)
					id, err := share(url, text)
					if err != nil {
						return
					}
					mutex.Lock()
					if acknowledged[id] = text; len(acknowledged) == goal {
						_ = process.Process.Signal(syscall.SIGKILL)
					}
					mutex.Unlock()
				}
			})
		}
		group.Wait()
		if len(acknowledged) < goal {
			t.Fatalf("round %d: %d links, want %d", round, len(acknowledged), goal)
		}
		if err := process.Wait(); err == nil {
			t.Fatal("the server was not killed")
		}
	}

	process, url := start(t, program, database)
	for id, want := range acknowledged {
		response, err := http.Get(url + "/api/instances/" + id)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := io.ReadAll(response.Body); string(got) != want {
			t.Errorf("%s holds %q, want %q", id, got, want)
		}
		response.Body.Close()
	}
	if err := process.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if err := process.Wait(); err != nil {
		t.Errorf("graceful stop: %v", err)
	}
}

func TestAddressInUse(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	_, errs := invoke(t, "", exitFailure, "serve", "--addr", taken.Addr().String(), "--database", filepath.Join(t.TempDir(), "x.db"))
	contains(t, errs, "in use", "--addr")
}
