package server

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"cliquelab/server/internal/classroom"
)

// secretWait is how long a board's socket may stay open without showing a secret.
const secretWait = 10 * time.Second

// locate puts an assignment's link under the server's base URL.
func (api classAPI) locate(a *classroom.Assignment) { a.JoinURL = api.base.link(a.JoinURL) }

func (api classAPI) getBoard(c echo.Context, teacher classroom.Teacher) error {
	board, err := teacher.Board(c.Request().Context())
	if err != nil {
		return err
	}
	api.locate(&board.Assignment)
	return c.JSON(http.StatusOK, board)
}

func (api classAPI) changeAssignment(c echo.Context, teacher classroom.Teacher) error {
	change, err := classBody[classroom.Change](c)
	if err != nil {
		return err
	}
	if err := teacher.Update(c.Request().Context(), change); err != nil {
		return err
	}
	return api.getBoard(c, teacher)
}

func deleteAssignment(c echo.Context, teacher classroom.Teacher) error {
	if err := teacher.Delete(c.Request().Context()); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}

func removeStudent(c echo.Context, teacher classroom.Teacher) error {
	if err := teacher.Remove(c.Request().Context(), pathNumber(c)); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}

func (api classAPI) getWorksheet(c echo.Context, teacher classroom.Teacher) error {
	// What is no number becomes one that is out of range.
	version, _ := strconv.Atoi(cmp.Or(c.QueryParam("version"), "1"))
	sheet, err := teacher.Worksheet(c.Request().Context(), version)
	if err != nil {
		return err
	}
	api.locate(&sheet.Assignment)
	return c.JSON(http.StatusOK, sheet)
}

func getTable(name string) func(echo.Context, classroom.Teacher) error {
	return func(c echo.Context, teacher classroom.Teacher) error {
		table, err := teacher.CSV(c.Request().Context(), name)
		if err != nil {
			return err
		}
		c.Response().Header().Set(echo.HeaderContentType, "text/csv; charset=utf-8")
		return download(c, name, table, nil)
	}
}

func (api classAPI) streamBoard(c echo.Context) error {
	ctx, cancel := context.WithCancel(c.Request().Context())
	defer cancel()
	ws, err := api.openSocket(c, commandBytes, cancel)
	if err != nil {
		return err
	}
	defer ws.close()

	teacher, err := api.teacherOn(ctx, ws)
	if err == nil {
		err = teacher.Watch(ctx, func(board classroom.Board) error {
			api.locate(&board.Assignment)
			return ws.send(echo.Map{"type": "board", "board": board})
		})
		if errors.Is(err, classroom.ErrBadSecret) {
			_ = ws.send(echo.Map{"type": "deleted"})
			return nil
		}
	}
	if refusal, ok := errors.AsType[*classroom.Refusal](err); ok {
		err = refusalError(refusal)
	}
	// If the last message cannot be sent, the client has left.
	_ = ws.send(echo.Map{"type": "error", "error": api.explain(c.Request(), err)})
	return nil
}

func (api classAPI) teacherOn(ctx context.Context, ws *socket) (classroom.Teacher, error) {
	waiting, cancel := context.WithTimeout(ctx, secretWait)
	defer cancel()
	message, err := ws.firstMessage(waiting)
	if errors.Is(err, context.DeadlineExceeded) {
		err = failure(http.StatusRequestTimeout, "timeout", "No secret arrived on this socket.")
	}
	if err != nil {
		return classroom.Teacher{}, err
	}
	var hello struct{ Secret string }
	if json.Unmarshal(message, &hello) != nil {
		return classroom.Teacher{}, classroom.ErrBadSecret
	}
	return api.class.Teacher(ctx, hello.Secret)
}
