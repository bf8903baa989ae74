package align

import (
	"encoding/binary"
	"math"
	"slices"
	"sort"

	"github.com/tokmerge/tokmerge/internal/alloc"
)

// A piece is tokens and the text in which they are to be found, both half-open. It begins and ends
// where atoms do.
type piece struct{ first, end, from, to int }

const (
	sparseAnchor   = 40 // bytes that two sides must share to be tied together, at first
	anchorLength   = 32 // and then
	shortestAnchor = 8
	smallPiece     = 400 // the largest product of tokens and bytes that is solved by a table
	largestTable   = 400_000
)

// An anchor ties the start of a token to a place in the text.
type anchor struct{ token, at int }

// solve places the tokens of a piece, cutting it at anchors of at most length bytes.
func (a *aligner) solve(p piece, length int) {
	size := (p.end - p.first) * (p.to - p.from)
	switch {
	case size == 0:
	case a.span(p.first, p.end) == a.text.bytes[p.from:p.to] && a.follow(p).first == p.end:
	case size <= smallPiece:
		a.solveSmall(p)
	case length >= shortestAnchor:
		shorter := length / 2
		if length == sparseAnchor {
			shorter = anchorLength
		}
		for _, tie := range increasing(a.uniqueAnchors(p, length)) {
			a.solve(piece{p.first, tie.token, p.from, tie.at}, shorter)
			p.first, p.from = tie.token, tie.at
		}
		a.solve(p, shorter)
	case size <= largestTable:
		a.solveSmall(p)
	default:
		a.solveRepetitive(p)
	}
}

// chain returns how many tokens, from the first of p on, it takes to spell whole atoms at the start
// of its text, or 0 if they do not. Several tokens may share a word, but none may take a part of
// one and go on into the next.
func (a *aligner) chain(p piece) int {
	const longest = 200
	at := p.from
	for t := p.first; t < min(p.end, p.first+longest); t++ {
		form := a.span(t, t+1)
		end := at + len(form)
		if end > p.to || a.text.bytes[at:end] != form {
			return 0
		}
		if !a.loose && a.text.flags[at]&a.text.flags[end]&atomStart == 0 && a.crossesSpace(t, at) {
			return 0
		}
		at = end
		if a.text.flags[at]&atomStart != 0 {
			return t + 1 - p.first
		}
	}
	return 0
}

// crossesSpace reports whether token t, placed at at, runs across a space that its form lacks.
func (a *aligner) crossesSpace(t, at int) bool {
	own := a.forms.flags[a.starts[t]:a.starts[t+1]]
	for k := 1; k < len(own); k++ {
		if a.text.flags[at+k]&^own[k]&space != 0 {
			return true
		}
	}
	return false
}

// put places n tokens one after the other, and returns where they end.
func (a *aligner) put(first, n, at int) int {
	for t := first; t < first+n; t++ {
		end := at + int(a.starts[t+1]-a.starts[t])
		a.places[t], at = place{int32(at), int32(end), same}, end
	}
	return at
}

// follow places tokens for as long as they are next in the text, and returns what is left of p.
func (a *aligner) follow(p piece) piece {
	for n := a.chain(p); n > 0; n = a.chain(p) {
		p.first, p.from = p.first+n, a.put(p.first, n, p.from)
	}
	return p
}

