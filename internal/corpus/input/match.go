package input

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/pairing"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file finds which documents of a source those of a new input replace.

// A Cut is a document that a project had of a file.
type Cut struct {
	Place
	Name string
}

// A matching pairs the documents of an input with those of the source that has its label.
type matching struct {
	old, given []*document             // Each list is in the order of its files, and within those of their bytes.
	partner    map[*document]*document // It leads both ways.
	// covered has the old documents without a partner whose text a given file has all the same, with that file.
	covered map[*document]*Unit
	covers  map[*Unit]*Unit // It leads from such a given file to the first old one.
	// namesakes has the old file with the path of each given one.
	namesakes  map[*Unit]*Unit
	containers map[*Unit]bool // It has those of them whose names stand for no text.
	// doubts are those of pairing, which matter only if some documents stay. Warnings always do.
	doubts, warnings fault.Problems
}

func (m *matching) pair(old, given *document) { m.partner[old], m.partner[given] = given, old }

// stays reports whether an old document is not replaced.
func (m *matching) stays(old *document) bool { return m.partner[old] == nil && m.covered[old] == nil }

// match pairs the documents.
func (c *Combiner) match(ctx context.Context) (*matching, error) {
	m := &matching{
		partner: map[*document]*document{}, covered: map[*document]*Unit{}, covers: map[*Unit]*Unit{},
		namesakes: map[*Unit]*Unit{}, containers: map[*Unit]bool{},
	}
	c.cutsFiles = c.Marked && c.Old != nil && c.Old.Files.Single == ""
	for _, cuts := range c.Cuts {
		c.cutsFiles = c.cutsFiles || len(cuts) > 1
	}
	c.indexGuides(ctx)
	old, given := c.pairWholeFiles(ctx, m)
	if len(old) == 0 || len(given) == 0 {
		m.old, m.given = append(m.old, old...), append(m.given, given...)
		return m, nil
	}
	pool := &batch.Pool{Jobs: c.Pool.Jobs, Progress: c.Pool.Progress}
	pool.Warn = func(p fault.Problem) { m.doubts = append(m.doubts, p) }
	p := &Planner{
		Documents: Documents{Files: c.Files, Marked: !c.Files}, Inputs: Inputs{c.Old, c.Given}, Pool: pool,
		allowsRepeatedIDs: true, documents: [][]*document{old, given}, taken: takenPaths{},
	}
	if err := p.cutMarked(ctx); err != nil {
		return nil, err
	}
	var err error
	p.documents[0], err = c.cutLikeGuides(ctx, m, c.cutAsRecorded(p.documents[0]))
	if err != nil {
		return nil, err
	}
	nameLoneDocuments(ctx, p.documents[0], p.documents[1])
	if err := p.pair(ctx); err != nil {
		return nil, err
	}
	m.old, m.given = append(m.old, p.documents[0]...), append(m.given, p.documents[1]...)
	c.takeSurePairs(m, p.rows)
	m.findCovered()
	return m, ctx.Err()
}

// nameLoneDocuments gives a file that marks just one document the id of that. Such a given file is not searched for old
// documents, unless it is so long that its mark must stand for several.
func nameLoneDocuments(ctx context.Context, old, given []*document) {
	longest := 0
	for _, d := range old {
		longest = max(longest, d.tokens)
	}
	for _, d := range slices.Concat(old, given) {
		if d.isPiece() {
			continue
		}
		if own := d.unit.markedDocuments(ctx); len(own) == 1 {
			d.id, d.looseID = own[0].id, own[0].looseID
			d.isOneDocument = own[0].markLine > 0 && own[0].tokens <= 2*longest
		}
	}
}

