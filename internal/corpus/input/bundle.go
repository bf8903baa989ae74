package input

import (
	"errors"
	"slices"
)

// This file groups short documents into bundles, because a folder costs as much as a few thousand tokens.

const (
	bundleTokens = 50_000 // A bundle is full when it has this many tokens.
	shortTokens  = 1000   // Documents are short if their mean length is at most this.
	manyShort    = 50     // Short documents are bundled if there are at least this many.
)

// ErrRegroup is the error for inputs that do not fit into the bundles of a merged project. The sources of that project
// must then be merged again.
var ErrRegroup = errors.New("these inputs do not fit into the bundles of the project")

// areShort reports whether there are many documents, and they are short on average.
func areShort(documents []*document) bool {
	tokens := 0
	for _, d := range documents {
		tokens += d.tokens
	}
	return len(documents) >= manyShort && tokens <= shortTokens*len(documents)
}

// canBundle reports whether a document can be read in one go with other pieces of its file.
func (d *document) canBundle() bool {
	if !d.isPiece() || d.unit.tool.mixed {
		return false
	}
	if d.unit.tool.hasRecords() {
		return true
	}
	lines, err := d.unit.tool.lines()
	return err == nil && lines.header >= 0 && !lines.hasTrees
}

// stored returns the document of the row that a project already has in a bundle, or nil.
func (r *row) stored() *document {
	for d := range r.sources {
		if d.unit.stored != nil && !d.unit.Input.TextOnly {
			return d
		}
	}
	return nil
}

// canBundle reports whether all new sources of the row can go into a bundle.
func (r *row) canBundle() bool {
	stored := r.stored()
	for d := range r.sources {
		if d != stored && !d.unit.Input.TextOnly && !d.canBundle() {
			return false
		}
	}
	return !r.isPart
}

func (r *row) tokens() (n int) {
	for d := range r.sources {
		n = max(n, d.tokens)
	}
	return n
}

// An openBundle is a bundle that is being filled. It has pieces of only one file of each input.
type openBundle struct {
	*Group
	files  []*Unit // There is one file for each input.
	tokens int
}

// take adds a row, and reports whether it could. It refuses a row with a piece of another file.
func (f *openBundle) take(r *row) bool {
	for i, d := range r.documents {
		if d != nil && d.isPiece() && f.files[i] != nil && f.files[i] != d.unit {
			return false
		}
	}
	for i, d := range r.documents {
		if d != nil {
			f.files[i] = d.unit
		}
	}
	f.rows = append(f.rows, r)
	f.tokens += r.tokens()
	return true
}

// wantsBundles reports whether the new documents should be stored in bundles.
func (p *Planner) wantsBundles() bool {
	if p.Marked && !p.Transient || len(p.Inputs) == 1 && p.Texts == nil {
		return false
	}
	var documents []*document
	for _, r := range p.rows {
		if r.stored() != nil || p.KeepBundles && r.first().unit.stored != nil {
			return true
		}
		if r.canBundle() {
			documents = append(documents, r.source())
		}
	}
	return areShort(documents)
}

// bundle returns a group for each row, or for each bundle of rows.
func (p *Planner) bundle() ([]*Group, error) {
	wanted := p.wantsBundles()
	var groups, fresh []*Group
	var open []*openBundle
	stored := map[*Unit]*openBundle{}
	begin := func() *openBundle {
		groups = append(groups, &Group{bundle: new(bundle)})
		return &openBundle{Group: groups[len(groups)-1], files: make([]*Unit, len(p.Inputs))}
	}
	for _, r := range p.rows {
		switch d := r.stored(); {
		case d != nil:
			if stored[d.unit] == nil {
				stored[d.unit] = begin()
				stored[d.unit].Path = p.taken.claim(d.unit.Path)
			}
			if !wanted || p.Texts != nil || !r.canBundle() || !stored[d.unit].take(r) {
				return nil, ErrRegroup
			}
		case p.KeepBundles && r.first().unit.stored != nil:
			if earlier := r.first().unit; stored[earlier] == nil {
				stored[earlier] = begin()
				stored[earlier].Path = p.taken.claim(earlier.Path)
			}
			if !r.canBundle() || !stored[r.first().unit].take(r) {
				return nil, ErrRegroup
			}
		case p.KeepBundles && r.first().unit.Input.TextOnly, !wanted || !r.canBundle() || r.tokens() > bundleTokens:
			groups = append(groups, &Group{Path: r.path, rows: []*row{r}})
		default:
			at := slices.IndexFunc(open, func(f *openBundle) bool { return f.take(r) })
			if at < 0 {
				at = 0
				open = slices.Insert(open, 0, begin())
				fresh = append(fresh, open[0].Group)
				open[0].take(r)
			}
			if open[at].tokens >= bundleTokens {
				open = slices.Delete(open, at, at+1)
			}
			open = open[:min(len(open), maxOpenBundles)]
		}
	}
	for u, f := range stored {
		if u.Input.TextOnly {
			continue
		}
		slices.SortFunc(f.rows, func(a, b *row) int { return a.stored().index - b.stored().index })
		if len(f.rows) != len(u.stored) { // Another project has some of these documents in a bundle too.
			return nil, ErrRegroup
		}
	}
	for i, g := range fresh {
		g.Path = p.taken.claim(numbered("bundle", len(stored)+i, len(stored)+len(fresh)))
	}
	return groups, nil
}

// maxOpenBundles limits how many bundles are filled at once when documents come from many files.
const maxOpenBundles = 64
