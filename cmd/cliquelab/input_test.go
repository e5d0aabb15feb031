package main

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestWorkAsideIsGivenUpAtItsDeadlineWithTheCause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		late, start, release := errors.New("late"), time.Now(), make(chan struct{})
		defer close(release)
		ctx, cancel := context.WithTimeoutCause(t.Context(), time.Second, late)
		defer cancel()
		_, err := aside(ctx, func() (struct{}, error) { return <-release, nil })
		if !errors.Is(err, late) || time.Since(start) != time.Second {
			t.Errorf("got %v after %v", err, time.Since(start))
		}
	})
}
