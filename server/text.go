package server

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// editorText decodes a file that format.Read has taken. Such a file has zero bytes only if it is
// UTF-16, where the first of them shows the byte order unless a mark does.
func editorText(data []byte) (string, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	var guess encoding.Encoding = charmap.Windows1252
	switch zero := bytes.IndexByte(data, 0); {
	case zero == 0:
		guess = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case zero > 0:
		guess = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return string(data), nil
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(guess.NewDecoder()), data)
	return string(text), err
}
