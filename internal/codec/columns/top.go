package columns

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
)

// This file weighs what stands above the first token: a title of a few lines, and a header.

// A top is one answer to that.
type top struct {
	titles []row
	header *row
	body   *profile
	score  float64
}

// tops returns the answers that are worth weighing, given the first rows of a file.
func tops(all []row) []top {
	const mostTitles = 3
	found := []top{{body: newProfile(all)}}
	titled := 0.0 // the evidence for the titles so far
	for i := 0; i <= mostTitles && i+1 < len(all) && !align.IsControl(all[i].cell(0)); i++ {
		body := newProfile(withoutRepeats(all[i], all[i+1:]))
		header := top{titles: all[:i], header: &all[i], body: body, score: titled + body.evidenceOfHeader(all[i])}
		title, mayBeTitle := body.evidenceOfTitle(all[i])
		isLast := !mayBeTitle || i == mostTitles
		if isLast || header.score >= titled+title {
			found = append(found, header)
		} else { // Either way the same rows are tokens, so the two are no rivals.
			found = append(found, top{titles: all[:i+1], body: body, score: titled + title})
		}
		if isLast {
			break
		}
		titled += title
	}
	return found
}

// withoutRepeats returns the rows below one without its repeats, if its names show it to be a header. A file that
// was joined of several has them.
func withoutRepeats(header row, below []row) []row {
	if !isUsualHeader(header.cells) {
		return below
	}
	others := slices.DeleteFunc(slices.Clone(below), func(r row) bool { return slices.Equal(r.cells, header.cells) })
	if len(others) == 0 {
		return below
	}
	return others
}

// evidenceOfHeader returns the evidence that a row names the columns of the rows below it.
func (p *profile) evidenceOfHeader(r row) float64 {
	const (
		prior        = -1.2
		ofOneColumn  = -4.5 // a list of tokens has no need of a name
		ofNumbers    = 12.0
		ofEqualNames = -5.0
		tooNarrow    = -8.0
	)
	names := p.namesIn(r)
	if isNumberedHeader(r.cells) {
		return ofNumbers
	}
	score := prior + p.evidenceOfCapitals(names) + p.strangeness(names)
	score += evidenceOfHeaderWords(r.cells)
	if len(r.cells) > 1 && r.cells[0] == r.cells[1] && r.cells[0] != "" {
		score += ofEqualNames
	}
	switch {
	case p.width == 1 && len(r.cells) == 1:
		score += ofOneColumn
	case len(names.cells) < p.width:
		score += tooNarrow
	case p.share(func(below row) bool { return len(below.cells) == len(r.cells) }) == 0:
		score += p.evidenceOfWidth(r) / 2 // a column may be empty, but seldom is
	}
	return score
}

// namesIn returns a header with a cell for each column. R writes none for its numbers of rows.
func (p *profile) namesIn(header row) row {
	if len(header.cells) == p.width-1 && p.counts(0) {
		return newRow(slices.Insert(slices.Clone(header.cells), 0, ""), header.line, header.opens)
	}
	return header
}

// isNumberedHeader reports whether a row is the header that pandas gives columns without names.
func isNumberedHeader(cells []string) bool {
	if len(cells) > 0 && cells[0] == "" {
		cells = cells[1:]
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) > 1
}

// evidenceOfCapitals asks whether the text begins with a row, or with the one below it.
func (p *profile) evidenceOfCapitals(r row) float64 {
	const beginsBelow, beginsHere = 2.4, -1.0 // A text begins with a capital five times in six.
	scores := p.weighWords(nil)
	k := slices.Index(scores, 0)
	below := p.rows[0].cell(k)
	switch here := r.shape(k); {
	case slices.Contains([]shape{lower, upper, code, caseless}, here) && beginsWithCapital(below):
		return beginsBelow
	case here == capitalized && p.rows[0].shape(k) == lower:
		return beginsHere
	}
	return 0
}

// evidenceOfWidth returns the evidence that a row has too many or too few cells to be one of these.
func (p *profile) evidenceOfWidth(r row) float64 {
	const unseen = 0.2
	if len(r.cells) == p.width {
		return 0
	}
	odd := p.share(func(other row) bool { return len(other.cells) != p.width }) * float64(len(p.rows))
	return -math.Log((odd + unseen) / float64(len(p.rows)+1))
}

// evidenceOfTitle returns the evidence that a row is a line of prose above a table. It could be one if it is set
// off by a blank line, or is not cut as the rows below it are.
func (p *profile) evidenceOfTitle(r row) (score float64, possible bool) {
	const (
		prior       = -5.0
		forSetOff   = 2.5
		forWords    = 3.0
		perWord     = 1.0
		mostOfCells = 6.0
	)
	setOff := p.rows[0].opens
	if p.width == 1 || len(r.cells) == p.width && !setOff {
		return 0, false
	}
	score = prior + p.evidenceOfWidth(r)
	if setOff {
		score += forSetOff
	}
	if len(r.cells) == 1 {
		if r.shapes[0] == phrase || r.shapes[0] == sentence {
			score += forWords
		}
		return score, true
	}
	// Spaces or commas have cut it into cells. Those of a title are words, whatever their columns have.
	for k, s := range r.shapes[1:] {
		if s.isWord() && (k+1 >= len(p.columns) || !p.isText(k+1)) {
			score += perWord
		}
	}
	return score + min(p.strangeness(r), mostOfCells), true
}

func compareTops(a, b top) int { return cmp.Compare(a.score, b.score) }

// isUsualHeader reports whether a row is a header by its names alone, as that of a table without rows must be.
func isUsualHeader(cells []string) bool {
	isOther := func(cell string) bool { return evidenceOfName(cell) < 0 && cell != "POS" }
	isWord := func(cell string) bool { return isWordName(strings.Trim(cell, "<>")) }
	return slices.ContainsFunc(cells, isWord) && slices.ContainsFunc(cells, isOther)
}
