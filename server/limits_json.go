package server

import (
	"fmt"
	"net/http"

	"github.com/labstack/echo/v4"
)

// valuesPerVariable allows for JSON that says a few things of each variable: a result, a drawing or a proof.
const valuesPerVariable = 4

// jsonBody is the request's body, if it has no more than so many values.
func (s *Server) jsonBody(c echo.Context, most int) ([]byte, error) {
	data, err := s.body(c)
	if err != nil {
		return nil, err
	}
	return data, limitValues("request", data, most)
}

// limitValues is called before decoding, in which two bytes of JSON can become a struct of hundreds.
// It counts the commas and opening brackets outside strings, one of which precedes every inner value.
func limitValues(what string, data []byte, most int) error {
	values, quoted := 0, false
	for i := 0; i < len(data); i++ {
		switch b := data[i]; {
		case b == '"':
			quoted = !quoted
		case quoted && b == '\\':
			i++
		case !quoted && (b == ',' || b == '[' || b == '{'):
			if values++; values > most {
				return failure(http.StatusRequestEntityTooLarge, "too_large",
					fmt.Sprintf("The %s has more than this server's limit of %d JSON values.", what, most))
			}
		}
	}
	return nil
}