// pairWholeFiles pairs the files that have one path, where that is a document of a corpus, and returns the others.
func (c *Combiner) pairWholeFiles(ctx context.Context, m *matching) (old, given []*document) {
	byPath, settled := map[string]*document{}, map[*document]bool{}
	if c.Old != nil {
		for _, u := range c.Old.Documents() {
			old = append(old, &document{unit: u})
			if u.Path != "" {
				byPath[u.Path] = old[len(old)-1]
			}
		}
	}
	for _, u := range c.Given.Documents() {
		d := &document{unit: u}
		namesake := byPath[u.Name()]
		if namesake != nil && !c.Given.Unchanged[u] {
			m.namesakes[u] = namesake.unit
			m.containers[namesake.unit] = c.isContainer(namesake.unit)
		}
		switch {
		case namesake != nil && (c.Given.Unchanged[u] || c.standsFor(ctx, d, namesake, m.containers[namesake.unit])):
			settled[namesake] = true
			m.old = append(m.old, namesake)
			if !c.Given.Unchanged[u] {
				m.pair(namesake, d)
				m.given = append(m.given, d)
			}
		case !c.Given.Unchanged[u]:
			given = append(given, d)
		}
	}
	return slices.DeleteFunc(old, func(d *document) bool { return settled[d] }), given
}

// standsFor reports whether a given file takes the place of an old one whole, with no need to pair their documents.
func (c *Combiner) standsFor(ctx context.Context, given, old *document, isContainer bool) bool {
	if c.Files || len(c.Cuts[old.unit.File]) > 1 {
		return c.Files
	}
	own, others := given.unit.markedDocuments(ctx), old.unit.markedDocuments(ctx)
	if own == nil || others == nil {
		return true
	}
	ids := map[string]bool{}
	for _, d := range own {
		ids[d.id] = true
	}
	isLacking := func(d *document) bool { return d.id != "" && !ids[d.id] && !ids[""] }
	switch {
	case len(own) == len(others) && !slices.ContainsFunc(others, isLacking):
		if !isContainer || own[0].id != "" {
			return true
		}
	case own[0].id != "" && !own[0].hasRowNumber():
		return false
	}
	if len(others) > 1 || c.marksOfGuides(old.unit) != nil {
		return haveSameLetters(old, given) // A text that is only alike may lack a whole document.
	}
	return areAlike(old, given)
}

// markedDocuments returns the documents that a file marks, even if that is only one. It returns nil for what cannot be
// cut or read.
func (u *Unit) markedDocuments(ctx context.Context) (documents []*document) {
	if u.tool == nil {
		return nil
	}
	defer u.tool.use()()
	switch { // Merging the file reports any error.
	case u.tool.hasRecords():
		documents, _ = u.tool.records(ctx)
	case u.tool.byLines():
		documents, _ = u.tool.cutAtMarks(ctx)
	}
	return documents
}

// cutAsRecorded cuts the files that mark no documents where the project had cut them.
func (c *Combiner) cutAsRecorded(documents []*document) (all []*document) {
	for _, d := range documents {
		cuts := c.Cuts[d.unit.File]
		if d.isPiece() || len(cuts) < 2 || !d.byLines() {
			all = append(all, d)
			continue
		}
		d.unit.tool.isCut.Store(true)
		for _, cut := range cuts {
			own := piece{offset: cut.Offset, size: cut.Size, id: cut.Name, looseID: true, isNamedByProject: true}
			all = append(all, &document{unit: d.unit, piece: own})
		}
	}
	return all
}

// cutLikeGuides cuts the files that mark no documents where their partners in the project mark them. The project had
// the two as one document, since they were in step. Only a file that may be replaced is looked at.
func (c *Combiner) cutLikeGuides(ctx context.Context, m *matching, documents []*document) (all []*document, _ error) {
	for _, d := range documents {
		var marked []*document
		if !d.isPiece() && (d.unit.Path == "" || m.containers[d.unit]) {
			marked = c.marksOfGuides(d.unit)
		}
		rows := make([]*row, len(marked))
		for i, own := range marked {
			rows[i] = &row{lead: own}
		}
		pieces, err := cutUnmarked(ctx, []*document{d}, rows, nil)
		if err != nil {
			return nil, err
		}
		all = append(all, pieces...)
	}
	return all, nil
}

