package server

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/testdb"
)

const childDatabase = "TEST_CHILD_DATABASE"

// spawn serves a database from another process, which runs TestKillsLoseNothingAcknowledged as a
// child. A wrapper is a command that ends by running its arguments.
func spawn(t *testing.T, database string, wrapper ...string) (s school, kill func()) {
	t.Helper()
	s = school{site: site{T: t}}
	command := slices.Concat(wrapper, []string{os.Args[0], "-test.run=^TestKillsLoseNothingAcknowledged$"})
	child := exec.Command(command[0], command[1:]...)
	child.Env = append(os.Environ(), childDatabase+"="+database)
	_, err := child.StdinPipe()
	s.must(err)
	output, err := child.StdoutPipe()
	s.must(err)
	s.must(child.Start())
	kill = sync.OnceFunc(func() { _, _ = child.Process.Kill(), child.Wait() })
	t.Cleanup(kill)
	line, err := bufio.NewReader(output).ReadString('\n')
	if s.url = strings.TrimSpace(line); !strings.HasPrefix(s.url, "http://") {
		t.Fatalf("the server printed %q, %v", line, err)
	}
	return s, kill
}

// serveAsChild serves until it is killed or its parent is gone.
func serveAsChild(t *testing.T, database string) {
	app, err := New(t.Context(), Config{Database: database})
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	fmt.Println(httptest.NewServer(app).URL)
	_, _ = io.Copy(io.Discard, os.Stdin)
	os.Exit(1)
}

// fetch gives the status 0 unless the whole reply arrives.
func (s school) fetch(method, path, body string) (int, string) {
	request, _ := http.NewRequest(method, s.url+path, strings.NewReader(body))
	request.Close = true
	response, err := new(http.Transport).RoundTrip(request)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, err.Error()
	}
	return response.StatusCode, string(reply)
}

// writer sends its nth write. If that is acknowledged, it returns a check that the write is stored.
type writer func(s school, n int) (stored func(school))

func linkWriter(path string, content func(n int) string) writer {
	return func(s school, n int) func(school) {
		status, reply := s.fetch("POST", path, content(n))
		var link struct{ ID string }
		if status == 0 {
			return nil
		} else if json.Unmarshal([]byte(reply), &link) != nil || link.ID == "" {
			s.Errorf("%s: status %d: %s", path, status, reply)
			return nil
		}
		return func(s school) {
			_, got := s.fetch("GET", path+"/"+link.ID, "")
			s.same("link", got, content(n))
		}
	}
}

func (s school) answerWriter(p pupil) writer {
	wrong := s.wrong(p, 1, 0)
	return func(s school, n int) func(school) {
		status, reply := s.send("POST", "/work/1/answer", p.Secret, object{"key": fmt.Sprint(n), "answer": wrong})
		var graded classroom.Graded
		if status != 0 && status != http.StatusOK {
			s.Errorf("answer: status %d: %s", status, reply)
		}
		if status != http.StatusOK || json.Unmarshal([]byte(reply), &graded) != nil {
			return nil
		}
		return func(s school) {
			// The answer that a kill left in doubt was sent again, and must have counted once.
			var place int
			s.must(s.db.QueryRow(`SELECT attempt FROM attempts JOIN students s ON s.id = student_id WHERE name = $1 AND client_key = $2`,
				p.Work.Name, fmt.Sprint(n)).Scan(&place))
			s.same("place of the answer", place, n+1)
		}
	}
}

func TestKillsLoseNothingAcknowledged(t *testing.T) {
	if database := os.Getenv(childDatabase); database != "" {
		serveAsChild(t, database)
	}
	testdb.Each(t, func(t *testing.T, database string) {
		s, kill := spawn(t, database)
		_, code := s.create(0, leaves(1))
		s.db = testdb.Connect(t, database)
		writers := []writer{
			linkWriter("/api/instances", func(n int) string { return fmt.Sprintf("# %d %s\n%s", n, strings.Repeat("pages ", 3000), problem) }),
			linkWriter("/api/states", func(n int) string { return fmt.Sprintf(`{"version":1,"view":"v%d"}`, n) }),
			s.answerWriter(s.join(code, "Ada")), s.answerWriter(s.join(code, "Bob")),
		}
		// With no other connection open, each start must recover the database by itself.
		s.must(s.db.Close())
		checks := make([][]func(school), len(writers))
		for round := range 20 {
			var group sync.WaitGroup
			for i, write := range writers {
				// The writers take turns to kill on an acknowledgement, while the others are in mid-request.
				group.Go(func() {
					writes := 9 // A question stores at most 200 answers.
					if i == round%len(writers) {
						writes = 3
						defer kill()
					}
					for range writes {
						stored := write(s, len(checks[i]))
						if stored == nil {
							return
						}
						checks[i] = append(checks[i], stored)
					}
				})
			}
			group.Wait()
			s, kill = spawn(t, database)
		}
		s.db = testdb.Connect(t, database)
		for i, acknowledged := range checks {
			if t.Logf("writer %d: %d acknowledged", i, len(acknowledged)); len(acknowledged) < 15 {
				t.Error("that is too few")
			}
			for _, stored := range acknowledged {
				stored(s)
			}
		}
	})
}
