package server

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"cliquelab/server/internal/classroom"
	"cliquelab/server/internal/exercise"
)

func TestClassFlagsAnotherStudentsNumber(t *testing.T) {
	s := newSchool(t)
	roster := []object{{"studentId": "1", "name": "Ada Lee"}, {"studentId": "2", "name": "Ben Lee"}, {"studentId": "3", "name": "Müller, Zoë"}}
	a := decode[made](t, s.call("POST", "/assignments", "", object{"items": leaves(1), "roster": roster}, 201))
	join := func(name, id string) string {
		return s.call("POST", "/join", "", object{"code": a.Assignment.Code, "name": name, "studentId": id}, 201)
	}
	lookup := func(id string) string {
		return s.call("POST", "/lookup", "", object{"code": a.Assignment.Code, "studentId": id}, 200)
	}
	s.same("the roster's name in a reply", strings.Contains(join("Ben Lee", "1")+lookup("1"), "Ada"), false)
	s.same("in use", []bool{decode[classroom.Preview](t, lookup(" 1")).Joined, decode[classroom.Preview](t, lookup("2")).Joined}, []bool{true, false})
	s.same("absent", s.board(a.Secret).Absent, []classroom.Member{{StudentID: "1", Name: "Ada Lee"}, {StudentID: "3", Name: "Müller, Zoë"}})
	for _, who := range [][2]string{{"Ada L.", "1"}, {"lee ada", "1"}, {"Ben", "2"}, {"Zoe Mueller", "3"}, {"Eve", "3"}} {
		join(who[0], who[1])
	}
	var got []string
	table := s.table(a.Secret, "students.csv")
	for i, r := range s.board(a.Secret).Students {
		got = append(got, fmt.Sprintf("%v %q twin %d shares %d filed %q", r.Misnamed, r.RosterID, r.Twin, r.SharesID, table[i+1][8]))
	}
	s.same("rows", got, []string{
		`true "2" twin 0 shares 0 filed ""`, `false "" twin 0 shares 1 filed "1"`, `false "" twin 2 shares 0 filed "1"`,
		`false "" twin 1 shares 0 filed "2"`, `false "" twin 0 shares 0 filed "3"`, `true "" twin 0 shares 5 filed ""`,
	})
	s.same("check", table[1][10], "Gave the number 1, which the roster has for Ada Lee")
	s.same("the number by question", s.table(a.Secret, "questions.csv")[1][14], "")
	s.refused("POST", "/assignments", "", object{"items": leaves(1), "roster": append(roster, roster[0]), "rosterLines": []int{2, 3, 5, 6}}, 400, "Lines 2 and 6")
}

func TestClassMergingIsNoRetry(t *testing.T) {
	s := newSchool(t)
	for _, into := range []int{1, 2} {
		teacher, code := s.create(2, leaves(4))
		first := s.join(code, "Ada")
		for i, number := range []int{1, 1, 2, 3} {
			s.answer(first, number, fmt.Sprint(i), s.wrong(first, number, i))
		}
		s.call("POST", "/work/4/solution", first.Secret, object{"giveUp": true}, 200)
		second := s.join(code, "Ada")
		s.answer(second, 3, "a", s.wrong(second, 3, 0))
		for number := 1; number <= 4; number++ {
			s.answer(second, number, "b", s.right(second, number))
		}
		s.call("POST", fmt.Sprintf("/assignment/students/%d/merge", into), teacher, object{"twin": 3 - into}, 200)
		s.same("only the answer within two attempts counts", s.board(teacher).Students[0].Earned, []float64{0, 1, 0, 0})
	}
}

