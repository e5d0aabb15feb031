package server

import (
	"crypto/rand"
	"math"
	"net/http"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/ratelimit"
)

const (
	// clientCookie tells browsers at one address apart. It is random, grants nothing and is not stored.
	clientCookie = "cliquelab_client"
	// rateBurst is how much of its allowance a client may use at once.
	rateBurst = 4 * time.Second
	// A crowd and a network may keep up these multiples of Config.RateLimit.
	crowdRate, networkRate = 10, 50
	// clientSockets leaves room for many tabs, and for the sockets that a slider has just abandoned.
	clientSockets = 64
)

var (
	errRateLimited = failure(http.StatusTooManyRequests, "rate_limited",
		"That was a lot of requests at once. Nothing is lost: wait a moment, then try again.")
	errManySockets = failure(http.StatusTooManyRequests, "rate_limited",
		"Too many connections are open from here. Close some tabs, or wait a moment.")
	errNoSockets = failure(http.StatusServiceUnavailable, "busy", "The server has no room for another connection. Try again in a moment.")
)

// caller names who sent a request, in circles that widen. Each key includes the network, so nobody
// elsewhere can use up its allowance.
type caller struct {
	// client is one browser by its cookie, one member of a class by their secret, or else one connection.
	client string
	// crowd is set for those with neither cookie nor secret: all that use the same program. So a script
	// that keeps reconnecting is stopped, and not the browsers that come for their first page.
	crowd string
	// network is an IPv4 address or an IPv6 /64, which a single machine may own.
	network string
}

func (s *Server) callerOf(r *http.Request) caller {
	address := s.clientAddress(r)
	if address.Is6() {
		address = netip.PrefixFrom(address, 64).Masked().Addr()
	}
	who := caller{network: address.String()}
	if cookie, err := r.Cookie(clientCookie); err == nil {
		who.client = who.network + " cookie " + cookie.Value
	} else if secret, ok := strings.CutPrefix(r.Header.Get(echo.HeaderAuthorization), "Bearer "); ok {
		who.client = who.network + " secret " + secret
	} else {
		who.crowd = who.network + " program " + r.UserAgent()
		who.client = who.crowd + " connection " + r.RemoteAddr
	}
	return who
}

func (s *Server) limitRate(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if isFree(c) {
			return next(c)
		}
		s.giveCookie(c)
		who, rate := s.callerOf(c.Request()), float64(s.config.RateLimit)
		allowances := []ratelimit.Allowance{{Key: who.network, Rate: networkRate * rate}}
		if who.crowd != "" {
			allowances = append(allowances, ratelimit.Allowance{Key: who.crowd, Rate: crowdRate * rate})
		}
		if who.client != "" {
			allowances = append(allowances, ratelimit.Allowance{Key: who.client, Rate: rate})
		}
		if wait := s.rates.Take(allowances...); wait > 0 {
			return retryAfter(c, wait, errRateLimited)
		}
		return next(c)
	}
}

// giveCookie marks a browser that opens a page. A frame on another site gets no cookie.
func (s *Server) giveCookie(c echo.Context) {
	if _, err := c.Cookie(clientCookie); err == nil || !isPage(c.Request()) || isFramable(c) {
		return
	}
	c.SetCookie(&http.Cookie{ //nolint:gosec // A browser drops a secure cookie that comes over plain HTTP.
		Name: clientCookie, Value: rand.Text(), Path: s.base.path + "/",
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(s.base.origin, "https:"),
	})
}

func (s *Server) limitSockets(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if !isSocket(c) {
			return next(c)
		}
		who, most := s.callerOf(c.Request()), s.config.MaxSockets
		all, own := ratelimit.Share{Key: "all", Most: most}, ratelimit.Share{Key: who.client, Most: clientSockets}
		if who.crowd != "" {
			own = ratelimit.Share{Key: who.crowd, Most: max(clientSockets, most/4)}
		}
		leave, full := s.sockets.Take(all, own, ratelimit.Share{Key: who.network, Most: max(clientSockets, most/2)})
		switch {
		case full == all:
			return retryAfter(c, time.Second, errNoSockets)
		case leave == nil:
			return retryAfter(c, time.Second, errManySockets)
		}
		defer leave()
		return next(c)
	}
}

func retryAfter(c echo.Context, wait time.Duration, refusal error) error {
	c.Response().Header().Set(echo.HeaderRetryAfter, strconv.Itoa(int(math.Ceil(wait.Seconds()))))
	return refusal
}
