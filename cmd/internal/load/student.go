package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"cliquelab/solver"
)

// question is as much of one as is needed to answer it somehow.
type question struct {
	Graph  struct{ Nodes []struct{ Label string } }
	Fields []struct {
		Name, Type, Initial string
		Options             []struct{ Value string }
	}
}

// attend is one student's lecture.
func (h *hall) attend(ctx context.Context, number int, code string) (err error) {
	b := newBrowser(h.url)
	defer b.close()
	random := rand.New(rand.NewPCG(uint64(number), 0)) //nolint:gosec // Runs should repeat.
	do := func(step step, action func() error) {
		if err != nil {
			return
		}
		if step >= solveStep {
			time.Sleep(time.Duration(random.Float64() * float64(h.Think)))
		}
		defer h.times.add(step, time.Now())
		if err = action(); err != nil {
			err = fmt.Errorf("student %d, %s: %w", number, stepNames[step], err)
		}
	}

	var joined struct {
		Secret string
		Work   struct{ Tasks []struct{ Question question } }
	}
	do(pageStep, func() error { return b.open(ctx, "/") })
	do(joinStep, func() error {
		return b.post(ctx, "/api/class/join", object{"code": code, "name": fmt.Sprint("Student ", number)}, &joined)
	})
	b.secret = joined.Secret
	for round, task := range joined.Work.Tasks {
		problem, fault := studentProblem(number, round)
		if fault != nil {
			return fault
		}
		do(solveStep, func() error {
			result, err := b.solve(ctx, problem, "", nil, func() {})
			if err == nil && (result.Stopped || result.Status != solver.Optimal) {
				return fmt.Errorf("%s is not solved: %s", problem.Filename, result.Message)
			}
			return err
		})
		do(answerStep, func() error {
			var graded struct{ Task struct{ AttemptsUsed int64 } }
			body := object{"key": "first", "answer": task.Question.guess(random)}
			err := b.post(ctx, fmt.Sprintf("/api/class/work/%d/answer", round+1), body, &graded)
			h.attempts.Add(graded.Task.AttemptsUsed)
			return err
		})
	}
	return err
}

// guess is an answer of the right form, which is therefore graded and stored.
func (q question) guess(random *rand.Rand) map[string][]string {
	answer := map[string][]string{}
	for _, f := range q.Fields {
		switch {
		case f.Initial != "":
			answer[f.Name] = []string{f.Initial}
		case f.Type == "number":
			answer[f.Name] = []string{fmt.Sprint(random.IntN(5))}
		case f.Type == "nodes":
			answer[f.Name] = []string{q.Graph.Nodes[random.IntN(len(q.Graph.Nodes))].Label}
		case f.Type == "order":
			for _, i := range random.Perm(len(f.Options)) {
				answer[f.Name] = append(answer[f.Name], f.Options[i].Value)
			}
		case len(f.Options) > 0:
			answer[f.Name] = []string{f.Options[random.IntN(len(f.Options))].Value}
		}
	}
	return answer
}
