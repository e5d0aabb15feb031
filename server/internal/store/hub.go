package store

import "sync"

// hub passes word of a change to this process's subscribers. Its zero value is ready.
type hub struct {
	mu     sync.Mutex
	topics map[string]map[chan struct{}]bool
}

func (h *hub) Subscribe(topic string) (<-chan struct{}, func()) {
	changed := make(chan struct{}, 1)
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.topics == nil {
		h.topics = map[string]map[chan struct{}]bool{}
	}
	if h.topics[topic] == nil {
		h.topics[topic] = map[chan struct{}]bool{}
	}
	h.topics[topic][changed] = true
	return changed, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		delete(h.topics[topic], changed)
		if len(h.topics[topic]) == 0 {
			delete(h.topics, topic)
		}
	}
}

// publish never waits for a subscriber.
func (h *hub) publish(topic string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	signal(h.topics[topic])
}

// publishAll makes up for word that may have been lost.
func (h *hub) publishAll() {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, subscribers := range h.topics {
		signal(subscribers)
	}
}

func signal(subscribers map[chan struct{}]bool) {
	for changed := range subscribers {
		select {
		case changed <- struct{}{}:
		default:
		}
	}
}
