package format_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

const cases = "../testdata/cases"

// describe spells a model on one line, without the package's own writer.
func describe(m *qop.Model) string {
	polynomial := func(p qop.Polynomial) (text string) {
		for _, t := range p.Quadratic {
			text += fmt.Sprintf(" %+g%s*%s", t.Coef, m.Variables[t.I].Name, m.Variables[t.J].Name)
		}
		for _, t := range p.Linear {
			text += fmt.Sprintf(" %+g%s", t.Coef, m.Variables[t.Index].Name)
		}
		if p.Constant != 0 {
			text += fmt.Sprintf(" %+g", p.Constant)
		}
		return text
	}
	parts := []string{map[bool]string{false: "min", true: "max"}[m.Maximize] + polynomial(m.Objective)}
	for _, r := range m.Rows {
		parts = append(parts, fmt.Sprintf("%s:%s [%g,%g]", r.Name, polynomial(r.Body), r.Lower, r.Upper))
	}
	for _, v := range m.Variables {
		kind := map[bool]string{true: " int"}[v.Integer] + map[bool]string{true: " semi"}[v.SemiContinuous]
		if domain := fmt.Sprintf("[%g,%g]%s", v.Lower, v.Upper, kind); domain != "[0,+Inf]" {
			parts = append(parts, v.Name+" "+domain)
		}
	}
	return strings.ReplaceAll(strings.Join(parts, "; "), "+Inf", "Inf")
}

func mustRead(t testing.TB, text, name string) *format.Document {
	t.Helper()
	doc, err := format.Read([]byte(text), format.Options{Format: name})
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return doc
}

func load(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(cases, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// reading is a text, its model, and part of its first warning if it should have one.
type reading struct{ text, want, warning string }

func checkReadings(t *testing.T, name string, readings []reading) {
	for _, c := range readings {
		t.Run("", func(t *testing.T) {
			doc := mustRead(t, c.text, name)
			if got := describe(doc.Problem.Model()); got != c.want {
				t.Errorf("%q\n got %s\nwant %s", c.text, got, c.want)
			}
			if (len(doc.Warnings) > 0) != (c.warning != "") || c.warning != "" && !strings.Contains(doc.Warnings[0].Message, c.warning) {
				t.Errorf("%q: warnings %v, want %q", c.text, doc.Warnings, c.warning)
			}
		})
	}
}

// refusal is a text, its error as "code line:column", and part of the message.
type refusal struct{ text, where, cause string }

func checkRefusals(t *testing.T, name string, refusals []refusal) {
	t.Helper()
	for _, c := range refusals {
		_, err := format.Read([]byte(c.text), format.Options{Format: name})
		e, ok := errors.AsType[*format.Error](err)
		if !ok || fmt.Sprintf("%s %d:%d", e.Code, e.Line, e.Column) != c.where || !strings.Contains(e.Message, c.cause) {
			t.Errorf("%.80q: got %#v, want %s with %q", c.text, err, c.where, c.cause)
		}
	}
}

func TestFormatIsFoundFromTheContent(t *testing.T) {
	for _, pattern := range []string{"*.json", "formats/*.lp", "formats/*.qop"} {
		paths, _ := filepath.Glob(filepath.Join(cases, pattern))
		if len(paths) == 0 {
			t.Errorf("no file matches %s", pattern)
		}
		for _, path := range paths {
			if doc := mustRead(t, load(t, path[len(cases):]), ""); "."+doc.Format != filepath.Ext(path) {
				t.Errorf("%s was read as %s", path, doc.Format)
			}
		}
	}
	if doc := mustRead(t, "min (x - 1)^2\nend", ""); doc.Format != "qop" {
		t.Errorf("algebra with an end was read as %s", doc.Format)
	}
	checkRefusals(t, "", []refusal{
		{" \n", "syntax 1:1", "empty"},
		{"Dear reader", "unknown_format 1:1", "minimize"},
		{"\x89PNG\r\n\x1a\n\x00\x00", "unknown_format 0:0", "binary"},
	})
	checkRefusals(t, "docx", []refusal{{"min x", "unknown_format 0:0", "json"}})
}

func TestFormatOutranksExtensionOutranksContent(t *testing.T) {
	for opt, want := range map[format.Options]string{
		{Filename: "a.txt"}: "lp", {Filename: `C:\A.QOP`}: "qop", {Filename: "a.qop", Format: "LP"}: "lp",
	} {
		if doc, err := format.Read([]byte("min x\nend"), opt); err != nil || doc.Format != want {
			t.Errorf("%+v: %+v, %v; want %s", opt, doc, err, want)
		}
	}
}

func TestSavedTextReadsLikeCleanText(t *testing.T) {
	for _, text := range []string{
		"min café² – 2·b\ncafé + b = 1\n",
		"Minimize\n o: café\nSubject To\n c: café >= 1\nEnd\n",
		"{\"name\": \"café\",\n\"n\": 2, \"objective\": [],\n\"constraints\": [{\"linear\": [[2, 1]]}]}",
	} {
		want := mustRead(t, text, "").Problem
		for _, enc := range []encoding.Encoding{
			unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
			unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			for _, ending := range []string{"\n", "\r\n", "\r"} {
				saved, err := enc.NewEncoder().String(strings.ReplaceAll(text, "\n", ending))
				if err != nil {
					t.Fatal(err)
				}
				if got := mustRead(t, saved, "").Problem; !reflect.DeepEqual(got, want) {
					t.Errorf("%v with %q: got %+v, want %+v", enc, ending, got, want)
				}
			}
		}
	}
}

func TestWarningsAreCapped(t *testing.T) {
	warnings := mustRead(t, "min x\n"+strings.Repeat("x < 1\n", 80), "qop").Warnings
	if len(warnings) != 51 || warnings[0].Line != 2 || !strings.HasPrefix(warnings[50].Message, "30 more") {
		t.Errorf("got %v", warnings)
	}
}

func TestPastedText(t *testing.T) {
	checkReadings(t, "", []reading{
		{"```text\nmin x\n```\n", "min +1x", ""},
		{"min −α # caf\xe9", "min -1α", "Windows-1252"},
	})
}
