package store

import (
	"context"
	"errors"
)

// ErrTaken says that another assignment has the join code.
var ErrTaken = errors.New("the join code is taken")

// Assignment is what a teacher has set. Times, here and below, are Unix milliseconds.
type Assignment struct {
	ID, Hash, Code, Title string
	// Items is JSON.
	Items    string
	Attempts int
	Closed   bool
	// ClosesAt is 0 for never.
	ClosesAt, CreatedAt int64
}

// Student is one member of an assignment. Numbers count from 1 and are not used twice.
type Student struct {
	ID, Hash, AssignmentID, Name string
	Number                       int
	JoinedAt                     int64
}

// Task is one student's work on one question. Questions count from 1.
type Task struct {
	// Variant is JSON.
	Variant  string
	Hints    int
	Revealed bool
	Attempts []Attempt
}

// Attempt is an answer that counted. Answer and Verdict are JSON.
type Attempt struct {
	Key, Answer, Verdict string
	Right                bool
	Short, Mistake       string
	At                   int64
}

// Progress is a student's tasks without their variants, and attempts without their keys and JSON.
type Progress struct {
	Student
	Tasks []Task
}

// Classroom keeps assignments. Each write is one transaction, and an error from a callback undoes
// it. A callback must not call the store. Whatever is missing gives ErrNotFound.
type Classroom interface {
	// CreateAssignment also stores the variants of the first sheet.
	CreateAssignment(ctx context.Context, a Assignment, sheet string) error
	AssignmentByID(ctx context.Context, id string) (Assignment, error)
	AssignmentByHash(ctx context.Context, hash string) (Assignment, error)
	AssignmentByCode(ctx context.Context, code string) (Assignment, error)
	// UpdateAssignment stores what change makes of Closed and ClosesAt.
	UpdateAssignment(ctx context.Context, id string, change func(*Assignment) error) error
	// DeleteAssignment removes the assignment with its sheets, students and work.
	DeleteAssignment(ctx context.Context, id string) error

	Sheet(ctx context.Context, assignmentID string, version int) (string, error)
	// PutSheet does nothing if the version exists.
	PutSheet(ctx context.Context, assignmentID string, version int, variants string) error

	// AddStudent returns the student's number, if admit accepts one more than those present.
	// A student whose hash is stored already is not added again, and keeps their number.
	AddStudent(ctx context.Context, s Student, variants []string, admit func(a Assignment, present int) error) (int, error)
	StudentByHash(ctx context.Context, hash string) (Student, error)
	DeleteStudent(ctx context.Context, assignmentID string, number int) error

	Task(ctx context.Context, s Student, number int) (Task, error)
	// UpdateTask stores what change makes of Hints and Revealed, and the attempts that it appends.
	// Updates of one student take turns.
	UpdateTask(ctx context.Context, s Student, number int, change func(Assignment, *Task) error) error
	// Progress lists the students by number, as of one moment.
	Progress(ctx context.Context, assignmentID string) ([]Progress, error)

	// Subscribe signals after each write to the assignment, until cancel is called. Signals that
	// wait unread merge into one. A signal may also come when nothing has changed.
	Subscribe(assignmentID string) (changed <-chan struct{}, cancel func())
}
