package align

import (
	"fmt"
	"slices"
)

func (a *aligner) hasWord(from, to int) bool {
	for _, flag := range a.text.flags[from:to] {
		if flag&wordy != 0 {
			return true
		}
	}
	return false
}

// A verdict is what the place of a token says about whether these are one text.
type verdict uint8

const (
	silent   verdict = iota // it is unknown, rightly empty, or placed only by its neighbours
	found                   // it is there
	afterGap                // it is there, after words that no token has
	lost
)

// verdicts yields each token with its verdict.
func (a *aligner) verdicts(yield func(int, verdict) bool) {
	done := int32(-1)
	for t, p := range a.places {
		v := found
		switch {
		case p.how == paired, a.roleOf(t) == unknown, a.roleOf(t) == optional && p.how == unplaced:
			v = silent
		case p.how == unplaced:
			v = lost
		case done >= 0 && p.from > done && a.hasWord(int(done), int(p.from)):
			v = afterGap
		}
		if p.how != unplaced {
			done = p.to
		}
		if !yield(t, v) {
			return
		}
	}
}

// judge returns a reason if these are different texts, or "".
func (a *aligner) judge() string {
	const leastGaps = 3
	var counts [lost + 1]int
	guessed := 0
	for t, v := range a.verdicts {
		counts[v]++
		if a.places[t].how == paired {
			guessed++
		}
	}
	there := counts[found] + counts[afterGap]
	switch {
	case there < 4*counts[lost] || there < guessed:
		return fmt.Sprintf("these are different texts: only %d of %d tokens are found", there,
			there+counts[lost]+guessed)
	case counts[afterGap] >= leastGaps && 3*counts[afterGap] > there:
		return "these are different texts: the tokens are found only scattered through the text"
	}
	return ""
}

// parting returns where the two sides first part for longer than a few tokens, or else first at all.
func (a *aligner) parting() (unit, offset int) {
	// A token that is out of place adds to the doubt, and one that is found takes a little away.
	const doubtOfBreak, enoughDoubt = 3, 12
	at, first, doubt := 0, -1, 0
	for t, v := range a.verdicts {
		if v == found {
			doubt = max(0, doubt-1)
			continue
		}
		if first < 0 {
			first = t
		}
		if doubt == 0 {
			at = t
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
			return int(a.tokens[at]), a.spanOf(p).End
		}
	}
	return int(a.tokens[at]), 0
}
