package server

import (
	"errors"
	"io"
	"net/http"
	"os"
	"time"

	"github.com/labstack/echo/v4"
)

const (
	// slowestUpload is the bytes a second that a body must average, once Server.bodyWait has passed.
	slowestUpload = 8 << 10
	// answerWait is how long a client has to take an answer. It starts when the answer does, so that
	// neither the queue nor a solve of any length counts against it.
	answerWait = 5 * time.Minute
	// Bodies beyond smallBody bytes share a room of uploadRoom times Config.MaxBytes.
	smallBody  = 256 << 10
	uploadRoom = 16
)

var (
	errSlowUpload = failure(http.StatusRequestTimeout, "timeout", "The upload stalled. Check the connection, and send it again.")
	errNoRoom     = failure(http.StatusServiceUnavailable, "busy", "The server is holding too many large files. Try again in a moment.")
	errBrokenOff  = failure(http.StatusBadRequest, "bad_request", "The upload broke off before its end.")
)

// pace keeps slow clients from holding connections, and large bodies together from filling memory.
// A writer without deadlines, such as a test's, goes without them.
func (s *Server) pace(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		control := http.NewResponseController(c.Response().Writer)
		c.Response().Before(func() { _ = control.SetWriteDeadline(time.Now().Add(answerWait)) })
		if r := c.Request(); r.Body != nil && r.Body != http.NoBody {
			body := &pacedBody{ReadCloser: r.Body, server: s, control: control}
			defer func() { s.uploading.Add(-body.charged()) }()
			// net/http looks at the body of its own request to decide on keeping the connection.
			r = r.WithContext(r.Context())
			r.Body = body
			c.SetRequest(r)
		}
		return next(c)
	}
}

type pacedBody struct {
	io.ReadCloser
	server  *Server
	control *http.ResponseController
	read    int64
	// waited is the time spent in Read.
	waited time.Duration
	err    error
}

func (b *pacedBody) charged() int64 { return max(0, b.read-smallBody) }

func (b *pacedBody) Read(p []byte) (n int, err error) {
	// A deadline set after the body's end would cancel the request when it passed.
	if b.err != nil {
		return 0, b.err
	}
	start, before := time.Now(), b.charged()
	behind := max(0, b.waited-time.Duration(b.read)*(time.Second/slowestUpload))
	_ = b.control.SetReadDeadline(start.Add(b.server.bodyWait - behind))
	n, b.err = b.ReadCloser.Read(p)
	b.read, b.waited = b.read+int64(n), b.waited+time.Since(start)
	if more := b.charged() - before; more > 0 && b.server.uploading.Add(more) > uploadRoom*b.server.config.MaxBytes {
		b.err = errNoRoom
	} else if errors.Is(b.err, os.ErrDeadlineExceeded) {
		b.err = errSlowUpload
	}
	return n, b.err
}

// uploadError words a failure to read a body.
func uploadError(err error) error {
	if known, ok := errors.AsType[*apiError](err); ok {
		return known
	}
	return errBrokenOff
}
