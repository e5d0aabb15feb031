package server

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
)

// assets serves the page's bundle. version is a hash of all of it: an address that ends in
// ?v=version can be cached for ever.
type assets struct {
	files   map[string]asset
	version string
}

// The bundler names a chunk after its content, so that name can be cached for ever too.
var hashedChunk = regexp.MustCompile(`-[A-Z2-7]{8}\.(js|css)$`)

type asset struct {
	plain   []byte
	gzipped func() []byte
}

func loadAssets(files fs.FS, root string) (*assets, error) {
	a := &assets{files: map[string]asset{}}
	hash := sha256.New()
	err := fs.WalkDir(files, root, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		fmt.Fprintf(hash, "%s %x\n", name, sha256.Sum256(data))
		a.files[strings.TrimPrefix(name, root+"/")] = asset{data, sync.OnceValue(func() []byte { return compress(data) })}
		return nil
	})
	a.version = hex.EncodeToString(hash.Sum(nil)[:6])
	return a, err
}

// compress cannot fail: the level is valid and the output is memory.
func compress(data []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestCompression)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func (a *assets) serve(c echo.Context) error {
	name := c.Param("*")
	file, ok := a.files[name]
	if !ok {
		return errNoRoute
	}
	header := c.Response().Header()
	body, tag := file.plain, a.version
	if acceptsGzip(c.Request()) && len(file.gzipped()) < len(body) {
		body, tag = file.gzipped(), tag+"-gzip"
		header.Set(echo.HeaderContentEncoding, "gzip")
	}
	header.Set(echo.HeaderContentType, cmp.Or(mime.TypeByExtension(path.Ext(name)), http.DetectContentType(file.plain)))
	header.Set(echo.HeaderVary, echo.HeaderAcceptEncoding)
	header.Set("ETag", strconv.Quote(tag))
	header.Set(echo.HeaderCacheControl, "no-cache")
	if c.QueryParam("v") == a.version || hashedChunk.MatchString(name) {
		header.Set(echo.HeaderCacheControl, "public, max-age=31536000, immutable")
	}
	http.ServeContent(c.Response(), c.Request(), name, time.Time{}, bytes.NewReader(body))
	return nil
}

func acceptsGzip(r *http.Request) bool {
	for offer := range strings.SplitSeq(r.Header.Get(echo.HeaderAcceptEncoding), ",") {
		if coding, params, _ := mime.ParseMediaType(offer); coding == "gzip" {
			weight, _ := strconv.ParseFloat(cmp.Or(params["q"], "1"), 64)
			return weight > 0
		}
	}
	return false
}
