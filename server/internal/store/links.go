package store

import (
	"context"
	"database/sql"
	"errors"
)

func (s *database) Put(ctx context.Context, in Instance) (string, bool, error) {
	sum := in.digest()
	id, created, err := s.claim(ctx, "instances", sum, func(id string) (bool, error) { return s.insert(ctx, id, sum, in) })
	if errors.Is(err, ErrFull) {
		if known, ok := s.builtin(sum[:shortestID]); ok && known.digest() == sum {
			return sum[:shortestID], false, nil
		}
	}
	return id, created, err
}

func (s *database) PutState(ctx context.Context, state []byte) (string, bool, error) {
	sum := digest("state", state)
	return s.claim(ctx, "link_states", sum, func(id string) (bool, error) {
		return s.insertLink(ctx, len(state), `INSERT INTO link_states (id, digest, state) VALUES ($1, $2, $3)`, id, sum, string(state))
	})
}

// claim returns the id that a digest has in the table, or else the first prefix that insert takes.
func (s *database) claim(ctx context.Context, table, sum string, insert func(id string) (bool, error)) (string, bool, error) {
	for length := shortestID; length <= len(sum); length++ {
		var id string
		err := s.writer.QueryRowContext(ctx, `SELECT id FROM `+table+` WHERE digest = $1`, sum).Scan(&id)
		if !errors.Is(err, sql.ErrNoRows) {
			return id, false, err
		}
		id = sum[:length]
		if created, err := insert(id); created || err != nil {
			return id, created, err
		}
	}
	return "", false, errors.New("every prefix of the digest is taken")
}

func (s *database) insert(ctx context.Context, id, sum string, in Instance) (bool, error) {
	return s.insertLink(ctx, len(in.Data),
		`INSERT INTO instances (id, digest, filename, format, data, problem, maximize) VALUES ($1, $2, $3, $4, $5, $6, $7)`,
		id, sum, plain(in.Filename), in.Format, in.Data, plain(in.Problem), bit(in.Maximize))
}

// insertLink reports false if the id or the digest is taken.
func (s *database) insertLink(ctx context.Context, size int, statement string, args ...any) (created bool, err error) {
	err = s.commit(ctx, func(tx *sql.Tx) error {
		if err := s.reserve(ctx, tx, size, linkShare); err != nil {
			return err
		}
		created, err = inserted(tx.ExecContext(ctx, statement+` ON CONFLICT DO NOTHING`, args...))
		return err
	})
	return created && err == nil, err
}

func (s *database) GetState(ctx context.Context, id string) (state []byte, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT state FROM link_states WHERE id = $1`, plain(id)).Scan(&state)
	return state, found(err)
}

func (s *database) Get(ctx context.Context, id string) (in Instance, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT filename, format, data, problem, maximize FROM instances WHERE id = $1`, plain(id)).
		Scan(&in.Filename, &in.Format, &in.Data, &in.Problem, &in.Maximize)
	if errors.Is(err, sql.ErrNoRows) {
		if known, ok := s.builtin(id); ok {
			return known, nil
		}
	}
	return in, found(err)
}

func (s *database) builtin(id string) (Instance, bool) {
	if s.options.Builtin != nil {
		for _, in := range s.options.Builtin() {
			if in.digest()[:shortestID] == id {
				return in, true
			}
		}
	}
	return Instance{}, false
}
