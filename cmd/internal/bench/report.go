package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

type table struct{ strings.Builder }

func newTable(heads ...string) *table {
	t := &table{}
	t.row(heads...)
	t.WriteString(strings.Repeat("|---", len(heads)) + "|\n")
	return t
}

func (t *table) row(cells ...string) { t.WriteString("| " + strings.Join(cells, " | ") + " |\n") }

func count(n int) string { return humanize.Comma(int64(n)) }

// figure keeps three digits, and has no exponent.
func figure(v float64) string {
	switch {
	case v < 10:
		return fmt.Sprintf("%.2f", v)
	case v < 100:
		return fmt.Sprintf("%.1f", v)
	}
	return fmt.Sprintf("%.0f", v)
}

func duration(d time.Duration) string {
	if d < time.Second {
		return figure(1000*d.Seconds()) + " ms"
	}
	return figure(d.Seconds()) + " s"
}

func megabytes(n int64) string {
	if n == 0 {
		return "unknown"
	}
	return figure(float64(n)/1e6) + " MB"
}

func ratio[T ~int64](a, b T) string {
	if b == 0 {
		return "unknown"
	}
	return figure(float64(a) / float64(b))
}

func hardware() string {
	var facts []string
	if model := systemField("/proc/cpuinfo", "model name"); model != "" {
		facts = append(facts, model)
	}
	facts = append(facts, fmt.Sprintf("%d logical processors", runtime.NumCPU()))
	if kib, err := strconv.ParseFloat(strings.TrimSuffix(systemField("/proc/meminfo", "MemTotal"), " kB"), 64); err == nil {
		facts = append(facts, fmt.Sprintf("%.0f GiB", kib/(1<<20)))
	}
	return strings.Join(append(facts, runtime.GOOS+"/"+runtime.GOARCH, runtime.Version()), ", ")
}

// systemField is empty on a system without the file.
func systemField(path, name string) string {
	text, _ := os.ReadFile(path)
	if match := regexp.MustCompile(`(?m)^` + name + `\s*:\s*(.+)`).FindSubmatch(text); match != nil {
		return string(match[1])
	}
	return ""
}

// refresh replaces what stands between a part's two marks in a Markdown file.
func refresh(path, name, text string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	begin, end := "<!-- bench:"+name+" -->\n", "<!-- /bench:"+name+" -->"
	before, rest, _ := strings.Cut(string(old), begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return fmt.Errorf("%s has no place marked for the part %s", path, name)
	}
	return os.WriteFile(path, []byte(before+begin+text+end+after), 0o600)
}