func (c *Combiner) indexGuides(ctx context.Context) {
	byPath := map[string][]*Unit{}
	for _, guide := range c.Guides {
		for _, u := range guide.Documents() {
			byPath[u.Path] = append(byPath[u.Path], u)
		}
	}
	c.guideMarks = map[string]func() []*document{}
	for path, files := range byPath {
		c.guideMarks[path] = sync.OnceValue(func() []*document { return firstMarks(ctx, files) })
	}
}

// firstMarks returns the documents of the first file that marks several, or nil.
func firstMarks(ctx context.Context, files []*Unit) []*document {
	for _, u := range files {
		if marked := u.markedDocuments(ctx); len(marked) > 1 && !areLists(marked) {
			return marked
		}
	}
	return nil
}

// marksOfGuides returns the documents that some partner of an old file marks, if they are several.
func (c *Combiner) marksOfGuides(old *Unit) []*document {
	marks := c.guideMarks[old.Path]
	if marks == nil || c.Files {
		return nil
	}
	return marks()
}

// isContainer reports whether an old file only holds documents, so that its name stands for no text. That is so if any
// file of its source was cut, or a partner of its marks several documents.
func (c *Combiner) isContainer(old *Unit) bool {
	return c.cutsFiles || c.marksOfGuides(old) != nil
}

// findCovered finds the old documents that a given file only divides or spells otherwise. It looks at each old file
// of which just one given file replaces some documents, or else at the only two files that are left.
func (m *matching) findCovered() {
	givenFiles := map[*Unit][]*document{}
	for _, documents := range byFile(m.given) {
		givenFiles[documents[0].unit] = documents
	}
	oldFiles := byFile(m.old)
	for _, documents := range oldFiles {
		left := slices.DeleteFunc(slices.Clone(documents), func(d *document) bool { return !m.stays(d) })
		successor := m.successorOf(documents)
		if successor == nil && len(oldFiles) == 1 && len(givenFiles) == 1 && !hasOwnName(documents[0]) {
			successor = m.given[0].unit
		}
		if len(left) == 0 || successor == nil {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(givenFiles[successor]), m.isExact)
		if m.hasRoomFor(others, left) &&
			pairing.Covers(pairing.Joined(asPairing(others)), pairing.Joined(asPairing(left))) {
			for _, d := range left {
				m.covered[d] = successor
			}
			m.covers[successor] = cmp.Or(m.covers[successor], documents[0].unit)
		}
	}
}

// hasRoomFor reports whether some given documents are long enough to have most of some old ones besides their partners.
// If not, they would only seem to cover a copy of a partner.
func (m *matching) hasRoomFor(given, old []*document) bool {
	room := 0
	for _, d := range given {
		room += d.fingerprint.Letters.Size
		if partner := m.partner[d]; partner != nil {
			room -= partner.fingerprint.Letters.Size
		}
	}
	addFingerprints(old)
	return 2*room >= pairing.Joined(asPairing(old)).Fingerprint().Letters.Size
}

// successorOf returns the one given file that has partners for some of the documents, or nil.
func (m *matching) successorOf(documents []*document) (successor *Unit) {
	for _, d := range documents {
		switch partner := m.partner[d]; {
		case partner == nil:
		case successor == nil:
			successor = partner.unit
		case successor != partner.unit:
			return nil
		}
	}
	return successor
}

func (m *matching) isExact(d *document) bool {
	return m.partner[d] != nil && m.partner[d].fingerprint.Key() == d.fingerprint.Key()
}

// byFile returns the documents of each file or folder.
func byFile(documents []*document) (files [][]*document) {
	for first, end := 0, 0; first < len(documents); first = end {
		for end < len(documents) && documents[end].unit == documents[first].unit {
			end++
		}
		files = append(files, documents[first:end:end])
	}
	return files
}
