// Command cliquelab solves quadratic problems over block-clique graphs, at the command line or as a
// web application.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

const (
	exitOK       = 0
	exitFailure  = 1
	exitBadInput = 2
)

type globalFlags struct {
	Version versionFlag `help:"Print the version."`
}

// commands returns the command that args begin with, or else all. Building the parser of every
// command takes longer than solving a small problem.
func commands(args []string) []kong.Option {
	var all []kong.Option
	for _, c := range []struct {
		name, help string
		flags      any
	}{
		{"serve", "Run the web application.", &serveCommand{}},
		{"solve", "Solve a problem and say whether its QOP, CPP and DNN values agree.", &solveCommand{}},
		{"verify", "Check a certificate against its problem in exact arithmetic.", &verifyCommand{}},
		{"convert", "Write a problem in another format to standard output.", &convertCommand{}},
		{"generate", "Write a seeded random problem to standard output.", &generateCommand{}},
		{"backup", "Write a server's database to a new file, while it runs.", &backupCommand{}},
		{"restore", "Check a backup, and copy it into a database.", &restoreCommand{}},
		{"move", "Copy an SQLite database to PostgreSQL, and check the copy.", &moveCommand{}},
		{"assignments", "List a server's assignments, delete one, or replace its teacher link.", &assignmentsCommand{}},
	} {
		command := kong.DynamicCommand(c.name, c.help, "", c.flags)
		if len(args) > 0 && args[0] == c.name {
			return []kong.Option{command}
		}
		all = append(all, command)
	}
	return all
}

// console holds the standard streams.
type console struct {
	in       io.Reader
	out, err io.Writer
}

// inputError is a fault in what the user gave. Its text is complete, and is printed as it stands.
type inputError string

func (e inputError) Error() string { return string(e) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a clean stop, and a second one kills.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr}))
}

// run carries out one command line and returns the exit code.
func run(ctx context.Context, args []string, streams console) int {
	helped := false
	parser := kong.Must(&globalFlags{}, append(commands(args),
		kong.Name("cliquelab"),
		kong.Description("Solve quadratic problems clique by clique, and compare them with their CPP and DNN relaxations."),
		kong.Vars{"readable": strings.Join(formatNames(readable), ", "), "writable": strings.Join(formatNames(writable), ", ")},
		kong.Writers(streams.out, streams.err),
		kong.Exit(func(int) { helped = true }),
		kong.BindTo(ctx, (*context.Context)(nil)),
	)...)
	command, err := parser.Parse(args)
	if helped {
		return exitOK
	}
	if err != nil {
		fmt.Fprintf(streams.err, "cliquelab: %v\nRun \"cliquelab --help\" for the commands and their flags.\n", err)
		return exitBadInput
	}
	return exitCode(command.Run(streams), streams.err)
}

// exitCode reports err, if there is one.
func exitCode(err error, stderr io.Writer) int {
	if err == nil {
		return exitOK
	}
	if bad, ok := errors.AsType[inputError](err); ok {
		fmt.Fprintln(stderr, bad)
		return exitBadInput
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	fmt.Fprintln(stderr, "cliquelab:", err)
	return exitFailure
}
