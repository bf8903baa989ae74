package aql

import (
	"cmp"
	"slices"
	"sort"

	"github.com/tokmerge/tokmerge/internal/terms"
)

// A join is an operator, ready for one document.
type join struct {
	// holds tests a pair.
	holds func(left, right *Hit) bool
	// index prepares to find, among the hits of one operand, those that go with a hit of the other.
	// forward says that they are the right operand's.
	index func(hits []Hit, forward bool) finder
	// exact says that a finder returns only hits for which holds is true.
	exact bool
	// cost orders joins by how many partners a hit tends to have.
	cost int
}

// A finder returns indexes into hits, which hold until its next call.
type finder func(known *Hit) []int32

// The costs.
const (
	few = iota
	some
	many
)

func (e *evaluator) join(op *operator) (*join, error) {
	switch op.kind {
	case sameExtent:
		return sameKey(func(h *Hit) int { return h.Run.First*len(e.Terms) + h.Run.Last }), nil
	case leftAligned:
		return sameKey(func(h *Hit) int { return h.Run.First }), nil
	case rightAligned:
		return sameKey(func(h *Hit) int { return h.Run.Last }), nil
	case includes:
		return inclusion(), nil
	case overlaps:
		return e.overlap(), nil
	case precedes:
		return e.precedence(op), nil
	case distance:
		return e.distance(op)
	case dominates, points:
		return e.path(op), nil
	default:
		return comparison(op.kind == equal), nil
	}
}

// byKey orders hits by a key, and leaves out those whose key is negative. It returns a function that
// finds the hits with keys from low to high.
func byKey(hits []Hit, key func(*Hit) int) func(low, high int) []int32 {
	keys, order := make([]int, len(hits)), make([]int32, 0, len(hits))
	for i := range hits {
		if keys[i] = key(&hits[i]); keys[i] >= 0 {
			order = append(order, int32(i))
		}
	}
	if compare := func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) }; !slices.IsSortedFunc(order, compare) {
		slices.SortStableFunc(order, compare)
	}
	return func(low, high int) []int32 {
		rest := order[sort.Search(len(order), func(i int) bool { return keys[order[i]] >= low }):]
		return rest[:sort.Search(len(rest), func(i int) bool { return keys[rest[i]] > high })]
	}
}

// sameKey is _=_, _l_ and _r_. As in AQL, a hit does not go with itself.
func sameKey(key func(*Hit) int) *join {
	return &join{
		holds: func(a, b *Hit) bool { return key(a) == key(b) && !a.same(b) },
		index: func(hits []Hit, _ bool) finder {
			find := byKey(hits, key)
			return func(h *Hit) []int32 { return find(key(h), key(h)) }
		},
	}
}

// reaching returns a function that finds the hits that start no later than one term and end no
// earlier than another. Hits are in order of their starts, and a tree over them holds the farthest
// ends, so the cost follows what is found.
func reaching(hits []Hit) func(start, end int) []int32 {
	size := 1
	for size < len(hits) {
		size *= 2
	}
	ends := make([]int32, 2*size) // plus one
	for i := range hits {
		ends[size+i] = int32(hits[i].Run.Last + 1)
	}
	for i := size - 1; i > 0; i-- {
		ends[i] = max(ends[2*i], ends[2*i+1])
	}
	var found []int32
	var descend func(node, from, width, start, end int)
	descend = func(node, from, width, start, end int) {
		switch {
		case int(ends[node]) <= end || hits[from].Run.First > start:
		case width == 1:
			found = append(found, int32(from))
		default:
			descend(2*node, from, width/2, start, end)
			descend(2*node+1, from+width/2, width/2, start, end)
		}
	}
	return func(start, end int) []int32 {
		found = found[:0]
		descend(1, 0, size, start, end)
		return found
	}
}

func inclusion() *join {
	return &join{
		holds: func(a, b *Hit) bool { return a.Run.First <= b.Run.First && b.Run.Last <= a.Run.Last && !a.same(b) },
		index: func(hits []Hit, forward bool) finder {
			if forward {
				find := byKey(hits, func(h *Hit) int { return h.Run.First })
				return func(h *Hit) []int32 { return find(h.Run.First, h.Run.Last) }
			}
			find := reaching(hits)
			return func(h *Hit) []int32 { return find(h.Run.First, h.Run.Last) }
		},
		cost: some,
	}
}

