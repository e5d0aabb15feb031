package solver

import "context"

// answerPeek serves a pending request on Options.Peek. No worker is running, and concluding
// changes nothing, so the search goes on as if it had not been asked.
func (r *run) answerPeek(ctx context.Context) {
	var tell func([]Event)
	select {
	case tell = <-r.options.Peek:
	default:
		return
	}
	var ending []Event
	listener, stopped := r.options.OnEvent, r.stopped.Swap(true)
	r.options.OnEvent = func(event Event) { ending = append(ending, event) }
	r.finish(ctx, interrupted)
	r.options.OnEvent = listener
	r.stopped.Store(stopped)
	if r.stream != nil {
		r.stream.seq -= len(ending)
	}
	tell(ending)
}
