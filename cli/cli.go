// Package cli is the command tokmerge: its flags, messages and exit codes. docs/commands.md is its
// manual.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// The exit codes.
const (
	exitDone        = 0
	exitFound       = 1 // verify or check found something, or a document was left out
	exitFailed      = 2 // bad usage, bad input or a failed write
	exitInterrupted = 130
)

// errFound ends a command that has reported what it found.
var errFound = errors.New("found something")

// version is set by the linker in release archives.
var version = ""

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "" {
		return info.Main.Version
	}
	return cmp.Or(version, "(devel)")
}

// Run runs tokmerge with the arguments that follow its name, and returns its exit code.
// When ctx ends, Run removes what it has written and returns.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	s := newSession(stdout, stderr)
	var err error
	if caught := parallel.Catch(func() { err = s.dispatch(ctx, args) }); caught != nil {
		err = fmt.Errorf("this is a defect of tokmerge %s, and no fault of yours: %w; "+
			"please report it, with the command and if you can its input", currentVersion(), caught)
	}
	if flushErr := s.finish(); err == nil {
		err = flushErr
	}
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errFound):
		return exitFound
	case ctx.Err() != nil:
		s.tell("interrupted; nothing was changed")
		return exitInterrupted
	}
	s.fail(err)
	return exitFailed
}

// dispatch runs the command that the arguments name.
func (s *session) dispatch(ctx context.Context, args []string) error {
	app := s.app()
	args, err := flagsFirst(app, args)
	if err != nil {
		return err
	}
	return app.RunContext(ctx, append([]string{app.Name}, args...))
}

func (s *session) commands() []*cli.Command {
	return []*cli.Command{
		s.mergeCommand(), s.splitCommand(), s.verifyCommand(), s.updateCommand(), s.checkCommand(),
		s.integrateCommand(), s.compareCommand(), s.exportCommand(), s.queryCommand(), s.deriveCommand(),
		s.completionCommand(),
	}
}

func (s *session) app() *cli.App {
	app := &cli.App{
		Name:      "tokmerge",
		Usage:     "merge analyses of one text whose tokens conflict, and split them back byte for byte",
		UsageText: "tokmerge COMMAND [ARGUMENTS] [FLAGS]",
		Description: `Example:
   tokmerge merge gold.conllu tagger.tsv -o merged
   tokmerge split merged -o back

Exit codes: 0 done; 1 verify or check found something, or a document was left out;
2 bad usage, bad input or a failed write.`,
		Version:   currentVersion(),
		Commands:  s.commands(),
		Writer:    s.out,
		ErrWriter: s.stderr,
		// Values of flags hold commas, as in --columns a=pos,lemma.
		DisableSliceFlagSeparator: true,
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              func(c *cli.Context, err error, _ bool) error { return usage(c, "%v", err) },
		Action: func(c *cli.Context) error {
			if !c.Args().Present() {
				return errors.Join(cli.ShowAppHelp(c), errors.New("name a command"))
			}
			var names []string
			for _, command := range c.App.VisibleCommands() {
				names = append(names, command.Name)
			}
			return fmt.Errorf("unknown command %q; there are %s", c.Args().First(), strings.Join(names, ", "))
		},
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelpCommand = app.OnUsageError, true
	}
	return app
}

// usage returns an error that says where help is.
func usage(c *cli.Context, format string, args ...any) error {
	name := c.App.Name
	if c.Command != nil && c.Command.Name != name {
		name += " " + c.Command.Name
	}
	return fmt.Errorf("%s; see %s --help", fmt.Sprintf(format, args...), name)
}

// flagsFirst moves a command's flags before its arguments, where urfave/cli stops looking for them.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) == 0 || app.Command(args[0]) == nil {
		return args, nil
	}
	takesValue := func(arg string) bool {
		return slices.ContainsFunc(app.Command(args[0]).Flags, func(f cli.Flag) bool {
			_, isBool := f.(*cli.BoolFlag)
			return !isBool && slices.Contains(f.Names(), strings.TrimLeft(arg, "-"))
		})
	}
	flags, rest := args[:1:1], []string{"--"}
	for i := 1; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			rest = append(rest, args[i+1:]...)
			i = len(args)
		case arg == "--help" || arg == "-h":
			return []string{args[0], arg}, nil
		case len(arg) < 2 || arg[0] != '-':
			rest = append(rest, arg)
		case !takesValue(arg):
			flags = append(flags, arg)
		case i+1 == len(args):
			return nil, fmt.Errorf("%s needs a value; see %s %s --help", arg, app.Name, args[0])
		default:
			flags = append(flags, arg, args[i+1])
			i++
		}
	}
	return append(flags, rest...), nil
}
