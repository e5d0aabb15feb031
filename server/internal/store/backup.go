package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Backup writes one moment of a database, which may be in use, to a new SQLite file. The file keeps
// the database's version, so the program that wrote the database can restore it.
func Backup(ctx context.Context, from, path string) (contents Contents, err error) {
	if remote, err := isPostgres(path); remote || err != nil {
		return contents, errors.New("a backup needs the path of a new file")
	}
	if _, err := os.Lstat(path); err == nil {
		return contents, fmt.Errorf("%s exists, and a backup overwrites nothing; choose another name", path)
	}
	s, err := connectExisting(from, patient+reading)
	if err != nil {
		return contents, err
	}
	defer s.Close()
	folder, err := os.MkdirTemp(filepath.Dir(path), ".cliquelab-backup-")
	if err != nil {
		return contents, fmt.Errorf("%s cannot be written: %w", path, err)
	}
	defer os.RemoveAll(folder)
	draft := filepath.Join(folder, filepath.Base(path))
	err = s.read(ctx, func(from source) (err error) {
		contents, err = from.save(ctx, draft)
		return err
	})
	if err != nil {
		return contents, err
	}
	return contents, install(draft, path)
}

// save writes a sealed copy to a new file.
func (from source) save(ctx context.Context, path string) (contents Contents, err error) {
	to, err := connectSQLite(path, writing)
	if err != nil {
		return contents, err
	}
	defer func() { err = errors.Join(to.explain(err), to.Close()) }()
	if err := to.engine.migrate(ctx, to.writer, from.version); err != nil {
		return contents, err
	}
	err = transact(ctx, to.writer, nil, func(tx *sql.Tx) error {
		if contents, err = from.copyInto(ctx, tx); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `CREATE TABLE `+sealTable+` AS SELECT $1 AS checksum`, contents.checksum())
		return err
	})
	if err != nil {
		return contents, err
	}
	return contents, to.engine.check(ctx, to.writer)
}

// install gives a finished file its name, unless the name has been taken meanwhile.
func install(draft, path string) error {
	if err := os.Chmod(draft, 0o600); err != nil {
		return err
	}
	claim, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	if err := errors.Join(claim.Close(), os.Rename(draft, path)); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = folder.Sync(), folder.Close() // Not every system can sync a folder.
	}
	return nil
}
