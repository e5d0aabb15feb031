package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// Restore copies a backup into a database, in one transaction. Unless replace is set, the database
// must be new or empty.
func Restore(ctx context.Context, path, to string, replace bool) (Contents, error) {
	if remote, _ := isPostgres(path); remote {
		return Contents{}, errors.New("what is restored must be the file of a backup")
	}
	return transfer(ctx, path, patient+reading, to, replace)
}

// Move copies an SQLite database to PostgreSQL as Restore does. It refuses a file that a server has
// open, whose later writes would be left behind.
func Move(ctx context.Context, path, to string, replace bool) (Contents, error) {
	fromRemote, _ := isPostgres(path)
	if toRemote, _ := isPostgres(to); fromRemote || !toRemote {
		return Contents{}, errors.New("a move goes from an SQLite file to a postgres:// URL; for any other way, make a backup and restore it")
	}
	contents, err := transfer(ctx, path, reading+alone, to, replace)
	if isBusy(err) {
		err = fmt.Errorf("%s is in use; stop its server first, so that nothing is written after the move", path)
	}
	return contents, err
}

func transfer(ctx context.Context, path, way, to string, replace bool) (contents Contents, err error) {
	s, err := connectExisting(path, way)
	if err != nil {
		return contents, err
	}
	defer s.Close()
	if sameFile(path, to) {
		return contents, fmt.Errorf("%s cannot be copied onto itself", path)
	}
	if !replace {
		if err := lookBefore(ctx, to); err != nil {
			return contents, err
		}
	}
	err = s.readLatest(ctx, func(from source) error {
		target, err := openTarget(ctx, to)
		if err != nil {
			return err
		}
		defer target.Close()
		return target.commit(ctx, func(tx *sql.Tx) error {
			if err := target.empty(ctx, tx, replace); err != nil {
				return err
			}
			contents, err = from.copyInto(ctx, tx)
			return err
		})
	})
	return contents, err
}

// readLatest is read, but for an older database it hands over a copy that has been migrated.
func (s *database) readLatest(ctx context.Context, work func(source) error) error {
	return s.read(ctx, func(from source) error {
		if from.version == schemaVersion {
			return work(from)
		}
		folder, err := os.MkdirTemp("", "cliquelab-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		path := filepath.Join(folder, "migrated.db")
		if _, err := from.save(ctx, path); err != nil {
			return err
		}
		migrated, err := prepareSQLite(ctx, path, writing)
		if err != nil {
			return err
		}
		defer migrated.Close()
		return migrated.read(ctx, work)
	})
}

// empty makes sure that the tables have no rows, and deletes any only if replace is set.
func (s *database) empty(ctx context.Context, tx *sql.Tx, replace bool) error {
	if err := s.engine.exclude(ctx, tx); err != nil {
		return err
	}
	if !replace {
		return s.refuseRows(ctx, tx, dataTables)
	}
	for _, table := range slices.Backward(dataTables) {
		if _, err := tx.ExecContext(ctx, `DELETE FROM `+table); err != nil { //nolint:gosec // The names are constants.
			return err
		}
	}
	return nil
}

// lookBefore refuses a target that is in use without opening it as a server does, which would migrate it.
func lookBefore(ctx context.Context, name string) error {
	s, err := connectExisting(name, patient+reading)
	if errors.Is(err, os.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer s.Close()
	err = s.read(ctx, func(held source) error { return s.refuseRows(ctx, held, held.tables) })
	if errors.Is(err, errForeign) {
		return nil
	}
	return err
}

func (s *database) refuseRows(ctx context.Context, q querier, tables []string) error {
	held, err := walk(ctx, q, tables, nil)
	if err == nil && len(held.rows) > 0 {
		err = fmt.Errorf("%s already holds %v; choose an empty database, or add --replace to delete them", s.name, held)
	}
	return err
}

// connectExisting neither creates nor migrates. The way applies to SQLite.
func connectExisting(name, way string) (*database, error) {
	remote, err := isPostgres(name)
	if err != nil {
		return nil, err
	}
	if remote {
		s, _, err := connectPostgres(name, sessionSettings)
		return s, err
	}
	if info, err := os.Stat(name); err != nil {
		return nil, fmt.Errorf("%s: %w", name, errors.Unwrap(err))
	} else if info.IsDir() {
		return nil, fmt.Errorf("%s is a folder, not a database", name)
	}
	return connectSQLite(name, way)
}

// openTarget is Open without a replica's listener and time-out.
func openTarget(ctx context.Context, name string) (*database, error) {
	remote, err := isPostgres(name)
	if err != nil {
		return nil, err
	}
	if !remote {
		return openSQLite(ctx, name)
	}
	s, e, err := connectPostgres(name, sessionSettings)
	if err != nil {
		return nil, err
	}
	if err := e.migrate(ctx, s.writer, schemaVersion); err != nil {
		return nil, s.abandon(err)
	}
	return s, nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
