package cli

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/tokmerge/tokmerge/internal/command"
	"github.com/tokmerge/tokmerge/merge"
)

var alignments = []string{merge.Auto: "auto", merge.Exact: "exact", merge.Fuzzy: "fuzzy"}

func alignFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "align", Value: "auto", Usage: "how far texts may differ, a `MODE`: auto (tools' files freely, " +
			"PAULA in whitespace), exact or fuzzy",
	}
}

func alignment(c *cli.Context) (merge.Alignment, error) {
	at := slices.Index(alignments, c.String("align"))
	if at < 0 {
		return 0, usage(c, "unknown --align %q; there are %s", c.String("align"), strings.Join(alignments, ", "))
	}
	return merge.Alignment(at), nil
}

func minAlignedFlag() cli.Flag {
	return &cli.Float64Flag{
		Name: "min-aligned", DefaultText: "none",
		Usage: "fail unless this `SHARE` of each source's tokens and text is aligned, such as 0.99",
	}
}

func minAligned(c *cli.Context) (float64, error) {
	share := c.Float64("min-aligned")
	if valid := 0 <= share && share <= 1; !valid {
		return 0, usage(c, "--min-aligned must be from 0 to 1")
	}
	return share, nil
}

func (s *session) mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "merge analyses of one text into one PAULA project",
		UsageText: "tokmerge merge [LABEL=]INPUT... -o DIR [FLAGS]",
		Description: `An input is a tool's file (CoNLL-U, columns, word/TAG, brackets, brat, WebAnno TSV, JSON,
TEI, TIGER-XML, TüPP; also gzipped, or - for standard input), a folder or zip of such files,
a PAULA document or corpus, an earlier merge, or the raw text. Its label comes from its name
unless you give one. To replace or drop a source of a project, or add documents, see update.

Examples:
   tokmerge merge gold.conllu tagger.tsv -o merged
   tokmerge merge ptb=corpus/a tnt=corpus/b --tokens maximal --verify -o merged
   tokmerge merge merged parser.ptb -o merged2
   tagger big.txt | tokmerge merge big.conllu tagger=- --documents 50000 -o big.zip`,
		Flags: slices.Concat(outputFlags("write the project to `DIR`, or to NAME.zip"), []cli.Flag{
			stringFlag("tokens", "the privileged tokens: a `LABEL`, terms or maximal (default: the first source)"),
			textFlag(),
			alignFlag(),
			minAlignedFlag(),
			boolFlag("verify", "split what was written, and publish it only if every source comes back"),
			boolFlag("keep-going",
				"carry damaged annotation files along unread, and leave out documents that cannot be merged"),
		}, readingFlags(), commonFlags()),
		Action: s.merge,
	}
}

func (s *session) merge(c *cli.Context) error {
	if !c.Args().Present() {
		return usage(c, "name the inputs to merge")
	}
	r, err := s.run(c)
	if err != nil {
		return err
	}
	to, err := target(c)
	if err != nil {
		return err
	}
	options := command.MergeOptions{
		Options: merge.Options{Tokens: c.String("tokens"), Offsets: r.Unit},
		Output:  to.Path, Force: to.Force, KeepGoing: c.Bool("keep-going"), Verify: c.Bool("verify"),
	}
	options.MinAligned, err = minAligned(c)
	if err != nil {
		return err
	}
	options.Align, err = alignment(c)
	if err != nil {
		return err
	}
	inputs, texts, release, err := openWithTexts(c)
	if err != nil {
		return err
	}
	defer release()
	options.Texts = texts
	if len(inputs) == 1 && inputs[0].Merged == nil && options.Texts == nil {
		return usage(c, "merge needs two inputs, or one and --text; to convert one, use export --to paula")
	}
	summary, err := r.Merge(c.Context, inputs, options)
	if err != nil {
		return err
	}
	refused := summary.Verified != nil && !summary.Verified.OK
	if refused {
		s.tell("the sources do not all come back, so nothing was written")
	}
	switch {
	case c.Bool("json"):
		err = printJSON(s, summary)
	case refused:
		s.printVerdict(summary.Verified)
	default:
		s.printSummary(summary)
	}
	if err == nil && (refused || len(summary.LeftOut) > 0) {
		return errFound
	}
	return err
}

func (s *session) printSummary(summary *command.Summary) {
	s.printf("Merged %s into %s\n", count(summary.Documents, "document"), summary.Output)
	width := len("conflicts")
	for _, source := range summary.Sources {
		width = max(width, len(source.Label))
	}
	for _, source := range summary.Sources {
		note := ""
		if source.Label == summary.Privileged {
			note = " (privileged)"
		}
		s.printf("  %-*s  %s%s\n", width, source.Label, tokensOf(source), note)
		if source.Aligned != nil {
			s.printf("  %*s    %s; %s\n", width, "", readAs(source.Format, source.Columns), placed(source))
		}
		for _, line := range accountLines(source.Account) {
			s.printf("  %*s    %s\n", width, "", line)
		}
	}
	if summary.Privileged == merge.Maximal {
		s.printf("  %-*s  %s (privileged)\n", width, merge.Maximal, count(summary.Tokens, "token"))
	}
	s.printf("  %-*s  %d\n  %-*s  %d\n", width, "terms", summary.Terms, width, "conflicts", summary.Conflicts)
	if summary.Unpaired > 0 {
		s.printf("Carried along %s that only some sources have\n", count(summary.Unpaired, "document"))
	}
	if len(summary.LeftOut) > 0 {
		s.printf("Left out %s:\n  %s\n", count(len(summary.LeftOut), "document"), strings.Join(summary.LeftOut, "\n  "))
	}
	if summary.Verified != nil {
		s.printVerdict(summary.Verified)
	}
}

func tokensOf(source command.SourceCount) string {
	if source.SpansOnly {
		return "spans over " + count(source.Tokens, "word")
	}
	return count(source.Tokens, "token")
}

func placed(source command.SourceCount) string {
	p := source.Aligned
	// A share is never rounded to all or to nothing.
	share := func(n int, what string) string {
		percent := 100 * float64(n) / float64(max(1, source.Tokens))
		if n > 0 && n < source.Tokens {
			percent = min(max(percent, 0.01), 99.99)
		}
		return strconv.FormatFloat(math.Round(100*percent)/100, 'f', -1, 64) + "% " + what
	}
	parts := []string{share(p.Exact, "exact")}
	if p.Respelled > 0 {
		parts = append(parts, share(p.Respelled, "respelled"))
	}
	if p.Guessed > 0 {
		parts[len(parts)-1] += " (" + share(p.Guessed, "guessed") + ")"
	}
	if p.Empty > 0 {
		parts = append(parts, share(p.Empty, "empty"))
	}
	if p.Skipped > 0 {
		parts = append(parts, count(p.Skipped, "character")+" skipped")
	}
	return strings.Join(parts, ", ")
}
