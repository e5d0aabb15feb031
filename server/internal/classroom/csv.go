package classroom

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"cliquelab/server/internal/store"
	"cliquelab/solver/csvcell"
)

var tables = map[string]func(Board, []store.Progress) [][]any{
	"students.csv": studentTable, "questions.csv": questionTable, "summary.csv": summaryTable,
}

// Tables lists the file names that CSV takes.
func Tables() []string { return slices.Sorted(maps.Keys(tables)) }

// CSV returns one of the Tables. Its byte order mark tells Excel that it is UTF-8.
func (t Teacher) CSV(ctx context.Context, name string) ([]byte, error) {
	board, class, err := t.class(ctx)
	if err != nil {
		return nil, err
	}
	var records [][]string
	for _, row := range tables[name](board, class) {
		record := make([]string, len(row))
		for i, value := range row {
			record[i] = csvcell.Text(fmt.Sprint(value))
		}
		records = append(records, record)
	}
	file := bytes.NewBufferString("\uFEFF")
	w := csv.NewWriter(file)
	w.UseCRLF = true
	err = w.WriteAll(records)
	return file.Bytes(), err
}

// studentTable ends with those on the roster who have not joined, whose scores are empty.
func studentTable(b Board, class []store.Progress) [][]any {
	a := b.Assignment
	head := []any{"student", "name", "score", "out_of"}
	for i := range a.Items {
		head = append(head, "q"+strconv.Itoa(i+1))
	}
	rows := [][]any{append(head, "attempts", "hints", "joined_utc", "student_id", "roster_name", "check")}
	for i, r := range b.Students {
		row := []any{r.Number, r.Name, r.Marks, a.OutOf}
		var attempts, hints int
		for j, item := range a.Items {
			row = append(row, r.Earned[j])
			attempts, hints = attempts+r.Attempts[j], hints+class[i].Tasks[item.ID].Hints
		}
		id, name := r.filedUnder()
		rows = append(rows, append(row, attempts, hints, timeCell(class[i].JoinedAt), id, name, r.doubt()))
	}
	for _, m := range b.Absent {
		rows = append(rows, slices.Concat([]any{"", m.Name, "", a.OutOf}, slices.Repeat([]any{""}, len(a.Items)+3), []any{m.StudentID, m.Name, ""}))
	}
	return rows
}

// filedUnder is empty for a number that is someone else's, so that no import gives them these marks.
func (r Row) filedUnder() (studentID, rosterName string) {
	if r.Misnamed {
		return "", ""
	}
	return r.StudentID, r.RosterName
}

// doubt says what a teacher should settle before using a row.
func (r Row) doubt() string {
	switch {
	case r.Misnamed:
		return fmt.Sprintf("Gave the number %s, which the roster has for %s", r.StudentID, r.RosterName)
	case r.Twin != 0:
		return fmt.Sprint("May be the same person as student ", r.Twin)
	case r.SharesID != 0:
		return fmt.Sprint("Gave the same number as student ", r.SharesID)
	}
	return ""
}

func questionTable(b Board, class []store.Progress) [][]any {
	rows := [][]any{{
		"student", "name", "question", "title", "kind", "level", "state", "score", "attempts", "hints", "last_answer", "mistakes", "answered_utc",
		"out_of", "student_id",
	}}
	for i, r := range b.Students {
		id, _ := r.filedUnder()
		for j, item := range b.Assignment.Items {
			task := class[i].Tasks[item.ID]
			var answer, at string
			if n := len(task.Attempts); n > 0 {
				answer, at = answerCell(task.Attempts[n-1].Short), timeCell(task.Attempts[n-1].At)
			}
			rows = append(rows, []any{
				r.Number, r.Name, j + 1, item.Title, item.Kind, item.Level, r.States[j], r.Earned[j],
				len(task.Attempts), task.Hints, answer, strings.Join(ofWrong(task, mistakeTitle), " | "), at, item.Points, id,
			})
		}
	}
	return rows
}

func summaryTable(b Board, _ []store.Progress) [][]any {
	rows := [][]any{{"question", "title", "kind", "level", "right", "first_try", "trying", "failed", "new", "hints", "commonest_mistake"}}
	for i, item := range b.Assignment.Items {
		c, mistake := b.Questions[i], ""
		if len(c.Mistakes) > 0 {
			mistake = c.Mistakes[0].Text
		}
		rows = append(rows, []any{c.Number, c.Title, item.Kind, item.Level, c.Right, c.FirstTry, c.Trying, c.Failed, c.Untried, c.Hints, mistake})
	}
	return rows
}

func timeCell(at int64) string { return time.UnixMilli(at).UTC().Format(time.DateTime) }

// answerCell keeps a spreadsheet from reading the fraction 1/3 as a date.
func answerCell(short string) string {
	if strings.Contains(short, "/") && strings.Trim(short, "0123456789/") == "" {
		return "'" + short
	}
	return short
}
