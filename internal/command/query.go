package command

import (
	"context"
	"io"
	"iter"

	"github.com/tokmerge/tokmerge/internal/aql"
	"github.com/tokmerge/tokmerge/internal/aql/matches"
	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/page"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// Search runs a query on each document: work beside other documents' work, and take in order. It
// fails if the query has a name that no document has.
func Search[R any](ctx context.Context, r *Run, in *input.Input, q *aql.Query, columns []aql.Column,
	work func(document string, s *aql.Search) R, take func(R) error,
) error {
	type result struct {
		value      R
		vocabulary *aql.Vocabulary
	}
	var vocabulary aql.Vocabulary
	left := in.Count()
	return Graphs(ctx, r, in, func(g *graph.Graph) (result, error) {
		s, err := q.Search(g)
		if err != nil {
			return result{}, err
		}
		value := work(g.Document, s)
		return result{value, s.Vocabulary()}, ctx.Err()
	}, func(_ string, one result) error {
		vocabulary.Add(one.vocabulary)
		left--
		if left == 0 {
			if err := vocabulary.Check(q, columns); err != nil {
				return err
			}
		}
		return take(one.value)
	})
}

// WriteMatches writes the matches of a query as a table, or with a positive limit only so many. It searches
// twice, since the header needs the columns of all matches.
func (r *Run) WriteMatches(
	ctx context.Context, in *input.Input, q *aql.Query, format string, limit int, w io.Writer,
) error {
	survey := matches.Survey{}
	err := Search(ctx, r.quiet(), in, q, nil, func(_ string, s *aql.Search) matches.Survey {
		return matches.NewSurvey(ctx, s, format, limit)
	}, func(one matches.Survey) error {
		survey.Add(one)
		return nil
	})
	if err != nil {
		return err
	}
	table, rows := matches.NewTable(format, survey), 0
	if _, err := w.Write(table.Header()); err != nil {
		return err
	}
	return Search(ctx, r, in, q, nil, func(document string, s *aql.Search) iter.Seq[[]byte] {
		return table.Rows(ctx, s, document)
	}, func(lines iter.Seq[[]byte]) error {
		for line := range lines {
			if _, err := w.Write(line); err != nil {
				return err
			}
			rows++
			if rows == limit {
				return batch.ErrStop
			}
		}
		return nil
	})
}

// WriteMatchPage writes the first matches of a query as a page, each in its sentence.
func (r *Run) WriteMatchPage(ctx context.Context, in *input.Input, q *aql.Query, limit int, w io.Writer) error {
	p := &page.Matches{Query: q.String()}
	if limit <= 0 {
		limit = page.UsualMatches
	}
	err := Search(ctx, r, in, q, nil, func(_ string, s *aql.Search) *aql.Search { return s },
		func(s *aql.Search) error {
			p.Total += s.Count(ctx, 0)
			var found []page.Match
			for m := range s.Matches(ctx) {
				if p.Shown+len(found) == limit {
					break
				}
				var nodes page.Match
				for _, h := range m.Hits {
					if !h.IsContainer() {
						nodes = append(nodes, h.Run)
					}
				}
				if nodes == nil {
					nodes = page.Match{m.Run()}
				}
				found = append(found, nodes)
			}
			p.Add(s.Graph, found)
			return nil
		})
	if err != nil {
		return err
	}
	if p.Shown < p.Total && limit == page.UsualMatches {
		r.Warn(fault.InFile("", "the page shows the first %d of %d matches; ask for more with --limit", p.Shown,
			p.Total).AsWarning())
	}
	return p.Write(w)
}

// MatchesTo calls write with a file that appears whole or not at all, or with stdout if to has no path.
// The file is a table in one of the formats of matches, or with no format a page.
func (r *Run) MatchesTo(
	ctx context.Context, in *input.Input, format string, to Target, stdout io.Writer, write func(io.Writer) error,
) error {
	if to.Path == "" {
		return write(stdout)
	}
	kind := output.Receipts{Format: "matches-" + format, Signed: matches.Signed(format), IsSource: r.sources.has}
	if format == "" {
		kind.Format, kind.Signed = "matches-page", page.Signed
	}
	out, err := output.Begin(to.Path, output.Options{Inputs: pathsOf(in), File: true, Force: to.Force, Kind: kind})
	if err != nil {
		return err
	}
	defer out.Discard()
	if err := out.WriteFile(ctx, "", write); err != nil {
		return err
	}
	return out.Publish(ctx)
}
