package align

import (
	"slices"
	"strings"
)

// This file finds the course that the alignment of a piece roughly takes, so that only cells near it are computed.
// A guide is an anchor between a token and an atom, both counted from the start of the piece. It may be wrong.

// A skeleton is the eight consonants from the start of a word on, which may run into the next words. The first is in
// the highest byte. Respelling and transliterating change them less than they do vowels.
type skeleton uint64

// consonants maps ASCII to what counts in a skeleton, or to 0. Letters that often stand for each other count as one.
var consonants = func() (table [firstSound]byte) {
	for _, alike := range strings.Fields("bp ckqgx dt f lr mn sz 0 1 2 3 4 5 6 7 8 9") {
		for _, c := range alike {
			table[c] = alike[0]
		}
	}
	return table
}()

// skeletons returns that of each word, or 0 for a word that has no consonant.
func (s *side) skeletons(all []skeleton) []skeleton {
	all = slices.Grow(all[:0], s.len())[:s.len()]
	var following skeleton
	for i := s.len() - 1; i >= 0; i-- {
		all[i] = 0
		for _, c := range slices.Backward(s.of(i, i+1)) {
			var consonant byte
			switch {
			case c < firstSound:
				consonant = consonants[c]
			case c < firstShape:
				consonant = byte(c) | 0x80
			}
			if consonant != 0 {
				following = skeleton(consonant)<<56 | following>>8
				all[i] = following
			}
		}
	}
	return all
}

// A guide finder has the skeletons of a piece, and collects its guides in order.
type guideFinder struct {
	own, text     *side
	tokens, atoms []skeleton
	guides        []anchor
	pairs         pairing
}

// skeletonLengths are tried in turn, each between the guides that those before it gave.
var skeletonLengths = []int{8, 5, 4, 3}

const (
	smallPiece = 256    // cells, which are all computed
	fewCells   = 24     // need no guide between two others
	manyCells  = 10_000 // without a unique skeleton, the text is repetitive
)

// find returns the guides of a piece, with its start and its end. They are valid until the next call.
func (f *guideFinder) find(tokens, atoms *side) []anchor {
	end := anchor{tokens.len(), atoms.len()}
	f.guides = append(f.guides[:0], anchor{})
	if end.token*end.at <= smallPiece {
		return append(f.guides, end)
	}
	f.own, f.text = tokens, atoms
	f.tokens, f.atoms = tokens.skeletons(f.tokens), atoms.skeletons(f.atoms)
	f.upTo(end, skeletonLengths)
	return f.guides
}

// upTo adds the guides from the last one to end, and end itself.
func (f *guideFinder) upTo(end anchor, lengths []int) {
	start := f.guides[len(f.guides)-1]
	tokens, atoms := end.token-start.token, end.at-start.at
	switch {
	case tokens*atoms <= fewCells:
	case len(lengths) > 0:
		for _, guide := range withoutOutliers(increasing(f.unique(start, end, lengths[0])), start, end) {
			f.upTo(guide, lengths[1:])
		}
		f.upTo(end, lengths[1:])
		return
	case tokens*atoms > manyCells:
		for guide, ok := f.nearest(start, end); ok; guide, ok = f.nearest(guide, end) {
			f.guides = append(f.guides, guide)
		}
	}
	f.guides = append(f.guides, end)
}

// unique returns, in the order of the tokens, the words between two guides whose skeletons begin as no other does on
// either side.
func (f *guideFinder) unique(start, end anchor, length int) []anchor {
	shift := 64 - 8*length
	pairs := &f.pairs
	pairs.reset(end.token - start.token)
	for t := start.token + 1; t < end.token; t++ {
		if f.tokens[t] != 0 {
			pairs.addToken(uint64(f.tokens[t]>>shift), t)
		}
	}
	for k := start.at + 1; k < end.at; k++ {
		pairs.addPlace(uint64(f.atoms[k]>>shift), k)
	}
	return pairs.unique()
}

// withoutOutliers returns the guides that are about as far from the diagonal as those around them. Where guides are
// few, a phrase that recurs may be in order with them and still be wrong. One that is right is found again later.
func withoutOutliers(guides []anchor, start, end anchor) []anchor {
	const around, tolerance = 2, 2
	distances := make([]int, around+len(guides)+around)
	for i, g := range guides {
		distances[around+i] = g.token - start.token - (g.at-start.at)*(end.token-start.token)/(end.at-start.at)
	}
	kept := guides[:0]
	for i, g := range guides {
		near := [2*around + 1]int(distances[i:])
		slices.Sort(near[:])
		if off := distances[around+i] - near[around]; -tolerance <= off && off <= tolerance {
			kept = append(kept, g)
		}
	}
	return kept
}

// nearest returns the first words after a guide that are the same, or have the same skeleton. It looks in a window
// that doubles, so its cost follows the gap that it gets past.
func (f *guideFinder) nearest(start, end anchor) (best anchor, ok bool) {
	first, from := start.token+1, start.at+1
	if first < end.token && from < end.at && slices.Equal(f.own.of(first, first+1), f.text.of(from, from+1)) {
		return anchor{first, from}, true
	}
	// A word that stands in the place of another is likelier than one that is added.
	distance := func(g anchor) int { return 2*max(g.token-first, g.at-from) - min(g.token-first, g.at-from) }
	for window := 1; !ok && window/2 < max(end.token-first, end.at-from); window *= 2 {
		tokens := map[skeleton]int{}
		for t := min(first+window, end.token) - 1; t >= first; t-- {
			tokens[f.tokens[t]] = t
		}
		delete(tokens, 0)
		for k := from; k < min(from+window, end.at); k++ {
			t, shared := tokens[f.atoms[k]]
			if nearer := !ok || distance(anchor{t, k}) < distance(best); shared && nearer {
				best, ok = anchor{t, k}, true
			}
		}
	}
	return best, ok
}
