package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	relaxationFile = "relaxation.dat-s"
	// A peer that can no longer be the fastest is stopped, but not before leastPatience.
	leastPatience = 3 * time.Second
	// largestSchur bounds the bytes of CSDP's dense Schur matrix, which would exhaust a small machine.
	largestSchur = 2e9
)

// sdpaParameters are the defaults, but for lambdaStar, wider bounds on the value and no printed matrices.
const sdpaParameters = `100 maxIteration
1.0E-7 epsilonStar
%s lambdaStar
2.0 omegaStar
-1.0E30 lowerBound
1.0E30 upperBound
0.1 betaStar
0.2 betaBar
0.9 gammaStar
1.0E-7 epsilonDash
NOPRINT xPrint
NOPRINT XPrint
NOPRINT YPrint
%%+10.16e infPrint
`

// lambdaStars are sizes of SDPA's starting point. The larger is safer, and takes more steps.
var lambdaStars = []string{"1e2", "1e4"}

// peerObjective matches the primal and the dual value, as either peer prints them.
var peerObjective = regexp.MustCompile(`(?m)^(?:objVal(?:Primal|Dual)\s*=|(?:Primal|Dual) objective value:)\s*(\S+)`)

// sdpValue is whichever of CSDP's or SDPA's two values is nearer to want, or NaN. They maximise
// minus the objective.
func sdpValue(log []byte, want float64) float64 {
	best := math.NaN()
	for _, match := range peerObjective.FindAllSubmatch(log, -1) {
		v, err := strconv.ParseFloat(string(match[1]), 64)
		if err == nil && (math.IsNaN(best) || math.Abs(-v-want) < math.Abs(best-want)) {
			best = -v
		}
	}
	return best
}

// race keeps the fastest peer that has reached the value want.
type race struct {
	want, value float64
	// read finds the value in a peer's log, or gives NaN.
	read func(log []byte, want float64) float64
	// best is 0 until there is one.
	best time.Duration
	// misses counts the runs that ended without that value.
	misses int
}

// enter runs a peer and returns its cell of the table.
func (b *bench) enter(ctx context.Context, r *race, command ...string) (string, error) {
	if _, err := exec.LookPath(command[0]); err != nil {
		return "not installed", nil //nolint:nilerr // The other peer may still run.
	}
	limit := b.limit
	if r.best > 0 {
		limit = min(limit, max(r.best, leastPatience))
	}
	once := func(limit time.Duration) (usage, error) {
		used, err := b.execute(ctx, limit, "peer.log", command...)
		if _, exited := errors.AsType[*exec.ExitError](err); exited {
			err = nil // CSDP exits with a code at reduced accuracy; the value decides.
		}
		return used, err
	}
	used, err := once(limit)
	if errors.Is(err, errTooSlow) {
		return "over " + duration(limit), nil
	} else if err != nil {
		return "", err
	}
	log, err := os.ReadFile(b.path("peer.log"))
	if err != nil {
		return "", err
	}
	value := r.read(log, r.want)
	if !agree(value, r.want) {
		r.misses++
		if math.IsNaN(value) {
			return "no value", nil
		}
		return fmt.Sprintf("ends at %.8g", value), nil
	}
	if used, err = repeat(used, 1, func() (usage, error) { return once(b.limit) }); err != nil {
		return "", err
	}
	if r.best == 0 || used.wall < r.best {
		r.best, r.value = used.wall, value
	}
	return duration(used.wall), nil
}

// enterSDPA moves on to the next lambdaStar only if SDPA ends without the value.
func (b *bench) enterSDPA(ctx context.Context, r *race) (cell string, err error) {
	for k, lambda := range lambdaStars {
		if err := os.WriteFile(b.path("param.sdpa"), fmt.Appendf(nil, sdpaParameters, lambda), 0o600); err != nil {
			return "", err
		}
		misses := r.misses
		if cell, err = b.enter(ctx, r, "sdpa", "-ds", relaxationFile, "-o", "sdpa.out", "-p", "param.sdpa"); err != nil {
			return "", err
		}
		if k > 0 {
			cell += " (lambdaStar " + lambda + ")"
		}
		if r.misses == misses {
			break
		}
	}
	return cell, nil
}

// enterAll returns the cells of SDPA with one BLAS thread, of SDPA with its default, and of CSDP.
// On tiny blocks the threads can cost more than they gain.
func (b *bench) enterAll(ctx context.Context, r *race) ([]string, error) {
	var cells []string
	serial := *b
	serial.environment = []string{"OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1"}
	for _, runner := range []*bench{&serial, b} {
		cell, err := runner.enterSDPA(ctx, r)
		if err != nil {
			return nil, err
		}
		cells = append(cells, cell)
	}
	rows, err := sdpaRows(b.path(relaxationFile))
	if err != nil {
		return nil, err
	}
	if schur := 8 * float64(rows) * float64(rows); schur > largestSchur {
		return append(cells, fmt.Sprintf("not run: needs %.1f GB", schur/1e9)), nil
	}
	cell, err := b.enter(ctx, r, "csdp", relaxationFile)
	return append(cells, cell), err
}

// sdpaRows reads the number of constraints, which follows the comments.
func sdpaRows(path string) (int, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		if !strings.HasPrefix(lines.Text(), "*") {
			break
		}
	}
	return strconv.Atoi(lines.Text())
}

func (b *bench) peers(ctx context.Context) (string, error) {
	t := newTable("Family", "Cliques", "DNN value", "Peer's relative difference", "cliquelab",
		"SDPA, one thread", "SDPA, default threads", "CSDP", "Times faster")
	for _, cliques := range []int{b.sized(200), b.sized(2000)} {
		for _, family := range []string{"small", "mixed", "large"} {
			problem, err := b.generate(ctx, family, "tree", cliques)
			if err != nil {
				return "", err
			}
			got, used, err := b.solve(ctx, problem, 3)
			if err != nil {
				return "", err
			}
			if _, err := b.execute(ctx, b.limit, relaxationFile, b.program, "convert", problem, "--to=sdpa-cliques"); err != nil {
				return "", err
			}
			r := race{want: got.dnn, read: sdpValue}
			cells, err := b.enterAll(ctx, &r)
			if err != nil {
				return "", err
			}
			difference, faster := "none agrees", "unknown"
			if r.best > 0 {
				difference = fmt.Sprintf("%.0e", math.Abs(r.value-got.dnn)/max(1, math.Abs(got.dnn)))
				faster = "**" + ratio(r.best, used.wall) + "**"
			} else {
				b.fault("no peer confirmed the value of %s (Debian's packages are sdpa and coinor-csdp)", problem)
			}
			t.row(family, count(cliques), fmt.Sprintf("%.9g", got.dnn), difference, duration(used.wall), cells[0], cells[1], cells[2], faster)
		}
	}
	return t.String(), nil
}