func TestClassEditThatKeepsTheProblemKeepsTheWork(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(3, []object{{"text": budget}})
	ada := s.join(code, "Ada")
	before := s.answer(ada, 1, "a", s.right(ada, 1)).Task
	plan := s.plan(teacher)
	item := plan["items"].([]any)[0].(object)
	for _, text := range []string{strings.Replace(budget, "w*y", "2*y", 1), strings.Replace(budget, "2..5", "2..6", 1), budget + " x <= 1\n"} {
		item["text"] = text
		s.refused("PUT", "/assignment/plan", teacher, plan, 409, "deletes_work")
	}
	for _, text := range []string{budget + "# From week 2\n", strings.Replace(budget, " x + y = total", "\n   x+y=total # all of it", 1)} {
		item["text"] = text
		s.call("PUT", "/assignment/plan", teacher, plan, 200)
		s.same("text and work", []any{s.plan(teacher)["items"].([]any)[0].(object)["text"], s.work(ada).Tasks[0]}, []any{text, before})
	}
}

func TestClassAsksBeforeFewerAttemptsEndAQuestion(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(3, leaves(1))
	ada := s.join(code, "Ada")
	s.answer(ada, 1, "a", s.wrong(ada, 1, 0))
	plan := s.plan(teacher)
	plan["attempts"] = 2
	s.call("PUT", "/assignment/plan", teacher, plan, 200)
	plan["attempts"] = 1
	s.refused("PUT", "/assignment/plan", teacher, plan, 409, "ends_questions")
	s.call("PUT", "/assignment/plan?confirm=true", teacher, plan, 200)
	s.same("state", s.work(ada).Tasks[0].State, classroom.Failed)
}

func TestClassIsKeptBeyondEveryExtension(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(3, leaves(1))
	s.join(code, "Ada")
	in := func(days int) time.Time { return time.Now().AddDate(0, 0, days) }
	s.call("PATCH", "/assignment/students/1", teacher, object{"extendedTo": in(10)}, 200)
	plan := s.plan(teacher)
	plan["expiresAt"] = in(5)
	s.refused("PUT", "/assignment/plan", teacher, plan, 400, "Student 1 has more time")
	s.refused("PATCH", "/assignment", teacher, object{"expiresAt": in(5)}, 400, "Student 1 has more time")
	s.call("PATCH", "/assignment", teacher, object{"expiresAt": in(11)}, 200)
}

func TestClassFewVariantsDoNotCollide(t *testing.T) {
	s := newSchool(t)
	for _, count := range []int{2, 4} {
		teacher, code := s.create(0, []object{{"text": fmt.Sprintf("param c = 1 in 1..%d\nminimize x^2 - c*x", count)}})
		shown := decode[classroom.Worksheet](t, s.call("GET", "/assignment/worksheet?version=26", teacher, nil, 200)).Questions[0].Question.Algebra
		for range 12 {
			s.same("a student has the projector's numbers", s.join(code, "Ada").Work.Tasks[0].Question.Algebra == shown, false)
		}
		had := map[string]bool{s.review(teacher, 1).Tasks[0].Question.Algebra: true}
		for range count / 2 {
			s.call("POST", "/assignment/students/1/reset", teacher, object{"question": 1}, 200)
			had[s.review(teacher, 1).Tasks[0].Question.Algebra] = true
		}
		s.same("variants had", len(had), 1+count/2)
	}
}

func TestClassMarksAnAnswerWithABlankPart(t *testing.T) {
	s := newSchool(t)
	teacher, code := s.create(3, leaves(1))
	ada := s.join(code, "Ada")
	answer := exercise.Answer{"eta": s.right(ada, 1)["eta"]}
	asked := s.answer(ada, 1, "a", answer)
	s.same("unconfirmed", []any{asked.Verdict.Partial, asked.Task.AttemptsUsed}, []any{true, 0})
	graded := decode[classroom.Graded](t, s.call("POST", "/work/1/answer", ada.Secret, object{"key": "a", "answer": answer, "partial": true}, 200))
	s.same("confirmed", []any{graded.Verdict.Parts, graded.Task.Marks, graded.Task.AttemptsUsed}, []any{map[string]bool{"eta": true}, 0.5, 1})
	s.answer(ada, 1, "b", exercise.Answer{"eta": {"-900"}, "diagonal": {"-500"}})
	s.same("cell", s.table(teacher, "questions.csv")[1][10], "eta = -900; diagonal = -500")
}
