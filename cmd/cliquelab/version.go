package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/alecthomas/kong"
)

// version is set by "make dist", with -ldflags "-X main.version=...".
var version string

// versionFlag is kong.VersionFlag, except that it reads the build information only when asked.
type versionFlag bool

func (versionFlag) BeforeReset(app *kong.Kong) error {
	name := version
	if build, ok := debug.ReadBuildInfo(); ok {
		name = cmp.Or(name, build.Main.Version)
	}
	_, err := fmt.Fprintf(app.Stdout, "cliquelab %s (%s, %s/%s)\n", cmp.Or(name, "(devel)"), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	app.Exit(exitOK)
	return err
}
