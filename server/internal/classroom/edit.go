package classroom

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"cliquelab/server/internal/store"
)

// Edit replaces the plan. Unless it is confirmed, it refuses one that changes marks already earned,
// drops answers or ends a question that a student is trying, and says which.
func (t Teacher) Edit(ctx context.Context, plan Plan, confirmed bool) error {
	old, err := t.assignment(ctx)
	if err != nil {
		return err
	}
	next := old
	if err := t.settle(&next.Assignment, plan); err != nil {
		return err
	}
	pools, err := t.arrange(ctx, &next, plan.Items)
	if err != nil {
		return err
	}
	class, err := t.store.Progress(ctx, t.id)
	if err != nil {
		return err
	}
	if next.ExpiresAt != old.ExpiresAt {
		if err := checkExtensions(next.ExpiresAt, class); err != nil {
			return err
		}
	}
	if err := harm(old, next, class); err != nil && !confirmed {
		return err
	}
	return ifMissing(t.store.UpdateAssignment(ctx, t.id, func(a *store.Assignment) (err error) {
		if a.Items != old.Items || a.LastItem > old.LastItem {
			return errEditedMeanwhile
		}
		if err := t.settle(a, plan); err != nil {
			return err
		}
		a.LastItem = next.LastItem
		a.Items, err = encode(next.items)
		return err
	}, pools...), ErrBadSecret)
}

// harm has a sentence for each loss that an edit would bring, under the reason of the worst. It is nil if there is none.
func harm(old, next set, class []store.Progress) error {
	losses := map[Reason][]string{}
	for i, item := range old.items {
		var answered, marked, ended int
		for _, student := range class {
			task := student.Tasks[item.ID]
			answered, marked = answered+min(len(task.Attempts), 1), marked+min(creditOf(task), 1)
			if !stateOf(task, old.Attempts).final() && stateOf(task, next.Attempts).final() {
				ended++
			}
		}
		tell := func(reason Reason, count int, what string) {
			if count > 0 {
				losses[reason] = append(losses[reason], fmt.Sprintf("Question %d, “%s”, %s %s.", i+1, item.Title, what, students(count)))
			}
		}
		now, missing := next.item(next.position(item.ID))
		if missing != nil {
			tell(DeletesWork, answered, "is removed or replaced, which deletes the answers and marks of")
			continue
		}
		tell(EndsQuestions, ended, "has no attempts left under the new limit, and so ends for")
		if now.Points != item.Points {
			tell(ChangesMarks, marked, fmt.Sprintf("goes from %g to %g points, which rescales the marks of", item.Points, now.Points))
		}
	}
	for _, worst := range []Reason{DeletesWork, EndsQuestions, ChangesMarks} {
		if len(losses[worst]) > 0 {
			return &Refusal{worst, strings.Join(slices.Concat(losses[DeletesWork], losses[EndsQuestions], losses[ChangesMarks]), " ")}
		}
	}
	return nil
}

func students(count int) string {
	if count == 1 {
		return "1 student"
	}
	return fmt.Sprint(count, " students")
}
