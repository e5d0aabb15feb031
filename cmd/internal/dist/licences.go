package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// part is someone else's work in the program. Its licences lie in folders, of which the first is its root.
type part struct {
	name    string
	folders []string
}

func bundled(env []string) ([]part, error) {
	modules, err := goParts(env)
	if err != nil {
		return nil, err
	}
	packages, err := npmParts("web")
	return append(modules, packages...), err
}

// goParts lists Go itself and the modules that are linked for one target. A licence may lie in any
// folder from a linked package up to the root.
func goParts(env []string) ([]part, error) {
	toolchain, err := output(env, "go", "env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, err
	}
	version, root, _ := strings.Cut(toolchain, "\n")
	const row = "{{if and .Module (not .Module.Main)}}{{.Module.Path}} {{.Module.Version}}\t{{.Module.Dir}}\t{{.Dir}}{{end}}"
	listed, err := output(env, "go", "list", "-deps", "-f", row, program)
	if err != nil {
		return nil, err
	}
	folders := map[string][]string{}
	for line := range strings.SplitSeq(listed, "\n") {
		fields := strings.Split(line, "\t")
		for folder := fields[2]; len(folder) >= len(fields[1]); folder = filepath.Dir(folder) {
			folders[fields[0]] = append(folders[fields[0]], folder)
		}
	}
	parts := []part{{"The Go runtime and standard library, " + version, []string{root}}}
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		slices.Sort(folders[name])
		parts = append(parts, part{name, slices.Compact(folders[name])})
	}
	return parts, nil
}

// npmParts lists the packages from which the bundle may take code: all but the development tools.
func npmParts(web string) ([]part, error) {
	data, err := os.ReadFile(filepath.Join(web, "package-lock.json"))
	if err != nil {
		return nil, err
	}
	var lock struct {
		Packages map[string]struct {
			Version string
			Dev     bool
		}
	}
	if err := json.Unmarshal(data, &lock); err != nil {
		return nil, fmt.Errorf("package-lock.json: %w", err)
	}
	var parts []part
	for _, folder := range slices.Sorted(maps.Keys(lock.Packages)) {
		if name, installed := strings.CutPrefix(folder, "node_modules/"); installed && !lock.Packages[folder].Dev {
			parts = append(parts, part{name + " " + lock.Packages[folder].Version + " (npm)", []string{filepath.Join(web, folder)}})
		}
	}
	return parts, nil
}

var licenceName = regexp.MustCompile(`(?i)^(third.party.)?(licen[cs]e|copying|copyright|notice|patents)[\w-]*(\.md|\.txt)?$`)

// notices gathers the parts' licences into one text. A part that has none stops the release.
func notices(parts []part) ([]byte, error) {
	text := []byte("cliquelab contains the following work of others, each under its own terms.\n")
	for _, p := range parts {
		paths, err := licenceFiles(p.folders)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.name, err)
		}
		if len(paths) == 0 {
			return nil, fmt.Errorf("%s has no licence file in %s", p.name, p.folders[0])
		}
		text = fmt.Appendf(text, "\n%s\n%s\n%[1]s\n", strings.Repeat("=", 80), p.name)
		for _, path := range paths {
			licence, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			name := filepath.ToSlash(path[len(p.folders[0])+1:])
			text = fmt.Appendf(text, "\n--- %s ---\n\n%s\n", name, strings.TrimRight(string(licence), "\r\n"))
		}
	}
	return text, nil
}

// licenceFiles finds the files that are named as licences, and all that are in a folder so named.
func licenceFiles(folders []string) (paths []string, err error) {
	for _, folder := range folders {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if !licenceName.MatchString(entry.Name()) {
				continue
			}
			err := filepath.WalkDir(filepath.Join(folder, entry.Name()), func(path string, entry fs.DirEntry, err error) error {
				if err == nil && !entry.IsDir() {
					paths = append(paths, path)
				}
				return err
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return paths, nil
}
