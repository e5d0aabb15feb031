package main

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// hall is one run: a teacher, two clients with the hardest problems, and the students.
type hall struct {
	settings
	url     string
	hardest []file
	times   times
	// attempts counts the answers that the server said it had stored.
	attempts atomic.Int64
}

var kinds = []string{"leaf", "elimination", "rules", "gap", "completion"}

func (h *hall) run(ctx context.Context) error {
	teacher := newBrowser(h.url)
	defer teacher.close()
	items := make([]object, h.Rounds)
	for i := range items {
		items[i] = object{"kind": kinds[i%len(kinds)], "level": 1}
	}
	var class struct {
		Secret     string
		Assignment struct{ Code string }
	}
	if err := teacher.post(ctx, "/api/class/assignments", object{"items": items}, &class); err != nil {
		return err
	}

	all, ctx := errgroup.WithContext(ctx)
	begun, over := make(chan struct{}, len(h.hardest)), make(chan struct{})
	all.Go(func() error { return h.watchBoard(ctx, teacher, class.Secret, over) })
	for _, problem := range h.hardest {
		all.Go(func() error { return h.keepBusy(ctx, problem, begun, over) })
	}
	all.Go(func() error {
		for range h.hardest {
			select {
			case <-begun:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		students, ctx := errgroup.WithContext(ctx)
		for number := range h.Students {
			students.Go(func() error { return h.attend(ctx, number, class.Assignment.Code) })
		}
		if err := students.Wait(); err != nil {
			return err
		}
		close(over)
		return nil
	})
	return all.Wait()
}

// keepBusy solves a problem at the longest time limit until the class is over, and then presses Stop.
func (h *hall) keepBusy(ctx context.Context, problem file, begun chan<- struct{}, over <-chan struct{}) error {
	b := newBrowser(h.url)
	defer b.close()
	if err := b.open(ctx, "/"); err != nil {
		return err
	}
	for round := 0; ; round++ {
		// Another name makes another request, which the cache cannot answer.
		problem.Filename = fmt.Sprint(round, problem.Filename)
		_, err := b.solve(ctx, problem, "&cross_check=1&time_limit=1e9", over, func() {
			if round == 0 {
				begun <- struct{}{}
			}
		})
		if err != nil {
			return fmt.Errorf("%s: %w", problem.Filename, err)
		}
		select {
		case <-over:
			return nil
		default:
		}
	}
}

// watchBoard follows the live board until it shows every student and every answer.
func (h *hall) watchBoard(ctx context.Context, teacher *browser, secret string, over <-chan struct{}) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	socket, err := teacher.dial(ctx, "/ws/class", object{"secret": secret})
	if err != nil {
		return err
	}
	type tally struct{ students, attempts int }
	tallies, failed := make(chan tally), make(chan error, 1)
	go func() {
		for {
			var m message
			if err := m.read(socket); err != nil {
				failed <- fmt.Errorf("the board: %w", err)
				return
			}
			shown := tally{students: len(m.Board.Students)}
			for _, student := range m.Board.Students {
				for _, attempts := range student.Attempts {
					shown.attempts += attempts
				}
			}
			select {
			case tallies <- shown:
			case <-ctx.Done():
			}
		}
	}()

	var (
		shown, want tally
		ended       time.Time
		late        <-chan time.Time
	)
	for ended.IsZero() || shown != want {
		select {
		case shown = <-tallies:
		case <-over:
			over, ended, late, want = nil, time.Now(), time.After(30*time.Second), tally{h.Students, int(h.attempts.Load())}
		case <-late:
			return fmt.Errorf("the board shows %+v, and should show %+v", shown, want)
		case err := <-failed:
			return err
		}
	}
	h.times.add(boardStep, ended)
	return nil
}
