package aql

import (
	"cmp"

	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file has the operators of order.

// apart holds where the right hit opens from op.min to op.max units after the left one closes.
// A hit without such a unit has a negative one. Units are counted through all texts, but no match
// runs from one text into another.
func (e *evaluator) apart(op *operator, opens, closes func(*Hit) int) *join {
	j := &join{
		holds: func(a, b *Hit) bool {
			from, to := closes(a), opens(b)
			return from >= 0 && to >= 0 && op.min <= to-from && to-from <= op.max &&
				e.TextOf(a.Run.Last) == e.TextOf(b.Run.First)
		},
		index: func(hits []Hit, forward bool) finder {
			theirs, own, low, high := opens, closes, op.min, op.max
			if !forward {
				theirs = closes
				own = opens
				low = -op.max
				high = -op.min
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
		timeline := terms.Blank(e.Body) // as in a dialogue, whose words are features
		for i, span := range e.Terms {
			e.before[i+1] = e.before[i]
			if !terms.Blank(span.Of(e.Body)) || timeline && !span.Empty() {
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
		ids = nil
		if err != nil {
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
		own[id] = int32(i + 1)
		opening[run.First] = cmp.Or(opening[run.First], int32(i+1))
		closing[run.Last] = int32(i + 1)
	}
	edge := func(last bool) func(*Hit) int {
		return func(h *Hit) int {
			run := h.Run
			if opening[run.First] == 0 || closing[run.Last] == 0 { // a word may lie inside one of the tokens
				run = e.WholeExtent(h.ID)
			}
			switch from, to := opening[run.First], closing[run.Last]; {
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

// inEitherOrder is ^, given the join for one order.
func inEitherOrder(j *join) *join {
	reversed := &join{index: func(hits []Hit, forward bool) finder { return j.index(hits, !forward) }}
	return &join{
		holds:  func(a, b *Hit) bool { return j.holds(a, b) || j.holds(b, a) },
		either: []*join{reversed, j}, exact: j.exact, cost: j.cost,
	}
}
