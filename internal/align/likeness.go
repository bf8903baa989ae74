package align

import "math/bits"

// A window has the first symbols from an atom on, as sets of their positions. With those, the longest common
// subsequence of some tokens and every prefix of the window takes a few instructions a symbol (Hyyrö 2004).
type window struct {
	symbols   []symbol
	positions [alphabetSize]uint64
}

const windowSize = 64

func (w *window) moveTo(atoms *side, k int) {
	for _, c := range w.symbols {
		w.positions[c] = 0
	}
	rest := atoms.symbols[atoms.words[k].start:]
	w.symbols = append(w.symbols[:0], rest[:min(len(rest), windowSize)]...)
	for i, c := range w.symbols {
		w.positions[c] |= 1 << i
	}
}

// A likeness compares some symbols of the tokens with a window.
type likeness struct {
	grows  uint64 // has a bit for each position of the window at which the common subsequence grows
	length int32  // of the symbols
}

// add adds symbols of the tokens.
func (l *likeness) add(w *window, symbols []symbol) {
	room := max(0, windowSize-int(l.length))
	v := ^l.grows
	for _, c := range symbols[:min(len(symbols), room)] {
		matches := v & w.positions[c]
		v = (v + matches) | (v - matches)
	}
	l.grows = ^v
	l.length += int32(len(symbols))
}

// shared returns the length of the common subsequence with so many symbols of the text. What lies beyond the window is
// taken to be as alike as what lies in it.
func (l *likeness) shared(length int32) int32 {
	if length < windowSize {
		return int32(bits.OnesCount64(l.grows & (1<<length - 1)))
	}
	return int32(bits.OnesCount64(l.grows)) * max(windowSize, min(l.length, length)) / windowSize
}
