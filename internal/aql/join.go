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
	// either, instead of index, is two joins of which one holds.
	either []*join
}

// finders returns what index does, for each way in which the join may hold.
func (j *join) finders(hits []Hit, forward bool) []finder {
	if j.either == nil {
		return []finder{j.index(hits, forward)}
	}
	return []finder{j.either[0].index(hits, forward), j.either[1].index(hits, forward)}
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
	j, err := e.plainJoin(op)
	if err != nil {
		return nil, err
	}
	if op.near {
		j = inEitherOrder(j)
	}
	if op.negated { // it only tests
		holds := j.holds
		j = &join{holds: func(a, b *Hit) bool { return !holds(a, b) && (op.kind.isReflexive() || !a.same(b)) }}
	}
	return j, nil
}

// sameExtent is _=_. Two words inside a token must also be counterparts.
func (e *evaluator) sameExtent() *join {
	j := sameKey(func(h *Hit) int { return h.Run.First*len(e.Terms) + h.Run.Last })
	holds := j.holds
	j.holds = func(a, b *Hit) bool { return holds(a, b) && !e.OtherWords(a.ID, b.ID) }
	return j
}

// identity is _ident_. A privileged token is also each original token that is the same.
func (e *evaluator) identity() *join {
	j := sameKey(func(h *Hit) int { return h.Run.First*len(e.Terms) + h.Run.Last })
	j.holds = func(a, b *Hit) bool {
		return a.ID == b.ID || e.representative(a.ID) == b.ID || a.ID == e.representative(b.ID)
	}
	return j
}

func (e *evaluator) plainJoin(op *operator) (*join, error) {
	switch op.kind {
	case sameExtent:
		return e.sameExtent(), nil
	case identical:
		return e.identity(), nil
	case partOf:
		return e.partOf(op), nil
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
		keys[i] = key(&hits[i])
		if keys[i] >= 0 {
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
			return slices.ContainsFunc(e.Cover(a.ID), func(run terms.Run) bool {
				return terms.Overlapping(theirs, run).Len() > 0
			})
		},
		index: func(hits []Hit, _ bool) finder {
			find := reaching(hits)
			return func(h *Hit) []int32 { return find(h.Run.Last, h.Run.First) }
		},
		cost: some,
	}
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
