package server

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"cliquelab/server/internal/queue"
	"cliquelab/solver"
	"cliquelab/solver/qop"
)

func withQueue(config Config) func(*Server) {
	return func(app *Server) { app.solving = newSolving(config) }
}

func (s site) until(what string, holds func() bool) {
	s.Helper()
	for start := time.Now(); !holds(); time.Sleep(time.Millisecond) {
		if time.Since(start) > patience {
			s.Fatal("still waiting for ", what)
		}
	}
}

// occupy starts jobs that never give way, each for a client of its own, until release is called.
func (s site) occupy(cost queue.Cost, jobs int) (release func()) {
	ctx, release := context.WithCancel(s.Context())
	for i := range jobs {
		go func() {
			_ = queue.Do(s.app.solving.queue.For(ctx, fmt.Sprint(i)), cost, func(ctx context.Context) error {
				<-ctx.Done()
				return nil
			})
		}()
	}
	return release
}

// hardPartition looks small. Its relaxations reach 0 and no point does, which only a long search shows.
func hardPartition() source {
	random, sum, names := rand.New(rand.NewPCG(1, 2)), "", ""
	for i := range 29 {
		sum, names = sum+fmt.Sprintf(" + %d (2 z%d - 1)", 2*random.IntN(1000)+1, i), names+fmt.Sprint(" z", i)
	}
	return source{Filename: "hard.qop", Text: fmt.Sprintf("minimize (0%s)^2 / 7\nbinary%s\n", sum, names)}
}

func (s site) readUntil(conn *websocket.Conn, kind string) string {
	s.Helper()
	for {
		_, message, err := conn.ReadMessage()
		s.must(err)
		if strings.Contains(string(message), `"type":"`+kind+`"`) {
			return string(message)
		}
	}
}

func TestEveryHeavyRouteIsRefusedByAFullQueue(t *testing.T) {
	s := newSite(t, withQueue(Config{Workers: 1, QueueLength: 1}))
	id := s.share("p.qop", problem, 201)
	// The first passes on its processor after a slice, the second keeps it, and the third waits.
	for _, want := range []int{1, 2, 3} {
		defer s.occupy(queue.Cost{}, 1)()
		s.until("the job", func() bool {
			stats := s.app.solving.queue.Stats()
			return stats.RunningShort == min(want, 2) && stats.WaitingShort == want/3
		})
	}
	for route, body := range map[string]string{
		"POST /api/solve": problem, "POST /api/certificate": problem, "POST /api/instances": problem, "POST /api/text": problem,
		"POST /api/convert?to=lp": problem, "POST /api/sketch/graph": "1 2", "POST /api/solution": "{}",
		"POST /api/sketch/analyse": sketchBody(problem), "POST /api/sketch/edit": sketchBody(problem), "POST /api/sketch/inspect": sketchBody(problem),
		"POST /api/completion/solution": sketchBody(problem), "POST /api/completion/partial": sketchBody(problem),
		"POST /api/counterexample/gap": sketchBody(problem), "GET /api/instances/" + id + "/source": "",
		"POST /api/exercises/gap/1/1/answer": "{}", "POST /api/class/assignments": `{"items":[{"kind":"gap","level":1}]}`,
	} {
		method, path, _ := strings.Cut(route, " ")
		if header, answer := s.do(method, path, body, 503); header.Get("Retry-After") == "" || !strings.Contains(answer, `"busy"`) {
			t.Errorf("%s: %s", route, answer)
		}
	}
	if e := s.lastError(s.submit(problem)); e.Code != "busy" {
		t.Errorf("socket: %+v", e)
	}
	s.do("GET", "/", "", 200)
	s.do("GET", "/i/"+id, "", 200)
}

func TestAWaitingSocketIsToldItsPlace(t *testing.T) {
	s := newSite(t, withQueue(Config{Workers: 1}))
	release := s.occupy(queue.Cost{}, 3)
	s.until("the jobs", func() bool {
		stats := s.app.solving.queue.Stats()
		return stats.RunningShort == 2 && stats.WaitingShort == 1
	})
	conn := s.submit(problem)
	if got := s.readUntil(conn, "queued"); got != `{"seq":-1,"type":"queued","place":2}` {
		t.Errorf("message %s", got)
	}
	release()
	all := s.messages(conn)
	if !strings.Contains(strings.Join(all, ""), `"place":0}`) {
		t.Errorf("no end of the wait in %v", all)
	}
	checkResult(t, decode[solver.Event](t, all[len(all)-1]).Result)
}

