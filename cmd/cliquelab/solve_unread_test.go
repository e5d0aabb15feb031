package main

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"cliquelab/solver"
)

func TestARunThatEndsInTheReadingStillHasAResult(t *testing.T) {
	var out bytes.Buffer
	command := solveCommand{JSON: true}
	if err := command.printUnread(console{out: &out}, "the time limit ended"); err != nil {
		t.Fatal(err)
	}
	var result solver.Result
	if err := json.Unmarshal(out.Bytes(), &result); err != nil {
		t.Fatal(err)
	}
	if result.Status != solver.Unknown || !result.Stopped || result.Bound.Known() || result.Objective.Known() ||
		!strings.Contains(result.Message, "because the time limit ended") {
		t.Errorf("got %s", &out)
	}
}
