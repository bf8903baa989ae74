package input

import (
	"context"
	"slices"
	"sync"

	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
)

// This file decides when a file is cut where the documents of its partners end.

// cutUnmarked returns the documents of an input. A file that has no document marks, and holds the texts of several
// rows, is cut where those texts end. A file in a folder is searched only for the rows whose paths begin with its name,
// unless it is one of some strangers, which are searched for the rows of all files that the input has no namesake for.
func cutUnmarked(
	ctx context.Context, documents []*document, rows []*row, strangers map[*Unit]bool,
) ([]*document, error) {
	below := map[string][]*row{"": rows}
	if documents[0].unit.Path != "" {
		for _, r := range rows {
			for dir := Parent(fold(r.lead.name())); dir != ""; dir = Parent(dir) {
				below[dir] = append(below[dir], r)
			}
		}
	}
	unclaimed := sync.OnceValue(func() []*row { return withoutNamesakes(rows, documents) })
	var all []*document
	for _, d := range documents {
		partners := below[fold(d.unit.Path)]
		if strangers[d.unit] {
			partners = unclaimed()
		}
		if d.isPiece() || d.isOneDocument || len(partners) < 2 || !d.byLines() {
			all = append(all, d)
			continue
		}
		found, err := locate(ctx, d, leadsOf(partners), pairing.Related)
		if err != nil {
			return nil, err
		}
		// A file that is one document, give or take a headline, stays whole.
		if count, letters, total := found.measure(); count == 0 || count == 1 && 3*letters >= 2*total {
			found = findings{{document: d}}
		}
		all = append(all, found.pieces()...)
	}
	return all, nil
}

func withoutNamesakes(rows []*row, documents []*document) []*row {
	paths := pathsOfFiles(documents)
	return slices.DeleteFunc(slices.Clone(rows), func(r *row) bool {
		return !r.lead.isPiece() || paths[fold(r.lead.unit.Path)] != nil
	})
}

// pathsOfFiles returns the first document of each file or folder, by its folded path.
func pathsOfFiles(documents []*document) map[string]*document {
	paths := map[string]*document{}
	for _, own := range byFile(documents) {
		paths[fold(own[0].unit.Path)] = own[0]
	}
	return paths
}

// findStrangers finds the files of a folder that mark no documents and have no namesake, while another folder has about
// as many files without one that were cut. Each may then have the documents of such a file.
func (p *Planner) findStrangers() map[*Unit]bool {
	strangers := map[*Unit]bool{}
	paths := make([]map[string]*document, len(p.documents))
	for i, documents := range p.documents {
		paths[i] = pathsOfFiles(documents)
	}
	for _, own := range paths {
		for _, other := range paths {
			whole := filesLackedBy(other, own, func(d *document) bool { return !d.isPiece() && d.unit.tool != nil })
			cut := filesLackedBy(own, other, (*document).isPiece)
			for _, u := range whole {
				strangers[u] = strangers[u] || len(whole) <= 2*len(cut)
			}
		}
	}
	return strangers
}

// filesLackedBy returns the files of a kind that one folder has and another lacks.
func filesLackedBy(lacking, having map[string]*document, isOfKind func(*document) bool) (files []*Unit) {
	for path, d := range having {
		if path != "" && lacking[path] == nil && isOfKind(d) {
			files = append(files, d.unit)
		}
	}
	return files
}

// keepsInStep reports whether a file without marks has the texts of the rows one after the other. The file may misspell
// them or end early. It fails the test only if it has another order, or a clear gap.
func keepsInStep(ctx context.Context, file *document, rows []*row, areShort bool) (bool, error) {
	leads := leadsOf(rows)
	addFingerprints([]*document{file})
	if file.fingerprint.Letters == pairing.Joined(leads).Fingerprint().Letters {
		return true, nil
	}
	found, err := locate(ctx, file, leads, pairing.Related)
	if err != nil {
		return false, err
	}
	// Between long documents, text that no row has is more likely a byline than a document.
	hasGap := found.skipsTarget() || areShort && found.hasOwnDocument()
	return found.inOrder() && !hasGap, nil
}

func (f finding) isExact() bool { return f.likeness == 1 }

// inOrder reports whether the texts were found in the order of the targets. Short texts may occur by chance, so they
// count only if the whole file consists of exact targets.
func (found findings) inOrder() bool {
	allExact := !slices.ContainsFunc(found, func(f finding) bool { return !f.isExact() })
	var order []int
	for _, f := range found {
		if allExact || f.likeness >= pairing.Close && f.fingerprint.Letters.Size >= distinctive {
			order = append(order, f.target)
		}
	}
	return slices.IsSorted(order)
}

// skipsTarget reports whether the file leaves out a target: an exact match of a later one stands where that one should.
func (found findings) skipsTarget() bool {
	due, certain := 0, true
	for _, f := range found {
		isSure := f.isExact() && f.fingerprint.Letters.Size >= distinctive
		if certain && isSure && f.target > due {
			return true
		}
		due, certain = f.target+1, isSure
	}
	return false
}

// hasOwnDocument reports whether the file has extra text between two consecutive targets.
func (found findings) hasOwnDocument() bool {
	for i := 1; i+1 < len(found); i++ {
		before, own, after := found[i-1], found[i], found[i+1]
		isBetween := before.isExact() && after.isExact() && after.target == before.target+1
		if isBetween && own.target == pairing.None && own.fingerprint.Letters.Size >= distinctive {
			return true
		}
	}
	return false
}

