// Command dist builds the release archives. "make dist" runs it from the repository's root, and
// docs/hosting/release.md describes what it writes.
package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/alecthomas/kong"
)

const program = "./cmd/cliquelab"

type release struct {
	Version string   `help:"Name of the release; by default what git describe says."`
	Targets []string `default:"linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64" help:"Systems to build for."`
	Out     string   `default:"dist" help:"Folder to write to."`
}

func main() {
	command := kong.Parse(&release{}, kong.Name("dist"))
	command.FatalIfErrorf(command.Run())
}

func (r *release) Run() error {
	if r.Version == "" {
		described, err := output(nil, "git", "describe", "--tags", "--always", "--dirty")
		if err != nil {
			return fmt.Errorf("%w; outside a clone, give --version", err)
		}
		r.Version = described
	}
	if !regexp.MustCompile(`^\w[\w.+-]*$`).MatchString(r.Version) {
		return fmt.Errorf("the version %q cannot be part of a file name; give one such as --version v1.2.0", r.Version)
	}
	common, err := commonFiles()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(r.Out, 0o755); err != nil {
		return err
	}
	var sums []byte
	for _, target := range r.Targets {
		name, archive, err := r.build(target, common)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(r.Out, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Println(filepath.Join(r.Out, name))
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return os.WriteFile(filepath.Join(r.Out, "SHA256SUMS"), sums, 0o644)
}

// commonFiles are those of every archive. The docs come too, as the README links to them.
func commonFiles() ([]file, error) {
	var files []file
	for _, root := range []string{"README.md", "LICENSE", "docs"} {
		err := fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := os.ReadFile(name)
			files = append(files, file{name, 0o644, data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func (r *release) build(target string, common []file) (name string, archive []byte, err error) {
	system, processor, ok := strings.Cut(target, "/")
	if !ok {
		return "", nil, errors.New("a target is SYSTEM/PROCESSOR, such as linux/amd64")
	}
	// The levels are pinned, so that the builder's settings cannot narrow where the program runs.
	env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor, "GOAMD64=v1", "GOARM64=v8.0"}
	parts, err := bundled(env)
	if err != nil {
		return "", nil, err
	}
	licences, err := notices(parts)
	if err != nil {
		return "", nil, err
	}
	binary, err := r.compile(env)
	if err != nil {
		return "", nil, err
	}
	executable, ending, pack := "cliquelab", ".tar.gz", packTar
	if system == "windows" {
		executable, ending, pack = "cliquelab.exe", ".zip", packZip
	}
	folder := strings.Join([]string{"cliquelab", r.Version, system, processor}, "-")
	archive, err = pack(folder, append([]file{{executable, 0o755, binary}, {"THIRD-PARTY-LICENSES.txt", 0o644, licences}}, common...))
	return folder + ending, archive, err
}

func (r *release) compile(env []string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "cliquelab-dist")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	binary := filepath.Join(scratch, "program")
	if _, err := output(env, "go", "build", "-trimpath", "-ldflags=-s -w -X main.version="+r.Version, "-o", binary, program); err != nil {
		return nil, err
	}
	return os.ReadFile(binary)
}

func output(env []string, name string, args ...string) (string, error) {
	command := exec.Command(name, args...)
	command.Env, command.Stderr = append(os.Environ(), env...), os.Stderr
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, args[0], err)
	}
	return strings.TrimSpace(string(text)), nil
}
