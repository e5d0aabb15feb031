package server

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"path"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/filename"
	"cliquelab/server/internal/graphfile"
	"cliquelab/server/internal/queue"
	"cliquelab/server/internal/store"
	"cliquelab/solver"
	"cliquelab/solver/certificate"
	"cliquelab/solver/format"
	"cliquelab/solver/pause"
	"cliquelab/solver/qop"
)

// proofBytes is reserved for the exact numbers of a long proof or check.
const proofBytes = 256 << 20

func (s *Server) certificateRoutes(e *echo.Echo) {
	e.POST("/api/certificate", s.makeCertificate)
	e.POST("/api/verify", s.verifyCertificate)
}

func (s *Server) makeCertificate(c echo.Context) error {
	asFile, err := querySwitch(c.QueryParams(), "download")
	if err != nil {
		return err
	}
	name, t, err := s.uploadTask(c)
	if err != nil {
		return err
	}
	result, err := s.result(c.Request().Context(), t)
	if err != nil {
		return err
	}
	// A short search does not shorten the time for its proof.
	options := t.options
	options.Threads, options.TimeLimit = 1, max(options.TimeLimit, s.config.TimeLimit)
	document, cost := t.document, t.cost
	cost.Threads, cost.Growth = 1, proofBytes
	answer, err := queue.Get(c.Request().Context(), cost, func(ctx context.Context) (proof, error) {
		answer := s.prove(ctx, document.Problem, result, options)
		return answer, ctx.Err()
	})
	switch {
	case err != nil:
		return err
	case !asFile:
		answer.Warnings = document.Warnings
		return c.JSON(http.StatusOK, answer)
	case answer.Report == nil:
		return failure(http.StatusUnprocessableEntity, "no_certificate", answer.Notes[0])
	}
	name = filename.Unpacked(name)
	return download(c, strings.TrimSuffix(name, path.Ext(name))+".certificate.json", answer.Certificate, document.Warnings)
}

// prove makes a certificate, and checks the very bytes that it hands out.
func (s *Server) prove(ctx context.Context, p *qop.Problem, result *solver.Result, options solver.Options) proof {
	limited, cancel := pause.WithTimeout(ctx, options.TimeLimit)
	defer cancel()
	made, err := s.certify(limited, p, result, options)
	if err != nil {
		return unproved("No certificate could be made", err)
	}
	data, err := json.Marshal(made)
	if err != nil {
		return unproved("The certificate could not be written", err)
	}
	if limit := exportGrowth * s.config.MaxBytes; int64(len(data)) > limit {
		return unproved("The certificate is too large", fmt.Errorf(
			`this server's limit is %s, and "cliquelab solve --certificate" writes larger ones`, humanize.IBytes(uint64(limit))))
	}
	report, err := s.check(ctx, p, data, options)
	if err != nil {
		return unproved("A certificate was made but did not pass its check", err)
	}
	answer := proved(report, p.Maximize(), result)
	answer.Certificate, answer.Inequality = data, brokenInequality(p, report, result)
	return answer
}

func (s *Server) check(ctx context.Context, p *qop.Problem, data []byte, options solver.Options) (*certificate.Report, error) {
	ctx, cancel := pause.WithTimeout(ctx, options.TimeLimit)
	defer cancel()
	read, err := certificate.Read(data)
	if err != nil {
		return nil, err
	}
	return certificate.Verify(ctx, p, read)
}

func (s *Server) verifyCertificate(c echo.Context) error {
	options, err := s.solveOptions(c.QueryParams())
	if err != nil {
		return err
	}
	maximize, err := querySwitch(c.QueryParams(), "maximize")
	if err != nil {
		return err
	}
	files, err := s.formFiles(c, map[string]int64{"problem": s.config.MaxBytes, "certificate": exportGrowth * s.config.MaxBytes})
	if err != nil {
		return err
	}
	if err := limitValues("certificate", files["certificate"].data, valuesPerVariable*s.config.MaxVariables); err != nil {
		return err
	}
	instance := store.Instance{
		Filename: cleanFilename(cmp.Or(c.QueryParam("filename"), files["problem"].name)), Data: files["problem"].data,
		Format: c.QueryParam("format"), Problem: strings.ToLower(c.QueryParam("problem")), Maximize: maximize,
	}
	claim := files["certificate"].data
	answer, err := asItGrows(instance.Data, s.readOptions(instance), bytesToAnalyse, func(limits format.Options, cost queue.Cost) (proof, error) {
		more := readingCost(len(claim))
		cost.Time, cost.Held, cost.Memory, cost.Growth = cost.Time+more.Time, cost.Held+more.Held, cost.Memory+more.Memory, proofBytes
		return queue.Get(c.Request().Context(), cost, func(ctx context.Context) (proof, error) {
			document, err := graphfile.Read(instance.Data, limits)
			if err != nil {
				return proof{}, err
			}
			return s.verify(ctx, document, claim, options)
		})
	})
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, answer)
}

func (s *Server) verify(ctx context.Context, document *format.Document, data []byte, options solver.Options) (proof, error) {
	report, err := s.check(ctx, document.Problem, data, options)
	if err != nil {
		return unproved("The certificate did not pass its check", err), ctx.Err()
	}
	answer := proved(report, document.Problem.Maximize(), nil)
	answer.Warnings = document.Warnings
	return answer, nil
}