// cutAcrossMarks cuts a file again if it has the same texts as its partners, but marks documents at other places. It
// returns all documents of the input, or nil if no file was cut again.
func cutAcrossMarks(ctx context.Context, documents []*document, paired *pairing.Result) ([]*document, error) {
	// Marks that names or partners confirm are kept, unless the whole text shows that they are misplaced.
	fresh := pairing.Joined(paired.Fresh).Fingerprint()
	isOneText := fresh.Letters == pairing.Joined(paired.Known).Fingerprint().Letters
	freshLeft, knownLeft := paired.Left()
	if len(freshLeft)+len(knownLeft) == 0 && !isOneText {
		return nil, nil
	}
	isSettled := func(i int) bool { return paired.IsExact(i) || paired.IsByName(i) && !isOneText }
	isTaken := make([]bool, len(paired.Known))
	for i, known := range paired.Partners {
		if isSettled(i) {
			isTaken[known] = true
		}
	}
	var targets []pairing.Document
	for k, d := range paired.Known {
		if !isTaken[k] {
			targets = append(targets, d)
		}
	}
	if targets == nil {
		return nil, nil
	}
	var all []*document
	search := newSearch(targets, pairing.Close)
	for from, to := 0, 0; from < len(documents); from = to {
		to = from + 1
		first := documents[from]
		if isSettled(from) || !first.isPiece() || !first.byLines() {
			all = append(all, first)
			continue
		}
		stretch := *first
		for ; to < len(documents) && documents[to].unit == first.unit && !isSettled(to); to++ {
			stretch.extend(documents[to])
		}
		found, err := search.in(ctx, &stretch)
		if err != nil {
			return nil, err
		}
		all = append(all, found.orMarked(documents[from:to])...)
	}
	if slices.Equal(all, documents) {
		return nil, nil
	}
	return all, nil
}

func (d *document) end() int64 { return d.offset + d.size }

// orMarked chooses between two ways of cutting a stretch: the findings and the file's own marks. It decides separately
// for each section between two cuts that they share, and takes the findings only if they overrule the marks.
func (found findings) orMarked(marked []*document) (documents []*document) {
	for len(found) > 0 && len(marked) > 0 {
		own, theirs := 1, 1
		for found[own-1].end() != marked[theirs-1].end() {
			switch {
			case found[own-1].end() < marked[theirs-1].end() && own < len(found):
				own++
			case theirs < len(marked):
				theirs++
			default:
				return append(documents, marked...)
			}
		}
		if found[:own].overrule(marked[:theirs]) {
			documents = append(documents, found[:own].pieces()...)
		} else {
			documents = append(documents, marked[:theirs]...)
		}
		found, marked = found[own:], marked[theirs:]
	}
	return append(documents, marked...)
}

// overrule reports whether the findings show that the partner marks its documents at other places: one of its texts
// runs across a mark, or two of them lie in one marked document. If a tool has changed the words, a text may seem to
// end slightly off its mark, so a margin is allowed.
func (found findings) overrule(marked []*document) bool {
	const leastOneIn = 3
	if _, letters, all := found.measure(); leastOneIn*letters < all {
		return false
	}
	var marks []int // Each mark is given as the number of letters before it.
	for i, letters := 0, 0; i+1 < len(marked); i++ {
		letters += marked[i].fingerprint.Letters.Size
		marks = append(marks, letters)
	}
	start, last := 0, -1 // The previous text lay in the marked document number last.
	for _, f := range found {
		end, margin := start+f.fingerprint.Letters.Size, min(distinctive, f.fingerprint.Letters.Size/2)
		if f.isExact() {
			margin = min(margin, 1)
		}
		from, _ := slices.BinarySearch(marks, start+margin)
		to, _ := slices.BinarySearch(marks, end-margin+1)
		start = end
		if f.target == pairing.None {
			continue
		}
		if from < to || from == last {
			return true
		}
		last = from
	}
	return false
}

// divide cuts a document where the texts of some rows begin and end. It returns the pieces, and the row of each or
// pairing.None. A piece without a row is joined to its neighbour if belongs returns true.
func divide(
	ctx context.Context, d *document, rows []*row, belongs func(piece, neighbour *document) bool,
) (pieces []*document, partners []int, err error) {
	found, err := locate(ctx, d, leadsOf(rows), pairing.Related)
	if err != nil {
		return nil, nil, err
	}
	proposals := make([]pairing.Proposal, len(found))
	proposed := map[int]bool{}
	for i, f := range found {
		proposals[i] = pairing.Proposal{Known: pairing.None}
		if !proposed[f.target] {
			proposals[i] = pairing.Proposal{Known: int32(f.target), Binding: true}
		}
		proposed[f.target] = true
	}
	paired := pairing.Pair(ctx, listsOf(rows, found.pieces(), proposals, false))
	for i, f := range found {
		partner, last := paired.Partners[i], len(pieces)-1
		afterStray := last >= 0 && partners[last] == pairing.None
		if afterStray && (partner == pairing.None || belongs(pieces[last], f.document)) {
			pieces[last].extend(f.document)
			partners[last] = partner
			continue
		}
		pieces = append(pieces, f.document)
		partners = append(partners, partner)
	}
	if last := len(pieces) - 1; last > 0 && partners[last] == pairing.None && belongs(pieces[last], pieces[last-1]) {
		pieces[last-1].extend(pieces[last])
		return pieces[:last], partners[:last], nil
	}
	return pieces, partners, nil
}
