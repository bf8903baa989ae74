package records

import (
	"errors"
	"slices"
)

// This file finds the layout of a file: where its records are, and which of their members are the text and the tokens.

// A surveyor finds a layout.
type surveyor struct {
	hints   hints
	allowed []counting
	lenient bool // it takes a text that has nothing else, as one of a file's records may have
	earlier bool // as for a Layout
}

// A strength is how well a layout is borne out.
type strength uint8

const (
	unsupported strength = iota
	named                // by a key alone
	shown                // by tags, or by offsets that fit
)

// A proposal is a layout with the evidence for it.
type proposal struct {
	*Layout
	strength strength
	// Of the marks in the sample: their number, their cost, and how many are plain spans.
	marks, cost, plain int
	byCharacter        bool // some key counts characters
}

var errUnknownShape = errors.New("this is JSON of a shape that tokmerge does not read: it finds neither a text with " +
	`offsets, as in {"text": "Ada", "label": [[0, 3, "PER"]]}, nor tokens, as in ` +
	`{"tokens": ["Ada"], "ner": ["B-PER"]}, nor quotes, as in [{"text": "Ada", "label": "PER"}]`)

// deepestRecords allows for SQuAD, whose paragraphs lie four levels down, and for one more object around that.
const deepestRecords = 5

// search returns the layout of the outermost values that are borne out as records. An object around the records may
// have strings that their offsets happen to fit, so what has no usual key gives way to records further in that have
// one.
func (s *surveyor) search(values []*value) (proposal, error) {
	var best proposal
	insideTexts := false
	for depth := 0; depth <= deepestRecords && len(values) > 0; depth++ {
		sample := sampleOf(values)
		p, err := s.propose(sample, depth)
		if err != nil && best.strength < shown {
			return proposal{}, err
		}
		if depth > 0 && s.areBareQuotes(p, sample) {
			p = proposal{}
		}
		if insideTexts && p.strength != unsupported && !p.hasText() && !p.hasUsualKey() {
			p = proposal{} // Any lists of strings of one length look like tokens with tags.
		}
		insideTexts = insideTexts || areTexts(sample)
		if p.strength > best.strength || p.strength == shown && p.hasUsualKey() {
			best = p
			best.Depth = depth
		}
		if best.strength == shown && best.hasUsualKey() || slices.ContainsFunc(values, isTask) {
			break
		}
		values = inside(values)
	}
	if best.strength == unsupported {
		return proposal{}, errUnknownShape
	}
	return best, nil
}

func (l *Layout) hasUsualKey() bool {
	if l.hasText() {
		return slices.Contains(textKeys, l.Text[len(l.Text)-1]) || l.Text[0] == "0"
	}
	return l.Tokens == tokenObjects || slices.Contains(tokenKeys, l.TokenKey)
}

// propose returns the best layout for some values, if they are records.
func (s *surveyor) propose(sample []*value, depth int) (proposal, error) {
	if objects := s.proposeObjects(sample); objects.strength == shown {
		return objects, nil
	}
	tokens := s.proposeStrings(sample, depth)
	text, err := s.proposeText(sample, tokens)
	switch {
	case text.Layout != nil && (text.Tokens == tokenOffsets || text.Tokens == tokenStrings && text.byCharacter):
		return text, nil
	case tokens.strength >= max(text.strength, named):
		return tokens, nil
	}
	return text, err
}
