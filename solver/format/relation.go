package format

import (
	"strings"
	"unicode/utf8"
)

// relation compares two sides.
type relation int

const (
	relationNone relation = iota
	relationLess
	relationGreater
	relationEqual
)

// relationSpellings lists the longer of two spellings first.
var relationSpellings = []struct {
	text     string
	relation relation
}{
	{"<=", relationLess}, {"=<", relationLess}, {"<", relationLess},
	{">=", relationGreater}, {"=>", relationGreater}, {">", relationGreater},
	{"==", relationEqual}, {"=", relationEqual}, {"＝", relationEqual},
	{"≤", relationLess}, {"≦", relationLess}, {"⩽", relationLess},
	{"≥", relationGreater}, {"≧", relationGreater}, {"⩾", relationGreater},
}

// scanRelation reads the relation that text starts with. The size is 0 if there is none.
func scanRelation(text string) (r relation, size int) {
	for _, s := range relationSpellings {
		if strings.HasPrefix(text, s.text) {
			return s.relation, len(s.text)
		}
	}
	return relationNone, 0
}

func mayOpenRelation(c byte) bool { return c == '<' || c == '=' || c == '>' || c >= utf8.RuneSelf }

func strict(spelling string) bool { return spelling == "<" || spelling == ">" }

// reversed is the relation with its sides exchanged.
func (r relation) reversed() relation {
	switch r {
	case relationLess:
		return relationGreater
	case relationGreater:
		return relationLess
	default:
		return r
	}
}
