package classroom

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"cliquelab/server/internal/store"
)

// Member is a line of a teacher's roster. Either all lines have a student number, or none has.
type Member struct {
	StudentID string `json:"studentId,omitempty"`
	Name      string `json:"name"`
}

// folded drops what two spellings of a name or a number may differ in: case, accents, punctuation and spaces.
func folded(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Diacritic, r) || !unicode.In(r, unicode.L, unicode.M, unicode.N) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text))
}

// nameWords are folded and sorted, so that their order does not matter, as in "Lovelace, Ada".
func nameWords(name string) []string {
	words := strings.FieldsFunc(name, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	for i, word := range words {
		words[i] = folded(word)
	}
	slices.Sort(words)
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}

func nameKey(name string) string { return strings.Join(nameWords(name), "") }

// key is equal for those who seem to be one person. It proves nothing, so it never opens work.
func (m Member) key() string {
	if m.StudentID != "" {
		return "number " + folded(m.StudentID)
	}
	return "name " + nameKey(m.Name)
}

func (m Member) tidy() (_ Member, err error) {
	if m.Name, err = oneLine("The name", m.Name, longestName); err != nil {
		return m, err
	}
	m.StudentID, err = oneLine("The student number", m.StudentID, longestID)
	return m, err
}

// setRoster also asks for a student number if the roster has them. An error names a member by its entry in written, if it has one.
func setRoster(a *store.Assignment, members []Member, written []int) (err error) {
	if a.Roster = ""; len(members) == 0 {
		return nil
	}
	if len(members) > maxStudents {
		return invalid("The roster has %d lines, and may have %d.", len(members), maxStudents)
	}
	line := func(i int) int {
		if i < len(written) && written[i] > 0 {
			return written[i]
		}
		return i + 1
	}
	members, lines := slices.Clone(members), map[string]int{}
	for i := range members {
		m, err := members[i].tidy()
		members[i] = m
		switch first := lines[m.key()]; {
		case err != nil:
			return invalid("Line %d of the roster: %v", line(i), err)
		case m == Member{}:
			return invalid("Line %d of the roster is empty.", line(i))
		case (m.StudentID == "") != (members[0].StudentID == ""):
			return invalid("Of lines %d and %d of the roster, only one has a student number. Give one on every line, or on none.", line(0), line(i))
		case first != 0:
			return invalid("Lines %d and %d of the roster are the same student. Give each a student number of their own.", first, line(i))
		}
		lines[m.key()] = line(i)
	}
	a.AskID = a.AskID || members[0].StudentID != ""
	a.Roster, err = encode(members)
	return err
}

func rosterOf(a store.Assignment) ([]Member, error) {
	if a.Roster == "" {
		return nil, nil
	}
	return decode[[]Member](a.Roster)
}

// keyOn is a student's key on a roster that is not empty: their number if it has numbers, and else their name.
func keyOn(roster []Member, who store.Student) string {
	if roster[0].StudentID == "" {
		who.GivenID = ""
	}
	return Member{who.GivenID, who.Name}.key()
}

// checkRoster catches a slip of the finger. Someone who is on the roster may still join twice.
func checkRoster(a store.Assignment, who store.Student) error {
	roster, err := rosterOf(a)
	if len(roster) == 0 {
		return err
	}
	key := keyOn(roster, who)
	switch {
	case slices.ContainsFunc(roster, func(m Member) bool { return m.key() == key }):
		return nil
	case roster[0].StudentID == "":
		return invalid("This name is not on your teacher's list. Write it in full, as the course has it.")
	}
	return invalid("This student number is not on your teacher's list. Check it, or ask your teacher.")
}
