package server

import (
	"encoding/json"
	"fmt"
	"mime"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"cliquelab/server/internal/exercise"
	"cliquelab/solver/gallery"
)

// auditor holds real requests and answers against openapi.yaml.
type auditor struct {
	site
	description object
	schemas     *jsonschema.Compiler
	// untried holds the operations that have not succeeded yet.
	untried map[string]object
}

func newAuditor(t *testing.T) auditor {
	description := parseDescription(t, openAPI)
	// The published schemas leave room for new fields. Here a field that they lack is a fault.
	eachObject(description, func(o object) {
		if o["type"] == "object" && o["properties"] != nil {
			o["additionalProperties"] = false
		}
	})
	schemas := jsonschema.NewCompiler()
	schemas.AssertFormat()
	if err := schemas.AddResource("urn:api", description); err != nil {
		t.Fatal(err)
	}
	s := newSite(t, func(s *Server) { s.config.MaxBytes, s.config.RateLimit = 1<<20, 1e6 })
	return auditor{s, description, schemas, operations(description)}
}

// ask sends a request for an operation, whose placeholders take the values in turn. A body that is
// a string is a file, and any other is JSON.
func (a auditor) ask(operation string, values []any, body any, status int, headers ...string) (answer object) {
	a.Helper()
	method, target, _ := strings.Cut(operation, " ")
	path, query, _ := strings.Cut(target, "?")
	at := "#/paths/" + strings.ReplaceAll(path, "/", "~1") + "/" + strings.ToLower(method)
	given, _ := url.ParseQuery(query)
	for name := range given {
		if !slices.Contains(parameterNames(a.description, follow(a.description, at), "query"), name) {
			a.Errorf("%s: %s is not described", operation, name)
		}
	}
	text, isFile := body.(string)
	if !isFile && body != nil {
		data, _ := json.Marshal(body)
		text = string(data)
		a.conforms(at+"/requestBody", "application/json", text)
	}
	header, reply := a.do(method, fmt.Sprintf(placeholder.ReplaceAllString(target, "%v"), values...), text, status, headers...)
	if status < 400 {
		at += "/responses/" + strconv.Itoa(status)
		delete(a.untried, method+" "+path)
	} else {
		at += "/responses/default"
	}
	mediaType, _, _ := mime.ParseMediaType(header.Get("Content-Type"))
	a.conforms(at, mediaType, reply)
	if mediaType == "application/json" {
		answer = decode[object](a.T, reply)
	}
	return answer
}

func (a auditor) conforms(at, mediaType, body string) {
	a.Helper()
	if reference, ok := follow(a.description, at)["$ref"].(string); ok {
		at = reference
	}
	if follow(a.description, at+"/content/*~1*") != nil {
		return
	}
	if body != "" {
		at += "/content/" + strings.ReplaceAll(mediaType, "/", "~1")
	}
	if follow(a.description, at) == nil {
		a.Fatalf("%s is not described", at)
	}
	if mediaType != "application/json" {
		return
	}
	schema, err := a.schemas.Compile("urn:api" + strings.NewReplacer("{", "%7B", "}", "%7D").Replace(at) + "/schema")
	if err == nil {
		err = schema.Validate(decode[any](a.T, body))
	}
	if err != nil {
		a.Errorf("%s: %v\nin %.300s", at, err, body)
	}
}

func TestAnswersFitOpenAPI(t *testing.T) {
	a := newAuditor(t)
	a.solving()
	a.links()
	a.sketches()
	a.practice()
	a.class()
	for _, path := range []string{
		"/", "/examples", "/api/page", "/learn", "/exercises", "/join", "/work", "/course", "/teach", "/teach/worksheet",
		"/healthz", "/api/openapi.yaml", "/api/formats", "/api/examples", "/api/qr?url=https://example.org",
	} {
		a.ask("GET "+path, nil, nil, 200)
	}
	a.ask("GET /static/{file}", []any{"app.js"}, nil, 200)
	a.ask("GET /examples/{slug}", []any{gallery.All()[0].Slug}, nil, 200)
	for operation := range a.untried {
		if !strings.HasPrefix(operation, "GET /ws/") {
			t.Errorf("no answer of %s was checked", operation)
		}
	}
}

