package align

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
	moving, skipping int32 // if the next step is a move, and if it is not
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
			steps = append(steps, step{p.first + i/width, int(c.move.tokens), tb.atoms[k], tb.atoms[k+int(c.move.atoms)]})
			i, bonus = i+int(c.move.tokens)*width+int(c.move.atoms), unbroken
		case c.skipToken:
			i, bonus = i+width, 0
		default:
			i, bonus = i+1, 0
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
		p.first, p.from = s.token+s.tokens, s.to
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

// solveRespelled places tokens on words that they resemble.
func (a *aligner) solveRespelled(p piece) {
	const largest, mostAtoms, mostTokens = 20_000, 12, 3
	if (p.end-p.first)*(p.to-p.from) > largest {
		return
	}
	steps := a.best(p, func(moves []move, t, k int) []move {
		atoms := a.table.atoms[k:]
		for count := 1; count < min(len(atoms), mostAtoms); count++ {
			if count > 1 && a.text.flags[atoms[count-1]]&space != 0 && !a.hasSpace(t) {
				break
			}
			word := a.text.bytes[atoms[0]:atoms[count]]
			shared := common(a.span(t, t+1), word)
			if score := resemblance(shared, len(a.span(t, t+1)), len(word)); score > 0 {
				moves = append(moves, move{1, int32(count), score})
			}
			// Several words may stand for one, as "zu dem" does for "zum", if each has a share in it.
			for n := 2; n <= mostTokens && t+n <= p.end && a.isWord(t+n-1) && a.isWord(t); n++ {
				more := common(a.span(t, t+n), word)
				if more == shared || common(a.span(t+1, t+n), word) == more {
					break
				}
				if shared = more; 4*shared >= 3*len(word) {
					moves = append(moves, move{int32(n), int32(count), resemblance(shared, len(a.span(t, t+n)), len(word)) * 3 / 2})
				}
			}
		}
		return moves
	})
	for _, s := range steps {
		for t := s.token; t < s.token+s.tokens; t++ {
			a.places[t] = place{int32(s.from), int32(s.to), similar}
		}
	}
	around(p, steps, a.pair)
}

// resemblance is Dice's coefficient in hundredths, or 0 if it is under a half.
func resemblance(shared, a, b int) int32 {
	if score := 200 * shared / (a + b); score >= 50 {
		return int32(score)
	}
	return 0
}

// common returns the length of the longest common subsequence of two short strings, or 0.
func common(a, b string) int {
	var row [65]uint8
	if len(a) >= len(row) || len(b) >= len(row) {
		return 0
	}
	for i := range len(a) {
		var diagonal uint8
		for j := range len(b) {
			above := row[j+1]
			if a[i] == b[j] {
				row[j+1] = diagonal + 1
			} else {
				row[j+1] = max(above, row[j])
			}
			diagonal = above
		}
	}
	return int(row[len(b)])
}

func (a *aligner) formFlags(t int) (flags uint8) {
	for _, f := range a.forms.flags[a.starts[t]:a.starts[t+1]] {
		flags |= f
	}
	return flags
}

func (a *aligner) isWord(t int) bool   { return a.formFlags(t)&wordy != 0 }
func (a *aligner) hasSpace(t int) bool { return a.formFlags(t)&space != 0 }

// pair places tokens that resemble nothing, if the text between their neighbours has just as many
// words, or just one for them all. A mark of punctuation never stands for a word.
func (a *aligner) pair(p piece) {
	for _, boundary := range [...]uint8{space, atomStart} {
		edges := []int{p.from}
		for at := p.from + 1; at < p.to && len(edges) <= p.end-p.first; at++ {
			if a.text.flags[at]&boundary != 0 {
				edges = append(edges, at)
			}
		}
		edges = append(edges, p.to)
		shared := len(edges) == 2 && p.end-p.first == 2 && a.isWord(p.first) && a.isWord(p.first+1) &&
			common(a.span(p.first, p.end), a.text.bytes[p.from:p.to]) > 0
		if len(edges)-1 != p.end-p.first && !shared {
			continue
		}
		for t := p.first; t < p.end; t++ {
			k := min(t-p.first, len(edges)-2)
			if a.isWord(t) || !a.hasWord(edges[k], edges[k+1]) {
				a.places[t] = place{int32(edges[k]), int32(edges[k+1]), paired}
			}
		}
		return
	}
}
