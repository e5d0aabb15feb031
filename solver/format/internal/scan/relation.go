package scan

import (
	"strings"
	"unicode/utf8"
)

// Relation compares two sides.
type Relation int

// The relations. A strict one is read as the weak one.
const (
	RelationNone Relation = iota
	RelationLess
	RelationGreater
	RelationEqual
)

// relationSpellings lists the longer of two spellings first.
var relationSpellings = []struct {
	text     string
	relation Relation
}{
	{"<=", RelationLess}, {"=<", RelationLess}, {"<", RelationLess},
	{">=", RelationGreater}, {"=>", RelationGreater}, {">", RelationGreater},
	{"==", RelationEqual}, {"=", RelationEqual}, {"＝", RelationEqual},
	{"≤", RelationLess}, {"≦", RelationLess}, {"⩽", RelationLess},
	{"≥", RelationGreater}, {"≧", RelationGreater}, {"⩾", RelationGreater},
}

// RelationAt reads the relation that text starts with. The size is 0 if there is none.
func RelationAt(text string) (r Relation, size int) {
	for _, s := range relationSpellings {
		if strings.HasPrefix(text, s.text) {
			return s.relation, len(s.text)
		}
	}
	return RelationNone, 0
}

// MayOpenRelation reports whether c can be the first byte of a relation.
func MayOpenRelation(c byte) bool { return c == '<' || c == '=' || c == '>' || c >= utf8.RuneSelf }

// Strict reports whether a relation excludes equality.
func Strict(spelling string) bool { return spelling == "<" || spelling == ">" }

// String spells the relation in ASCII.
func (r Relation) String() string { return [...]string{"", "<=", ">=", "="}[r] }

// Reversed is the relation with its sides exchanged.
func (r Relation) Reversed() Relation {
	switch r {
	case RelationLess:
		return RelationGreater
	case RelationGreater:
		return RelationLess
	default:
		return r
	}
}
