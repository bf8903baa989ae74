package input

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/fault"
)

// This file cuts a file where the documents of its partner end.

// cutAlong cuts what a cursor streams where some groups end. It returns the pieces in order, with the
// group of each, which is nil for a marked document that no group has. The file may have the documents in
// another order, and may lack some. It returns no pieces if the file does not begin like any.
func cutAlong(ctx context.Context, c *cursor, groups []*Group) (pieces []*Unit, homes []*Group, err error) {
	byHead := map[string][]int{}
	for i, g := range groups {
		head := g.Units[0].print.head
		byHead[head] = append(byHead[head], i)
	}
	used := make([]bool, len(groups))
	for next := 0; ctx.Err() == nil && c.has(1); {
		i := nextDocument(c, groups, byHead, used, next)
		end := 0
		if i >= 0 {
			end = endOfDocument(c, groups, i)
		}
		var home *Group
		switch {
		case end > 0:
			home = groups[i]
			used[i] = true
			next = i + 1
		case c.boundaries[0].document:
			for end = 1; c.has(end) && !c.boundaries[end].document && !c.isEnd(end); {
				end++
			}
		case pieces == nil && i < 0:
			return nil, nil, c.err
		case i < 0:
			end = c.readAll()
		default:
			return nil, nil,
				c.unit.Locate(fault.AtLine(c.boundaries[0].line+1, "from here on this is the document %s, but it "+
					"cannot be cut where that ends: its text differs there, or a sentence or a span goes on",
					groups[i].Units[0].Name()))
		}
		pieces = append(pieces, c.cut(end))
		homes = append(homes, home)
	}
	return pieces, homes, cmp.Or(c.err, ctx.Err())
}

// readAll reads the rest of the stretch, and returns its end.
func (c *cursor) readAll() int {
	c.readLetters(math.MaxInt)
	return len(c.boundaries) - 1
}

// nextDocument returns the group that begins at the cursor's last cut, or -1. It expects the one at next.
func nextDocument(c *cursor, groups []*Group, byHead map[string][]int, used []bool, next int) int {
	const leastHead, sample = 4, 8
	c.readLetters(4 * edgeLetters)
	expected := ""
	if next < len(groups) && !used[next] {
		expected = groups[next].Units[0].print.head
		if commonPrefix(c.letters, expected) == len(expected) {
			return next
		}
	}
	for n := min(len(c.letters), edgeLetters); n >= leastHead; n-- {
		for _, i := range byHead[string(c.letters[:n])] {
			if !used[i] {
				return i
			}
		}
	}
	// The tool may have changed or dropped the first words.
	for at := 0; at+sample <= len(expected); at += sample {
		if bytes.Contains(c.letters[:min(len(c.letters), 4*edgeLetters)], []byte(expected[at:at+sample])) {
			return next
		}
	}
	return -1
}

// endOfDocument returns the boundary at which group i ends, or 0.
func endOfDocument(c *cursor, groups []*Group, i int) int {
	const enough, near = 8, 8
	own := groups[i].Units[0].print
	e := edge{letters: own.letters, signs: own.signs, before: own.tail}
	if i+1 < len(groups) {
		e.after = groups[i+1].Units[0].print.head
	}
	end, agreeing := c.find(e, tokenCut)
	if end > 0 && (agreeing >= min(enough, len(e.before)) || max(c.lettersTo(end)-e.letters,
		e.letters-c.lettersTo(end)) <= near) {
		return end
	}
	if c.done && c.lettersTo(len(c.boundaries)-1) < e.letters+e.letters/4 { // the file ends in it
		return len(c.boundaries) - 1
	}
	return 0
}

// cutUnmarked cuts each whole file that has no partner where the documents of the other inputs end.
func (p *Planner) cutUnmarked(ctx context.Context) error {
	if p.Files || len(p.groups) == 1 {
		return nil
	}
	isWholeFile := func(u *Unit) bool { return u.tool != nil && u.piece == nil }
	for _, g := range slices.Clone(p.groups) {
		if len(g.Units) == len(p.Inputs) || rows.Share(g.Units, isWholeFile) < 1 {
			continue
		}
		for _, u := range slices.Clone(g.Units) {
			if err := p.cutAlongPartners(ctx, g, u); err != nil {
				return err
			}
		}
	}
	p.groups = slices.DeleteFunc(p.groups, func(g *Group) bool { return len(g.Units) == 0 })
	return nil
}

// partnersOf returns the groups that a whole file may hold the documents of: all that lack its input, if
// it is an input by itself, and else those below its name.
func (p *Planner) partnersOf(u *Unit) []*Group {
	return slices.DeleteFunc(slices.Clone(p.groups), func(g *Group) bool {
		return len(g.Units) == 0 || g.Has(u.Input) || u.Path != "" && !strings.HasPrefix(fold(g.Path), fold(u.Path)+"/")
	})
}

func (p *Planner) cutAlongPartners(ctx context.Context, home *Group, u *Unit) error {
	partners := p.partnersOf(u)
	if len(partners) < 2 || !u.tool.byLines() {
		return nil
	}
	if err := takeFingerprints(leadsOf(partners)); err != nil {
		return err
	}
	if u.Path == "" {
		slices.SortStableFunc(partners, func(a, b *Group) int { return a.Units[0].rank - b.Units[0].rank })
	}
	c, err := newCursor(u)
	if err != nil {
		return err
	}
	defer c.close()
	pieces, homes, err := cutAlong(ctx, c, partners)
	if err != nil || !slices.ContainsFunc(homes, func(g *Group) bool { return g != nil }) {
		return err
	}
	home.Units = slices.DeleteFunc(home.Units, func(other *Unit) bool { return other == u })
	if len(pieces) == 1 { // it is one document after all
		homes[0].add(u, p.Inputs)
		return nil
	}
	for i, piece := range pieces {
		if homes[i] == nil {
			homes[i] = &Group{
				Path:     path.Join(u.Path, safeName(cmp.Or(piece.piece.id, numbered("doc", i, len(pieces))))),
				Document: true,
			}
			p.groups = append(p.groups, homes[i])
		}
		homes[i].add(piece, p.Inputs)
	}
	replace([]*Unit{u}, func(*Unit) []*Unit { return pieces })
	p.cut = true
	return nil
}
