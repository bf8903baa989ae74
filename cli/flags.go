package cli

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/records"
	"github.com/tokmerge/tokmerge/internal/command"
	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/syntax/charset"
	"github.com/tokmerge/tokmerge/paula"
)

func boolFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func stringFlag(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

func listFlag(name, usage string) cli.Flag { return &cli.StringSliceFlag{Name: name, Usage: usage} }

func outputFlags(usage string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, TakesFile: true},
		boolFlag("force", "replace an earlier output"),
	}
}

// readingFlags are those of the commands that take tools' files.
func readingFlags() []cli.Flag {
	return []cli.Flag{
		listFlag("format", "read a source in a format, given as `LABEL=NAME`: "+strings.Join(codec.Names(), ", ")),
		listFlag("columns",
			"name the columns after the token, as in `LABEL=pos,lemma`, or with \"word\" among them, all"),
		listFlag("encoding", "read a source that is not UTF-8, given as `LABEL=NAME`, such as a=latin1"),
		stringFlag("documents",
			"what a document is in a tool's file, a `MODE`: file, marked, a number of tokens, or auto (default: auto)"),
		listFlag("offsets",
			unitUsage+"; or say how a source in JSON counts, as in LABEL=utf16 or LABEL=tokens,inclusive"),
	}
}

func textFlag() cli.Flag {
	return stringFlag("text", "take the shared text from `PATH`, a raw text or a folder of them")
}

const unitUsage = "count offsets in a `UNIT`, codepoints or utf16, which differ only after an emoji or the like"

func offsetsFlag() cli.Flag { return listFlag("offsets", unitUsage) }

// isLabelled reports whether a setting has the form "LABEL=VALUE".
func isLabelled(setting string) bool { return strings.Contains(setting, "=") }

// bareUnit returns the last value of --offsets that is for no one source.
func bareUnit(c *cli.Context) (name string) {
	for _, setting := range c.StringSlice("offsets") {
		if !isLabelled(setting) {
			name = setting
		}
	}
	return name
}

func commonFlags() []cli.Flag {
	return []cli.Flag{
		boolFlag("json", "write the result as JSON"),
		boolFlag("follow-links", "follow symbolic links that lead out of an input, as git-annex and DVC make them"),
		&cli.IntFlag{Name: "jobs", Usage: "work on `N` documents at a time", DefaultText: "the number of cores"},
	}
}

// run returns the settings that all commands share.
func (s *session) run(c *cli.Context) (*command.Run, error) {
	r := &command.Run{Pool: &batch.Pool{Jobs: runtime.GOMAXPROCS(0), Warn: s.warn, Progress: s.progress}}
	if c.IsSet("jobs") {
		r.Jobs = min(c.Int("jobs"), 1024)
		if r.Jobs < 1 {
			return nil, usage(c, "--jobs must be at least 1")
		}
	}
	var err error
	r.Documents, err = input.ParseDocuments(c.String("documents"))
	if err != nil {
		return nil, err
	}
	unit, err := standoff.ParseUnit(bareUnit(c))
	r.Unit = paula.Unit(unit)
	return r, err
}

func target(c *cli.Context) (command.Target, error) {
	if c.String("output") == "" {
		return command.Target{}, usage(c, "name the folder to write with -o DIR, or a zip with -o NAME.zip")
	}
	return command.Target{Path: c.String("output"), Force: c.Bool("force")}, nil
}

// open opens inputs, and tells them how they are to be read. The caller closes them.
func open(c *cli.Context, args []string, texts *input.RawTexts) (input.Inputs, error) {
	arguments := make([]input.Argument, len(args))
	for i, arg := range args {
		var err error
		arguments[i], err = input.ParseArgument(arg)
		if err != nil {
			return nil, err
		}
		arguments[i].FollowLinks = c.Bool("follow-links")
	}
	inputs, err := input.OpenAll(c.Context, arguments)
	if err != nil {
		return nil, err
	}
	for _, flag := range []string{"format", "columns", "encoding", "offsets"} {
		for _, setting := range c.StringSlice(flag) {
			if flag == "offsets" && !isLabelled(setting) {
				continue
			}
			if err := apply(inputs, texts, flag, setting); err != nil {
				inputs.Close()
				return nil, err
			}
		}
	}
	return inputs, nil
}

