package server

import (
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"
)

var (
	errForeignOrigin = failure(http.StatusForbidden, "forbidden_origin",
		"A page of another site may not send this request. If this server is behind a proxy, it needs --base-url.")
	errForeignHost = failure(http.StatusForbidden, "forbidden_host",
		"This server answers only as localhost. To reach it under another name, start it with --base-url.")
)

// checkOrigin refuses what a foreign page makes a browser send. Scripts name no origin, and pass.
func (s *Server) checkOrigin(next echo.HandlerFunc) echo.HandlerFunc {
	var crossOrigin http.CrossOriginProtection
	return func(c echo.Context) error {
		r := c.Request()
		switch {
		case s.base.origin == "":
			if s.config.LocalOnly && isRebindable(r.Host) {
				return errForeignHost
			}
		case r.Header.Get(echo.HeaderOrigin) == s.base.origin:
			// A proxy may have rewritten the Host, with which this check and a socket's compare the Origin.
			_, r.Host, _ = strings.Cut(s.base.origin, "://")
		}
		if crossOrigin.Check(r) != nil {
			return errForeignOrigin
		}
		return next(c)
	}
}

// isRebindable reports whether someone else's DNS could point this host at loopback.
func isRebindable(host string) bool {
	name := strings.TrimSuffix(strings.ToLower((&url.URL{Host: host}).Hostname()), ".")
	_, err := netip.ParseAddr(name)
	return err != nil && name != "" && name != "localhost" && !strings.HasSuffix(name, ".localhost")
}

// clientAddress follows X-Forwarded-For back from the peer for as long as a trusted proxy vouches
// for the hop before it. Peers without an IP address share the zero one.
func (s *Server) clientAddress(r *http.Request) netip.Addr {
	address := parseHop(r.RemoteAddr)
	if !s.trusts(address) {
		return address
	}
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values(echo.HeaderXForwardedFor), ","), ",")) {
		before := parseHop(strings.TrimSpace(hop))
		if !before.IsValid() || !s.trusts(address) {
			break
		}
		address = before
	}
	return address
}

func (s *Server) trusts(address netip.Addr) bool {
	return slices.ContainsFunc(s.config.TrustedProxies, func(proxies netip.Prefix) bool { return proxies.Contains(address) })
}

// parseHop reads an address with or without a port.
func parseHop(text string) netip.Addr {
	address, _ := netip.ParseAddr(strings.Trim(text, "[]"))
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		address = withPort.Addr()
	}
	return address.Unmap().WithZone("")
}
