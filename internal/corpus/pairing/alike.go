package pairing

import (
	"cmp"
	"context"
	"slices"

	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// This file pairs the documents whose texts a tool has changed.

// A candidate is a pair of documents that may have the same text.
type candidate struct {
	fresh, known int
	likeness     float64
	named        bool // They have the same name.
	contested    bool // Another known document is just as like the fresh one.
}

// nameBonus is added to the likeness of documents with the same name. It is about the error of a coarse sketch.
const nameBonus = 0.1

func (c candidate) score() float64 {
	if c.named {
		return c.likeness + nameBonus
	}
	return c.likeness
}

func sketch(d Document) Sketch { return sketchOfWords(d.Words, coarse) }

// Sketches returns the sketches of some documents. If ctx ends, the later ones are empty.
func Sketches(ctx context.Context, documents []Document) []Sketch {
	sketches := make([]Sketch, len(documents))
	parallel.Each(len(documents), func(i int) {
		if ctx.Err() == nil {
			sketches[i] = sketch(documents[i])
		}
	})
	return sketches
}

func (r *Result) pairAlike(ctx context.Context, trust trust) {
	if trust != namesMislead {
		r.pairCloseByName(ctx)
	}
	fresh, known := r.pairable(trust)
	if len(fresh) == 0 || len(known) == 0 {
		return
	}
	candidates := r.candidates(ctx, fresh, known, trust)
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score(), a.score()) })
	var guesses []candidate
	for _, c := range candidates {
		if r.Partners[c.fresh] == None && r.isFree(c.known) && ctx.Err() == nil && r.confirms(c) {
			r.join(c.fresh, c.known)
			guesses = append(guesses, c)
		}
	}
	if trust != namesDecide {
		guesses = append(guesses, r.pairByPosition(ctx)...)
	}
	r.review(guesses, min(len(fresh), len(known)))
}

// pairCloseByName pairs the documents that have the same name and nearly the same text. It keeps no sketches, which
// saves memory for a corpus with names.
func (r *Result) pairCloseByName(ctx context.Context) {
	left, _ := r.Left()
	isClose := make([]bool, len(left))
	parallel.Each(len(left), func(n int) {
		if known := r.proposed(left[n]); r.isFree(known) && ctx.Err() == nil {
			isClose[n] = Likeness(sketch(r.Fresh[left[n]]), sketch(r.Known[known])) >= Close
		}
	})
	for n, i := range left {
		if isClose[n] {
			r.join(i, r.proposed(i))
		}
	}
}

// pairable returns the documents that may still be paired.
func (r *Result) pairable(trust trust) (fresh, known []int) {
	fresh, known = r.Left()
	if trust != namesDecide {
		return fresh, known
	}
	fresh = slices.DeleteFunc(fresh, func(i int) bool { return !r.isFree(r.proposed(i)) })
	known = known[:0]
	for _, i := range fresh {
		known = append(known, r.proposed(i))
	}
	slices.Sort(known)
	return fresh, known
}

func pick(documents []Document, numbers []int) []Document {
	picked := make([]Document, len(numbers))
	for i, n := range numbers {
		picked[i] = documents[n]
	}
	return picked
}

// candidates returns, for each fresh document, those of the known ones that have its name or are related.
func (r *Result) candidates(ctx context.Context, fresh, known []int, trust trust) []candidate {
	sketches := Sketches(ctx, pick(r.Known, known))
	index := NewIndex(sketches)
	found := make([][]candidate, len(fresh))
	parallel.Each(len(fresh), func(n int) {
		if ctx.Err() != nil {
			return
		}
		i := fresh[n]
		own := sketch(r.Fresh[i])
		places := index.like(own, n)
		named, hasName := slices.BinarySearch(known, r.proposed(i))
		hasName = hasName && trust != namesMislead
		if hasName && !slices.Contains(places, named) {
			places = append(places, named)
		}
		for _, at := range places {
			c := candidate{fresh: i, known: known[at], named: hasName && at == named}
			c.likeness = Likeness(own, sketches[at])
			if c.named || c.likeness >= Related && alikeInLength(r.Fresh[i], r.Known[c.known]) {
				found[n] = append(found[n], c)
			}
		}
		r.settleCloseCall(found[n], own.isComplete())
	})
	return slices.Concat(found...)
}

