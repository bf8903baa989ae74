package cli

import (
	"bytes"
	"encoding/json"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/tokmerge/tokmerge/internal/aql"
	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/command"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/terminal"
)

func (s *session) queryCommand() *cli.Command {
	return &cli.Command{
		Name:      "query",
		Usage:     "search any input with the core of AQL, across tokenizations",
		UsageText: "tokmerge query INPUT QUERY [FLAGS]",
		Description: `Nodes      tok  "does"  /do.*/  LABEL:tok  pos  pos="NN"  pos!=/N.*/  LABEL:pos="NN"
Extension  _=_  _i_  _o_  _l_  _r_
Order      .  .*  .2,5 (in privileged tokens)  .LABEL,2,5 (in that source's)
Edges      >  >*  >[func="SB"]  ->dep  ->dep*  ->dep[func="nsubj"]
Logic      &  |  ( )  #1  #1 == #2  #1 != #2

Examples:
   tokmerge query merged 'ptb:pos="VBZ" _o_ tnt:pos="NN"'
   tokmerge query gold.conllu 'upos="VERB" ->dep[func="obj"] lemma' --frequency '#1:lemma,#2:lemma'`,
		Flags: slices.Concat([]cli.Flag{
			boolFlag("count", "print only the number of matches"),
			&cli.IntFlag{Name: "limit", Usage: "stop after `N` matches, or with --frequency print N rows", DefaultText: "all"},
			&cli.IntFlag{Name: "context", Value: 5, Usage: "show `N` tokens on each side of a match"},
			stringFlag("frequency", "count the matches by their values in `COLUMNS`, such as '#1:lemma,#2:pos'"),
		}, readingFlags(), commonFlags()),
		Action: s.withInput(2, s.query),
	}
}

// A searching is one run of the command query.
type searching struct {
	*session
	c     *cli.Context
	run   *command.Run
	in    *input.Input
	query *aql.Query
	limit int
	count int
}

func (s *session) query(c *cli.Context, r *command.Run, in *input.Input) error {
	q, err := aql.Parse(c.Args().Get(1))
	if err != nil {
		return err
	}
	search := &searching{session: s, c: c, run: r, in: in, query: q, limit: c.Int("limit")}
	switch {
	case c.IsSet("limit") && search.limit < 1:
		return usage(c, "--limit must be at least 1")
	case c.Int("context") < 0 || c.Int("context") > 1e6:
		return usage(c, "--context must be from 0 to a million")
	case c.Bool("count") && c.IsSet("frequency"):
		return usage(c, "give --count or --frequency, not both")
	case c.Bool("count"):
		return search.printCount()
	case c.IsSet("frequency"):
		return search.printFrequencies()
	}
	return search.printMatches()
}

// add counts matches, and ends the search at the limit.
func (s *searching) add(n int) error {
	if s.count += n; s.limit > 0 && s.count >= s.limit {
		s.count = s.limit
		return batch.ErrStop
	}
	return nil
}

func (s *searching) printCount() error {
	err := command.Search(s.c.Context, s.run, s.in, s.query, nil,
		func(_ string, search *aql.Search) int { return search.Count(s.c.Context, s.limit) }, s.add)
	if err != nil {
		return err
	}
	if s.c.Bool("json") {
		return printJSON(s.session, struct {
			Count int `json:"count"`
		}{s.count})
	}
	s.printf("%d\n", s.count)
	return nil
}

func (s *searching) printFrequencies() error {
	columns, err := s.query.Columns(s.c.String("frequency"))
	if err != nil {
		return err
	}
	all := aql.Frequencies{}
	err = command.Search(s.c.Context, s.run, s.in, s.query, columns,
		func(_ string, search *aql.Search) aql.Frequencies {
			return search.Frequencies(s.c.Context, columns)
		},
		func(one aql.Frequencies) error {
			all.Add(one)
			return nil
		})
	if err != nil {
		return err
	}
	rows := all.Rows()
	for _, row := range rows {
		s.count += row.Count
	}
	if s.limit > 0 {
		rows = rows[:min(s.limit, len(rows))]
	}
	var titles []string
	for _, c := range columns {
		titles = append(titles, c.Title)
	}
	if s.c.Bool("json") {
		return printJSON(s.session, struct {
			Columns []string  `json:"columns"`
			Rows    []aql.Row `json:"rows"`
			Count   int       `json:"count"`
		}{titles, rows, s.count})
	}
	table := [][]string{append([]string{"count"}, titles...)}
	for _, row := range rows {
		table = append(table, append([]string{strconv.Itoa(row.Count)}, row.Values...))
	}
	if s.aligned {
		s.printColumns(table)
		return nil
	}
	for _, row := range table {
		s.printTabbed(row...)
	}
	return nil
}

func (s *session) printTabbed(cells ...string) {
	for i, cell := range cells {
		cells[i] = terminal.OneLine(cell)
	}
	s.printf("%s\n", strings.Join(cells, "\t"))
}

// printMatches prints each match as it is found, since there may be more than memory holds.
func (s *searching) printMatches() error {
	asJSON, before := s.c.Bool("json"), "{\n  \"matches\": ["
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	err := command.Search(s.c.Context, s.run, s.in, s.query, nil, func(document string, search *aql.Search) iter.Seq[*aql.Line] {
		return search.Lines(s.c.Context, document, s.c.Int("context"))
	}, func(lines iter.Seq[*aql.Line]) error {
		for line := range lines {
			if encoded.Reset(); !asJSON {
				s.printLine(line)
			} else if err := encoder.Encode(line); err != nil {
				return err
			} else {
				s.printf("%s\n    %s", before, bytes.TrimSpace(encoded.Bytes()))
				before = ","
			}
			if err := s.add(1); err != nil {
				return err
			}
		}
		return nil
	})
	switch {
	case err != nil:
	case asJSON:
		s.printf("%s\n  ],\n  \"count\": %d\n}\n", strings.TrimSuffix(before, ","), s.count)
	case s.aligned || s.count == 0:
		_ = s.out.Flush() // finish reports a failure
		s.tell(count(s.count, "match"))
	}
	return err
}

// printLine prints a line of a concordance: on a terminal lined up, with the nodes marked, and else
// with tabs between its parts.
func (s *session) printLine(line *aql.Line) {
	const width, on, off = 36, "\x1b[1;4m", "\x1b[0m"
	position := strconv.Itoa(line.Start) + "-" + strconv.Itoa(line.End)
	if !s.aligned {
		s.printTabbed(line.Document, position, line.Left, line.Text, line.Right)
		return
	}
	text := "[" + terminal.OneLine(line.Text) + "]"
	if s.colour {
		nodes := slices.SortedFunc(slices.Values(line.Nodes), func(a, b aql.Node) int { return a.In.Start - b.In.Start })
		text = ""
		done := 0
		for _, n := range nodes {
			if start := max(done, n.In.Start); n.In.End >= start {
				text += terminal.OneLine(line.Text[done:start]) + on + terminal.OneLine(line.Text[start:n.In.End]) + off
				done = n.In.End
			}
		}
	}
	place, left := terminal.OneLine(line.Document)+":"+position, terminal.End(terminal.OneLine(line.Left), width)
	s.printf("%s%s %s%s%s%s\n", place, terminal.Spaces(len(line.Document)+14-len(place)), terminal.Spaces(width-terminal.Width(left)), left, text, terminal.OneLine(line.Right))
}
