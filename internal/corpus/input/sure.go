package input

import (
	"fmt"
	"path"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file decides which pairs are sure enough for an update. A merge complains of a wrong pair, or at worst keeps
// both its documents. Here one would replace the other.

// A census sorts the rows of an old source and a given input by what speaks for their pairs.
type census struct {
	*matching
	confirmed int // It counts the pairs that have both one name and one text.
	// A clash has one name but two texts, as the ids of two batches may have. A renamed pair is the reverse.
	clashes, renamed []*row
}

func (c *Combiner) takeSurePairs(m *matching, rows []*row) {
	n := census{matching: m}
	for _, r := range withNamesakes(rows) {
		if n.add(r) {
			m.pair(r.documents[0], r.documents[1])
		}
	}
	var added, replaced, twins fault.Tally
	for _, r := range n.clashes {
		if n.confirmed > len(n.clashes) { // The names have proved themselves.
			m.pair(r.documents[0], r.documents[1])
		} else if !r.documents[1].hasRowNumber() {
			tell(&added, r, "%s has the name of a document in %[3]s, but another text, so it is added; to replace "+
				"that one, give the whole source with --drop")
		}
	}
	areMostOld := !c.Partial && 2*len(n.renamed) > len(m.old)
	areMostGiven := 2*len(n.renamed) > len(m.given)+len(c.Given.Unchanged)
	oldIDs := map[string]bool{}
	for _, d := range m.old {
		oldIDs[d.id] = true
	}
	for _, r := range n.renamed {
		old, given := r.documents[0], r.documents[1]
		// One of one is no sign that all are renamed, but lone documents pair whatever their names.
		isWholesale := areMostOld && (len(m.old) > 1 || given.unit.Path == "")
		if isWholesale || areMostGiven && !c.isMeantAsNew(given, oldIDs) {
			m.pair(old, given)
			tell(&replaced, r, "%s replaces %s of %s, which has its text under another name")
		} else {
			tell(&twins, r, "%s has the text of %s of %s, but another name, so it is added")
		}
	}
	m.warnings = slices.Concat(added.Problems(), replaced.Problems(), twins.Problems())
}

// withNamesakes adds a row for each two documents without partners that have one id. Pairing leaves those of an id that
// may be a row number apart.
func withNamesakes(rows []*row) []*row {
	left := map[string]*document{}
	for _, r := range rows {
		if old := r.documents[0]; r.documents[1] == nil && old.id != "" && !old.isNamedByProject {
			left[old.id] = old
		}
	}
	for _, r := range rows {
		if given := r.documents[1]; r.documents[0] == nil && left[given.id] != nil {
			rows = append(rows, &row{documents: []*document{left[given.id], given}})
			delete(left, given.id)
		}
	}
	return rows
}

// add counts a row, and reports whether it is a sure pair.
func (n *census) add(r *row) bool {
	old, given := r.documents[0], r.documents[1]
	switch {
	case old == nil || given == nil:
	case n.crossesFiles(old, given):
	case areAlike(old, given):
		areNamed := hasOwnName(old) && hasOwnName(given)
		if areNamed && !haveOneName(old, given) {
			n.renamed = append(n.renamed, r)
			return false
		}
		if areNamed {
			n.confirmed++
		}
		return true
	case hasSamePath(old, given) && (!n.containers[old.unit] || given.id != ""):
		return true
	case haveOneName(old, given) && !haveOtherIDs(old, given):
		n.clashes = append(n.clashes, r)
	}
	return false
}

// crossesFiles reports whether a pair would take a piece from the file that has its file's name to another, for no
// better reason than its text. Short sentences are in many files.
func (n *census) crossesFiles(old, given *document) bool {
	namesake := n.namesakes[given.unit]
	isConfirmed := given.id != "" && given.id == old.id && !given.hasRowNumber()
	return namesake != nil && namesake != old.unit && given.isPiece() && !isConfirmed
}

// hasRowNumber reports whether a document's id may only count the records of its file.
func (d *document) hasRowNumber() bool { return d.looseID && terms.IsDigits(d.id) }

// isMeantAsNew reports whether the name of a document shows that it is new: it is an id that the source lacks, or
// another input has it too.
func (c *Combiner) isMeantAsNew(d *document, oldIDs map[string]bool) bool {
	if d.id != "" || d.isPiece() {
		return !oldIDs[d.id]
	}
	return slices.ContainsFunc(c.Given.others, func(other *Input) bool {
		return other.byName[path.Base(d.unit.Path)] != nil
	})
}

// tell counts a warning about a pair. Its format takes the given document, the old one, and the old one's file.
func tell(tally *fault.Tally, r *row, format string) {
	tally.Add(func() fault.Problem {
		old, given := r.documents[0], r.documents[1]
		message := fmt.Sprintf(format, given.describe(), old.describe(), old.place())
		return fault.Problem{File: given.place(), Line: given.line(), Warning: true, Message: message}
	})
}

func areAlike(a, b *document) bool {
	return haveSameLetters(a, b) || a.lacksText() || b.lacksText() || pairing.Alike(a, b)
}

func haveSameLetters(a, b *document) bool {
	addFingerprints([]*document{a, b})
	return a.fingerprint.Key() == b.fingerprint.Key()
}

// hasSamePath reports whether two documents have one id in files of one name, or else are such files.
func hasSamePath(a, b *document) bool {
	if a.isPiece() || b.isPiece() {
		isOneFile := path.Base(a.unit.Name()) == path.Base(b.unit.Name())
		return isOneFile && a.id != "" && a.id == b.id && !b.hasRowNumber()
	}
	return a.unit.Name() == b.unit.Name() && !haveOtherIDs(a, b)
}

func haveOtherIDs(a, b *document) bool {
	return a.id != "" && b.id != "" && a.id != b.id && !a.isNamedByProject
}

// hasOwnName reports whether a document has a name within its input, which an input of one document does not give it.
func hasOwnName(d *document) bool {
	if d.isPiece() {
		return d.id != "" && !d.isNamedByProject
	}
	return d.unit.Path != "" || d.id != ""
}

func haveOneName(a, b *document) bool {
	if a.id != "" && a.id == b.id {
		return true
	}
	if haveOtherIDs(a, b) && a.isPiece() != b.isPiece() {
		return false
	}
	return slices.ContainsFunc(nameKeys, func(key nameKey) bool { return key.of(a) != "" && key.of(a) == key.of(b) })
}
