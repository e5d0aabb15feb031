package server

import (
	"cmp"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"cliquelab/solver"
)

// longerSearch is the default ratio of Config.MaxTimeLimit to Config.TimeLimit.
const longerSearch = 9

// memoBytes bounds the solved cliques that all requests share.
const memoBytes = 64 << 20

// solveOptions reads cross_check and time_limit. A limit beyond the server's longest is cut to it.
func (s *Server) solveOptions(query url.Values) (solver.Options, error) {
	options := solver.Options{TimeLimit: s.config.TimeLimit, Memo: s.memo}
	var err error
	if options.CrossCheck, err = querySwitch(query, "cross_check"); err != nil || !query.Has("time_limit") {
		return options, err
	}
	text := query.Get("time_limit")
	seconds, err := strconv.ParseFloat(text, 64)
	if duration, notDuration := time.ParseDuration(text); notDuration == nil {
		seconds, err = duration.Seconds(), nil
	}
	if err != nil || !(seconds > 0) {
		return options, failure(http.StatusBadRequest, "bad_request", `"time_limit" must be a time above 0, such as 30, 500ms or 2m.`)
	}
	// The solver reads 0 as no limit, so a tiny one must not round to it.
	options.TimeLimit = max(1, time.Duration(min(seconds, s.config.MaxTimeLimit.Seconds())*float64(time.Second)))
	return options, nil
}

// querySwitch reads a boolean parameter, whose bare name means true.
func querySwitch(query url.Values, name string) (bool, error) {
	on, err := strconv.ParseBool(cmp.Or(query.Get(name), strconv.FormatBool(query.Has(name))))
	if err != nil {
		return false, failure(http.StatusBadRequest, "bad_request", `"`+name+`" must be true or false.`)
	}
	return on, nil
}