func TestTooMuchIsRefusedWithTheFigures(t *testing.T) {
	s := newSite(t, withQueue(Config{MaxMemory: 2 << 20}))
	wide := "minimize a\nsubject to\n a"
	for i := range 99 {
		wide += fmt.Sprint(" + v", i)
	}
	_, body := s.do("POST", "/api/solve", wide+" = 1", http.StatusRequestEntityTooLarge)
	if !strings.Contains(body, "MiB of memory, and this server allows 2.0 MiB (cliques: 1; nodes in the largest: 101)") {
		t.Error(body)
	}
	s.do("POST", "/api/solve", problem, 200)
	if err := s.app.afford(solver.Effort{Time: time.Hour}); err == nil || !strings.Contains(err.Error(), "1h0m0s for a first pass, and this server allows 3m0s") {
		t.Errorf("error %v", err)
	}
}

func TestOneSolveServesSocketsPostsAndCertificates(t *testing.T) {
	var solves atomic.Int64
	s := newSite(t, func(app *Server) {
		app.solve = func(ctx context.Context, p *qop.Problem, options solver.Options) (*solver.Result, error) {
			solves.Add(1)
			return solver.Solve(ctx, p, options)
		}
	})
	s.messages(s.submit(problem))
	s.messages(s.submit(problem))
	_, body := s.do("POST", "/api/solve?filename=p.qop", problem, 200)
	checkResult(t, decode[*solver.Result](t, body))
	if s.do("POST", "/api/certificate?download&filename=p.qop", problem, 200); solves.Load() != 1 {
		t.Errorf("%d solves", solves.Load())
	}
	// None of these is equal to the first, and a run that is cut short is not kept.
	s.do("POST", "/api/solve?filename=p.qop", problem+"a <= 0.5", 200)
	for _, query := range []string{"cross_check", "time_limit=1ns", "time_limit=1ns"} {
		s.do("POST", "/api/solve?filename=p.qop&"+query, problem, 200)
	}
	if solves.Load() != 5 {
		t.Errorf("%d solves", solves.Load())
	}
}

func TestARealSearchIsDemotedSharedAndStoppedForOne(t *testing.T) {
	s := newSite(t, withQueue(Config{Workers: 1}))
	hasty, patient := s.dial("/ws/solve?time_limit=3m"), s.dial("/ws/solve?time_limit=3m")
	s.must(hasty.WriteJSON(hardPartition()))
	s.must(patient.WriteJSON(hardPartition()))
	running := func() bool { stats := s.app.solving.queue.Stats(); return stats.RunningLong+stats.WaitingLong > 0 }
	s.until("the shared solve's demotion", func() bool { return running() && s.app.solving.flights.Stats().Shared == 1 })
	s.do("POST", "/api/solve", problem, 200)

	s.must(hasty.WriteJSON(map[string]string{"type": "stop"}))
	if result := decode[solver.Event](t, s.readUntil(hasty, "result")).Result; !result.Stopped || !result.X.Found() || !running() {
		t.Errorf("result %+v, queue %+v", result, s.app.solving.queue.Stats())
	}
	s.must(patient.Close())
	s.until("the cancellation", func() bool { return !running() })
}

func TestASocketThatIsNotReadHoldsNoProcessor(t *testing.T) {
	s := newSite(t, withQueue(Config{Workers: 1}))
	var emitted atomic.Int64
	s.app.solve = func(ctx context.Context, _ *qop.Problem, options solver.Options) (*solver.Result, error) {
		for text := strings.Repeat("x", 1<<20); ctx.Err() == nil; emitted.Add(1) {
			options.OnEvent(solver.Event{Text: text})
		}
		return nil, ctx.Err()
	}
	conn := s.submit(problem)
	defer conn.Close()
	s.until("a full log", func() bool { return emitted.Load() >= logWindow>>21 })
	// The job keeps the long lane's only processor for a slice, unless it lends it.
	s.until("the solve to rest", func() bool {
		before := emitted.Load()
		s.must(queue.Do(s.app.solving.queue.For(t.Context(), "other"), queue.Cost{Time: time.Hour}, func(context.Context) error { return nil }))
		time.Sleep(queue.Slice)
		return emitted.Load() == before
	})
	if emitted.Load() > 3*logWindow>>20 {
		t.Errorf("%d MiB were written for a client that reads nothing", emitted.Load())
	}
}

func TestSocketsShareTheRoomForLargeBodies(t *testing.T) {
	s := newSite(t, func(app *Server) { app.config.MaxBytes = 1 << 20 })
	large, full := problem+"#"+strings.Repeat("x", 2*smallBody), int64(uploadRoom<<20)
	s.app.uploading.Store(full)
	if e := s.lastError(s.submit(large)); e.Code != "busy" {
		t.Errorf("%+v", e)
	}
	s.readUntil(s.submit(problem), "result")
	s.until("the room to be given back", func() bool { return s.app.uploading.Load() == full })
}