// uniqueAnchors returns, in the order of the tokens, the passages that begin once on each side.
func (a *aligner) uniqueAnchors(p piece, length int) []anchor {
	const absent, repeated = -1, -2
	var anchors []anchor
	// A long piece has anchors to spare, so only some passages count. Their first bytes decide which,
	// so that both sides choose the same.
	thinned := length > anchorLength
	counts := func(passage string) bool {
		const spread, oneIn = 0x9E3779B97F4A7C15, 16
		return !thinned || binary.LittleEndian.Uint64(alloc.Bytes(passage))*spread <= math.MaxUint64/oneIn
	}
	byPassage := map[string]int32{}
	for t := p.first; t < p.end && int(a.starts[t])+length <= int(a.starts[p.end]); t++ {
		passage := a.forms.bytes[a.starts[t]:][:length]
		if !counts(passage) {
			continue
		}
		if i, seen := byPassage[passage]; seen {
			anchors[i].at = repeated
		} else {
			byPassage[passage] = int32(len(anchors))
			anchors = append(anchors, anchor{t, absent})
		}
	}
	for at := p.from; at+length <= p.to; at++ {
		if a.text.flags[at]&atomStart == 0 || !counts(a.text.bytes[at:at+length]) {
			continue
		}
		if i, ok := byPassage[a.text.bytes[at:at+length]]; ok && anchors[i].at == absent {
			anchors[i].at = at
		} else if ok {
			anchors[i].at = repeated
		}
	}
	// A passage may begin with a token that only happens to end the text's word before it, or to
	// close what the tool skipped. So the tie is made at its second word.
	for i, tie := range anchors {
		if tie.at >= 0 {
			n := a.chain(piece{tie.token, p.end, tie.at, p.to})
			anchors[i] = (anchor{tie.token + n, tie.at + len(a.span(tie.token, tie.token+n))})
			if n == 0 || anchors[i].at >= tie.at+length {
				anchors[i].at = absent
			}
		}
	}
	return slices.DeleteFunc(anchors, func(tie anchor) bool { return tie.at < 0 })
}

// increasing returns the longest choice of anchors that is in order on both sides.
func increasing(anchors []anchor) []anchor {
	var tails []int // of the best chain of each length
	before := make([]int, len(anchors))
	for i, tie := range anchors {
		n := len(tails)
		if n > 0 && anchors[tails[n-1]].at >= tie.at {
			n = sort.Search(n, func(k int) bool { return anchors[tails[k]].at >= tie.at })
		}
		if n > 0 {
			before[i] = tails[n-1]
			if anchors[before[i]].token >= tie.token {
				continue
			}
		}
		if n == len(tails) {
			tails = append(tails, i)
		}
		tails[n] = i
	}
	chain := make([]anchor, len(tails))
	for k, i := len(tails)-1, 0; k >= 0; k, i = k-1, before[i] {
		if k == len(tails)-1 {
			i = tails[k]
		}
		chain[k] = anchors[i]
	}
	return chain
}

// solveRepetitive handles a large piece in which no passage is unique. It follows the text, and
// where it cannot, goes on from the nearest passage that both sides share.
func (a *aligner) solveRepetitive(p piece) {
	for p = a.follow(p); p.first < p.end && p.from < p.to; p = a.follow(p) {
		tie, ok := a.nearestAnchor(p)
		if !ok {
			tie = anchor{p.end, p.to}
		}
		if gap := (piece{p.first, tie.token, p.from, tie.at}); (gap.end-gap.first)*(gap.to-gap.from) <= largestTable {
			a.solveSmall(gap)
		}
		p.first, p.from = tie.token, tie.at
	}
}

// nearestAnchor looks in a window that doubles, so its cost follows the gap that it gets past.
func (a *aligner) nearestAnchor(p piece) (best anchor, ok bool) {
	const length = 12
	origin := int(a.starts[p.first])
	for window := 64; ; window *= 2 {
		byPassage := map[string]int{}
		for t := p.first; t < p.end && int(a.starts[t]) < origin+window &&
			int(a.starts[t])+length <= int(a.starts[p.end]); t++ {
			passage := a.forms.bytes[a.starts[t]:][:length]
			if _, seen := byPassage[passage]; !seen {
				byPassage[passage] = t
			}
		}
		cost := 0
		for at := p.from; at < p.from+window && at+length <= p.to; at++ {
			t, shared := byPassage[a.text.bytes[at:at+length]]
			if !shared || a.text.flags[at]&atomStart == 0 || a.chain(piece{t, p.end, at, p.to}) == 0 {
				continue
			}
			if c := at - p.from + int(a.starts[t]) - origin; !ok || c < cost {
				best = anchor{t, at}
				cost = c
				ok = true
			}
		}
		if ok || window >= p.to-p.from && window >= int(a.starts[p.end])-origin {
			return best, ok
		}
	}
}
