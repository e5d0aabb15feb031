// Command bench times cliquelab beside CSDP, SDPA and CBC, and against itself at several sizes and
// thread counts. It prints Markdown; docs/performance.md gives the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

type bench struct {
	program, scratch, plot string
	seed                   uint64
	shrink                 int
	limit                  time.Duration
	// environment is added to that of each process.
	environment []string
	// faults lists the checks of values that failed. A slow time is no fault.
	faults []error
}

type part struct {
	name string
	run  func(*bench, context.Context) (markdown string, err error)
}

var parts = []part{
	{"peers", (*bench).peers},
	{"whole", (*bench).whole},
	{"scaling", (*bench).scaling},
	{"million", (*bench).million},
	{"threads", (*bench).threads},
	{"ordinary", (*bench).ordinary},
	{"ordinary-scaling", (*bench).ordinaryScaling},
	{"linearised", (*bench).linearised},
}

const page, pagePlot = "docs/performance.md", "docs/images/scaling.svg"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context) error {
	var b bench
	var names []string
	for _, p := range parts {
		names = append(names, p.name)
	}
	only := flag.String("parts", strings.Join(names, ","), "the parts to run")
	write := flag.Bool("write", false, "put the tables in "+page+" and the plot in "+pagePlot)
	flag.StringVar(&b.program, "program", "", "the cliquelab to time; by default it is built from this tree")
	flag.StringVar(&b.plot, "plot", "dist/scaling.svg", "where the plot goes without --write")
	flag.Uint64Var(&b.seed, "seed", 1, "the seed of every problem")
	flag.IntVar(&b.shrink, "shrink", 1, "divide every size by this, for a quick trial")
	flag.DurationVar(&b.limit, "limit", time.Minute, "the longest that one process may run")
	flag.Parse()
	chosen := strings.Split(*only, ",")
	switch {
	case flag.NArg() > 0:
		return fmt.Errorf("unexpected argument %q", flag.Arg(0))
	case slices.ContainsFunc(chosen, func(name string) bool { return !slices.Contains(names, name) }):
		return fmt.Errorf("--parts takes some of %s, not %q", strings.Join(names, ","), *only)
	case b.shrink < 1 || b.limit <= 0:
		return errors.New("--shrink and --limit must be positive")
	case *write:
		b.plot = pagePlot
	}

	var err error
	if b.scratch, err = os.MkdirTemp("", "cliquelab-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if err := b.locate(ctx); err != nil {
		return err
	}
	for _, p := range parts {
		if !slices.Contains(chosen, p.name) {
			continue
		}
		text, err := p.run(&b, ctx)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		text += fmt.Sprintf("\nSeed %d, on %s.\n", b.seed, hardware())
		fmt.Printf("## %s\n\n%s\n", p.name, text)
		if *write {
			if err := refresh(page, p.name, text); err != nil {
				return err
			}
		}
	}
	return errors.Join(b.faults...)
}

// locate makes b.program an absolute path, building the program if none is named.
func (b *bench) locate(ctx context.Context) (err error) {
	if b.program != "" {
		if b.program, err = exec.LookPath(b.program); err == nil {
			b.program, err = filepath.Abs(b.program)
		}
		return err
	}
	b.program = b.path("cliquelab")
	build := exec.CommandContext(ctx, "go", "build", "-trimpath", "-ldflags=-s -w", "-o", b.program, "cliquelab/cmd/cliquelab")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	return build.Run()
}

func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }
func (b *bench) sized(cliques int) int   { return max(1, cliques/b.shrink) }

func (b *bench) fault(format string, args ...any) {
	b.faults = append(b.faults, fmt.Errorf(format, args...))
}
