package command

import (
	"context"

	"github.com/tokmerge/tokmerge/internal/aql"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/input"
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
	left := len(in.Documents())
	return Graphs(ctx, r, in, func(u *input.Unit, g *graph.Graph) (result, error) {
		s, err := q.Search(g)
		if err != nil {
			return result{}, err
		}
		value := work(u.Name(), s)
		return result{value, s.Vocabulary()}, ctx.Err()
	}, func(_ *input.Unit, one result) error {
		vocabulary.Add(one.vocabulary)
		if left--; left == 0 {
			if err := vocabulary.Check(q, columns); err != nil {
				return err
			}
		}
		return take(one.value)
	})
}
