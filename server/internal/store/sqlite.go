package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"

	"github.com/pressly/goose/v3"
	_ "modernc.org/sqlite" // The driver "sqlite".
)

//go:embed migrations
var migrations embed.FS

// With synchronous FULL a commit returns only after the log has reached the disk. Deleting
// an assignment relies on foreign keys to reach its rows, and on secure_delete to overwrite them.
const sqliteOptions = "_pragma=busy_timeout(10000)&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)" +
	"&_pragma=foreign_keys(1)&_pragma=secure_delete(1)"

type sqlite struct {
	// SQLite has one writer at a time, so writes queue for one connection and reads pass them by.
	writer, readers *sql.DB
	hub
}

func openSQLite(ctx context.Context, path string) (Store, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return nil, err
	}
	source := "file:" + url.PathEscape(filepath.ToSlash(path)) + "?" + sqliteOptions
	writer, err := sql.Open("sqlite", source)
	if err != nil {
		return nil, err
	}
	readers, err := sql.Open("sqlite", source)
	if err != nil {
		return nil, errors.Join(err, writer.Close())
	}
	writer.SetMaxOpenConns(1)
	readers.SetMaxOpenConns(4)
	s := &sqlite{writer: writer, readers: readers}
	if err := s.migrate(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), s.Close())
	}
	return s, nil
}

func (s *sqlite) migrate(ctx context.Context) error {
	files, err := fs.Sub(migrations, "migrations/sqlite")
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(goose.DialectSQLite3, s.writer, files)
	if err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}

func (s *sqlite) Put(ctx context.Context, in Instance) (string, bool, error) {
	sum := in.digest()
	return s.claim(ctx, `SELECT id FROM instances WHERE digest = $1`, sum, func(id string) (bool, error) {
		return s.insert(ctx, id, sum, in)
	})
}

func (s *sqlite) PutState(ctx context.Context, state []byte) (string, bool, error) {
	sum := digest("state", state)
	return s.claim(ctx, `SELECT id FROM link_states WHERE digest = $1`, sum, func(id string) (bool, error) {
		return inserted(s.writer.ExecContext(ctx,
			`INSERT INTO link_states (id, digest, state) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`, id, sum, string(state)))
	})
}

// claim returns the id that the query finds for a digest, or else the first prefix that insert takes.
func (s *sqlite) claim(ctx context.Context, query, sum string, insert func(id string) (bool, error)) (string, bool, error) {
	for length := shortestID; length <= len(sum); length++ {
		var id string
		err := s.writer.QueryRowContext(ctx, query, sum).Scan(&id)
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

// insert reports false if the id or the digest is taken.
func (s *sqlite) insert(ctx context.Context, id, sum string, in Instance) (bool, error) {
	return inserted(s.writer.ExecContext(ctx,
		`INSERT INTO instances (id, digest, filename, format, data, problem, maximize)
		VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING`,
		id, sum, in.Filename, in.Format, in.Data, in.Problem, in.Maximize))
}

func inserted(result sql.Result, err error) (bool, error) {
	if err != nil {
		return false, err
	}
	rows, err := result.RowsAffected()
	return rows == 1, err
}

func (s *sqlite) GetState(ctx context.Context, id string) ([]byte, error) {
	var state []byte
	err := s.readers.QueryRowContext(ctx, `SELECT state FROM link_states WHERE id = $1`, id).Scan(&state)
	if errors.Is(err, sql.ErrNoRows) {
		err = ErrNotFound
	}
	return state, err
}

func (s *sqlite) Get(ctx context.Context, id string) (Instance, error) {
	var in Instance
	err := s.readers.QueryRowContext(ctx, `SELECT filename, format, data, problem, maximize FROM instances WHERE id = $1`, id).
		Scan(&in.Filename, &in.Format, &in.Data, &in.Problem, &in.Maximize)
	if errors.Is(err, sql.ErrNoRows) {
		err = ErrNotFound
	}
	return in, err
}

func (s *sqlite) Ping(ctx context.Context) error { return s.readers.PingContext(ctx) }

func (s *sqlite) Close() error { return errors.Join(s.readers.Close(), s.writer.Close()) }