// apply applies "LABEL=VALUE" to that source, and a bare value to all tools' files.
func apply(inputs input.Inputs, texts *input.RawTexts, flag, setting string) error {
	label, value, labelled := strings.Cut(setting, "=")
	if !labelled {
		value = setting
	}
	if err := codec.CheckName(value); flag == "format" && err != nil && value != "paula" {
		return err
	}
	if flag == "encoding" && !charset.Known(value) {
		return fmt.Errorf("unknown encoding %q; try a name such as latin1, windows-1252, utf-16le or shift_jis", value)
	}
	if err := records.CheckOffsets(value); flag == "offsets" && err != nil {
		return err
	}
	applied := false
	if flag == "encoding" && texts != nil && (!labelled || label == input.TextLabel) {
		texts.Encoding, applied = value, true
	}
	for _, in := range inputs {
		if labelled && in.Options.Label != label || in.Tools == (flag == "format" && value == "paula") {
			continue
		}
		applied = true
		switch flag {
		case "format":
			in.Options.Format = value
		case "encoding":
			in.Options.Encoding = value
		case "offsets":
			in.Options.Offsets = value
		default:
			in.Options.Columns = strings.Split(value, ",")
		}
	}
	switch labels := inputs.Labels(); {
	case applied:
		return nil
	case labels == nil:
		return fmt.Errorf("--%s %s says how to read an input, and there is none", flag, setting)
	case labelled && !slices.Contains(labels, label):
		return fmt.Errorf("--%s %s: there is no source %q; there are %s", flag, setting, label,
			strings.Join(labels, ", "))
	}
	return fmt.Errorf("--%s %s does not apply: it is for tools' files, and a PAULA file says itself how it is written",
		flag, setting)
}

// withInput returns an action for a command whose first argument is its one input.
func (s *session) withInput(arguments int, do func(*cli.Context, *command.Run, *input.Input) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		if c.NArg() != arguments {
			return usage(c, "%s takes %s, and got %d", c.Command.Name, count(arguments, "argument"), c.NArg())
		}
		r, err := s.run(c)
		if err != nil {
			return err
		}
		inputs, err := open(c, c.Args().Slice()[:1], nil)
		if err != nil {
			return err
		}
		defer inputs.Close()
		if inputs[0].Tools {
			if err := r.Cut(c.Context, inputs[0]); err != nil {
				return err
			}
		}
		return do(c, r, inputs[0])
	}
}

// list returns the values of a flag that may be repeated, or hold several with commas between.
func list(c *cli.Context, flag string) []string {
	var values []string
	for _, value := range c.StringSlice(flag) {
		values = append(values, strings.Split(value, ",")...)
	}
	return values
}

// openWithTexts opens all arguments, and the raw texts that --text or one of the arguments names, if any.
// The caller calls release.
func openWithTexts(c *cli.Context) (sources input.Inputs, texts *input.RawTexts, release func(), err error) {
	sources, texts, release, err = openGiven(c, c.Args().Slice())
	if err == nil && len(sources) == 0 {
		release()
		return nil, nil, nil, fmt.Errorf("%s looks like running text; name an analysis of it too", texts.Files.Path)
	}
	return sources, texts, release, err
}

// openGiven is like openWithTexts for some arguments, of which none need be an analysis.
func openGiven(
	c *cli.Context, args []string,
) (sources input.Inputs, texts *input.RawTexts, release func(), err error) {
	var inputs input.Inputs
	var named *input.RawTexts
	release = func() {
		inputs.Close()
		if named != nil {
			named.Close()
		}
	}
	if c.IsSet("text") {
		named, err = input.OpenTexts(c.Context, input.Argument{
			Path: c.String("text"), FollowLinks: c.Bool("follow-links"),
		})
	}
	if err == nil {
		inputs, err = open(c, args, named)
	}
	if err == nil {
		inputs.Introduce(named)
		sources, texts, err = inputs.TakeRawText()
	}
	if err == nil && texts != nil && named != nil {
		err = fmt.Errorf("%s looks like running text, and --text names another; name only one", texts.Files.Path)
	}
	if err != nil {
		release()
		return nil, nil, nil, err
	}
	return sources, cmp.Or(named, texts), release, nil
}
