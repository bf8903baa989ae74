package columns

import (
	"math"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
)

// This file weighs how far a row differs in kind from the rows below it.

// chanceOf returns the chance that one more row has a cell in a column. A value that the column lacks stands for
// all such values of its shape.
func (p *profile) chanceOf(k int, cell string, s shape) (chance float64, known bool) {
	c := &p.columns[k]
	total := float64(len(p.rows) + 1)
	if n := c.values[cell]; n > 0 {
		return float64(n) / total, true
	}
	newValue := float64(c.once+1) / total // as Good and Turing estimate it
	return newValue * (float64(c.types[s]) + p.priorOf(k, s)) / float64(len(c.values)+1), false
}

// priorOf returns how likely a shape is in a column that has not shown it. Words come in any shape, and so do tags
// that are not well known.
func (p *profile) priorOf(k int, s shape) float64 {
	const amongWords, amongTags, unlikely, veryUnlikely = 0.3, 0.1, 0.05, 0.015
	hasCase := p.columns[k].cells[caseless] == 0
	switch {
	case p.isText(k) && (s == sign || hasCase && (s == lower || s == capitalized)):
		return amongWords
	case p.allows(k, s):
		return amongTags
	case p.isText(k):
		return unlikely
	}
	return veryUnlikely
}

// strangeness returns the evidence that a row names the columns, or is a title, and is no row like the others.
func (p *profile) strangeness(r row) float64 {
	sum := 0.0
	for k, c := range p.columns[:min(len(p.columns), len(r.shapes))] {
		own := p.strangenessOfCell(k, r.cells[k], r.shapes[k])
		if c.likeness > usualLikeness { // An odd word has an odd lemma, so that proves nothing more.
			own = min(own, 0) + p.strangenessOfPair(r.cell(c.like), r.cells[k], c.likeness)
		}
		sum += own
	}
	return sum
}

func (p *profile) strangenessOfCell(k int, cell string, s shape) float64 {
	const (
		sameName   = 0.005 // the chance that a name of some shape is a given string
		common     = 0.3   // of the rows
		usualShape = 0.1   // of the rows
		noName     = -9.0
		// One cell proves only so much, and an odd one among words less than among numbers or tags.
		least, ofSameKind, amongWords, most = -6.0, 0.5, 2.5, 8.0
	)
	asName := traits[s].inHeader
	asRow, known := p.chanceOf(k, cell, s)
	if known {
		asName *= sameName
	}
	odds := min(max(math.Log(asName/asRow), least), most)
	isTag := p.columns[k].hasTags() && (s == upper || s == initials || s == wordClass)
	switch {
	case known && asRow > common, s == spanTag && p.columns[k].cells[spanTag] > 0:
		return noName
	case isTag && s == wordClass:
		return least
	case isTag && !p.isMostlyWords(k), p.ofRows(p.columns[k].cells[s]) > usualShape:
		return min(odds, ofSameKind)
	case odds < 0 || p.isNumbersOrSpans(k):
		return odds
	case p.isText(k) && p.ofRows(p.columns[k].cells[caseless]) < 0.5: // Another script is another kind.
		return min(odds, amongWords) * p.confidence()
	}
	return odds * p.confidence()
}

// confidence returns how far the rows show what else their columns may have, from 0 to 1.
func (p *profile) confidence() float64 {
	const halfAt = 3
	return float64(len(p.rows)) / float64(len(p.rows)+halfAt)
}

// isNumbersOrSpans reports whether a column is of a kind that one row is enough to show.
func (p *profile) isNumbersOrSpans(k int) bool {
	c := &p.columns[k]
	return c.cells[integer]+c.cells[decimal]+c.cells[spanTag] == len(p.rows)
}

// strangenessOfPair is strangeness for two cells whose columns resemble each other.
func (p *profile) strangenessOfPair(a, b string, likeness float64) float64 {
	const namesEqual, namesAlike, mostAlike = 0.001, 0.06, 0.93
	likeness = min(likeness, mostAlike)
	switch {
	case strings.EqualFold(a, b):
		return math.Log(namesEqual / likeness)
	case rows.Resemble(a, b):
		return math.Log(namesAlike / likeness)
	}
	return p.confidence() * math.Log((1-namesAlike)/(1-likeness))
}
