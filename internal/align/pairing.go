package align

import (
	"math/bits"
	"slices"
)

// A pairing finds the keys that just one token and just one place have. All tokens are added before any place.
//
// It is a hash table with linear probing, whose memory is used again. With Go's maps, making one for each stretch of
// respelled words took a fifth of the time of aligning them.
type pairing struct {
	slots   []int32 // 1 more than an index into keys, or 0
	keys    []uint64
	anchors []anchor
}

// An anchor of a pairing is at one of these until its key has just one place.
const noPlace, ambiguous = -1, -2

// spread is Knuth's multiplier for hashing: 2⁶⁴ over the golden ratio.
const spread = 0x9E3779B97F4A7C15

// reset empties the table, and makes room for so many tokens.
func (p *pairing) reset(tokens int) {
	size := 2 << bits.Len(uint(tokens))
	p.slots = slices.Grow(p.slots[:0], size)[:size]
	clear(p.slots)
	p.keys, p.anchors = p.keys[:0], p.anchors[:0]
}

// slot returns that of a key, or the empty one that it would take.
func (p *pairing) slot(key uint64) *int32 {
	mask := uint64(len(p.slots) - 1)
	i := key * spread >> bits.LeadingZeros64(mask)
	for p.slots[i] != 0 && p.keys[p.slots[i]-1] != key {
		i = (i + 1) & mask
	}
	return &p.slots[i]
}

func (p *pairing) addToken(key uint64, token int) {
	slot := p.slot(key)
	if *slot != 0 {
		p.anchors[*slot-1].at = ambiguous
		return
	}
	p.keys = append(p.keys, key)
	p.anchors = append(p.anchors, anchor{token, noPlace})
	*slot = int32(len(p.keys))
}

func (p *pairing) addPlace(key uint64, at int) {
	slot := *p.slot(key)
	if slot == 0 {
		return
	}
	if tie := &p.anchors[slot-1]; tie.at == noPlace {
		tie.at = at
	} else {
		tie.at = ambiguous
	}
}

// unique returns the pairs in the order of the tokens. They are valid until the next reset.
func (p *pairing) unique() []anchor {
	return slices.DeleteFunc(p.anchors, func(tie anchor) bool { return tie.at < 0 })
}
