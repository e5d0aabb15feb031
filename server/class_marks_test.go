package server

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/exercise"
)

func (s school) plan(teacher string) object {
	s.Helper()
	return decode[object](s.T, s.call("GET", "/assignment/plan", teacher, nil, 200))
}

func (s school) review(teacher string, number int) classroom.Review {
	s.Helper()
	return decode[classroom.Review](s.T, s.call("GET", fmt.Sprint("/assignment/students/", number), teacher, nil, 200))
}

// half has the right η of a leaf, and a wrong diagonal.
func (s school) half(p pupil, item int) exercise.Answer {
	s.Helper()
	answer := maps.Clone(s.right(p, item))
	answer["diagonal"] = []string{"9000"}
	return answer
}

func TestClassMarksEachPartAndKeepsTheBestAttempt(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(2, []object{{"kind": "leaf", "level": 1, "points": 3}, {"kind": "leaf", "level": 1}})
	ada := s.join(code, "Ada")
	graded := s.answer(ada, 1, "a", s.half(ada, 1))
	s.same("parts", graded.Verdict.Parts, map[string]bool{"eta": true, "diagonal": false})
	s.same("after a worse attempt", s.answer(ada, 1, "b", s.wrong(ada, 1, 0)).Task.Marks, 1.5)
	s.answer(ada, 2, "a", s.wrong(ada, 2, 0))
	s.answer(ada, 2, "b", s.right(ada, 2))
	work := s.work(ada)
	s.same("marks, out of, and right", []any{work.Marks, work.OutOf, work.Score}, []any{2.5, 4.0, 1})
	s.same("table", s.table(teacher, "students.csv")[1][2:6], []string{"2.5", "4", "1.5", "1"})
	task := s.review(teacher, 1).Tasks[0]
	s.same("review", []any{task.Question, task.Solution, task.Attempts[0].Marks, task.Attempts[1].Marks},
		[]any{work.Tasks[0].Question, s.variant(ada, 1).Solution(), 1.5, 0.0})
}

func TestClassTryingEveryOptionEarnsNothing(t *testing.T) {
	s := newSchool(t)
	_, code := s.create(3, []object{{"kind": "rules", "level": 2}})
	for misses, want := range []float64{1, 0.5, 0} {
		p := s.join(code, "Ada")
		right := s.right(p, 1)
		others := slices.DeleteFunc(p.Work.Tasks[0].Question.Fields[0].Options, func(o exercise.Option) bool { return o.Value == right["condition"][0] })
		for _, o := range others[:misses] {
			s.answer(p, 1, o.Value, exercise.Answer{"condition": {o.Value}})
		}
		s.same(fmt.Sprint("marks after misses: ", misses), s.answer(p, 1, "last", right).Task.Marks, want)
	}
}

func TestClassReopeningCostsNoMarkAndGivesNoAnswer(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(3, leaves(2))
	ada := s.join(code, "Ada")
	before, seen := s.answer(ada, 1, "a", s.half(ada, 1)).Task, s.right(ada, 1)
	s.call("PATCH", "/assignment", teacher, object{"closed": true}, 200)
	s.call("POST", "/work/1/solution", ada.Secret, nil, 200)
	s.same("variant while closed", s.work(ada).Tasks[0].Edition, before.Edition)
	s.call("PATCH", "/assignment", teacher, object{"closed": false}, 200)

	s.refused("POST", "/work/1/answer", ada.Secret, object{"key": "b", "answer": seen}, 409, "changed")
	s.refused("POST", "/work/1/answer", ada.Secret, object{"key": "b", "answer": seen, "edition": before.Edition}, 409, "changed")
	tasks := s.work(ada).Tasks
	now := tasks[0]
	s.same("task", []any{now.State, now.Marks, *now.AttemptsLeft, now.Renewed, now.Last == nil}, []any{classroom.Trying, 0.5, 2, true, true})
	s.same("the other task", tasks[1], ada.Work.Tasks[1])
	s.same("full marks", s.answer(ada, 1, "b", s.right(ada, 1)).Task.Marks, 1.0)
	history := s.review(teacher, 1).Tasks[0]
	s.same("history", []any{len(history.Attempts), len(history.Earlier[0].Attempts), history.Earlier[0].Question}, []any{1, 1, before.Question})
}

func TestClassMoreAttemptsAfterASolutionBringNewNumbers(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(1, leaves(1))
	ada := s.join(code, "Ada")
	s.answer(ada, 1, "a", s.wrong(ada, 1, 0))
	s.call("POST", "/work/1/solution", ada.Secret, nil, 200)
	plan := s.plan(teacher)
	plan["attempts"] = 2
	s.call("PUT", "/assignment/plan", teacher, plan, 200)
	task := s.work(ada).Tasks[0]
	s.same("task", []any{task.State, task.Renewed}, []any{classroom.Trying, true})
}

