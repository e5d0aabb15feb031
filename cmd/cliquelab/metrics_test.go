package main

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
)

func serveWithMetrics(ctx context.Context, folder, addr string, logs io.Writer) int {
	return run(ctx, []string{
		"serve", "--addr", "127.0.0.1:0", "--metrics-addr", addr, "--log-format", "json", "--database", filepath.Join(folder, "links.db"),
	}, console{nil, io.Discard, logs})
}

func TestMetricsHaveTheirOwnAddressUntilTheServerStops(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	logs, logged := io.Pipe()
	folder, exit := t.TempDir(), make(chan int, 1)
	go func() {
		defer logged.Close()
		exit <- serveWithMetrics(ctx, folder, "127.0.0.1:0", logged)
	}()
	var line struct{ URL string }
	if err := json.NewDecoder(logs).Decode(&line); err != nil {
		t.Fatal(err)
	}
	logs.Close()
	response, err := http.Get(line.URL)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := io.ReadAll(response.Body)
	response.Body.Close()
	if !strings.Contains(string(text), "\ncliquelab_open_sockets 0\n") {
		t.Errorf("%s: %s", response.Status, text)
	}
	stop()
	if code := <-exit; code != exitOK {
		t.Errorf("exit %d", code)
	}
	if response, err := http.Get(line.URL); err == nil {
		response.Body.Close()
		t.Error("the metrics outlived the server")
	}
}

func TestATakenMetricsAddressStopsTheStart(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	var logs strings.Builder
	if code := serveWithMetrics(t.Context(), t.TempDir(), taken.Addr().String(), &logs); code != exitFailure || !strings.Contains(logs.String(), "--metrics-addr") {
		t.Errorf("exit %d: %s", code, &logs)
	}
}