func (a auditor) solving() {
	for _, text := range []string{
		problem,
		"maximize a\nsubject to\n a >= 1\n",
		"minimize a\nsubject to\n a + b = -1\n",
		"minimize y^2\nsubject to\n (2 y - 1)*(y - 1) >= 0\n 0.5 <= y^2 <= 4\n",
	} {
		a.ask("POST /api/solution", nil, a.ask("POST /api/solve?cross_check=true", nil, text, 200), 200)
		a.ask("POST /api/solve?time_limit=1ns", nil, text, 200)
		a.ask("POST /api/certificate", nil, text, 200)
	}
	a.ask("POST /api/solve?to=csv", nil, problem, 200)
	a.ask("POST /api/solve", nil, broken, 400)
	a.ask("POST /api/solve?filename=g.dot", nil, "graph { a -- b }", 400)
	a.ask("POST /api/solve?filename=g.dot&problem=max-clique", nil, "graph { a -- b }", 200)
	a.ask("POST /api/convert?to=lp", nil, problem, 200)
	a.ask("POST /api/typeset", nil, ring, 200)
	a.ask("POST /api/sweep?parameter=a&from=0.5&to=0.7&points=2", nil, ring, 200)
	a.ask("POST /api/sweep?parameter=a&time_limit=1ns", nil, ring, 200)
	a.ask("POST /api/text", nil, broken, 200)
	a.ask("POST /api/certificate?download=true", nil, problem, 200)
	made, _ := json.Marshal(a.ask("POST /api/certificate", nil, problem, 200)["certificate"])
	for _, certificate := range []string{string(made), "{}"} {
		const part = "--cut\r\nContent-Disposition: form-data; name=%q\r\n\r\n%s\r\n"
		form := fmt.Sprintf(part+part+"--cut--\r\n", "problem", problem, "certificate", certificate)
		a.ask("POST /api/verify", nil, form, 200, "Content-Type", "multipart/form-data; boundary=cut")
	}
}

func (a auditor) links() {
	id := []any{a.ask("POST /api/instances?filename=p.qop", nil, problem, 201)["id"]}
	a.ask("POST /api/instances", nil, problem, 200)
	for _, path := range []string{"/api/instances/{id}", "/api/instances/{id}/source", "/i/{id}", "/embed/{id}"} {
		a.ask("GET "+path, id, nil, 200)
		a.ask("GET "+path, []any{"missing"}, nil, 404)
	}
	state := a.ask("POST /api/states", nil, object{
		"version": 1, "view": "tree", "options": object{"speed": 2}, "pinned": object{"a": []int{1, 2}},
		"selection": []string{"a"}, "step": object{"type": "rule_checked", "clique": []string{"a"}, "rule": "burer", "repeat": 1},
	}, 201)
	a.ask("GET /api/states/{id}", []any{state["id"]}, nil, 200)
}

func (a auditor) sketches() {
	const cycle = "minimize a*b + b*c + c*d + d*a + a\n"
	a.ask("POST /api/sketch/graph?filename=g.dot", nil, "graph { a -- b }", 200)
	for _, text := range []string{problem, cycle} {
		a.ask("POST /api/sketch/edit", nil, object{"text": text, "edits": []object{{"op": "add_node"}}}, 200)
		a.ask("POST /api/sketch/inspect", nil, object{"text": text, "nodes": []string{"1", "a", "b"}}, 200)
		a.ask("POST /api/sketch/analyse", nil, object{"text": text}, 200)
		a.ask("POST /api/completion/solution", nil, object{"text": text}, 200)
		for _, route := range []string{"/api/completion/example", "/api/counterexample/graph"} {
			if entries := a.ask("POST "+route, nil, object{"text": text}, 200)["entries"]; entries != nil {
				a.ask("POST /api/completion/partial", nil, object{"text": text, "entries": entries}, 200)
			}
		}
	}
	a.ask("POST /api/counterexample/gap", nil, object{"text": "minimize (1 + a + b + c + d)^2\n"}, 200)
}

