package cli

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/tokmerge/tokmerge/internal/command"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

func (s *session) updateCommand() *cli.Command {
	return &cli.Command{
		Name:      "update",
		Usage:     "replace, add or drop sources and documents of a project, or correct its text",
		UsageText: "tokmerge update MERGED [[LABEL=]INPUT...] [--drop LABEL] [--text PATH] [-o DIR] [FLAGS]",
		Description: `An input with a label that the project has replaces the documents that it pairs with, and
adds its others. An input with a new label is a new source. The result is what a fresh merge
would give, with your own layers and edits, and with votes and rules run again. The project
changes in place, whole or not at all.

Examples:
   tokmerge update merged tagger=rerun.tsv
   tokmerge update merged gold=batch2/gold tagger=batch2/tagger
   tokmerge update merged --drop parser
   tokmerge update merged --drop tagger tagger=folder   (keeps no document that folder lacks)
   tokmerge update merged --text corrected.txt`,
		Flags: slices.Concat([]cli.Flag{
			listFlag("drop", "remove the source with this `LABEL`; given an input too, replace all of it"),
			stringFlag("text", "place all sources in a corrected text at `PATH`, a raw text or a folder of them"),
			&cli.StringFlag{
				Name: "output", Aliases: []string{"o"}, TakesFile: true,
				Usage: "write the project to `DIR`, or to NAME.zip, and leave MERGED as it is",
			},
			boolFlag("force", "go on though edits or parts of your own layers are lost, and replace an earlier output"),
			stringFlag("tokens", "the privileged tokens: a `LABEL`, terms or maximal (default: as before)"),
			alignFlag(), minAlignedFlag(),
		}, readingFlags(), commonFlags()),
		Action: s.update,
	}
}

func (s *session) update(c *cli.Context) error {
	if !c.Args().Present() {
		return usage(c, "name the project to update")
	}
	r, err := s.run(c)
	if err != nil {
		return err
	}
	options, err := updateOptions(c)
	if err != nil {
		return err
	}
	// The inputs come first, since a tool that writes to a pipe may take long, and would keep others waiting.
	given, texts, release, err := openGiven(c, c.Args().Tail())
	if err != nil {
		return err
	}
	defer release()
	options.Texts = texts
	hold, err := s.hold(c, options.Output == "")
	if err != nil {
		return err
	}
	defer hold.Close()
	in, err := input.OpenProject(c.Context, input.Argument{Path: c.Args().First(), FollowLinks: c.Bool("follow-links")})
	if err != nil {
		return err
	}
	defer in.Close()
	updated, err := r.Update(c.Context, in, given, options)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return printJSON(s, updated)
	}
	s.printUpdated(updated)
	return nil
}

func updateOptions(c *cli.Context) (o command.UpdateOptions, err error) {
	o = command.UpdateOptions{
		Drop: list(c, "drop"), Tokens: c.String("tokens"), Output: c.String("output"), Force: c.Bool("force"),
	}
	if output.IsAt(o.Output, c.Args().First()) {
		o.Output = ""
	}
	o.MinAligned, err = minAligned(c)
	if err != nil {
		return o, err
	}
	o.Align, err = alignment(c)
	return o, err
}

// hold waits for other updates of the project, and keeps them waiting. A pipe is nobody else's.
func (s *session) hold(c *cli.Context, inPlace bool) (io.Closer, error) {
	name := c.Args().First()
	if folder.IsPipe(name) && inPlace {
		return nil, usage(c, "a project that comes through a pipe cannot change in place; name an output with -o")
	}
	if folder.IsPipe(name) {
		return io.NopCloser(nil), nil
	}
	hold, err := output.Hold(c.Context, name, func() { s.tell("waiting for another run that is changing " + name) })
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.InFile(name, "there is no such project; name it first, or make it with tokmerge merge")
	} else if err != nil {
		return nil, fault.Wrap(name, err)
	}
	return hold, nil
}

func (s *session) printUpdated(u *command.Updated) {
	s.printf("Updated %s: %s replaced, %d added, %d left alone", u.Output, count(u.Replaced, "document"), u.Added,
		u.LeftAlone)
	if u.Removed > 0 {
		s.printf(", %d removed", u.Removed)
	}
	s.printf("\n")
	width := len("text")
	for _, source := range u.Sources {
		width = max(width, len(source.Label))
	}
	if u.Corrected > 0 {
		s.printf("  %-*s  changed in %s\n", width, "text", count(u.Corrected, "document"))
	}
	for _, source := range u.Sources {
		s.printf("  %-*s  %s\n", width, source.Label, whatChanged(source))
		for _, line := range details(source) {
			s.printf("  %*s    %s\n", width, "", line)
		}
	}
	if u.Unpaired > 0 {
		s.printf("Only some sources have %d of the documents that changed\n", u.Unpaired)
	}
	if u.Privileged != "" {
		s.printf("The privileged tokens are now %s\n", u.Privileged)
	}
	if u.Regrouped {
		s.printf("Documents are cut or stored otherwise now, as a fresh merge has them\n")
	}
	if u.Migrated {
		s.printf("The project was of an older format, and has been migrated\n")
	}
}

func whatChanged(source *command.UpdatedSource) string {
	var parts []string
	say := func(n int, what string) {
		if n > 0 {
			parts = append(parts, what+" "+count(n, "document"))
		}
	}
	if source.Change == command.SourceDerived {
		say(source.Replaced, "derived again in")
	} else {
		say(source.Replaced, "replaced in")
	}
	say(source.Added, "added to")
	say(source.Removed, "dropped from")
	say(source.OutOfDate, "out of date in")
	if parts == nil && source.Rearranged {
		return "the same documents, in other files or in another order"
	}
	if parts == nil {
		return "unchanged"
	}
	return strings.Join(parts, ", ")
}

func details(source *command.UpdatedSource) (lines []string) {
	if d := source.Differences; d != nil && source.Uncompared < source.Replaced {
		tokens := count(d.Tokens, "token")
		if d.Tokens != d.TokensGone {
			tokens += " (in the place of " + count(d.TokensGone, "token") + ")"
		}
		lines = append(lines, tokens+" and "+count(d.Values, "value")+" differ")
	}
	if source.Uncompared > 0 {
		lines = append(lines, "not compared, since the old and new tokens do not align: "+
			count(source.Uncompared, "document"))
	}
	if read := source.Read; read != nil {
		lines = append(lines, readAs(read.Format, read.Columns)+"; "+placed(*read))
		lines = append(lines, accountLines(read.Account)...)
	}
	if flags := flagsOf(source.Inherited); flags != "" {
		lines = append(lines, "read as before, with "+flags)
	}
	for _, splice := range source.Spliced {
		lines = append(lines, splice.Given+" went into "+splice.File+", of which "+count(splice.Staying, "document")+
			" stayed; to replace all, add --drop "+source.Label)
	}
	return lines
}

func flagsOf(r spelling.Reading) string {
	var flags []string
	for _, flag := range [][2]string{
		{"format", r.Format}, {"columns", strings.Join(r.Columns, ",")}, {"encoding", r.Encoding},
		{"offsets", r.Offsets},
	} {
		if flag[1] != "" {
			flags = append(flags, "--"+flag[0]+" "+flag[1])
		}
	}
	return strings.Join(flags, " ")
}
