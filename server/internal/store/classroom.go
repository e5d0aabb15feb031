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
	// ClosesAt and ExpiresAt are 0 for never.
	ClosesAt, CreatedAt, ExpiresAt int64
	// PartMarks is false for an assignment that marks a question as a whole.
	PartMarks, AskID bool
	// Solutions says when they appear. Roster is JSON, or empty.
	Solutions, Roster string
	// LastItem is the highest id that an item has had, or 0 if the ids are the positions.
	LastItem int
}

// Summary is what an operator sees of an assignment.
type Summary struct {
	ID, Code, Title      string
	CreatedAt, ExpiresAt int64
	Students             int
}

// Pool holds the solved variants of a teacher's own question.
type Pool struct {
	Item int
	JSON string
}

// Student is one member of an assignment. Numbers count from 1 and are not used twice.
type Student struct {
	ID, Hash, AssignmentID, Name string
	// GivenID is the student number that they, or their course, gave.
	GivenID string
	Number  int
	// ExtendedTo is the student's own closing time, or 0.
	JoinedAt, ExtendedTo int64
}

// Task is one student's work on one item.
type Task struct {
	// Variant is JSON. Round counts how often it was replaced.
	Variant      string
	Round, Hints int
	// Revealed ends the question. Studied says that its solution was read while it was closed.
	Revealed, Studied bool
	Attempts          []Attempt
}

// FullCredit is the Credit of an attempt that earns all of a question's points.
const FullCredit = 1_000_000

// Attempt is an answer that counted. Answer and Verdict are JSON.
type Attempt struct {
	Key, Answer, Verdict string
	Right                bool
	Short, Mistake       string
	At                   int64
	Round, Credit        int
}

// Progress is a student's tasks by item, without their variants, rounds, keys and JSON.
type Progress struct {
	Student
	Tasks map[int]Task
}

// Classroom keeps assignments. Each write is one transaction, and an error from a callback undoes
// it. A callback must not call the store. Whatever is missing gives ErrNotFound.
type Classroom interface {
	CreateAssignment(ctx context.Context, a Assignment, pools ...Pool) error
	AssignmentByID(ctx context.Context, id string) (Assignment, error)
	AssignmentByHash(ctx context.Context, hash string) (Assignment, error)
	AssignmentByCode(ctx context.Context, code string) (Assignment, error)
	// Assignments lists all, oldest first.
	Assignments(ctx context.Context) ([]Summary, error)
	// UpdateAssignment stores what change makes of all but ID, Code, CreatedAt and PartMarks, and adds or replaces the pools.
	UpdateAssignment(ctx context.Context, id string, change func(*Assignment) error, pools ...Pool) error
	// DeleteAssignment removes the assignment with its sheets, students and work.
	DeleteAssignment(ctx context.Context, id string) error
	// DeleteExpired does that to each whose ExpiresAt has come, and counts them.
	DeleteExpired(ctx context.Context, now int64) (int, error)

	Pool(ctx context.Context, assignmentID string, item int) (string, error)
	Sheet(ctx context.Context, assignmentID string, version int) (string, error)
	// PutSheet does nothing if the version exists and is not old.
	PutSheet(ctx context.Context, assignmentID string, version int, old, variants string) error

	// AddStudent returns the student's number, if admit accepts one more than those present.
	// A student whose hash is stored already is not added again, and keeps their number.
	AddStudent(ctx context.Context, s Student, variants map[int]string, admit func(a Assignment, present int) error) (int, error)
	StudentByHash(ctx context.Context, hash string) (Student, error)
	StudentByNumber(ctx context.Context, assignmentID string, number int) (Student, error)
	// GivenIDs lists the student numbers in use.
	GivenIDs(ctx context.Context, assignmentID string) ([]string, error)
	// UpdateStudent stores Name, GivenID and ExtendedTo.
	UpdateStudent(ctx context.Context, s Student) error
	// LinkStudent gives a student one more secret. If it is to be alone, the others stop working.
	LinkStudent(ctx context.Context, s Student, hash string, alone bool) error
	// MergeStudents gives kept the twin's secrets and better tasks, and deletes the twin.
	MergeStudents(ctx context.Context, kept, twin Student, items []int, better func(twin, kept Task) bool) error
	DeleteStudent(ctx context.Context, assignmentID string, number int) error

	Task(ctx context.Context, s Student, item int) (Task, error)
	// AddTask does nothing if the student has a task for the item.
	AddTask(ctx context.Context, s Student, item int, variant string) error
	// UpdateTask stores what change makes of the task, which may gain attempts but not lose any. A new
	// Variant needs a new Round, and the old one joins PastVariants. Updates of one student take turns.
	UpdateTask(ctx context.Context, s Student, item int, change func(Assignment, *Task) error) error
	// ResetTask deletes a task's history, and starts its next round.
	ResetTask(ctx context.Context, s Student, item int, variant string) error
	// PastVariants returns the replaced variants of a task, by round.
	PastVariants(ctx context.Context, s Student, item int) (map[int]string, error)
	// Progress lists the students by number, as of one moment.
	Progress(ctx context.Context, assignmentID string) ([]Progress, error)

	// Subscribe signals after each write to the assignment, until cancel is called. Signals that
	// wait unread merge into one. A signal may also come when nothing has changed.
	Subscribe(assignmentID string) (changed <-chan struct{}, cancel func())
}