// alikeInLength reports whether two texts differ in length by at most a third, plus a short word.
func alikeInLength(a, b Document) bool {
	const shortWord = 8
	x, y := a.Fingerprint().Letters.Size, b.Fingerprint().Letters.Size
	return 3*(min(x, y)+shortWord) >= 2*max(x, y)
}

// settleCloseCall sorts the candidates for one fresh document. If the best are too close for coarse sketches to tell
// apart, it compares them again with fine ones. It marks a tie for first place as contested.
func (r *Result) settleCloseCall(rivals []candidate, measured bool) {
	byScore := func(a, b candidate) int { return cmp.Compare(b.score(), a.score()) }
	slices.SortStableFunc(rivals, byScore)
	if len(rivals) < 2 || rivals[0].score()-rivals[1].score() > 2*nameBonus {
		return
	}
	if !measured {
		own := sketchOfWords(r.Fresh[rivals[0].fresh].Words, fine)
		for i, c := range rivals {
			rivals[i].likeness = Likeness(own, sketchOfWords(r.Known[c.known].Words, fine))
		}
		slices.SortStableFunc(rivals, byScore)
	}
	for i := 1; i < len(rivals) && rivals[i].score() == rivals[0].score(); i++ {
		rivals[0].contested = true
		rivals[i].contested = true
	}
}

// surelyAlike is a likeness with which the aligner accepts any two texts.
const surelyAlike = 0.6

// confirms reports whether the texts of a candidate can be merged.
func (r *Result) confirms(c candidate) bool {
	return c.likeness >= surelyAlike || differenceOf(r.Fresh[c.fresh], r.Known[c.known]) != otherText
}

// pairByPosition pairs the documents that stand in the same place between two pairs, if they can be merged. This helps
// short texts, in which a tool may have changed every passage.
func (r *Result) pairByPosition(ctx context.Context) (guesses []candidate) {
	for _, g := range r.gaps(func(fresh int) bool { return r.Partners[fresh] != None }) {
		for n := 0; g.fresh.len() == g.known.len() && n < g.fresh.len() && ctx.Err() == nil; n++ {
			c := candidate{fresh: g.fresh.from + n, known: g.known.from + n}
			if r.isFree(c.known) && alikeInLength(r.Fresh[c.fresh], r.Known[c.known]) && r.confirms(c) {
				r.join(c.fresh, c.known)
				guesses = append(guesses, c)
			}
		}
	}
	return guesses
}

// review undoes the guessed pairs that are more likely two similar texts than one text that a tool has changed. open is
// how many documents could have been paired by likeness.
func (r *Result) review(guesses []candidate, open int) {
	guesses = slices.DeleteFunc(guesses, func(c candidate) bool { return c.named })
	inStep := r.InStep()
	suspect := !r.respellingIsUsual(len(guesses), open)
	for _, c := range guesses {
		difference := respelled
		if suspect {
			difference = differenceOf(r.Fresh[c.fresh], r.Known[c.known])
		}
		switch {
		case difference == respelled && r.proposed(c.fresh) != None:
			r.doubt(Overruled, c.fresh, c.known)
		case difference == respelled && (inStep || !c.contested):
		case difference == respelled || difference == reworded && inStep:
			r.doubt(Guessed, c.fresh, c.known)
		default:
			r.unpair(c.fresh)
			r.doubt(Reworded, c.fresh, c.known)
		}
	}
}

// respellingIsUsual reports whether the pairs show that these sources spell a text differently. If not,
// a few texts that differ may well be documents that only one source has, and that resemble each other as
// forms and reposts do.
func (r *Result) respellingIsUsual(guesses, open int) bool {
	const byChance = 3
	exact, inexact := 0, 0
	for i, known := range r.Partners {
		if r.IsExact(i) {
			exact++
		} else if known != None {
			inexact++
		}
	}
	confirmedByName := inexact > guesses
	mostOfTheRest := 2*guesses >= open
	return exact == 0 || confirmedByName || guesses > min(byChance, exact) && mostOfTheRest
}
