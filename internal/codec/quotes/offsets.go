package quotes

import (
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
		if isShifted && p.hasCandidateAt(it, it.Offset+shifts[0]) {
			it.targets = []int{it.Offset + shifts[0]}
			continue
		}
		if p.isBorneOut(it) {
			it.pinned = true
			it.candidates = []candidate{{Span: it.Given}}
			continue
		}
		it.targets = []int{it.Offset}
		for _, shift := range shifts {
			it.targets = append(it.targets, it.Offset+shift)
		}
	}
}

func (p *placer) isBorneOut(it *item) bool {
	if it.Given.Empty() {
		return false
	}
	isLacking := !slices.ContainsFunc(it.candidates, func(c candidate) bool { return !c.inexact })
	return align.Alike(it.Text, it.Given.Of(p.text)) || it.Rough && isLacking
}

func (p *placer) hasCandidateAt(it *item, offset int) bool {
	start, ok := p.ruler.Bytes(offset)
	_, found := slices.BinarySearchFunc(it.candidates, start, func(c candidate, at int) int { return c.Start - at })
	return ok && found
}

// errorsOfNeighbours returns for each item the error of the last one before it in its list whose place is plain, if
// there is one.
func (p *placer) errorsOfNeighbours(items func(yield func(int, *item) bool)) [][]int {
	shifts := make([][]int, len(p.items))
	var shift []int
	list := 0
	for i, it := range items {
		if it.List != list {
			list, shift = it.List, nil
		}
		shifts[i] = shift
		if own := it.only(); own != nil && it.HasOffset {
			shift = []int{p.ruler.Units(own.Start) - it.Offset}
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
