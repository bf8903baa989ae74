package input

import (
	"cmp"
	"context"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/limit"
)

// This file cuts a long document into parts.

// cutParts cuts the units of a group into parts of about so many tokens, where nothing of any is cut. It
// returns the units of each part. blocker is the unit that kept a part from ending anywhere near that.
func cutParts(
	ctx context.Context, units []*Unit, size int, progress func(done, total int),
) (parts [][]*Unit, blocker *Unit, err error) {
	cursors := make([]*cursor, len(units))
	for i, u := range units {
		cursors[i], err = newChainCursor(ctx, u)
		if err != nil {
			return nil, nil, err
		}
		defer cursors[i].close()
	}
	lead := cursors[0]
	for !lead.done || len(lead.boundaries) > 1 {
		ends, refuser := findCut(ctx, cursors, size)
		if ends == nil {
			return nil, refuser,
				cmp.Or(ctx.Err(), tooLarge(refuser, "a sentence, a span or "+
					"a chain of mentions runs across each place where the others can"))
		}
		var part []*Unit
		for i, c := range cursors {
			if c.err != nil {
				return nil, nil, c.err
			}
			part = append(part, c.cut(ends[i]))
		}
		if part[0].piece.tokens > longPart*size {
			blocker = cmp.Or(blocker, refuser)
		}
		parts = append(parts, part)
		if content, err := lead.unit.tool.open(); err == nil {
			progress(int(lead.at.offset>>20), int(content.Size>>20)+1)
		}
	}
	return parts, blocker, nil
}

// longPart is how many times its size a part may be without a warning.
const longPart = 4

// newChainCursor returns a cursor that knows how far each chain of mentions reaches.
func newChainCursor(ctx context.Context, u *Unit) (*cursor, error) {
	c, err := newCursor(u)
	if err != nil || c.chains == nil {
		return c, err
	}
	defer c.close()
	c.noteChains = true
	for ctx.Err() == nil && c.has(1) {
		c.boundaries[0].letters, c.letters = c.at.letters, c.letters[:0]
		c.boundaries = c.boundaries[:1]
	}
	again, err := newCursor(u)
	if err == nil {
		again.chains = c.chains
	}
	return again, err
}

// exactTries is at how many ends of sentences the sources must also agree on the punctuation before the cut.
// After those it is enough that their letters do, since a tool may drop or rewrite all of it.
const exactTries = 20

// findCut returns a boundary of each cursor at one place, after size tokens or more, or else their ends.
// It returns nil if that is past the limit. refuser is the unit that last lacked a place.
func findCut(ctx context.Context, cursors []*cursor, size int) (ends []int, refuser *Unit) {
	lead := cursors[0]
	refuser = lead.unit
	ends = make([]int, len(cursors))
	tries := 0
	tokensTo := func(i int) int { return lead.boundaries[i].tokens - lead.boundaries[0].tokens }
	for i := 1; ctx.Err() == nil && lead.has(i) && tokensTo(i) <= limit.Tokens; i++ {
		if !lead.isEnd(i) && (tokensTo(i) < size || lead.boundaries[i].safety < sentenceCut) {
			continue
		}
		at := lead.lettersTo(i)
		lead.readLetters(at + edgeLetters)
		if lead.isEnd(i) {
			for k, c := range cursors {
				ends[k] = c.readAll()
			}
			return ends, refuser
		}
		e := edge{
			letters: at, signs: lead.boundaries[i].signs,
			before: string(lead.letters[max(0, at-edgeLetters):at]),
			after:  string(lead.letters[at:min(len(lead.letters), at+edgeLetters)]),
		}
		ends[0] = i
		tries++
		if lacking := findInOthers(cursors, e, ends, tries <= exactTries); lacking != nil {
			refuser = lacking
		} else if e.after != "" {
			return ends, refuser
		}
	}
	return nil, refuser
}

// findInOthers fills in the ends of all cursors but the first, or returns a unit that lacks the edge.
func findInOthers(cursors []*cursor, e edge, ends []int, exact bool) *Unit {
	for k := 1; k < len(cursors); k++ {
		c := cursors[k]
		end, agreeing := c.find(e, sentenceCut)
		if end == 0 || agreeing < len(e.before)+len(e.after) || c.isEnd(end) ||
			exact && c.boundaries[end].signs != e.signs {
			return c.unit
		}
		ends[k] = end
	}
	return nil
}

func tooLarge(u *Unit, why string) error {
	return fault.InFile(u.Place(), "this document is too large for one merge, even with --documents, since %s", why)
}
