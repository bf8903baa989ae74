package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/tokmerge/tokmerge/internal/command"
	"github.com/tokmerge/tokmerge/internal/compare"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/terminal"
)

func (s *session) compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "show where the sources of a merged project disagree",
		UsageText: "tokmerge compare MERGED [FLAGS]",
		Description: `For each pair of sources: how their tokens line up, their commonest conflicts, and how far
features of one name agree on the tokens that they share. The first of a pair counts as
the reference.

Example:
   tokmerge compare merged --feature gold:upos=tagger:pos`,
		Flags: slices.Concat([]cli.Flag{
			listFlag("feature", "also compare two features of different names, as in `a:upos=b:pos`"),
			&cli.IntFlag{Name: "top", Value: 10, Usage: "list the `N` commonest conflicts and confusions"},
		}, commonFlags()),
		Action: s.withInput(1, s.compare),
	}
}

func (s *session) compare(c *cli.Context, r *command.Run, in *input.Input) error {
	if c.Int("top") < 0 {
		return usage(c, "--top must not be negative")
	}
	var pairings []compare.Pairing
	for _, setting := range c.StringSlice("feature") {
		p, err := compare.ParsePairing(setting)
		if err != nil {
			return err
		}
		pairings = append(pairings, p)
	}
	tally, err := r.Compare(c.Context, in, pairings)
	if err != nil {
		return err
	}
	report := tally.Report(c.Int("top"))
	if c.Bool("json") {
		return printJSON(s, report)
	}
	for i, pair := range report.Pairs {
		if i > 0 {
			s.printf("\n")
		}
		s.printPair(pair)
	}
	return nil
}

func (s *session) printPair(p compare.Pair) {
	s.printf("%s against %s\n", p.A, p.B)
	s.printf("  tokens   %d and %d, %d shared: precision %.2f%%, recall %.2f%%, F1 %.2f%%\n",
		p.Tokens.A, p.Tokens.B, p.Shared, 100*p.Precision, 100*p.Recall, 100*p.F1)
	s.printf("  regions  1:1 %d, 1:n %d, n:1 %d, n:m %d", p.Regions.OneOne, p.Regions.OneMany, p.Regions.ManyOne, p.Regions.ManyMany)
	if p.Alone != (compare.Both{}) {
		s.printf("; only in %s %d, only in %s %d", p.A, p.Alone.A, p.B, p.Alone.B)
	}
	s.printf("\n")
	if len(p.Conflicts) > 0 {
		s.printf("  commonest conflicts\n")
	}
	var rows [][]string
	for _, c := range p.Conflicts {
		rows = append(rows, []string{fmt.Sprintf("%7d", c.Count), strings.Join(c.A, "|"), strings.Join(c.B, "|"), fmt.Sprintf("%s:%d", c.Document, c.Offset)})
	}
	s.printColumns(rows)
	for _, f := range p.Features {
		s.printf("  %s:%s and %s:%s agree on %d of %s (%.2f%%)\n", p.A, f.A, p.B, f.B, f.Agreed, count(f.Compared, "shared token"), 100*f.Agreement)
		rows = nil
		for _, c := range f.Confusions {
			rows = append(rows, []string{fmt.Sprintf("%7d", c.Count), c.A, c.B})
		}
		s.printColumns(rows)
	}
}

// printColumns prints rows with their cells lined up. A very wide cell pushes only its own row.
func (s *session) printColumns(rows [][]string) {
	const widest = 32
	var widths []int
	for _, row := range rows {
		widths = append(widths, make([]int, max(0, len(row)-len(widths)))...)
		for i, cell := range row {
			widths[i] = max(widths[i], min(terminal.Width(cell), widest))
		}
	}
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			line += terminal.OneLine(cell) + terminal.Spaces(widths[i]-terminal.Width(cell)) + "  "
		}
		s.printf("%s\n", strings.TrimRight(line, " "))
	}
}
