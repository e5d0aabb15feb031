package exercise

// Question is all that a student sees before answering. Its strings are plain text.
type Question struct {
	Kind  string `json:"kind"`
	Level int    `json:"level"`
	Title string `json:"title"`
	// Prompt holds paragraphs.
	Prompt []string `json:"prompt"`
	// Wording holds a teacher's own paragraphs, which come first. They may have TeX between dollar signs.
	Wording []string `json:"wording,omitempty"`
	Graph   *Drawing `json:"graph,omitempty"`
	Algebra string   `json:"algebra,omitempty"`
	Matrix  *Matrix  `json:"matrix,omitempty"`
	Fields  []Field  `json:"fields"`
	// Hints is the number of hints.
	Hints int `json:"hints"`
}

// Drawing is a graph with a place for each node.
type Drawing struct {
	Nodes []Node      `json:"nodes"`
	Edges [][2]string `json:"edges"`
	// Cliques are to be shaded. They are left out where they would give the answer away.
	Cliques [][]string `json:"cliques,omitempty"`
}

// Node has a unique label. X and Y lie between 0 and 100, and Y grows downwards.
type Node struct {
	Label    string `json:"label"`
	X        int    `json:"x"`
	Y        int    `json:"y"`
	Constant bool   `json:"constant,omitempty"`
}

// Matrix is a symmetric partial matrix. A cell is a number, "?" if it is asked for, or empty.
type Matrix struct {
	Labels []string   `json:"labels"`
	Cells  [][]string `json:"cells"`
}

// FieldType says how a field is answered.
type FieldType string

// The types of field.
const (
	Choice  FieldType = "choice"  // one option
	Choices FieldType = "choices" // any number of options
	Nodes   FieldType = "nodes"   // a set of nodes
	Edges   FieldType = "edges"   // a set of new edges, each as "a-b"
	Order   FieldType = "order"   // all options, in some order
	Number  FieldType = "number"  // a number as typed
)

// Field is one part of the answer.
type Field struct {
	Name    string    `json:"name"`
	Type    FieldType `json:"type"`
	Label   string    `json:"label"`
	Options []Option  `json:"options,omitempty"`
	// Initial is what an editable coefficient starts as.
	Initial string `json:"initial,omitempty"`
	// When, if set, is the choice under which the field is asked.
	When *When `json:"when,omitempty"`
}

// Option is one thing to choose or to put in order.
type Option struct {
	Value string `json:"value"`
	Label string `json:"label"`
	// Nodes are those of the drawing that the option speaks of.
	Nodes []string `json:"nodes,omitempty"`
}

// When holds if the choice Field has the value Is.
type When struct {
	Field string `json:"field"`
	Is    string `json:"is"`
}

// Answer holds the values of each field by its name.
type Answer map[string][]string

// Status is the outcome of grading.
type Status string

// Only Right and Wrong spend an attempt.
const (
	Right      Status = "right"
	Wrong      Status = "wrong"
	Unreadable Status = "unreadable" // also a number that needs more digits, or a change out of bounds
	Undecided  Status = "undecided"  // the solver proved nothing in its time
)

// Verdict is the reply to an answer. It never holds the right one.
type Verdict struct {
	Status   Status `json:"status"`
	Feedback string `json:"feedback"`
	// Field names the part that the feedback is about, if it is about one.
	Field string `json:"field,omitempty"`
	// Short is the answer in a canonical line, for right and wrong answers.
	Short string `json:"short,omitempty"`
	// Mistake is a key that means the same in every variant; MistakeTitle puts it in words.
	Mistake string `json:"mistake,omitempty"`
	// Parts says, by field, which parts of a right or wrong answer are right.
	Parts map[string]bool `json:"parts,omitempty"`
	// Partial says that an unreadable answer may be sent again as a partial one, to have its other parts marked.
	Partial bool `json:"partial,omitempty"`
}

// Counts reports whether the answer spends an attempt.
func (v Verdict) Counts() bool { return v.Status == Right || v.Status == Wrong }

// Solution is one right answer and the way to it.
type Solution struct {
	Answer Answer `json:"answer"`
	// Short is Answer in a line, for a key.
	Short string   `json:"short"`
	Steps []string `json:"steps"`
	// Algebra is a problem for the step player.
	Algebra string `json:"algebra"`
	Plot    *Plot  `json:"plot,omitempty"`
}

// Plot is a curve as points from left to right, with some points marked.
type Plot struct {
	Caption string       `json:"caption"`
	Points  [][2]float64 `json:"points"`
	Marks   [][2]float64 `json:"marks"`
}
