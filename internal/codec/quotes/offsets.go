package quotes

import (
	"iter"
	"math"
	"slices"

	"github.com/tokmerge/tokmerge/internal/align"
)

// This file gets what it can out of offsets. Wrong ones are mostly wrong by as much as their neighbours are: they
// count from 1, or in bytes, or from the start of a paragraph.

// followOffsets pins the items whose offsets are right, and tells the others where they are expected.
func (p *placer) followOffsets() {
	before := p.errorsOfNeighbours(slices.All(p.items))
	after := p.errorsOfNeighbours(slices.Backward(p.items))
	for i, it := range p.items {
		if !it.HasOffset {
			continue
		}
		shifts := slices.Concat(before[i], after[i])
		// Between two neighbours that are off by the same amount, offsets that fit do so by chance.
		isShifted := len(shifts) == 2 && shifts[0] == shifts[1] && shifts[0] != 0
		if isShifted && it.narrowTo(it.Offset+shifts[0]) {
			continue
		}
		if p.isBorneOut(it) {
			it.pinned = true
			it.candidates = []candidate{{Span: it.Given, offset: it.Offset}}
			continue
		}
		it.targets = []int{it.Offset}
		for _, shift := range shifts {
			it.targets = append(it.targets, it.Offset+shift)
		}
		it.keepNearTargets()
	}
}

func (p *placer) isBorneOut(it *item) bool {
	if it.Given.Empty() {
		return false
	}
	isLacking := !slices.ContainsFunc(it.candidates, func(c candidate) bool { return !c.inexact })
	return align.Alike(it.Text, it.Given.Of(p.text)) || it.Rough && isLacking
}

// keepNearTargets bounds the work for a word that a long text has thousands of times.
func (it *item) keepNearTargets() {
	const onEachSide = 16
	if len(it.candidates) <= 2*onEachSide*len(it.targets) {
		return
	}
	var near []candidate
	done := 0
	for _, target := range slices.Sorted(slices.Values(it.targets)) {
		at, _ := it.search(target)
		end := min(len(it.candidates), at+onEachSide)
		near = append(near, it.candidates[max(done, at-onEachSide):end]...)
		done = end
	}
	it.candidates = near
}

// search returns the first candidate at an offset or after it, and whether it is at it.
func (it *item) search(offset int) (int, bool) {
	return slices.BinarySearchFunc(it.candidates, offset, func(c candidate, at int) int { return c.offset - at })
}

// narrowTo leaves an item only its place at an offset, and reports whether it has one there.
func (it *item) narrowTo(offset int) bool {
	at, found := it.search(offset)
	if found {
		it.candidates = it.candidates[at : at+1]
	}
	return found
}

// errorsOfNeighbours returns for each item the error of the last one before it in its list whose place is plain, if
// there is one.
func (p *placer) errorsOfNeighbours(items iter.Seq2[int, *item]) [][]int {
	shifts := make([][]int, len(p.items))
	var shift []int
	list := 0
	for i, it := range items {
		if it.List != list {
			list, shift = it.List, nil
		}
		shifts[i] = shift
		if own := it.only(); own != nil && it.HasOffset {
			shift = []int{own.offset - it.Offset}
		}
	}
	return shifts
}

// distanceCost grows slowly, since an offset that is far off says little.
func (it *item) distanceCost(offset int) float64 {
	if it.targets == nil {
		return 0
	}
	least := math.MaxInt
	for _, target := range it.targets {
		least = min(least, max(offset-target, target-offset))
	}
	return math.Log1p(float64(least))
}
