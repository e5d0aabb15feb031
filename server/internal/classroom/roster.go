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

// nameKey also ignores the order of the words, as in "Lovelace, Ada".
func nameKey(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	for i, word := range words {
		words[i] = folded(word)
	}
	slices.Sort(words)
	return strings.Join(words, "")
}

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

// setRoster also asks for a student number if the roster has them.
func setRoster(a *store.Assignment, members []Member) (err error) {
	if a.Roster = ""; len(members) == 0 {
		return nil
	}
	if len(members) > maxStudents {
		return invalid("The roster has %d lines, and may have %d.", len(members), maxStudents)
	}
	members, lines := slices.Clone(members), map[string]int{}
	for i := range members {
		m, err := members[i].tidy()
		members[i] = m
		switch first := lines[m.key()]; {
		case err != nil:
			return invalid("Line %d of the roster: %v", i+1, err)
		case m == Member{}:
			return invalid("Line %d of the roster is empty.", i+1)
		case (m.StudentID == "") != (members[0].StudentID == ""):
			return invalid("Of lines 1 and %d of the roster, only one has a student number. Give one on every line, or on none.", i+1)
		case first != 0:
			return invalid("Lines %d and %d of the roster are the same student. Give each a student number of their own.", first, i+1)
		}
		lines[m.key()] = i + 1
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

// callRoll marks the rows that seem to be one person, gives each its name on the roster, and returns who has not joined.
func callRoll(a store.Assignment, class []store.Progress, rows []Row) (absent []Member, err error) {
	roster, err := rosterOf(a)
	names, first, present := map[string]string{}, map[string]int{}, map[string]bool{}
	for _, m := range roster {
		names[m.key()] = m.Name
	}
	for i, student := range class {
		if key := (Member{student.GivenID, student.Name}).key(); first[key] == 0 {
			first[key] = student.Number
		} else {
			rows[i].Twin = first[key]
		}
		if len(roster) > 0 {
			key := keyOn(roster, student.Student)
			name, listed := names[key]
			rows[i].RosterName, rows[i].Unlisted, present[key] = name, !listed, true
		}
	}
	return slices.DeleteFunc(append([]Member{}, roster...), func(m Member) bool { return present[m.key()] }), err
}
