// Package filename names the files that are made from an uploaded one.
package filename

import (
	"cmp"
	"path"
	"strings"
)

// Unpacked drops a final ".gz".
func Unpacked(name string) string {
	if extension := path.Ext(name); strings.EqualFold(extension, ".gz") {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// WithEnding replaces the extension, and a ".gz" after it.
func WithEnding(name, ending string) string {
	name = Unpacked(name)
	return cmp.Or(strings.TrimSuffix(name, path.Ext(name)), "problem") + ending
}
