package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"regexp"
	"strings"

	"github.com/gorilla/websocket"

	"cliquelab/solver"
)

type object = map[string]any

// browser is one person's client, with its own connections and cookie. It uses no proxy.
type browser struct {
	url, secret string
	client      http.Client
}

func newBrowser(url string) *browser {
	jar, _ := cookiejar.New(nil) // It fails only on its options.
	return &browser{url: url, client: http.Client{Jar: jar, Transport: new(http.Transport)}}
}

func (b *browser) close() { b.client.CloseIdleConnections() }

// send returns the body of an answer that is a success. Files stay packed, to spare the processors.
func (b *browser) send(ctx context.Context, method, path string, body []byte) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, b.url+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(path, "/static/") {
		request.Header.Set("Accept-Encoding", "gzip")
	}
	if b.secret != "" {
		request.Header.Set("Authorization", "Bearer "+b.secret)
	}
	response, err := b.client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode >= http.StatusMultipleChoices {
		err = fmt.Errorf("%s %s: %s: %.300s", method, path, response.Status, answer)
	}
	return answer, err
}

var linkedFile = regexp.MustCompile(`"(/static/[^"]+)"`)

// open loads a page and the files that it names.
func (b *browser) open(ctx context.Context, path string) error {
	page, err := b.send(ctx, http.MethodGet, path, nil)
	if err != nil {
		return err
	}
	for _, link := range linkedFile.FindAllSubmatch(page, -1) {
		if _, err := b.send(ctx, http.MethodGet, string(link[1]), nil); err != nil {
			return err
		}
	}
	return nil
}

func (b *browser) post(ctx context.Context, path string, body, answer any) error {
	sent, err := json.Marshal(body)
	if err != nil {
		return err
	}
	received, err := b.send(ctx, http.MethodPost, path, sent)
	if err != nil {
		return err
	}
	return json.Unmarshal(received, answer)
}

// dial opens a socket that lasts as long as ctx, and sends its first message.
func (b *browser) dial(ctx context.Context, path string, first any) (*websocket.Conn, error) {
	dialer := websocket.Dialer{Jar: b.client.Jar}
	socket, _, err := dialer.DialContext(ctx, "ws"+strings.TrimPrefix(b.url, "http")+path, http.Header{"Origin": {b.url}}) //nolint:bodyclose // The dialer does.
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	context.AfterFunc(ctx, func() { _ = socket.Close() })
	return socket, socket.WriteJSON(first)
}

// message is what either socket sends.
type message struct {
	Error  *struct{ Code, Message string }
	Events []struct {
		Seq    int
		Result *solver.Result
	}
	Board struct{ Students []struct{ Attempts []int } }
}

func (m *message) read(socket *websocket.Conn) error {
	if err := socket.ReadJSON(m); err != nil || m.Error == nil {
		return err
	}
	return fmt.Errorf("%s: %s", m.Error.Code, m.Error.Message)
}

// solve follows a solve as the page does, calls begun at its first event, and asks it to stop once stop is closed.
func (b *browser) solve(ctx context.Context, problem file, query string, stop <-chan struct{}, begun func()) (*solver.Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	socket, err := b.dial(ctx, "/ws/solve?batch=1&detail=50"+query, problem)
	if err != nil {
		return nil, err
	}
	go func() {
		select {
		case <-stop:
			_ = socket.WriteJSON(object{"type": "stop"}) // The reader hears of a broken socket.
		case <-ctx.Done():
		}
	}()
	for next := 0; ; {
		var m message
		if err := m.read(socket); err != nil {
			return nil, err
		}
		for _, event := range m.Events {
			switch next++; {
			case event.Seq != next-1:
				return nil, fmt.Errorf("event %d came in the place of %d", event.Seq, next-1)
			case event.Result != nil:
				return event.Result, nil
			case event.Seq == 0:
				begun()
			}
		}
	}
}
