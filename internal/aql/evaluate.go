package aql

import (
	"context"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// An evaluator holds what the alternatives of a query share in one document.
type evaluator struct {
	*graph.Graph
	query  *Query
	found  map[*node][]Hit
	known  map[int]bool // by place in the query: the name there means something in this document
	before []int32      // by term: how many before it hold text
}

// A Search is a query made ready for one document. It is not for concurrent use.
type Search struct {
	*evaluator
	plans []*plan
}

// A plan binds the nodes of an alternative one after the other. Each but the first is found
// through an index, from a node that is bound already.
type plan struct {
	*alternative
	steps []step
}

type step struct {
	node   int
	hits   []Hit
	find   finder // nil for the first
	from   int
	checks []check // the conditions that can be tested once this node is bound
}

type check struct {
	*join
	nodes [2]int
}

// Search finds the hits of each search term, and plans how to join them.
func (q *Query) Search(g *graph.Graph) (*Search, error) {
	s := &Search{evaluator: &evaluator{Graph: g, query: q, found: map[*node][]Hit{}, known: map[int]bool{}}}
	for i := range q.alternatives {
		p, err := s.plan(&q.alternatives[i])
		if err != nil {
			return nil, err
		}
		s.plans = append(s.plans, p)
	}
	return s, nil
}

func (e *evaluator) plan(a *alternative) (*plan, error) {
	for _, n := range a.nodes {
		if _, done := e.found[n]; !done {
			hits, err := e.hits(&n.test)
			if err != nil {
				return nil, err
			}
			e.found[n] = hits
		}
	}
	open := make([]check, len(a.conditions))
	for i := range a.conditions {
		j, err := e.join(&a.conditions[i].operator)
		if err != nil {
			return nil, err
		}
		open[i] = check{j, a.conditions[i].nodes}
	}
	size := func(node int) int { return len(e.found[a.nodes[node]]) }

	// Starting with the first node gives matches in its order. But where a join has many partners,
	// it is the rarest node that keeps the work in step with the result.
	next := step{}
	for node := range a.nodes {
		if size(node) < size(next.node) && (size(node) == 0 || len(a.nodes) > 2 && slices.ContainsFunc(open, func(c check) bool { return c.cost >= many })) {
			next.node = node
		}
	}
	p := &plan{alternative: a}
	bound := make([]bool, len(a.nodes))
	for {
		next.hits, bound[next.node] = e.found[a.nodes[next.node]], true
		open = slices.DeleteFunc(open, func(c check) bool {
			ready := bound[c.nodes[0]] && bound[c.nodes[1]]
			if ready {
				next.checks = append(next.checks, c)
			}
			return ready
		})
		if p.steps = append(p.steps, next); len(open) == 0 {
			return p, nil
		}
		best, side := -1, 0 // the condition, and its operand that is not bound
		for i, c := range open {
			for k, node := range c.nodes {
				if !bound[node] && bound[c.nodes[1-k]] &&
					(best < 0 || c.cost < open[best].cost || c.cost == open[best].cost && size(node) < size(open[best].nodes[side])) {
					best, side = i, k
				}
			}
		}
		c := open[best]
		next = step{node: c.nodes[side], from: c.nodes[1-side], find: c.index(e.found[a.nodes[c.nodes[side]]], side == 1)}
		if c.exact {
			open = slices.Delete(open, best, best+1)
		}
	}
}

// A Match is a hit for each node of an alternative.
type Match struct {
	Hits []*Hit
	plan *plan
}

// Run returns the terms from the first of any hit to the last.
func (m Match) Run() terms.Run {
	run := terms.None
	for _, h := range m.Hits {
		run = run.Hull(h.Run)
	}
	return run
}

// walk calls yield with each match, whose Hits it uses again. If count is not nil, it may add
// matches to that instead.
func (p *plan) walk(ctx context.Context, yield func(Match) bool, count *int) {
	hits := make([]*Hit, len(p.nodes))
	tried := 0
	var bind func(depth int, hit *Hit) bool
	bind = func(depth int, hit *Hit) bool {
		if tried++; tried%4096 == 0 && ctx.Err() != nil {
			return false
		}
		hits[p.steps[depth].node] = hit
		for _, c := range p.steps[depth].checks {
			if !c.holds(hits[c.nodes[0]], hits[c.nodes[1]]) {
				return true
			}
		}
		if depth+1 == len(p.steps) {
			return yield(Match{hits, p})
		}
		next := &p.steps[depth+1]
		partners := next.find(hits[next.from])
		if count != nil && depth+2 == len(p.steps) && next.checks == nil {
			*count += len(partners)
			return true
		}
		for _, i := range partners {
			if !bind(depth+1, &next.hits[i]) {
				return false
			}
		}
		return true
	}
	for i := range p.steps[0].hits {
		if !bind(0, &p.steps[0].hits[i]) {
			return
		}
	}
}

// Matches yields the matches along the text, and finds each only when it is asked for. A match holds
// until the next. One that several alternatives have comes once.
func (s *Search) Matches(ctx context.Context) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		if len(s.plans) == 1 {
			s.plans[0].walk(ctx, yield, nil)
			return
		}
		type head struct {
			Match
			next func() (Match, bool)
		}
		var heads []head
		for _, p := range s.plans {
			next, stop := iter.Pull(func(yield func(Match) bool) { p.walk(ctx, yield, nil) })
			defer stop()
			if m, ok := next(); ok {
				heads = append(heads, head{m, next})
			}
		}
		place := func(h head) terms.Run { return h.Hits[h.plan.steps[0].node].Run }
		seen := map[string]bool{}
		var key []byte
		for len(heads) > 0 {
			i := 0
			for k, h := range heads {
				if terms.Compare(place(h), place(heads[i])) < 0 {
					i = k
				}
			}
			key = key[:0]
			for _, h := range heads[i].Hits {
				key = binary.AppendVarint(binary.AppendVarint(key, int64(h.ID)), int64(h.key))
			}
			if !seen[string(key)] {
				if seen[string(key)] = true; !yield(heads[i].Match) {
					return
				}
			}
			var ok bool
			if heads[i].Match, ok = heads[i].next(); !ok {
				heads = slices.Delete(heads, i, i+1)
			}
		}
	}
}

// Count returns the number of matches, or limit if that is positive and less.
func (s *Search) Count(ctx context.Context, limit int) int {
	n := 0
	one := func(Match) bool {
		n++
		return n != limit
	}
	if len(s.plans) == 1 && limit <= 0 {
		s.plans[0].walk(ctx, one, &n)
	} else {
		s.Matches(ctx)(one)
	}
	return n
}
