package templates

import (
	"crypto/sha256"
	"encoding/base64"

	"github.com/a-h/templ"
)

// Bundle is the code of a kept page. It is written out as it is, so it must hold nothing of a user's.
type Bundle struct {
	Style, Theme, Script, Icon string
}

// policy lets the page run its own code, and nothing else, and lets it request nothing.
func (b Bundle) policy() string {
	return "default-src 'none'; script-src " + hashSource(b.Theme) + " " + hashSource(b.Script) +
		"; style-src " + hashSource(b.Style) + "; img-src data:; base-uri 'none'; form-action 'none'"
}

func (b Bundle) iconURL() templ.SafeURL {
	return templ.SafeURL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString([]byte(b.Icon)))
}

func hashSource(code string) string {
	sum := sha256.Sum256([]byte(code))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// inline relies on esbuild, which escapes any closing tag in what it writes.
func inline(tag, code string) templ.Component {
	return templ.Raw("<" + tag + ">" + code + "</" + tag + ">")
}
