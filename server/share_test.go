package server

import (
	"image"
	"net/url"
	"strings"
	"testing"
	"testing/fstest"
)

func TestStatesFollowTheirContent(t *testing.T) {
	s := newSite(t)
	const canonical = `{"version":1,"pinned":{"a":[1,2]},"selection":["a","b"]}`
	header, first := s.do("POST", "/api/states", `{"selection":["b","a"], "options":{}, "pinned":{"a":[1.0,2]}, "version":1}`, 201)
	if _, again := s.do("POST", "/api/states", canonical, 200); again != first {
		t.Errorf("equal states gave %s and %s", first, again)
	}
	s.do("POST", "/api/states", `{"version":1}`, 201)
	if _, body := s.do("GET", header.Get("Location"), "", 200); body != canonical {
		t.Errorf("stored %s", body)
	}
	s.do("GET", "/api/states/none", "", 404)
	s.do("POST", "/api/states", `{"version":2}`, 400)
	s.do("POST", "/api/states", canonical+strings.Repeat(" ", 4096), 413)
}

func TestQRTakesOnlyAddresses(t *testing.T) {
	s := newSite(t)
	header, body := s.do("GET", "/api/qr?url="+url.QueryEscape(s.url+"/i/abc?s=def"), "", 200)
	if header.Get("Content-Type") != "image/svg+xml" || !strings.Contains(body, "<path") {
		t.Errorf("%v: %s", header, body)
	}
	for _, text := range []string{"", "words", "/i/abc", s.url + "/" + strings.Repeat("a", longestQR)} {
		s.do("GET", "/api/qr?url="+url.QueryEscape(text), "", 400)
	}
}

func TestQRIsBlackOnWhiteInsideAQuietZone(t *testing.T) {
	code := image.NewGray(image.Rect(0, 0, 2, 2))
	code.Pix = []byte{255, 0, 255, 255}
	svg := string(drawQR(code))
	for _, want := range []string{`viewBox="0 0 160 160"`, `width="160" height="160" fill="#fff"`, `fill="#000" d="M80 64h16v16h-16z"`} {
		if !strings.Contains(svg, want) {
			t.Errorf("%s is not in %s", want, svg)
		}
	}
}

func TestOnlyHashedChunksAreImmutable(t *testing.T) {
	bundle, err := loadAssets(fstest.MapFS{"dist/editor-VSLJWV7Z.js": {}, "dist/editor-settings.js": {}}, "dist")
	if err != nil {
		t.Fatal(err)
	}
	s := newSite(t, func(app *Server) { *app.assets = *bundle })
	for name, want := range map[string]bool{"editor-VSLJWV7Z.js": true, "editor-settings.js": false} {
		if header, _ := s.do("GET", "/static/"+name, "", 200); strings.Contains(header.Get("Cache-Control"), "immutable") != want {
			t.Errorf("%s: %v", name, header)
		}
	}
}
