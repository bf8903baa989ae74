package align

import (
	"fmt"
	"slices"
)

// This file judges the places as a whole: which of them are in doubt, and whether these are one text at all.

func (s *stream) hasWord(from, to int32) bool {
	return slices.ContainsFunc(s.flags[from:max(from, to)], func(flags uint8) bool { return flags&wordy != 0 })
}

// A verdict is what a word among the tokens says about whether these are one text.
type verdict struct {
	token    int
	how      method
	size     int  // in bytes
	afterGap bool // words of the text that no token has stand before it
}

// isFound reports whether the text shows the token.
func (v verdict) isFound() bool { return v.how >= similar }

// verdicts returns those of the words, or of all tokens if none is a word. Tokens that share a guess have one verdict,
// and those that are unknown or rightly empty have none.
func (a *aligner) verdicts() []verdict {
	hasWords := a.forms.hasWord(0, int32(len(a.forms.flags)))
	verdicts := make([]verdict, 0, len(a.places))
	var last place
	afterGap := false
	for t, p := range a.places {
		isShared := p.how.isGuess() && p == last
		if p.how != unplaced {
			afterGap = afterGap || last.how != unplaced && a.text.hasWord(last.to, p.from)
			last = p
		}
		isRightlyEmpty := p.how == unplaced && a.roleOf(t) == optional
		isSign := hasWords && !a.forms.hasWord(a.starts[t], a.starts[t+1])
		if isShared || isRightlyEmpty || isSign || a.roleOf(t) == unknown {
			continue
		}
		verdicts = append(verdicts, verdict{t, p.how, len(a.span(t, t+1)), afterGap})
		afterGap = false
	}
	return verdicts
}

// longGuess is how many guesses in a row are in doubt. docs/alignment.md has the figures behind it.
const longGuess = 4

// doubt returns the runs of tokens in which guesses go on. Where words are missing too, the two sides may have
// different sentences, and the short words that both have there are taken for guesses as well.
func (a *aligner) doubt(verdicts []verdict) (runs []tokenRun) {
	for i := 0; i < len(verdicts); i++ {
		if verdicts[i].isFound() {
			continue
		}
		stretch := verdicts[i : i+troubleLength(verdicts[i:])]
		i += len(stretch) - 1
		if c := count(stretch); c.lost+c.gaps > 0 && c.guessed+c.lost+c.gaps >= longGuess {
			a.distrust(stretch)
		}
		for len(stretch) > 0 {
			n := slices.IndexFunc(stretch, verdict.isFound)
			if n < 0 {
				n = len(stretch)
			}
			if c := count(stretch[:n]); c.guessed+c.incomparable >= longGuess {
				runs = append(runs, tokenRun{stretch[0].token, a.lastSharing(stretch[n-1].token)})
			}
			stretch = stretch[min(n+1, len(stretch)):]
		}
	}
	return runs
}

// A tokenRun is the tokens from first to last.
type tokenRun struct{ first, last int }

// troubleLength returns how many verdicts there are from one that is not found to the last such, with no more between
// any two of them than two texts may share by chance.
func troubleLength(verdicts []verdict) int {
	const chance = 5 // bytes
	length, found := 0, 0
	for i, v := range verdicts {
		if v.isFound() {
			found += v.size
		} else {
			length, found = i+1, 0
		}
		if found > chance {
			break
		}
	}
	return length
}

// distrust takes the words that were found for guesses.
func (a *aligner) distrust(verdicts []verdict) {
	for i, v := range verdicts {
		if v.isFound() {
			verdicts[i].how = guessed
			a.places[v.token].how = guessed
		}
	}
}

// lastSharing returns the last token that has the same place as t.
func (a *aligner) lastSharing(t int) int {
	for t+1 < len(a.places) && a.places[t].how != unplaced && a.places[t+1] == a.places[t] {
		t++
	}
	return t
}

// counts are those of verdicts.
type counts struct {
	same, similar, incomparable, guessed, lost, gaps int
	size, lostSize                                   int
}

func count(verdicts []verdict) (c counts) {
	for _, v := range verdicts {
		switch v.how {
		case same:
			c.same++
		case similar:
			c.similar++
		case incomparable:
			c.incomparable++
		case guessed:
			c.guessed++
		case unplaced:
			c.lost++
			c.lostSize += v.size
		}
		c.size += v.size
		if v.afterGap {
			c.gaps++
		}
	}
	return c
}

func (c counts) found() int { return c.same + c.similar }

func (c counts) all() int { return c.found() + c.incomparable + c.guessed + c.lost }

// difference returns a reason if these are different texts, or "". A few words may be a corrector's, and tell little in
// a short text unless they are over a third of it.
func (c counts) difference() string {
	const fewWords, lostOneIn, mostLostOneIn = 3, 4, 3
	const leastGaps, gapOneIn = 3, 3
	manyLost := (c.lost-fewWords)*lostOneIn > c.all() || c.lost*mostLostOneIn > c.all()
	const littleOneIn = 10 // A token may be a whole sentence, in a script without spaces.
	switch {
	case manyLost && c.lostSize*littleOneIn > c.size, c.guessed > max(1, c.found()):
		return fmt.Sprintf("these are different texts: only %d of %d words are found", c.found(), c.all())
	case c.gaps >= leastGaps && c.gaps*gapOneIn > c.all():
		return "these are different texts: the tokens are found only scattered through the text"
	}
	return ""
}

// isUnsure reports whether the tokens may be another text that is only like this one, such as its translation into a
// related language. Other spellings and lemmas give few guesses, and leave no words out.
func (c counts) isUnsure(skipsAnEnd bool) bool {
	const guessOneIn, lostOneIn, troubleOneIn = 4, 5, 5
	if skipsAnEnd {
		c.gaps++
	}
	manyGuesses := c.guessed > 1 && c.guessed*guessOneIn >= c.all()
	manyLost := c.lost > 1 && c.lost*lostOneIn > c.all()
	noneFound := c.all() > 0 && c.found() == 0
	isReworded := c.lost+c.gaps > 0 && c.similar+c.incomparable+c.guessed > 0
	muchTrouble := (c.guessed+c.lost+c.gaps)*troubleOneIn > c.all()
	return noneFound || manyGuesses || manyLost || isReworded && muchTrouble
}

// skipsAnEnd reports whether the text has words before the first token or after the last.
func (a *aligner) skipsAnEnd() bool {
	from, to := int32(len(a.text.bytes)), int32(0)
	for _, p := range a.places {
		if p.how != unplaced {
			from, to = min(from, p.from), max(to, p.to)
		}
	}
	return a.text.hasWord(0, from) || a.text.hasWord(to, int32(len(a.text.bytes)))
}

// parting returns where the two sides first part for longer than a few tokens, or else first at all.
func (a *aligner) parting(verdicts []verdict) (unit, offset int) {
	// A token that is out of place adds to the doubt, and one that is found takes a little away.
	const doubtOfBreak, enoughDoubt = 3, 12
	at, first, doubt := 0, -1, 0
	for _, v := range verdicts {
		if v.isFound() && !v.afterGap {
			doubt = max(0, doubt-1)
			continue
		}
		if first < 0 {
			first = v.token
		}
		if doubt == 0 {
			at = v.token
		}
		doubt += doubtOfBreak
		if doubt > enoughDoubt {
			break
		}
	}
	if doubt <= enoughDoubt {
		at = first
	}
	for _, p := range slices.Backward(a.places[:at]) {
		if p.how != unplaced {
			return int(a.unitOf[at]), a.spanOf(p).End
		}
	}
	return int(a.unitOf[at]), 0
}