func (a auditor) practice() {
	const variant = "/exercises/{kind}/{level}/{seed}"
	a.ask("GET /api/exercises", nil, nil, 200)
	for _, kind := range exercise.Kinds() {
		address := []any{kind.Name, 1, 7}
		a.ask("GET /exercises/{kind}/{level}", address[:2], nil, 302)
		a.ask("GET "+variant, address, nil, 200)
		a.ask("GET /api"+variant, address, nil, 200)
		a.ask("GET /api"+variant+"/hints/{n}", append(address, 1), nil, 200)
		solution := a.ask("GET /api"+variant+"/solution", address, nil, 200)["solution"].(object)
		for _, answer := range []any{solution["answer"], object{}} {
			a.ask("POST /api"+variant+"/answer", address, object{"answer": answer}, 200)
		}
	}
}

func (a auditor) class() {
	bearer := func(answer object) []string { return []string{"Authorization", "Bearer " + answer["secret"].(string)} }
	made := a.ask("POST /api/class/assignments", nil, object{"title": "Week 3", "attempts": 3, "items": leaves(2)}, 201)
	teacher, code, first := bearer(made), made["assignment"].(object)["code"], []any{1}
	a.ask("POST /api/class/qr", nil, object{"url": "https://example.org"}, 200)
	a.ask("POST /api/class/lookup", nil, object{"code": code}, 200)
	a.ask("GET /api/class/assignment", nil, nil, 200, teacher...)
	a.ask("GET /api/class/assignment", nil, nil, 401)

	student := bearer(a.ask("POST /api/class/join", nil, object{"code": code, "name": "Ada"}, 201))
	a.ask("POST /api/class/work/{number}/hint", first, object{"hint": 1}, 200, student...)
	seen := a.ask("POST /api/class/work/{number}/solution", []any{2}, object{"giveUp": true}, 200, student...)
	// The other question's answer is readable, so it counts as an attempt.
	a.ask("POST /api/class/work/{number}/answer", first, object{"key": "k", "answer": seen["solution"].(object)["answer"]}, 200, student...)
	a.ask("GET /api/class/work", nil, nil, 200, student...)

	a.ask("PATCH /api/class/assignment", nil, object{"closesAt": time.Now().Add(time.Hour)}, 200, teacher...)
	for _, name := range []string{"worksheet?version=2", "students.csv", "questions.csv", "summary.csv", "scorm.zip?origin=https://example.org"} {
		a.ask("GET /api/class/assignment/"+name, nil, nil, 200, teacher...)
	}
	own := object{"text": problem, "wording": "Find $x$.", "points": 2.5}
	a.ask("POST /api/class/preview", nil, own, 200)
	plan := a.ask("GET /api/class/assignment/plan", nil, nil, 200, teacher...)
	plan["items"], plan["roster"] = append(plan["items"].([]any), own), []object{{"studentId": "7", "name": "Ada"}, {"studentId": "8", "name": "Bo"}}
	a.ask("PUT /api/class/assignment/plan?confirm=true", nil, plan, 200, teacher...)
	a.ask("POST /api/class/join", nil, object{"code": code, "name": "Ada", "studentId": "7"}, 201)
	const one = "/api/class/assignment/students/{number}"
	a.ask("GET "+one, first, nil, 200, teacher...)
	a.ask("PATCH "+one, first, object{"extendedTo": time.Now().Add(2 * time.Hour), "studentId": "7"}, 200, teacher...)
	a.ask("GET /api/class/assignment", nil, nil, 200, teacher...)
	a.ask("POST "+one+"/link", first, object{"revoke": true}, 201, teacher...)
	a.ask("POST "+one+"/merge", first, object{"twin": 2}, 200, teacher...)
	a.ask("POST "+one+"/reset", first, object{"question": 1}, 200, teacher...)
	a.ask("POST /api/class/assignment/copy", nil, nil, 201, teacher...)
	a.ask("DELETE /api/class/assignment/students/{number}", first, nil, 204, teacher...)
	a.ask("DELETE /api/class/assignment", nil, nil, 204, teacher...)
}
