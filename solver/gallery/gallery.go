// Package gallery holds small problems in the algebra form, each of which makes one point.
package gallery

import "embed"

//go:embed examples/*.qop
var files embed.FS

// Example is one problem of the gallery.
type Example struct {
	// Slug names the example in addresses, and never changes.
	Slug  string `json:"slug"`
	Group string `json:"group"`
	Title string `json:"title"`
	// Summary says in a sentence what to look at.
	Summary string `json:"summary"`
	// Text is the problem in the format "qop".
	Text string `json:"text"`
}

// All returns the examples in the order of reading, those of a group together.
func All() []Example {
	var all []Example
	for _, group := range catalogue {
		for _, e := range group.entries {
			text, err := files.ReadFile("examples/" + e.slug + ".qop")
			if err != nil {
				panic(err) // The catalogue and the files are both fixed at compile time.
			}
			all = append(all, Example{e.slug, group.name, e.title, e.summary, string(text)})
		}
	}
	return all
}

// Find returns the example with this slug, if there is one.
func Find(slug string) (Example, bool) {
	for _, example := range All() {
		if example.Slug == slug {
			return example, true
		}
	}
	return Example{}, false
}
