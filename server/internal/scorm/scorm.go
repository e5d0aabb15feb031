// Package scorm writes a SCORM 1.2 package that shows an assignment in a course system. The package
// holds only the title and the address of the student's view, which has the join code.
package scorm

import (
	"archive/zip"
	"bytes"
	"embed"
	"html"
	"strings"
	"time"
)

//go:embed files
var files embed.FS

// Package returns the zip file for the assignment with a join code, whose view is at address.
func Package(title, code, address string) ([]byte, error) {
	// The escapes of HTML are also those of XML, and no value is put into a script.
	fill := strings.NewReplacer("{{title}}", html.EscapeString(title), "{{code}}", html.EscapeString(code), "{{address}}", html.EscapeString(address))
	entries, err := files.ReadDir("files")
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, entry := range entries {
		text, err := files.ReadFile("files/" + entry.Name())
		if err != nil {
			return nil, err
		}
		w, err := archive.CreateHeader(&zip.FileHeader{Name: entry.Name(), Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return nil, err
		}
		if _, err := fill.WriteString(w, string(text)); err != nil {
			return nil, err
		}
	}
	err = archive.Close()
	return out.Bytes(), err
}
