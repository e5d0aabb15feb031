package server

import (
	"fmt"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"strings"
	"sync"

	"github.com/labstack/echo/v4"
)

// base is Config.BaseURL: its origin as a browser spells it, and its path without a final slash.
// Both are empty if there is none.
type base struct{ origin, path string }

// A path of these characters is spelt the same in a URL, a cookie and a request.
var plainPath = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(/[\w.~-]+)*$`) })

func parseBase(text string) (base, error) {
	if text == "" {
		return base{}, nil
	}
	u, err := url.Parse(text)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return base{}, fmt.Errorf("the base URL must look like https://example.org/cliquelab, not %q", text)
	}
	prefix := strings.TrimRight(u.Path, "/")
	if !plainPath().MatchString(prefix) || prefix != "" && path.Clean(prefix) != prefix {
		return base{}, fmt.Errorf("the path of the base URL must be names of letters, digits and . _ ~ -, not %q", u.Path)
	}
	usualPort := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	return base{u.Scheme + "://" + strings.TrimSuffix(strings.ToLower(u.Host), usualPort), prefix}, nil
}

// link is the address of a route as an answer gives it: whole if the server knows its public name.
func (b base) link(route string) string { return b.origin + b.path + route }

// strip takes the base's path off a request, unless the proxy has done so.
func (b base) strip(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		rest, found := strings.CutPrefix(c.Request().URL.Path, b.path)
		if !found || b.path == "" {
			return next(c)
		}
		address := c.Request().URL
		if rest == "" {
			return c.Redirect(http.StatusTemporaryRedirect, (&url.URL{Path: b.path + "/", RawQuery: address.RawQuery}).String())
		}
		if rest[0] == '/' {
			address.Path, address.RawPath = rest, strings.TrimPrefix(address.RawPath, b.path)
		}
		return next(c)
	}
}

// checkRoutes refuses a path with which a route can start, as strip could not tell the two apart.
func (b base) checkRoutes(routes []*echo.Route) error {
	depth := strings.Count(b.path, "/") + 1
	for _, route := range routes {
		parts := strings.Split(route.Path, "/")
		parts = parts[:min(depth, len(parts))]
		for i, part := range parts {
			if strings.HasPrefix(part, ":") {
				parts[i] = "*"
			}
		}
		if same, _ := path.Match(strings.Join(parts, "/"), b.path); same && b.path != "" {
			return fmt.Errorf("the path of the base URL cannot be %s, since the server's own route %s starts that way", b.path, route.Path)
		}
	}
	return nil
}
