package server

import (
	"cmp"
	"errors"
	"log/slog"
	"net/netip"
	"time"
)

// Config sets up a Server. Only Database is required: a zero elsewhere means the default.
type Config struct {
	// Database is the path of an SQLite file, which is created if it is missing, or a postgres:// URL.
	Database string
	// Quota bounds the bytes that are stored.
	Quota int64

	// BaseURL is the address at which people reach the server through a proxy, such as
	// https://example.org/cliquelab.
	BaseURL string
	// TrustedProxies are the peers whose X-Forwarded-For is believed; by default there are none.
	TrustedProxies []netip.Prefix
	// LocalOnly says that the server listens on loopback. Without a BaseURL it then answers only to
	// loopback's own names, so that a foreign page cannot reach it by rebinding a DNS name.
	LocalOnly bool

	// TimeLimit bounds a solve that asks for no limit of its own; the default is 20 s.
	TimeLimit time.Duration
	// MaxTimeLimit is the longest limit that a request may ask for; the default is nine times
	// TimeLimit. It is never less than TimeLimit.
	MaxTimeLimit time.Duration
	// Threads bounds the threads of a long solve; the default is all that long jobs get.
	Threads int
	// Workers bounds the short jobs that run at once, and long ones get one fewer; the default is the processors.
	Workers int
	// QueueLength bounds the short jobs that wait, and a quarter of it the long ones; the default is 1,024.
	QueueLength int
	// MaxMemory bounds the estimated bytes of one solve; the default is 1 GiB.
	MaxMemory int64
	// CacheBytes bounds the finished solves that are kept for equal requests; the default is 64 MiB.
	CacheBytes int64

	// MaxBytes bounds the size of a file, also once it is decompressed; the default is 16 MiB.
	MaxBytes int64
	// MaxVariables bounds the variables, and the constraints, that a file may declare; the default is 250,000.
	MaxVariables int
	// RateLimit is the requests a second that one client may keep up; the default is 100.
	RateLimit int
	// MaxSockets bounds the open WebSockets; the default is 4,096.
	MaxSockets int

	// Logger receives a line for each request, and the server's own faults; the default is slog.Default().
	Logger *slog.Logger
}

// withDefaults fills in the zeros, but for those that the queue and the store settle themselves.
func (c Config) withDefaults() (Config, error) {
	if min(c.TimeLimit, c.MaxTimeLimit) < 0 || min(c.Quota, c.MaxMemory, c.CacheBytes, c.MaxBytes) < 0 ||
		min(c.Threads, c.Workers, c.QueueLength, c.MaxVariables, c.RateLimit, c.MaxSockets) < 0 {
		return c, errors.New("a limit cannot be negative")
	}
	c.TimeLimit = cmp.Or(c.TimeLimit, 20*time.Second)
	c.MaxTimeLimit = max(c.TimeLimit, cmp.Or(c.MaxTimeLimit, longerSearch*c.TimeLimit))
	c.MaxBytes = cmp.Or(c.MaxBytes, 16<<20)
	c.MaxVariables = cmp.Or(c.MaxVariables, 250_000)
	c.RateLimit = cmp.Or(c.RateLimit, 100)
	c.MaxSockets = cmp.Or(c.MaxSockets, 4096)
	c.Logger = cmp.Or(c.Logger, slog.Default())
	return c, nil
}
