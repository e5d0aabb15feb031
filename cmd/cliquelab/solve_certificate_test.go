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

func TestSolveWithoutACertificateStillAnswers(t *testing.T) {
	proof := filepath.Join(t.TempDir(), "proof.json")
	stdout, stderr := invoke(t, "maximize x*y", 0, "solve", "-", "--json", "--certificate", proof)
	contains(t, stdout, `"status":"unbounded"`)
	contains(t, stderr, "No certificate was written", "unbounded")
	if _, err := os.Stat(proof); err == nil {
		t.Error("a file was written")
	}
}
