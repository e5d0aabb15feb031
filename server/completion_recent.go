package server

import (
	"crypto/sha256"
	"slices"
	"sync"

	"cliquelab/server/internal/completion"
)

// recentCompletions keeps the last few solved problems, so that moving a window costs no solve.
type recentCompletions struct {
	mu   sync.Mutex
	kept []keptCompletion
}

type keptCompletion struct {
	key    [sha256.Size]byte
	matrix *completion.Matrix
}

func (r *recentCompletions) get(key [sha256.Size]byte) *completion.Matrix {
	r.mu.Lock()
	defer r.mu.Unlock()
	i := slices.IndexFunc(r.kept, func(k keptCompletion) bool { return k.key == key })
	if i < 0 {
		return nil
	}
	found := r.kept[i]
	r.kept = append(slices.Delete(r.kept, i, i+1), found)
	return found.matrix
}

func (r *recentCompletions) put(key [sha256.Size]byte, m *completion.Matrix) {
	const most = 8
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.kept = append(r.kept, keptCompletion{key, m}); len(r.kept) > most {
		r.kept = slices.Delete(r.kept, 0, 1)
	}
}
