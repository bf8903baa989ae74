package align

import (
	"math"
	"math/bits"
	"slices"
	"unicode"
)

// This file aligns by characters what lies between tokens that are sure of their places.

// The scores of the steps. A whole word or token is left out more cheaply than a few of its letters,
// so a token does not reach into another word for a letter.
const (
	sameScore       = 4
	alikeScore      = 2 // two digits, or the first character of an unknown token
	replacedScore   = -1
	extraScore      = -2 // for a character that only one side has
	leftOutScore    = -1 // for a whole token, or a whole atom of the text
	crossingScore   = -3 // for a space inside a token
	brokenWordScore = 0  // for the hyphen of a word that is broken at the end of a line
	boundaryScore   = 1  // for a token that starts where an atom does, and again where a word does

	largestGap = 250_000 // characters of the tokens times those of the text
)

// A char is a character of a stream.
type char struct {
	r     rune
	at    int32
	flags uint8
	unit  int32 // its token, or its atom in the text
}

// A gap is a piece as characters. Each side has one more at its end, which starts a unit.
type gap struct {
	piece
	forms, text []char
	partner     []int32 // by character of the forms: that of the text, or -1
	reach       []int32 // the same, but the last for an unknown token, which has several
}

func (a *aligner) newGap(p piece) *gap {
	g := &gap{piece: p}
	for t := p.first; t < p.end; t++ {
		for k, r := range a.span(t, t+1) {
			at := a.starts[t] + int32(k)
			g.forms = append(g.forms, char{r, at, a.forms.flags[at], int32(t)})
		}
	}
	atom := int32(-1)
	for k, r := range a.text.bytes[p.from:p.to] {
		flags := a.text.flags[p.from+k]
		if flags&atomStart != 0 {
			atom++
		}
		g.text = append(g.text, char{r, int32(p.from + k), flags, atom})
	}
	g.forms = append(g.forms, char{unit: int32(p.end)})
	g.text = append(g.text, char{at: int32(p.to), flags: atomStart, unit: atom + 1})
	return g
}

func starts(chars []char, i int) bool { return i == 0 || chars[i].unit != chars[i-1].unit }

// unitEnds returns for each character where its unit ends.
func unitEnds(chars []char) []int {
	ends := make([]int, len(chars))
	for i := len(chars) - 2; i >= 0; i-- {
		ends[i] = ends[i+1]
		if starts(chars, i+1) {
			ends[i] = i + 1
		}
	}
	return ends
}

func alike(a, b rune) bool { return unicode.IsDigit(a) && unicode.IsDigit(b) }

// A link is the best first step from a place in both sides, with the best score from there on.
type link struct {
	score       int32
	forms, text int16 // how many characters of each side it takes
}

// pairCharacters finds the best partners for the characters of a gap.
func (a *aligner) pairCharacters(g *gap) {
	width := len(g.text)
	tokenEnds, atomEnds := unitEnds(g.forms), unitEnds(g.text)
	links := make([]link, len(g.forms)*width)
	for cell := len(links) - 2; cell >= 0; cell-- {
		i, j := cell/width, cell%width
		best := link{score: impossible}
		try := func(score, forms, text int) {
			total := int32(score) + links[cell+forms*width+text].score
			if total > best.score && max(forms, text) <= math.MaxInt16 {
				best = link{total, int16(forms), int16(text)}
			}
		}
		hasForms, hasText, between := i+1 < len(g.forms), j+1 < width, starts(g.forms, i)
		if hasForms && hasText {
			a.tryPairs(g, i, j, try)
		}
		if hasForms && between {
			try(leftOutScore, tokenEnds[i]-i, 0)
		}
		if hasText && between && starts(g.text, j) {
			try(leftOutScore, 0, atomEnds[j]-j)
		}
		if hasForms {
			try(extraScore, 1, 0)
		}
		if hasText && !between && g.breaksWord(j) {
			try(brokenWordScore, 0, 1)
		} else if hasText {
			try(extraScore+a.crossing(g, i, j), 0, 1)
		}
		links[cell] = best
	}

	g.partner = slices.Repeat([]int32{-1}, len(g.forms))
	g.reach = slices.Clone(g.partner)
	for i, j := 0, 0; i+1 < len(g.forms) || j+1 < width; {
		step := links[i*width+j]
		if step.forms > 0 && step.text > 0 {
			g.partner[i] = int32(j)
			g.reach[i] = int32(j + int(step.text) - 1)
		}
		i += int(step.forms)
		j += int(step.text)
	}
}

// tryPairs offers the steps that give character i of the forms a partner from character j on.
func (a *aligner) tryPairs(g *gap, i, j int, try func(score, forms, text int)) {
	own, other := g.forms[i], g.text[j]
	score := a.crossing(g, i, j)
	if starts(g.forms, i) {
		score += boundaryScore * bits.OnesCount8(other.flags&(atomStart|space))
	}
	switch {
	case a.roleOf(int(own.unit)) == optional:
	case a.roleOf(int(own.unit)) == unknown: // it takes any of the characters up to the next space
		const longest = 64
		for end := j + 1; end < len(g.text) && end <= j+longest; end++ {
			try(score+alikeScore, 1, end-j)
			if g.text[end].flags&space != 0 {
				break
			}
		}
	case own.r == other.r:
		try(score+sameScore, 1, 1)
	case alike(own.r, other.r):
		try(score+alikeScore, 1, 1)
	default:
		try(score+replacedScore, 1, 1)
	}
}

// breaksWord reports whether character j of the text is a hyphen at the end of a line.
func (g *gap) breaksWord(j int) bool { return g.text[j].r == '-' && g.text[j+1].flags&newline != 0 }

// crossing returns the score for a space before character j of the text, at character i of the forms.
func (a *aligner) crossing(g *gap, i, j int) int {
	if g.text[j].flags&^g.forms[i].flags&space == 0 || starts(g.forms, i) || a.loose || j > 0 && g.breaksWord(j-1) {
		return 0
	}
	return crossingScore
}
