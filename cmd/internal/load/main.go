// Command load puts a lecture hall on a server of its own, on loopback, and prints the latencies as
// Markdown. It takes no address, and fails on the first error. docs/operations.md has its figures.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/alecthomas/kong"
)

// longestRun bounds the whole program.
const longestRun = 5 * time.Minute

type settings struct {
	Students int           `default:"300" help:"Students, who all arrive at once; at most 1000."`
	Rounds   int           `default:"5" help:"Solves and answers of each student; at most 20."`
	Think    time.Duration `default:"2s" help:"Longest pause before each solve and answer; at most 5s."`
}

func (s *settings) Validate() error {
	if s.Students < 1 || s.Students > 1000 || s.Rounds < 1 || s.Rounds > 20 || s.Think < 0 || s.Think > 5*time.Second {
		return errors.New("take 1 to 1000 students, 1 to 20 rounds, and a pause of 0 to 5s")
	}
	return nil
}

func main() {
	var s settings
	kong.Parse(&s, kong.Name("load"), kong.Description("Run a lecture hall against a server of its own."))
	if err := run(s); err != nil {
		fmt.Fprintln(os.Stderr, "load:", err)
		os.Exit(1)
	}
}

func run(s settings) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, longestRun)
	defer cancel()
	folder, err := os.MkdirTemp("", "cliquelab-load")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	url, end, err := serve(ctx, folder)
	if err != nil {
		return err
	}
	defer end()

	start, h := time.Now(), &hall{settings: s, url: url, hardest: hardestProblems()}
	if err := h.run(ctx); err != nil {
		return err
	}
	fmt.Printf("%d students, %d rounds each, in %.0f s with no error. %s/%s, %d logical processors for server and clients together.\n\n%s",
		s.Students, s.Rounds, time.Since(start).Seconds(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), h.times.table())
	return nil
}

// serve builds the program and starts it with its default limits, whatever the environment says.
func serve(ctx context.Context, folder string) (url string, end func(), err error) {
	program := filepath.Join(folder, "cliquelab.exe")
	build := exec.CommandContext(ctx, "go", "build", "-o", program, "cliquelab/cmd/cliquelab") //nolint:gosec // The path is our own.
	if output, err := build.CombinedOutput(); err != nil {
		return "", nil, fmt.Errorf("building the server: %w\n%s", err, output)
	}
	server := exec.CommandContext(ctx, program, "serve", "--addr", "127.0.0.1:0", "--log-level", "warn") //nolint:gosec // As above.
	server.Dir, server.Stderr, server.Env = folder, os.Stderr, []string{}
	output, err := server.StdoutPipe()
	if err != nil {
		return "", nil, err
	}
	if err := server.Start(); err != nil {
		return "", nil, err
	}
	end = func() { _, _ = server.Process.Kill(), server.Wait() }
	line, _ := bufio.NewReader(output).ReadString('\n')
	port, ok := strings.CutPrefix(strings.TrimSpace(line), "listening on http://127.0.0.1:")
	if !ok {
		end()
		return "", nil, fmt.Errorf("the server did not start: %q", line)
	}
	return "http://127.0.0.1:" + port, end, nil
}