// overlap asks for a term in common, which nodes with gaps need not have though their extents do.
func (e *evaluator) overlap() *join {
	return &join{
		holds: func(a, b *Hit) bool {
			if a.same(b) {
				return false
			}
			theirs := e.Cover(b.ID)
			return slices.ContainsFunc(e.Cover(a.ID), func(run terms.Run) bool { return terms.Overlapping(theirs, run).Len() > 0 })
		},
		index: func(hits []Hit, _ bool) finder {
			find := reaching(hits)
			return func(h *Hit) []int32 { return find(h.Run.Last, h.Run.First) }
		},
		cost: some,
	}
}

// apart holds where the right hit opens from op.min to op.max units after the left one closes.
// A hit without such a unit has a negative one. Units are counted through all texts, but no match
// runs from one text into another.
func (e *evaluator) apart(op *operator, opens, closes func(*Hit) int) *join {
	j := &join{
		holds: func(a, b *Hit) bool {
			from, to := closes(a), opens(b)
			return from >= 0 && to >= 0 && op.min <= to-from && to-from <= op.max && e.TextOf(a.Run.Last) == e.TextOf(b.Run.First)
		},
		index: func(hits []Hit, forward bool) finder {
			theirs, own, low, high := opens, closes, op.min, op.max
			if !forward {
				theirs, own, low, high = closes, opens, -op.max, -op.min
			}
			find := byKey(hits, theirs)
			return func(h *Hit) []int32 {
				if at := own(h); at >= 0 {
					return find(at+low, at+high)
				}
				return nil
			}
		},
		exact: len(e.Texts) == 1,
	}
	if op.max-op.min > 50 {
		j.cost = many
	} else if op.max > op.min {
		j.cost = some
	}
	return j
}

// precedence counts the terms that hold text. A node without any takes no part.
func (e *evaluator) precedence(op *operator) *join {
	if e.before == nil {
		e.before = make([]int32, len(e.Terms)+1)
		for i, span := range e.Terms {
			if e.before[i+1] = e.before[i]; !terms.Blank(span.Of(e.Body)) {
				e.before[i+1]++
			}
		}
	}
	edge := func(last bool) func(*Hit) int {
		return func(h *Hit) int {
			switch from, to := e.before[h.Run.First], e.before[h.Run.Last+1]; {
			case from == to:
				return -1
			case last:
				return int(to - 1)
			default:
				return int(from)
			}
		}
	}
	return e.apart(op, edge(false), edge(true))
}

// distance counts tokens, and applies to nodes that start and end with some.
func (e *evaluator) distance(op *operator) (*join, error) {
	ids := e.TokenIDs
	if op.name.local != "" {
		source, err := e.source(op.name.local, op.name.at)
		if ids = nil; err != nil {
			return nil, err
		} else if source != nil {
			ids = source.Tokens
		}
	}
	// All three hold a token's number plus one. A source's tokens may share their terms, as
	// "zu dem" do, and then only the token itself tells which it is.
	own, opening, closing := make([]int32, e.Size()), make([]int32, len(e.Terms)), make([]int32, len(e.Terms))
	for i, id := range ids {
		run := e.Extent(id)
		own[id], opening[run.First], closing[run.Last] = int32(i+1), cmp.Or(opening[run.First], int32(i+1)), int32(i+1)
	}
	edge := func(last bool) func(*Hit) int {
		return func(h *Hit) int {
			switch from, to := opening[h.Run.First], closing[h.Run.Last]; {
			case own[h.ID] > 0:
				return int(own[h.ID] - 1)
			case from == 0 || to == 0:
				return -1
			case last:
				return int(to - 1)
			default:
				return int(from - 1)
			}
		}
	}
	return e.apart(op, edge(false), edge(true)), nil
}

// comparison is == and !=, on the values by which the hits were found.
func comparison(equal bool) *join {
	j := &join{
		holds: func(a, b *Hit) bool { return (a.Value == b.Value) == equal },
		index: func(hits []Hit, _ bool) finder {
			byValue := map[string][]int32{}
			key := func(h *Hit) string {
				if equal {
					return h.Value
				}
				return "" // any may differ
			}
			for i := range hits {
				byValue[key(&hits[i])] = append(byValue[key(&hits[i])], int32(i))
			}
			return func(h *Hit) []int32 { return byValue[key(h)] }
		},
		exact: equal,
		cost:  many,
	}
	if !equal {
		j.cost++
	}
	return j
}
