package server

import (
	"context"

	"cliquelab/server/internal/store"
	"cliquelab/solver/gallery"
)

// Backup writes a database, named as in Config, to a new file while its servers run. Like Restore
// and Move, it checks the copy and returns a phrase that counts what is in it.
func Backup(ctx context.Context, database, file string) (string, error) {
	return counted(store.Backup(ctx, database, file))
}

// Restore copies a backup into a database of either kind, wholly or not at all. A database that
// holds anything is refused, unless replace is set.
func Restore(ctx context.Context, file, database string, replace bool) (string, error) {
	return counted(store.Restore(ctx, file, database, replace))
}

// Move is Restore from the SQLite file of a stopped server to a postgres:// URL. The file is kept.
func Move(ctx context.Context, file, database string, replace bool) (string, error) {
	return counted(store.Move(ctx, file, database, replace))
}

func counted(contents store.Contents, err error) (string, error) {
	if err != nil {
		return "", err
	}
	return contents.String(), nil
}

// exampleInstances lets the gallery open when the storage is full.
func exampleInstances() (all []store.Instance) {
	for _, example := range gallery.All() {
		all = append(all, exampleInstance(example))
	}
	return all
}
