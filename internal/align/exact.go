package align

// This file finds the tokens of a small piece that its text spells, as whole words.

// A move matches some tokens with some atoms.
type move struct{ tokens, atoms, score int32 }

// A step is a move with its place.
type step struct{ token, tokens, from, to int }

// A table finds the best series of moves through a piece. Its memory is used again and again.
type table struct {
	atoms []int // where each starts, and the end
	cells []cell
	moves []move
}

// A cell holds the best that can be scored from a token and an atom on.
type cell struct {
	moving, skipping int32 // the best score if the next step is a move, and if it is not
	move             move
	skipToken        bool
}

const (
	impossible = -1 << 30
	unbroken   = 3 // the bonus for a move right after another, or at an end of the piece
)

// best returns the steps through p. options appends the moves from token t and atom k.
func (a *aligner) best(p piece, options func(moves []move, t, k int) []move) []step {
	tb := &a.table
	tb.atoms = tb.atoms[:0]
	for at := p.from; at <= p.to; at++ {
		if a.text.flags[at]&atomStart != 0 {
			tb.atoms = append(tb.atoms, at)
		}
	}
	rows, width := p.end-p.first+1, len(tb.atoms)
	tb.cells = append(tb.cells[:0], make([]cell, rows*width)...)
	after := func(i int) int32 { return max(tb.cells[i].moving+unbroken, tb.cells[i].skipping) }
	free := func(i int) int32 { return max(tb.cells[i].moving, tb.cells[i].skipping) }
	for i := len(tb.cells) - 2; i >= 0; i-- {
		row, k, c := i/width, i%width, &tb.cells[i]
		c.moving, c.skipping = impossible, impossible
		if k+1 < width {
			c.skipping = free(i + 1)
		}
		if row+1 == rows {
			continue
		}
		if score := free(i + width); score >= c.skipping {
			c.skipping, c.skipToken = score, true
		}
		if k+1 == width {
			continue
		}
		tb.moves = options(tb.moves[:0], p.first+row, k)
		for _, m := range tb.moves {
			if score := m.score + after(i+int(m.tokens)*width+int(m.atoms)); score > c.moving {
				c.moving, c.move = score, m
			}
		}
	}

	var steps []step
	for i, bonus := 0, int32(unbroken); i < len(tb.cells)-1; {
		switch c, k := &tb.cells[i], i%width; {
		case c.moving+bonus >= c.skipping:
			steps = append(steps, step{
				p.first + i/width, int(c.move.tokens), tb.atoms[k], tb.atoms[k+int(c.move.atoms)],
			})
			i = i + int(c.move.tokens)*width + int(c.move.atoms)
			bonus = unbroken
		case c.skipToken:
			i += width
			bonus = 0
		default:
			i++
			bonus = 0
		}
	}
	return steps
}

// around calls gap for what each step leaves before it, and for what the last leaves after it.
func around(p piece, steps []step, gap func(piece)) {
	for _, s := range append(steps, step{token: p.end, from: p.to}) {
		if p.first < s.token && p.from < s.from {
			gap(piece{p.first, s.token, p.from, s.from})
		}
		p.first = s.token + s.tokens
		p.from = s.to
	}
}

// solveSmall places the tokens that the text of p spells, and then looks at those left over.
func (a *aligner) solveSmall(p piece) {
	clear(a.places[p.first:p.end])
	steps := a.best(p, func(moves []move, t, k int) []move {
		atoms := a.table.atoms[k:]
		if a.forms.bytes[a.starts[t]] != a.text.bytes[atoms[0]] {
			return moves
		}
		n := a.chain(piece{t, p.end, atoms[0], p.to})
		if n == 0 {
			return moves
		}
		length, count := len(a.span(t, t+n)), 1
		for atoms[count] < atoms[0]+length {
			count++
		}
		// Of two places, that which is a whole word is better, and then that which begins a line.
		has := func(at int, flag uint8) int { return int(min(a.text.flags[at]&flag, 1)) }
		score := 8*length + 2*has(atoms[0], space) + 2*has(atoms[count], space) + has(atoms[0], newline)
		return append(moves, move{int32(n), int32(count), int32(score)})
	})
	for _, s := range steps {
		a.put(s.token, s.tokens, s.from)
	}
	around(p, steps, a.solveRespelled)
}
