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

var tables = map[string]func(Assignment, []store.Progress) [][]any{
	"students.csv": studentTable, "questions.csv": questionTable, "summary.csv": summaryTable,
}

// Tables lists the file names that CSV takes.
func Tables() []string { return slices.Sorted(maps.Keys(tables)) }

// CSV returns one of the Tables. Its byte order mark tells Excel that it is UTF-8.
func (t Teacher) CSV(ctx context.Context, name string) ([]byte, error) {
	a, class, err := t.class(ctx)
	if err != nil {
		return nil, err
	}
	var records [][]string
	for _, row := range tables[name](a, class) {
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

func studentTable(a Assignment, class []store.Progress) [][]any {
	head := []any{"student", "name", "score", "out_of"}
	for i := range a.Items {
		head = append(head, "q"+strconv.Itoa(i+1))
	}
	rows := [][]any{append(head, "attempts", "hints", "joined_utc")}
	for _, student := range class {
		row := []any{student.Number, student.Name, rowOf(a, student).Score, len(a.Items)}
		var attempts, hints int
		for _, task := range student.Tasks {
			row = append(row, points(stateOf(task, a.Attempts)))
			attempts, hints = attempts+len(task.Attempts), hints+task.Hints
		}
		rows = append(rows, append(row, attempts, hints, timeCell(student.JoinedAt)))
	}
	return rows
}

func questionTable(a Assignment, class []store.Progress) [][]any {
	rows := [][]any{{"student", "name", "question", "title", "kind", "level", "state", "score", "attempts", "hints", "last_answer", "mistakes", "answered_utc"}}
	for _, student := range class {
		for i, task := range student.Tasks {
			item, state := a.Items[i], stateOf(task, a.Attempts)
			var answer, at string
			if n := len(task.Attempts); n > 0 {
				answer, at = answerCell(task.Attempts[n-1].Short), timeCell(task.Attempts[n-1].At)
			}
			rows = append(rows, []any{
				student.Number, student.Name, i + 1, item.Title, item.Kind, item.Level, state, points(state),
				len(task.Attempts), task.Hints, answer, strings.Join(ofWrong(task, mistakeTitle), " | "), at,
			})
		}
	}
	return rows
}

func summaryTable(a Assignment, class []store.Progress) [][]any {
	rows := [][]any{{"question", "title", "kind", "level", "right", "first_try", "trying", "failed", "new", "hints", "commonest_mistake"}}
	for i, item := range a.Items {
		c, mistake := columnOf(a, class, i), ""
		if len(c.Mistakes) > 0 {
			mistake = c.Mistakes[0].Text
		}
		rows = append(rows, []any{c.Number, c.Title, item.Kind, item.Level, c.Right, c.FirstTry, c.Trying, c.Failed, c.Untried, c.Hints, mistake})
	}
	return rows
}

func points(state State) int {
	if state == Right {
		return 1
	}
	return 0
}

func timeCell(at int64) string { return time.UnixMilli(at).UTC().Format(time.DateTime) }

// answerCell keeps a spreadsheet from reading the fraction 1/3 as a date.
func answerCell(short string) string {
	if strings.Contains(short, "/") && strings.Trim(short, "0123456789/") == "" {
		return "'" + short
	}
	return short
}
