package server

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/store"
	"cliquelab/solver/format"
)

// received is the request's body, with what its query says of it.
func (s *Server) received(c echo.Context) (store.Instance, error) {
	maximize, err := querySwitch(c.QueryParams(), "maximize")
	if err != nil {
		return store.Instance{}, err
	}
	data, err := s.body(c)
	return store.Instance{
		Filename: cleanFilename(c.QueryParam("filename")), Format: c.QueryParam("format"), Data: data,
		Problem: strings.ToLower(c.QueryParam("problem")), Maximize: maximize,
	}, err
}

// upload reads the request's body as a problem, and settles its format and file name.
func (s *Server) upload(c echo.Context) (store.Instance, *format.Document, error) {
	instance, err := s.received(c)
	if err != nil {
		return store.Instance{}, nil, err
	}
	document, err := s.read(c.Request().Context(), instance)
	if err != nil {
		return store.Instance{}, nil, err
	}
	instance.Format = document.Format
	instance.Filename = nameOf(instance, document)
	return instance, document, nil
}

// uploadTask reads the request's body as a problem to solve, and settles its file name.
func (s *Server) uploadTask(c echo.Context) (string, task, error) {
	options, err := s.solveOptions(c.QueryParams())
	if err != nil {
		return "", task{}, err
	}
	instance, err := s.received(c)
	if err != nil {
		return "", task{}, err
	}
	t, err := s.prepareInstance(c.Request().Context(), instance, options)
	if err != nil {
		return "", task{}, err
	}
	return nameOf(instance, t.document), t, nil
}

func nameOf(instance store.Instance, document *format.Document) string {
	return cmp.Or(instance.Filename, "problem."+document.Format)
}

func (s *Server) body(c echo.Context) ([]byte, error) {
	r := c.Request()
	if strings.HasPrefix(r.Header.Get(echo.HeaderContentType), echo.MIMEMultipartForm) {
		return nil, failure(http.StatusUnsupportedMediaType, "bad_request", "Send the file itself as the body, not a form: curl --data-binary @FILE.")
	}
	if r.ContentLength > s.config.MaxBytes {
		return nil, s.errTooLarge()
	}
	data, err := io.ReadAll(http.MaxBytesReader(c.Response().Writer, r.Body, s.config.MaxBytes))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, s.errTooLarge()
	}
	if err != nil {
		return nil, uploadError(err)
	}
	return data, nil
}

// cleanFilename drops folders and invisible characters. Of a long name it keeps the end, which
// tells the format.
func cleanFilename(name string) string {
	const longest = 120
	var kept []rune
	for _, r := range name[strings.LastIndexAny(name, `/\`)+1:] {
		if unicode.IsGraphic(r) {
			kept = append(kept, r)
		}
	}
	return strings.TrimSpace(string(kept[max(0, len(kept)-longest):]))
}

type formFile struct {
	name string
	data []byte
}

var errVerifyForm = failure(http.StatusBadRequest, "bad_request",
	"Send a form with two files, each once: curl -F problem=@FILE -F certificate=@FILE.")

// formFiles reads a form that has exactly the named files, each within its limit in bytes.
func (s *Server) formFiles(c echo.Context, limits map[string]int64) (map[string]formFile, error) {
	form, err := c.Request().MultipartReader()
	if err != nil {
		return nil, errVerifyForm
	}
	files := map[string]formFile{}
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) && len(files) == len(limits) {
			return files, nil
		}
		if err != nil {
			return nil, errVerifyForm
		}
		limit, known := limits[part.FormName()]
		if _, repeated := files[part.FormName()]; repeated || !known {
			return nil, errVerifyForm
		}
		data, err := io.ReadAll(io.LimitReader(part, limit+1))
		if err != nil {
			return nil, uploadError(err)
		}
		if int64(len(data)) > limit {
			return nil, failure(http.StatusRequestEntityTooLarge, "too_large", fmt.Sprintf(
				`The %s is larger than this server's limit of %s. The command "cliquelab verify" takes larger files.`,
				part.FormName(), humanize.IBytes(uint64(limit))))
		}
		files[part.FormName()] = formFile{part.FileName(), data}
	}
}
