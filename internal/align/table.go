package align

import "slices"

// This file has the dynamic programming over words. A path through the table matches groups of tokens with
// groups of atoms, and skips the rest.

// A move is the best way to match a group that begins at a cell.
type move struct {
	score         int32 // with all that follows
	tokens, atoms uint16
	isExact       bool
}

// A gap says which sides have skipped a word since the last group. Only the first such word costs anything. So a word
// that is found alone among others that are not must pay for the gaps that it would open, and is no match.
type gap uint8

const (
	inTokens gap = 1 << iota
	inText
	gaps = 4
)

// A cell has the best score from a token and an atom on.
type cell struct {
	scores [gaps]int32
	move   move
}

const impossible = -1 << 30

// A table aligns a part of a piece. Its memory is used again and again.
type table struct {
	*wordAligner
	columns   []column
	firstAtom int // that of the first column
	cells     []cell
	outside   cell
	window    window
	seen      evidence // of habits
}

// align places the tokens from the first of some guides to the last.
func (tb *table) align(guides []anchor) {
	tb.seen = evidence{}
	tb.fill(guides)
	tb.followBest(guides[0], guides[len(guides)-1])
}

// at returns the cell of a token and an atom.
func (tb *table) at(t, k int) *cell {
	k -= tb.firstAtom
	if k >= len(tb.columns) {
		return &tb.outside
	}
	c := tb.columns[k]
	if t < int(c.first) || t > int(c.last) {
		return &tb.outside
	}
	return &tb.cells[int(c.cell)+t-int(c.first)]
}

// fill computes the cells along some guides, from the last to the first.
func (tb *table) fill(guides []anchor) {
	end := guides[len(guides)-1]
	tb.outside.scores = [gaps]int32{impossible, impossible, impossible, impossible}
	tb.firstAtom = guides[0].at
	tb.columns = corridor(tb.columns, guides)
	last := tb.columns[len(tb.columns)-1]
	size := int(last.cell + last.last - last.first + 1)
	tb.cells = slices.Grow(tb.cells[:0], size)[:size]
	for i, column := range slices.Backward(tb.columns) {
		k := tb.firstAtom + i
		tb.window.moveTo(&tb.atoms, k)
		for t := int(column.last); t >= int(column.first); t-- {
			c := tb.at(t, k)
			if t == end.token && k == end.at {
				*c = cell{}
				continue
			}
			tb.fillCell(c, t, k, end)
		}
	}
}

// fillCell computes the cell of token t and atom k.
func (tb *table) fillCell(c *cell, t, k int, end anchor) {
	token, atom := tb.tokens.words[t].traits, tb.atoms.words[k].traits
	afterToken, afterAtom := tb.at(t+1, k), tb.at(t, k+1)
	for g := range gap(gaps) {
		withoutToken, _ := tb.skip(token, g, inTokens, afterToken)
		withoutAtom, _ := tb.skip(atom, g, inText, afterAtom)
		c.scores[g] = max(withoutToken, withoutAtom, impossible)
	}
	// A group is of no use if skipping is better even where that must open a gap.
	c.move = move{score: c.scores[0] - 1}
	if t < end.token && k < end.at {
		spelled := tb.tryExact(&c.move, t, k)
		tb.tryRespelled(&c.move, t, k, spelled, end)
	}
	for g := range c.scores {
		c.scores[g] = max(c.scores[g], c.move.score)
	}
}

// skip returns the score and the gap after skipping a word of one side, which leads to the cell next.
func (tb *table) skip(w trait, g, side gap, next *cell) (int32, gap) {
	if w&isOptional != 0 || g&side != 0 {
		return next.scores[g], g
	}
	opening, alone := next.scores[g|side]-gapCost, next.scores[g]-skippedSignCost
	if side == inText && g == 0 && tb.habits.keepsSigns {
		alone = next.scores[g] - keptSignCost
	}
	if w&isWord == 0 && alone >= opening { // A sign need open no gap.
		return alone, g
	}
	return opening, g | side
}

// followBest places the groups on the best path from one guide to another.
func (tb *table) followBest(from, to anchor) {
	var g gap
	for t, k := from.token, from.at; t < to.token && k < to.at; {
		c := tb.at(t, k)
		withoutToken, afterToken := tb.skip(tb.tokens.words[t].traits, g, inTokens, tb.at(t+1, k))
		switch c.scores[g] {
		case c.move.score:
			matched := group{t, k, int(c.move.tokens), int(c.move.atoms)}
			if c.move.isExact {
				tb.put(tb.first+t, matched.tokens, int(tb.atoms.words[k].at))
			} else {
				tb.divide(matched)
			}
			t, k, g = t+matched.tokens, k+matched.atoms, 0
		case withoutToken:
			t, g = t+1, afterToken
		default:
			_, g = tb.skip(tb.atoms.words[k].traits, g, inText, tb.at(t, k+1))
			k++
		}
	}
}