func TestClassEditKeepsWorkAndAsksBeforeItTouchesMarks(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(3, leaves(3))
	ada := s.join(code, "Ada")
	first := s.answer(ada, 1, "a", s.half(ada, 1)).Task
	paper := func() []classroom.SheetQuestion {
		return decode[classroom.Worksheet](t, s.call("GET", "/assignment/worksheet", teacher, nil, 200)).Questions
	}
	printed, plan := paper(), s.plan(teacher)
	items := plan["items"].([]any)
	plan["items"] = []any{items[2], object{"kind": "curve", "level": 1}, items[0], items[0]}
	s.call("PUT", "/assignment/plan", teacher, plan, 200)
	s.same("marks by position", s.board(teacher).Students[0].Earned, []float64{0, 0, 0.5, 0})
	tasks := s.work(ada).Tasks
	s.same("questions", []any{tasks[0].Question, tasks[1].Question.Kind, tasks[2].Question}, []any{ada.Work.Tasks[2].Question, "curve", first.Question})
	s.same("the sheet's question", paper()[2].Question, printed[0].Question)
	s.refused("POST", "/work/1/answer", ada.Secret, object{"key": "b", "answer": s.right(ada, 1), "edition": first.Edition}, 409, "changed")

	plan = s.plan(teacher)
	marked := plan["items"].([]any)[2].(object)
	marked["level"] = 2
	s.refused("PUT", "/assignment/plan", teacher, plan, 409, "removed or replaced, which deletes the answers and marks of 1 student")
	marked["level"], marked["points"] = 1, 4
	s.refused("PUT", "/assignment/plan", teacher, plan, 409, "from 1 to 4 points")
	s.same("marks after the refusals", s.work(ada).Marks, 0.5)
	s.call("PUT", "/assignment/plan?confirm=true", teacher, plan, 200)
	s.same("marks as confirmed", s.work(ada).Marks, 2.0)
}

func TestClassResetAndExtension(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(1, leaves(1))
	ada, bob := s.join(code, "Ada"), s.join(code, "Bob")
	s.answer(ada, 1, "a", s.half(ada, 1))
	s.call("PATCH", "/assignment", teacher, object{"closed": true}, 200)
	s.refused("POST", "/assignment/students/1/reset", teacher, object{"question": 2}, 404, "no question")
	s.call("POST", "/assignment/students/1/reset", teacher, object{"question": 1}, 200)
	until := time.Now().Add(time.Hour).Truncate(time.Second).UTC()
	s.call("PATCH", "/assignment/students/1", teacher, object{"extendedTo": until}, 200)
	work := s.work(ada)
	s.same("her work", []any{work.Closed, *work.ClosesAt, work.Marks, work.Tasks[0].State}, []any{false, until, 0.0, classroom.Untried})
	s.refused("POST", "/work/1/solution", ada.Secret, nil, 409, "not_finished")
	s.same("her marks", s.answer(ada, 1, "a", s.right(ada, 1)).Task.Marks, 1.0)
	s.refused("POST", "/work/1/answer", bob.Secret, object{"key": "a", "answer": s.right(bob, 1)}, 409, "closed")
	s.call("PATCH", "/assignment/students/1", teacher, `{"extendedTo": null}`, 200)
	s.same("closed again", s.work(ada).Closed, true)
}

func TestClassSolutionsAppearWhenTheTeacherSays(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(1, leaves(2))
	ada := s.join(code, "Ada")
	s.answer(ada, 1, "a", s.right(ada, 1))
	s.call("PATCH", "/assignment", teacher, object{"solutions": "closed"}, 200)
	s.refused("POST", "/work/1/solution", ada.Secret, nil, 409, "once the assignment has closed")
	s.refused("POST", "/work/2/solution", ada.Secret, object{"giveUp": true}, 409, "not_finished")
	s.call("PATCH", "/assignment", teacher, object{"closed": true}, 200)
	s.call("POST", "/work/2/solution", ada.Secret, nil, 200)
	s.call("PATCH", "/assignment", teacher, object{"solutions": "never"}, 200)
	s.refused("POST", "/work/1/solution", ada.Secret, object{"giveUp": true}, 409, "not released")
	s.refused("PATCH", "/assignment", teacher, object{"solutions": "soon"}, 400, "The solutions must")
}

// budget has the value total² w / (1 + w).
const budget = "param total = 6 in 4..9\nparam w = 2 in 2..5\nminimize x^2 + w*y^2\nsubject to\n x + y = total\n"

func TestClassOwnQuestionVariesThroughItsParameters(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(0, []object{{"text": budget, "wording": "Share {{total}} at ${{ w }} y^2$.\n\nGood luck."}})
	seen := map[string]bool{}
	for range 12 {
		p := s.join(code, "Ada")
		wording := p.Work.Tasks[0].Question.Wording
		var total, w int
		_, err := fmt.Sscanf(wording[0], "Share %d at $%d y^2$.", &total, &w)
		s.must(err)
		answer := exercise.Answer{"outcome": {"optimal"}, "value": {fmt.Sprintf("%d^2*%d/(1+%d)", total, w, w)}, "verdict": {"equal"}}
		s.same(wording[0], s.answer(p, 1, "a", answer).Task.Marks, 1.0)
		seen[wording[0]] = true
	}
	s.same("variants differ", len(seen) > 2, true)

	plan := s.plan(teacher)
	item := plan["items"].([]any)[0].(object)
	item["wording"] = "Split {{total}}."
	s.call("PUT", "/assignment/plan", teacher, plan, 200)
	task := s.review(teacher, 1).Tasks[0]
	s.same("a new wording keeps the marks", []any{strings.HasPrefix(task.Question.Wording[0], "Split"), task.Marks}, []any{true, 1.0})
	item["wording"] = "Split {{cake}}."
	s.refused("PUT", "/assignment/plan", teacher, plan, 400, "no such parameter")
	s.refused("POST", "/preview", "", object{"text": "minimize x +* y"}, 400, "line 1, column")
	s.refused("POST", "/preview", "", object{"kind": "instance"}, 400, "Write the problem")
}
