// Package store keeps shared instances and link states under short hashes of their content, where
// they never change, and the classroom's assignments. What it has acknowledged is on disk.
// SQLite and PostgreSQL run the same statements; an engine holds what differs.
package store

import (
	"context"
	"crypto/sha256"
	"encoding/base32"
	"errors"
)

// ErrNotFound says that nothing has the id.
var ErrNotFound = errors.New("no such id")

// ErrFull says that the quota or the disk has no room for a write. What is stored can still be read.
var ErrFull = errors.New("the storage is full")

// Options tune an open store.
type Options struct {
	// Quota is the size in bytes from which the database takes nothing new; 0 is no limit.
	Quota int64
	// Builtin lists instances that Put and Get serve even when there is no room to store them.
	Builtin func() []Instance
}

// Instance is a file as it was given, and the format in which it was read.
type Instance struct {
	Filename string
	Format   string
	Data     []byte
	// Problem and Maximize pose a graph or a bare matrix, as in format.Options.
	Problem  string
	Maximize bool
}

// Store is safe for concurrent use.
type Store interface {
	Classroom
	// Put returns the instance's id, and whether it is new. Known content keeps its first file name.
	Put(ctx context.Context, instance Instance) (id string, created bool, err error)
	// Get returns ErrNotFound for an id that Put never gave.
	Get(ctx context.Context, id string) (Instance, error)
	// PutState returns the id of a link state, which is JSON, and whether it is new.
	PutState(ctx context.Context, state []byte) (id string, created bool, err error)
	// GetState returns ErrNotFound for an id that PutState never gave.
	GetState(ctx context.Context, id string) ([]byte, error)
	// Ping reports whether the database answers.
	Ping(ctx context.Context) error
	Close() error
}

// An id is the shortest prefix of the digest, from shortestID characters on, that is not taken.
const shortestID = 10

// Crockford's alphabet has no i, l, o or u, so an id can be copied from a projector.
var idEncoding = base32.NewEncoding("0123456789abcdefghjkmnpqrstvwxyz").WithPadding(base32.NoPadding)

// digest is SHA-256(format, 0, data). Links rest on it, so it must never change.
func digest(format string, data []byte) string {
	hash := sha256.New()
	hash.Write([]byte(format + "\x00"))
	hash.Write(data)
	return idEncoding.EncodeToString(hash.Sum(nil))
}

// digest adds the pose to the format's name, so an instance without one has the plain digest.
func (in Instance) digest() string {
	kind := in.Format
	if in.Problem != "" {
		kind += " " + in.Problem
	}
	if in.Maximize {
		kind += " maximize"
	}
	return digest(kind, in.Data)
}
