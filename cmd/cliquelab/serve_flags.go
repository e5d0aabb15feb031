package main

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"cliquelab/server"
	"cliquelab/solver/format"
)

type serveCommand struct {
	Addr           string        `default:"127.0.0.1:8080" env:"CLIQUELAB_ADDR" help:"Address to listen on; port 0 takes a free port."`
	BaseURL        string        `name:"base-url" env:"CLIQUELAB_BASE_URL" placeholder:"URL" help:"Public address behind a proxy, such as https://example.org/cliquelab."`
	TrustedProxies []network     `env:"CLIQUELAB_TRUSTED_PROXIES" placeholder:"CIDR" help:"Addresses or networks of the proxies whose X-Forwarded-For is believed."`
	MetricsAddr    string        `env:"CLIQUELAB_METRICS_ADDR" placeholder:"HOST:PORT" help:"Address on which to serve Prometheus metrics; by default they are not served."`
	StopDelay      time.Duration `env:"CLIQUELAB_STOP_DELAY" placeholder:"TIME" help:"How long to go on serving after the signal to stop, with /healthz failing, for a load balancer to notice."`
	LogFormat      string        `default:"text" enum:"text,json" env:"CLIQUELAB_LOG_FORMAT" help:"Form of the log on standard error: text or json."`
	LogLevel       string        `default:"info" enum:"debug,info,warn,error" env:"CLIQUELAB_LOG_LEVEL" help:"Least level that is logged: debug, info, warn or error. Requests are logged at info."`

	Database string   `default:"cliquelab.db" env:"CLIQUELAB_DATABASE" help:"SQLite file, or postgres:// URL, that keeps the links and classes."`
	Quota    byteSize `env:"CLIQUELAB_QUOTA" placeholder:"SIZE" help:"Most that may be stored, such as 2GiB."`

	TimeLimit    time.Duration `default:"20s" env:"CLIQUELAB_TIME_LIMIT" help:"Time limit of each solve."`
	MaxTimeLimit time.Duration `env:"CLIQUELAB_MAX_TIME_LIMIT" placeholder:"TIME" help:"Longest limit that a request may ask for; by default nine times --time-limit."`
	Threads      int           `env:"CLIQUELAB_THREADS" placeholder:"N" help:"Threads of a long solve; by default one fewer than --workers."`
	Workers      int           `env:"CLIQUELAB_WORKERS" placeholder:"N" help:"Short jobs that run at once, and one more than the long ones; by default one for each processor."`
	QueueLength  int           `env:"CLIQUELAB_QUEUE_LENGTH" placeholder:"N" help:"Jobs that may wait; by default 1024."`
	MaxMemory    byteSize      `env:"CLIQUELAB_MAX_MEMORY" placeholder:"SIZE" help:"Estimated memory that one solve may take; by default 1GiB."`
	CacheBytes   byteSize      `env:"CLIQUELAB_CACHE_BYTES" placeholder:"SIZE" help:"Memory for finished solves, which equal requests share; by default 64MiB."`

	MaxBytes     byteSize `default:"16MiB" env:"CLIQUELAB_MAX_BYTES" help:"Size of the largest file accepted."`
	MaxVariables int      `env:"CLIQUELAB_MAX_VARIABLES" placeholder:"N" help:"Variables, and constraints, that a file may declare; by default 250000."`
	RateLimit    int      `env:"CLIQUELAB_RATE_LIMIT" placeholder:"N" help:"Requests a second that one client may keep up; by default 100."`
	MaxSockets   int      `env:"CLIQUELAB_MAX_SOCKETS" placeholder:"N" help:"WebSockets that may be open at once; by default 4096."`
}

// byteSize is a number of bytes, which may carry a unit.
type byteSize int64

func (b *byteSize) UnmarshalText(text []byte) error {
	size, err := humanize.ParseBytes(string(text))
	if err != nil || size > math.MaxInt64 {
		return fmt.Errorf("%q is not a size such as 1048576, 500MB or 2GiB", text)
	}
	*b = byteSize(size)
	return nil
}

// network is a CIDR prefix, or one address.
type network struct{ prefix netip.Prefix }

func (n *network) UnmarshalText(text []byte) (err error) {
	written := strings.TrimSpace(string(text))
	if address, err := netip.ParseAddr(written); err == nil {
		n.prefix = netip.PrefixFrom(address.Unmap(), address.Unmap().BitLen())
		return nil
	}
	if n.prefix, err = netip.ParsePrefix(written); err != nil {
		return fmt.Errorf("%q is not an address or a network such as 10.0.0.0/8", written)
	}
	return nil
}

func (c *serveCommand) Validate() error {
	if _, _, err := net.SplitHostPort(c.Addr); err != nil {
		return fmt.Errorf("--addr must be HOST:PORT, such as 127.0.0.1:8080, not %q", c.Addr)
	}
	if _, _, err := net.SplitHostPort(c.MetricsAddr); err != nil && c.MetricsAddr != "" {
		return fmt.Errorf("--metrics-addr must be HOST:PORT, such as 127.0.0.1:9090, not %q", c.MetricsAddr)
	}
	switch {
	case c.TimeLimit <= 0:
		return errors.New("--time-limit must be positive")
	case c.MaxTimeLimit != 0 && c.MaxTimeLimit < c.TimeLimit:
		return errors.New("--max-time-limit cannot be less than --time-limit")
	case c.MaxBytes <= 0 || c.MaxBytes > format.MaxBytes:
		return fmt.Errorf("--max-bytes must be between 1 and %d", format.MaxBytes)
	}
	for flag, count := range map[string]int{
		"threads": c.Threads, "workers": c.Workers, "queue-length": c.QueueLength,
		"max-variables": c.MaxVariables, "rate-limit": c.RateLimit, "max-sockets": c.MaxSockets,
	} {
		if count < 0 {
			return fmt.Errorf("--%s cannot be negative", flag)
		}
	}
	return nil
}

func (c *serveCommand) logHandler(w io.Writer) slog.Handler {
	var level slog.Level
	_ = level.UnmarshalText([]byte(c.LogLevel)) // The flag's enum holds only slog's names.
	options := &slog.HandlerOptions{Level: level}
	if c.LogFormat == "json" {
		return slog.NewJSONHandler(w, options)
	}
	return slog.NewTextHandler(w, options)
}

func (c *serveCommand) config(listening net.Addr, logs slog.Handler) server.Config {
	config := server.Config{
		Database: c.Database, Quota: int64(c.Quota), BaseURL: c.BaseURL,
		TimeLimit: c.TimeLimit, MaxTimeLimit: c.MaxTimeLimit, Threads: c.Threads,
		Workers: c.Workers, QueueLength: c.QueueLength, MaxMemory: int64(c.MaxMemory), CacheBytes: int64(c.CacheBytes),
		MaxBytes: int64(c.MaxBytes), MaxVariables: c.MaxVariables, RateLimit: c.RateLimit, MaxSockets: c.MaxSockets,
		Logger: slog.New(logs),
	}
	if tcp, ok := listening.(*net.TCPAddr); ok {
		config.LocalOnly = tcp.IP.IsLoopback()
	}
	for _, proxy := range c.TrustedProxies {
		config.TrustedProxies = append(config.TrustedProxies, proxy.prefix)
	}
	return config
}
