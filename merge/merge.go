// Package merge joins analyses of one text whose tokens conflict, by the algorithms of Chiarcos,
// Ritz and Stede (2009). ALGORITHMS.md explains them.
//
// It works on documents in memory, changes none of them, and touches no file.
package merge

import (
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/paula"
)

// A Source is one analysis: PAULA, or a tool's file as package format reads it.
// Its label is ASCII letters, digits and hyphens, and starts with a
// letter. A document that is itself merged brings the labels of its sources, and needs none.
type Source struct {
	Label    string
	Document *paula.Document
}

// The choices of privileged tokens other than a source's label.
const (
	Terms   = "terms"   // the finest cut
	Maximal = "maximal" // only the boundaries that all sources share
)

// An Alignment says how far the texts of the sources may differ.
type Alignment int

// The alignments.
const (
	Auto  Alignment = iota // Auto lets PAULA texts differ only in whitespace, and aligns other files as Fuzzy does.
	Exact                  // Exact allows no difference.
	Fuzzy                  // Fuzzy allows any difference, as long as the tokens can still be found.
)

// Options are the choices of a merge. The zero value is the usual one.
type Options struct {
	// Tokens chooses the privileged tokens: a label, Terms or Maximal. The default is the first
	// source, or its own choice if it is merged.
	Tokens string
	// Text is the shared text. The default is that of the first source that tells its spacing, or
	// else a text made of the tokens.
	Text  string
	Align Alignment
	// Offsets is the unit of the merged document, and of a source whose tokens fit both units.
	// The default is the first source's unit, or else code points.
	Offsets paula.Unit
}

// A Result is a merged document, and what is in it.
type Result struct {
	Document   *paula.Document
	Sources    []Count
	Reports    []Report // of the sources that were not merged before
	Terms      int
	Tokens     int    // the privileged ones
	Privileged string // how they were chosen, as in [Options]
	// Conflicts counts the stretches of overlapping tokens that the sources cut differently.
	Conflicts int
	Warnings  paula.Problems
}

// A Count is the number of a source's tokens.
type Count struct {
	Label  string
	Tokens int
}

// Merge merges one or more sources (Alg. 3.1). A source that is itself merged has its terms refined
// (Alg. 3.3), and on one text the result is the same as if all had been merged at once.
//
// Time and memory are linear in the sources. An error is a [paula.Problems].
func Merge(sources []Source, options Options) (*Result, error) {
	m := &merger{options: options, textIsGiven: options.Text != ""}
	result, err := m.merge(sources)
	return result, public.Error(err)
}

func (m *merger) merge(sources []Source) (*Result, error) {
	if err := m.importSources(sources); err != nil { // step 1
		return nil, err
	}
	if err := m.placeTools(); err != nil { // step 2, for tools' files
		return nil, err
	}
	if err := m.shareTexts(); err != nil { // step 2
		return nil, err
	}
	m.cutTerms()                             // step 3.a
	if err := m.selectTokens(); err != nil { // step 4
		return nil, err
	}
	if err := m.rewriteLayers(); err != nil { // steps 3.b and 5
		return nil, err
	}
	return m.result()
}
