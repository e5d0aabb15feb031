package server

import (
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

func parseDescription(t *testing.T, text string) (description object) {
	t.Helper()
	if err := yaml.Unmarshal([]byte(text), &description); err != nil {
		t.Fatal(err)
	}
	return description
}

// follow returns the object at a local reference, or nil.
func follow(description object, reference string) object {
	at := description
	for key := range strings.SplitSeq(strings.TrimPrefix(reference, "#/"), "/") {
		at, _ = at[strings.ReplaceAll(key, "~1", "/")].(object)
	}
	return at
}

// operations maps "METHOD /path" to its description.
func operations(description object) map[string]object {
	all := map[string]object{}
	for path, item := range follow(description, "#/paths") {
		for method, operation := range item.(object) {
			all[strings.ToUpper(method)+" "+path] = operation.(object)
		}
	}
	return all
}

func eachObject(value any, visit func(object)) {
	switch value := value.(type) {
	case object:
		visit(value)
		eachObject(slices.Collect(maps.Values(value)), visit)
	case []any:
		for _, inner := range value {
			eachObject(inner, visit)
		}
	}
}

var placeholder = regexp.MustCompile(`\{(\w+)\}`)

func TestOpenAPIDescribesExactlyTheRoutes(t *testing.T) {
	s := newSite(t)
	_, text := s.do("GET", "/api/openapi.yaml", "", 200)
	described, served := operations(parseDescription(t, text)), map[string]bool{}
	parameter := regexp.MustCompile(`:(\w+)`)
	for _, route := range s.app.router.Routes() {
		path := strings.Replace(parameter.ReplaceAllString(route.Path, "{$1}"), "*", "{file}", 1)
		// A HEAD is described by its GET.
		name := strings.Replace(route.Method, http.MethodHead, http.MethodGet, 1) + " " + path
		if served[name] = true; described[name] == nil {
			t.Errorf("%s is served, but openapi.yaml lacks it", name)
		}
	}
	for name := range described {
		if !served[name] {
			t.Errorf("%s is in openapi.yaml, but is not served", name)
		}
	}
}

func TestOpenAPIIsConsistent(t *testing.T) {
	description, used := parseDescription(t, openAPI), map[string]bool{}
	eachObject(description, func(o object) {
		if reference, ok := o["$ref"].(string); ok {
			if used[reference] = true; follow(description, reference) == nil {
				t.Errorf("%s leads nowhere", reference)
			}
		}
	})
	for _, kind := range []string{"schemas", "parameters", "responses", "requestBodies"} {
		for name := range follow(description, "#/components/"+kind) {
			if !used["#/components/"+kind+"/"+name] {
				t.Errorf("%s/%s is not used", kind, name)
			}
		}
	}
	ids := map[any]bool{nil: true}
	for name, operation := range operations(description) {
		if ids[operation["operationId"]] {
			t.Errorf("%s needs an operationId of its own", name)
		}
		ids[operation["operationId"]] = true
		var inPath []string
		for _, match := range placeholder.FindAllStringSubmatch(name, -1) {
			inPath = append(inPath, match[1])
		}
		if declared := parameterNames(description, operation, "path"); !slices.Equal(declared, inPath) {
			t.Errorf("%s declares the path parameters %v", name, declared)
		}
	}
}

func parameterNames(description, operation object, in string) (names []string) {
	eachObject(operation["parameters"], func(parameter object) {
		if reference, ok := parameter["$ref"].(string); ok {
			parameter = follow(description, reference)
		}
		if parameter["in"] == in {
			names = append(names, parameter["name"].(string))
		}
	})
	return names
}

func TestOpenAPINamesTheBaseURL(t *testing.T) {
	s := newSite(t, func(s *Server) { s.base = base{"https://example.org", "/lab"} })
	_, text := s.do("GET", "/api/openapi.yaml", "", 200)
	if got := parseDescription(t, text)["servers"].([]any)[0].(object)["url"]; got != "https://example.org/lab" {
		t.Errorf("the server is %v", got)
	}
}
