package server

import (
	"strings"
	"testing"

	"cliquelab/solver/gallery"
)

func TestEveryExampleIsListedAndOpens(t *testing.T) {
	s := newSite(t, func(app *Server) { app.config.MaxBytes = 1 << 20 })
	_, body := s.do("GET", "/api/examples", "", 200)
	listed, all := decode[map[string][]listedExample](t, body)["examples"], gallery.All()
	if len(listed) != len(all) || len(all) == 0 {
		t.Fatalf("%d of %d examples are listed", len(listed), len(all))
	}
	for i, example := range listed {
		if example.Example != all[i] || example.Structure == nil || len(example.Structure.Cliques) == 0 {
			t.Errorf("%s is listed as %+v", all[i].Slug, example)
		}
		_, page := s.do("GET", example.URL, "", 200)
		// Status 200 rather than 201 shows that opening the page has stored the text.
		if id := s.share(example.Filename, example.Text, 200); !strings.Contains(page, id) {
			t.Errorf("%s does not name its instance", example.URL)
		}
		s.sketch("analyse", example.Text)
	}
}

func TestGalleryPages(t *testing.T) {
	s := newSite(t)
	first := "/examples/" + gallery.All()[0].Slug
	for path, status := range map[string]int{"/learn": 200, first: 200, "/examples/none": 404} {
		for _, method := range []string{"GET", "HEAD"} {
			if header, _ := s.do(method, path, "", status); !strings.HasPrefix(header.Get("Content-Type"), "text/html") {
				t.Errorf("%s %s is %s", method, path, header.Get("Content-Type"))
			}
		}
	}
	if _, page := s.do("GET", "/examples/none", "", 404); !strings.Contains(page, errNoExample.Message) {
		t.Errorf("the page of a missing example does not say so: %s", page)
	}
	s.do("POST", "/api/examples", "", 405)

	// Only opening an example needs the store.
	s.app.store.Close()
	s.do("GET", "/api/examples", "", 200)
	s.do("GET", first, "", 500)
}
