package align

// This file has the scores of groups and of gaps. They were fitted on lemmas, morphemes, old spellings, OCR, spoken
// numbers and transliterations in some twenty languages, with and without words left out. None is critical.

const (
	sharedScore  = 40 // for a symbol that both sides of a group have
	unsharedCost = 21 // for one that only one side has, so that words with half their symbols in common score about 0
	lengthCost   = 3  // for each symbol by which one side is the longer

	// A token that shares so many symbols with a text, and resembles it, does better alone than with a neighbour.
	fitLength, fitScore = 3, 20

	unknownScore = 12 // for [UNK] or U+FFFD on any text, so that a long run of them beats a gap

	respelledCost = 30 // for any group that is not exact
	initialCost   = 30 // for one whose sides begin differently, since respelling and inflecting mostly keep the start
	joinCost      = 70 // for each token after the first, unless the source fuses words
	tangleCost    = 60 // for several tokens on several atoms
	edgeCost      = 20 // for an edge that is a word on one side and a sign on the other
	signCost      = 80 // for a word on a sign, or a sign on a word
	spokenCost    = 20 // for words on a number or on a sign such as "%", which they cannot resemble

	// A gap costs as much as four symbols gain. So where both sides skip words, eight symbols must agree to be a match.
	gapCost         = 4 * sharedScore
	skippedSignCost = 20
	keptSignCost    = 40 // for skipping a sign of the text, if the source keeps those
)

// exactScore is the score of some tokens that spell the atoms from first up to next.
func exactScore(shared int32, tokens int, first, next *word) int32 {
	score := sharedScore * shared
	if tokens == 1 && shared >= fitLength {
		score += fitScore
	}
	// Of two places, that which is a whole word is better, and then that which begins a line.
	has := func(w *word, flag uint8) int32 { return int32(min(w.flags&flag, 1)) }
	return score + 2*has(first, space) + 2*has(next, space) + has(first, newline)
}

// respelledScore is the score of tokens on a text that they do not spell. Crossing a space costs as much as skipping
// the word beyond it, so a token takes only words that add to its resemblance.
func (tb *table) respelledScore(own, other *run, shared int32) int32 {
	joined := own.words - 1
	cost := gapCost*max(0, other.spaces-own.spaces) + edgesCost(own, other)
	switch {
	case own.has(hasUnknown): // any text will do, the less the better, and such tokens spread evenly
		unshared := max(0, own.length-own.unknown-shared)
		cost += joined*joined + other.words
		if own.unknown == own.length {
			return unknownScore - cost
		}
		return sharedScore*(shared-unshared) - unsharedCost*unshared - cost
	case other.has(inWord) && shared == own.length && other.length == shared+1: // Only a line break's hyphen differs.
		return sharedScore*shared - cost
	case !own.has(isWord) && !other.has(isWord):
		return sharedScore*shared - (joined+other.words)*skippedSignCost
	case !own.has(isWord):
		const misread = 2 // the most letters that a sign may stand for
		if joined > 0 || other.words > 1 || other.length > misread {
			return impossible
		}
		cost += signCost
	case other.all == isReadable && other.words == 1:
		return -spokenCost - joined*joinCost
	case !other.has(isWord):
		cost += signCost
	case joined == 0 && areNumbers(own, other): // Digits are often masked.
		return sharedScore*shared - spokenCost - unsharedCost*abs(own.length-other.length) - cost
	case isSpoken(other, own) && other.isNumber():
		return -numberCost(other, own) - cost
	case isSpoken(own, other) && own.isNumber():
		return -numberCost(own, other) - joined*gapCost - edgesCost(own, other)
	}
	if canBeAlike := own.first&hasHan == other.first&hasHan; canBeAlike && own.initial != other.initial {
		cost += initialCost
	}
	if joined > 0 && other.words > 1 {
		cost += tangleCost
	}
	if !tb.habits.fuses {
		cost += joined * joinCost
	}
	return resemblanceScore(own, other, shared) - respelledCost - cost
}

// resemblanceScore is above 0 if two sides resemble each other. That they do not counts only half, since position may
// tell more, and less still between Han characters and another script.
func resemblanceScore(own, other *run, shared int32) int32 {
	score := sharedScore*shared - unsharedCost*(own.length+other.length-2*shared)
	switch {
	case score < 0 && own.has(hasHan) != other.has(hasHan):
		score /= 8
	case score < 0:
		score /= 2
	}
	if own.words == 1 && shared >= fitLength && resembles(own, other, shared) {
		score += fitScore
	}
	return score - lengthCost*abs(own.length-other.length)
}

// resembles reports whether Dice's coefficient of two sides is at least a half.
func resembles(own, other *run, shared int32) bool { return 4*shared >= own.length+other.length }

func edgesCost(own, other *run) (cost int32) {
	if !own.has(isWord) || !other.has(isWord) {
		return 0
	}
	differ := func(a, b trait) bool { return (a&isWord == 0) != (b&isWord == 0) }
	if differ(own.first, other.first) && other.first != inWord {
		cost += edgeCost
	}
	if differ(own.last, other.last) && other.last != inWord {
		cost += edgeCost
	}
	return cost
}

// isNumber reports whether a run is only a number, perhaps with a sign such as "$", and without punctuation around it.
func (r *run) isNumber() bool { return !r.has(hasLetter|hasIdeograph) && r.first != 0 && r.last != 0 }

func areNumbers(a, b *run) bool {
	return a.has(hasDigit) && b.has(hasDigit) && a.isNumber() && b.isNumber()
}

// numberCost is for words that stand for a number. They are about three for four digits, and a short number leaves less
// doubt about that.
func numberCost(number, words *run) int32 {
	const unusualCost = 18
	usual := (3*number.length + 2) / 4
	return spokenCost + words.words + unusualCost*abs(words.words-usual)/max(2, number.length)
}

func abs(n int32) int32 { return max(n, -n) }
