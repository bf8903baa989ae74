package input

import (
	"context"
	"slices"

	"github.com/tokmerge/tokmerge/internal/input/pairing"
)

// This file decides when a file is cut where the documents of its partners end.

// cutUnmarked returns the documents of an input, with each whole file cut that holds several of the rows.
// A file of a folder is searched only for the rows below its name.
func cutUnmarked(ctx context.Context, documents []*document, rows []*row) ([]*document, error) {
	below := map[string][]*row{"": rows}
	if documents[0].unit.Path != "" {
		for _, r := range rows {
			for dir := Parent(fold(r.lead.name())); dir != ""; dir = Parent(dir) {
				below[dir] = append(below[dir], r)
			}
		}
	}
	var all []*document
	for _, d := range documents {
		partners := below[fold(d.unit.Path)]
		if d.isPiece() || len(partners) < 2 || !d.byLines() {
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

// keepsOrder reports whether a file without marks has the texts of the rows in their order, as far as it has
// them. Short texts do not count, since they may occur by chance.
func keepsOrder(ctx context.Context, file *document, rows []*row) (bool, error) {
	leads := leadsOf(rows)
	takePrints([]*document{file})
	if file.print.Letters == pairing.Joined(leads).Print().Letters {
		return true, nil
	}
	found, err := locate(ctx, file, leads, pairing.Related)
	var order []int
	for _, f := range found {
		if f.likeness >= pairing.Close && f.print.Letters.Size >= distinctive {
			order = append(order, f.target)
		}
	}
	return err == nil && slices.IsSorted(order), err
}

// cutAcrossMarks returns the documents of an input, cut anew where a file has the texts of its partners and
// marks them at other places. It returns nil if no file does.
func cutAcrossMarks(ctx context.Context, documents []*document, paired *pairing.Result) ([]*document, error) {
	isExact := make([]bool, len(paired.Known))
	for i, known := range paired.Partners {
		if paired.IsExact(i) {
			isExact[known] = true
		}
	}
	var targets pairing.Joined
	for k, d := range paired.Known {
		if !isExact[k] {
			targets = append(targets, d)
		}
	}
	// Where all documents have a partner, marks are out of place only if the text as a whole is the same.
	freshLeft, knownLeft := paired.Left()
	allPaired := len(freshLeft)+len(knownLeft) == 0
	lettersOf := func(all pairing.Joined) pairing.Hash { return all.Print().Letters }
	if len(targets) == 0 || allPaired && lettersOf(paired.Fresh) != lettersOf(paired.Known) {
		return nil, nil
	}
	var all []*document
	changed := false
	search := newSearch(targets, pairing.Close)
	for from, to := 0, 0; from < len(documents); from = to {
		to = from + 1
		first := documents[from]
		if paired.IsExact(from) || !first.isPiece() || !first.byLines() {
			all = append(all, first)
			continue
		}
		stretch := *first
		for ; to < len(documents) && documents[to].unit == first.unit && !paired.IsExact(to); to++ {
			stretch.extend(documents[to])
		}
		found, err := search.in(ctx, &stretch)
		if err != nil {
			return nil, err
		}
		if found.overrule(documents[from:to]) {
			all = append(all, found.pieces()...)
			changed = true
		} else {
			all = append(all, documents[from:to]...)
		}
	}
	if !changed {
		return nil, nil
	}
	return all, nil
}

// overrule reports whether the findings in some marked documents show that the marks are not those of the
// partner: a text runs across one, or two texts lie between the same two.
func (found findings) overrule(marked []*document) bool {
	const leastOneIn = 3
	if _, letters, all := found.measure(); leastOneIn*letters < all {
		return false
	}
	last := -1 // the marked document in which the last text began
	at := 0
	for _, f := range found {
		for f.offset >= marked[at].offset+marked[at].size {
			at++
		}
		if f.target == pairing.None {
			continue
		}
		if at == last || f.offset+f.size > marked[at].offset+marked[at].size {
			return true
		}
		last = at
	}
	return false
}

// divide cuts a document into the pieces that some rows have of it, and returns the row of each, or
// pairing.None. A piece that no row has becomes part of its neighbour, if belongs says so.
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
