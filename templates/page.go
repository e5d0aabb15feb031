// Package templates renders the pages of cliquelab, one component for each panel.
package templates

import "net/url"

// Page says which instance a page shows and where its links point.
type Page struct {
	ID     string // the stored instance to open, or "" for the opening example
	Embed  bool   // true in a frame on another site, where only the graph and the answer show
	Kept   bool   // true in the page to keep, which has no server
	Origin string // the origin of links that are handed on, or "" for the one that the browser sees
	Base   string // the path prefix of every URL, without a trailing slash
	Assets string // the version of the bundle, which lets browsers cache it for good
}

func (p Page) asset(name string) string {
	return p.Base + "/static/" + name + "?v=" + url.QueryEscape(p.Assets)
}

func (p Page) link(path string) string { return p.Base + path }
