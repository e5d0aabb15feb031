package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestArchivesKeepTheProgramExecutable(t *testing.T) {
	files := []file{{"cliquelab", 0o755, []byte("code")}}
	tarred := tar.NewReader(must(gzip.NewReader(bytes.NewReader(must(packTar("top", files))))))
	if header := must(tarred.Next()); header.Name != "top/cliquelab" || header.Mode != 0o755 || string(must(io.ReadAll(tarred))) != "code" {
		t.Errorf("tar holds %+v", header)
	}
	data := must(packZip("top", files))
	zipped := must(zip.NewReader(bytes.NewReader(data), int64(len(data))))
	if zipped.File[0].Mode() != 0o755 || string(must(fs.ReadFile(zipped, "top/cliquelab"))) != "code" {
		t.Errorf("zip holds %+v", zipped.File[0])
	}
}

func TestNoticesHoldEveryBundledLicenceOrFail(t *testing.T) {
	web, tree := t.TempDir(), fstest.MapFS{}
	for name, text := range map[string]string{
		"package-lock.json": `{"packages": {"": {}, "node_modules/@a/b": {"version": "1.2.3"}, "node_modules/tool": {"dev": true}}}`,

		"node_modules/@a/b/LICENCE.md":                 "own terms",
		"node_modules/@a/b/THIRD_PARTY_LICENSES/other": "borrowed terms",
		"node_modules/@a/b/license.js":                 "unwanted code",
		"node_modules/tool/LICENSE":                    "unwanted tool",
	} {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(web, tree); err != nil {
		t.Fatal(err)
	}
	text := string(must(notices(must(npmParts(web)))))
	for _, want := range []string{"@a/b 1.2.3", "own terms", "borrowed terms"} {
		if !strings.Contains(text, want) || strings.Contains(text, "unwanted") {
			t.Errorf("want %q and nothing unwanted in %s", want, text)
		}
	}
	if _, err := notices([]part{{"bare", []string{web}}}); err == nil || !strings.Contains(err.Error(), "bare has no licence") {
		t.Errorf("a part without a licence gave %v", err)
	}
}
