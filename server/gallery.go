package server

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/store"
	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/gallery"
	"cliquelab/templates"
)

var errNoExample = failure(http.StatusNotFound, "not_found", "No example has this name. The workbench lists them under Examples.")

// listedExample is an example with its address, and the graph from which its thumbnail is drawn.
type listedExample struct {
	gallery.Example
	Filename  string            `json:"filename"`
	URL       string            `json:"url"`
	Structure *solver.Structure `json:"structure"`
	Terms     [][2]int          `json:"terms"`
}

func (s *Server) galleryRoutes(e *echo.Echo) {
	methods := []string{http.MethodGet, http.MethodHead}
	e.Match(methods, "/examples", func(c echo.Context) error {
		return render(c, http.StatusOK, templates.Examples(s.page()))
	})
	e.Match(methods, "/api/page", emptyPage)
	e.Match(methods, "/examples/:slug", s.examplePage)
	e.Match(methods, "/learn", func(c echo.Context) error {
		return render(c, http.StatusOK, templates.Learn(s.page()))
	})
	e.Match(methods, "/api/examples", func(c echo.Context) error {
		examples, err := listedExamples()
		if err != nil {
			return err
		}
		examples = slices.Clone(examples)
		for i := range examples {
			examples[i].URL = s.base.link(examples[i].URL)
		}
		return c.JSON(http.StatusOK, map[string]any{"examples": examples})
	})
}

// examplePage is the workbench on an example, which it stores like any other instance.
func (s *Server) examplePage(c echo.Context) error {
	example, ok := gallery.Find(c.Param("slug"))
	if !ok {
		return errNoExample
	}
	id, _, err := s.store.Put(c.Request().Context(), exampleInstance(example))
	if err != nil {
		return err
	}
	page := s.page()
	page.ID = id
	return render(c, http.StatusOK, templates.Workbench(page))
}

func exampleInstance(example gallery.Example) store.Instance {
	return store.Instance{Filename: example.Slug + ".qop", Format: "qop", Data: []byte(example.Text)}
}

// listedExamples does its work once, so it belongs to no request and to no request's limits.
var listedExamples = sync.OnceValues(func() ([]listedExample, error) {
	var list []listedExample
	for _, example := range gallery.All() {
		instance := exampleInstance(example)
		document, err := format.Read(instance.Data, format.Options{Filename: instance.Filename, Format: instance.Format})
		if err != nil {
			return nil, fmt.Errorf("example %s: %w", example.Slug, err)
		}
		structure, err := exampleStructure(document)
		if err != nil {
			return nil, fmt.Errorf("example %s: %w", example.Slug, err)
		}
		list = append(list, listedExample{example, instance.Filename, "/examples/" + example.Slug, structure, termEdges(document.Problem)})
	}
	return list, nil
})

// exampleStructure runs a solve as far as its first event.
func exampleStructure(document *format.Document) (*solver.Structure, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var structure *solver.Structure
	_, err := solver.Solve(ctx, document.Problem, solver.Options{Threads: 1, OnEvent: func(event solver.Event) {
		if event.Type == solver.EventStructure {
			structure = event.Structure
			cancel()
		}
	}})
	if structure == nil {
		return nil, err
	}
	return structure, nil
}
