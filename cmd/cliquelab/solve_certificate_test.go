package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSolveWritesACertificateThatVerifies(t *testing.T) {
	const model = "maximize x*y\nsubject to\nx + y = 3"
	proof := filepath.Join(t.TempDir(), "proof.json")
	invoke(t, model, 0, "solve", "-", "--certificate", proof)
	stdout, _ := invoke(t, model, 0, "verify", "-", proof, "--json")
	contains(t, stdout, `"lower":{"exact":"9/4"`, `"upper":{"exact":"9/4"`)
}

func TestVerifySaysWhatIsProved(t *testing.T) {
	proof := filepath.Join(t.TempDir(), "proof.json")
	for model, want := range map[string][]string{
		"maximize x*y":                     {`"unbounded":true`, "unbounded above"},
		"min -b^2\nfixed: a = 1\na*b = 0":  {`"gap":true`, "DNN <= -"},
		"min x\nx^2 = 2":                   {`"boxed":true`, "<= minimum <= 1.4142135623731"},
		"min x\n2x + 2y = 1\ninteger x, y": {`"infeasible":true`, "infeasible"},
		"min x\nx >= 1/3":                  {`"lifted":false`, "exactly 1/3"},
	} {
		invoke(t, model, 0, "solve", "-", "--certificate", proof)
		asJSON, _ := invoke(t, model, 0, "verify", "-", proof, "--json")
		asText, _ := invoke(t, model, 0, "verify", "-", proof)
		contains(t, asJSON+asText, want...)
	}
}

func TestAFailedAttemptLeavesNoOlderCertificate(t *testing.T) {
	proof := filepath.Join(t.TempDir(), "proof.json")
	invoke(t, "min x", 0, "solve", "-", "--certificate", proof)
	stdout, stderr := invoke(t, "max x\nx^2 <= y", 0, "solve", "-", "--json", "--certificate", proof, "--time-limit", "1ns")
	contains(t, stdout, `"status"`)
	contains(t, stderr, "No certificate was written")
	if _, err := os.Stat(proof); err == nil {
		t.Error("the older file is still there")
	}
}

func TestTheCertificateNeverReplacesItsProblem(t *testing.T) {
	file := filepath.Join(t.TempDir(), "p.qop")
	if err := os.WriteFile(file, []byte("min x"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, stderr := invoke(t, "", exitBadInput, "solve", file, "--certificate", file)
	contains(t, stderr, "the problem's own file")
}
