package server

import (
	"bytes"
	"fmt"
	"mime"
	"net/http"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/filename"
	"cliquelab/solver"
	"cliquelab/solver/format"
)

// warningHeader carries a reader's warnings where the body is a file.
const warningHeader = "Cliquelab-Warning"

func downloadCSV(c echo.Context, name string, result *solver.Result, warnings []format.Warning) error {
	var table bytes.Buffer
	if err := result.WriteCSV(&table); err != nil {
		return err
	}
	return download(c, filename.WithEnding(name, "-solution.csv"), table.Bytes(), warnings)
}

// download sends a user's bytes as a sandboxed plain-text file, which no browser runs.
func download(c echo.Context, name string, data []byte, warnings []format.Warning) error {
	header := c.Response().Header()
	header.Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	header.Set(echo.HeaderContentSecurityPolicy, "default-src 'none'; sandbox")
	for _, warning := range warnings {
		header.Add(warningHeader, fmt.Sprintf("%d %+q", warning.Line, warning.Message))
	}
	return c.Blob(http.StatusOK, echo.MIMETextPlain, data)
}
