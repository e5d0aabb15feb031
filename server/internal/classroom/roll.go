package classroom

import (
	"slices"
	"strings"

	"cliquelab/server/internal/store"
)

// shareWord reports whether two names have more than an initial in common.
func shareWord(a, b string) bool {
	words := nameWords(b)
	return nameKey(a) == nameKey(b) || folded(a) == folded(b) ||
		slices.ContainsFunc(nameWords(a), func(word string) bool { return len(word) > 1 && slices.Contains(words, word) })
}

// alike reports whether one name may be a short form of the other, as "Ada L." is of "Lovelace, Ada".
func alike(a, b string) bool {
	shortens := func(short, long []string) bool {
		return !slices.ContainsFunc(short, func(start string) bool {
			return !slices.ContainsFunc(long, func(word string) bool { return strings.HasPrefix(word, start) })
		})
	}
	x, y := nameWords(a), nameWords(b)
	return folded(a) == folded(b) || shareWord(a, b) && (shortens(x, y) || shortens(y, x))
}

// identify compares a row with the roster, and returns the key of the line that seems to be its own, or "".
// A number is doubted if the name shares no word with its owner's, or is another member's.
func identify(roster []Member, byKey map[string]Member, who store.Student, row *Row) string {
	key := keyOn(roster, who)
	owner, listed := byKey[key]
	row.RosterName, row.Unlisted = owner.Name, !listed
	if !listed {
		return ""
	}
	if owner.Name == "" || alike(who.Name, owner.Name) {
		return key
	}
	namesakes := slices.DeleteFunc(slices.Clone(roster), func(m Member) bool { return !alike(who.Name, m.Name) })
	if len(namesakes) == 0 && shareWord(who.Name, owner.Name) {
		return key
	}
	if row.Misnamed = true; len(namesakes) != 1 {
		return ""
	}
	row.RosterID = namesakes[0].StudentID
	return namesakes[0].key()
}

// callRoll marks the rows that seem to be one person or to have another's number, and returns who has not joined.
func callRoll(a store.Assignment, class []store.Progress, rows []Row) (absent []Member, err error) {
	roster, err := rosterOf(a)
	byKey, present, same := map[string]Member{}, map[string]int{}, map[string][]Row{}
	for _, m := range roster {
		byKey[m.key()] = m
	}
	for i, student := range class {
		row, line := &rows[i], ""
		if len(roster) > 0 {
			line = identify(roster, byKey, student.Student, row)
		}
		// A line with both a number and a name settles who is who. Otherwise the names must agree.
		settled := byKey[line].StudentID != "" && byKey[line].Name != ""
		key := Member{student.GivenID, student.Name}.key()
		if settled {
			row.Twin = present[line]
		} else if j := slices.IndexFunc(same[key], func(first Row) bool { return alike(first.Name, row.Name) }); j >= 0 {
			row.Twin = same[key][j].Number
		}
		if row.Twin == 0 && len(same[key]) > 0 {
			row.SharesID = same[key][0].Number
		}
		if same[key] = append(same[key], *row); present[line] == 0 {
			present[line] = row.Number
		}
	}
	return slices.DeleteFunc(append([]Member{}, roster...), func(m Member) bool { return present[m.key()] != 0 }), err
}
