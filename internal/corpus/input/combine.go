package input

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file writes the source that results when an input replaces some documents of another and adds the rest.

// A Combiner combines a source of a project with an input that has its label.
type Combiner struct {
	Old   *Input // It has the source as split gives it, and is nil for a new one.
	Given *Input
	// Cuts has the documents into which the project had cut each old file, and Digests what such a file was made of.
	Cuts    map[string][]Cut
	Digests map[string]string
	// Guides are the other sources of tools' files, which may mark the documents that Old does not.
	Guides Inputs
	// Wholly says that no old document is to stay. Partial says that the project has more than those in Old.
	Wholly, Partial bool
	Documents
	Pool *batch.Pool

	*matching
	cutsFiles bool // The project has cut files of the source, or would.
	// guideMarks has a function for each path of the guides' files, which reads their marks once.
	guideMarks map[string]func() []*document
	out        *output.Output
	result     *Combination
	shapes     map[*Unit]shape
	// additions has the given documents that go to the end of each old file.
	additions map[*Unit][]*document
}

// A Change says where a stretch of a combined source comes from.
type Change int

// The changes.
const (
	Kept      Change = iota // It is the old source's.
	Same                    // It is given, and the old source had the same.
	Replacing               // It is given in the place of something else.
	Added
)

// A Stretch is one or more documents of a combined source.
type Stretch struct {
	Place
	Change Change
	Old    Place // It is what the stretch was or replaces in the old source.
}

// A CombinedFile is a tool's file or a PAULA folder of a combined source.
type CombinedFile struct {
	Stretches []Stretch
	Reading   spelling.Reading
	Shown     string // It is the path by which messages name a file that was given as it is, or "".
	Intact    bool   // It is an old file in which nothing has changed.
}

// A Combination is a source as an update leaves it.
type Combination struct {
	Files   map[string]*CombinedFile
	Single  string  // If the source is one file, and no folder, this is its name.
	Removed []Place // These old documents have gone, and no given one is their partner.
	Spliced []Splice
	// IsStranger says that the old source was one document, and no given one replaces it.
	IsStranger bool
}

// A Splice says that an old file has got some documents of a given one, which lacked the rest.
type Splice struct {
	File    string `json:"file"`
	Given   string `json:"given"`
	Staying int    `json:"staying"` // It counts the documents of the old file that stay.
}

// Combine writes the combined source into a folder.
func (c *Combiner) Combine(ctx context.Context, out *output.Output) (_ *Combination, err error) {
	c.out, c.result = out, &Combination{Files: map[string]*CombinedFile{}}
	c.shapes, c.additions = map[*Unit]shape{}, map[*Unit][]*document{}
	if c.Given.isEmptyFile() {
		return nil, fault.InFile(c.Given.Path(), "this file is empty")
	}
	c.matching, err = c.match(ctx)
	if err != nil {
		return nil, err
	}
	c.result.IsStranger = len(c.old) == 1 && len(c.given) == 1 && c.stays(c.old[0]) && !c.Wholly
	oldFiles, givenFiles := byFile(c.old), byFile(c.given)
	isWhole := c.Wholly || !c.Partial && !slices.ContainsFunc(c.old, c.stays)
	if !isWhole && c.Old != nil && c.Old.Tools != c.Given.Tools {
		return nil, c.refuse(c.Given.Path(), "a source cannot have both PAULA documents and tools' files")
	}
	if !isWhole {
		c.Pool.WarnAll(c.doubts)
	}
	if !c.Wholly {
		c.Pool.WarnAll(c.warnings)
	}
	names := c.namesOf(givenFiles, isWhole)
	spliced := map[*Unit]*Unit{}
	if !isWhole {
		spliced = c.findSpliced(ctx, oldFiles, givenFiles, names)
	}
	for _, d := range c.given {
		if old := spliced[d.unit]; old != nil && c.partner[d] == nil {
			c.additions[old] = append(c.additions[old], d)
		}
	}
	for _, documents := range oldFiles {
		if err := c.writeOld(ctx, documents, spliced); err != nil {
			return nil, err
		}
	}
	for _, documents := range givenFiles {
		if u := documents[0].unit; spliced[u] == nil {
			if err := c.writeGiven(ctx, documents, names[u]); err != nil {
				return nil, err
			}
		}
	}
	return c.result, c.finish(ctx, isWhole)
}

func (c *Combiner) refuse(place, why string) error {
	return fault.InFile(place, "this has only some documents of the source %s, and %s; to put it in the place of the "+
		"whole source, add --drop %[1]s", c.Given.Options.Label, why)
}

// namesOf returns the path of each given file or folder in the combined source. An input of one document takes the
// place of the one that it replaces in a corpus, and so does a file that is given without its sub-folder.
func (c *Combiner) namesOf(givenFiles [][]*document, isWhole bool) map[*Unit]string {
	names := map[*Unit]string{}
	for _, documents := range givenFiles {
		u, old := documents[0].unit, c.successorOf(documents)
		name := u.Path
		if u.tool != nil {
			name = u.unpackedName()
		}
		isInCorpus := old != nil && old.Path != "" && !c.Wholly
		switch {
		case isWhole && !c.takesPlaceInFolder():
		case u.tool == nil && u.Path == "" && isInCorpus:
			name = old.Path
		case u.tool == nil:
			name = u.Name()
		case u.Path == "" && isInCorpus:
			name = old.Path + strings.TrimPrefix(name, stem(name))
		case Parent(name) == "" && isInCorpus:
			name = path.Join(Parent(old.Path), name)
		}
		names[u] = name
	}
	return names
}

// takesPlaceInFolder reports whether an input of one document replaces the only one of a folder.
func (c *Combiner) takesPlaceInFolder() bool {
	return !c.Wholly && len(c.old) == 1 && len(c.given) == 1 && c.old[0].unit.Path != "" && c.given[0].unit.Path == ""
}

// findSpliced returns the files that cannot stay or come as they are, each with a file on the other side. Those are an
// old file of which some documents stay and some do not, or whose name a given file needs, and all that are tied to it.
func (c *Combiner) findSpliced(
	ctx context.Context, oldFiles, givenFiles [][]*document, names map[*Unit]string,
) map[*Unit]*Unit {
	spliced := map[*Unit]*Unit{}
	documentsOf, byName := map[*Unit][]*document{}, map[string]*Unit{}
	for _, documents := range slices.Concat(oldFiles, givenFiles) {
		documentsOf[documents[0].unit] = documents
	}
	var tie func(u, other *Unit)
	tie = func(u, other *Unit) {
		if spliced[u] != nil {
			return
		}
		spliced[u] = other
		tie(other, u)
		for _, d := range documentsOf[u] {
			if partner := c.partner[d]; partner != nil {
				tie(partner.unit, u)
			}
		}
	}
	for _, documents := range oldFiles {
		u := documents[0].unit
		byName[fold(u.Name())] = u
		at := slices.IndexFunc(documents, func(d *document) bool { return c.partner[d] != nil })
		if at >= 0 && slices.ContainsFunc(documents, c.stays) {
			tie(u, c.partner[documents[at]].unit)
		}
	}
	for before := -1; before < len(spliced); { // A file that is spliced stays, and so keeps its name too.
		before = len(spliced)
		for _, documents := range givenFiles {
			u := documents[0].unit
			name := names[u]
			if u.tool != nil {
				name = path.Join(Parent(name), stem(path.Base(name)))
			}
			namesake := byName[fold(name)]
			if namesake != nil && (spliced[namesake] != nil || slices.ContainsFunc(documentsOf[namesake], c.stays)) {
				tie(namesake, u)
				tie(u, namesake)
				spliced[u] = namesake // Its new documents go there.
			}
			if spliced[u] == nil && c.standsForFiles(ctx, documents) {
				tie(u, c.partner[documents[0]].unit)
			}
		}
	}
	return spliced
}

// standsForFiles reports whether each document of a given file replaces a file of its own, and can go into that.
func (c *Combiner) standsForFiles(ctx context.Context, documents []*document) bool {
	hasNoFile := func(d *document) bool { return c.partner[d] == nil || c.partner[d].isPiece() }
	return len(documents) > 1 && !slices.ContainsFunc(documents, hasNoFile) &&
		c.canSplice(ctx, c.partner[documents[0]].unit, documents[0]) == nil
}

// writeOld writes what stays of an old file or folder.
func (c *Combiner) writeOld(ctx context.Context, documents []*document, spliced map[*Unit]*Unit) error {
	u := documents[0].unit
	switch {
	case spliced[u] != nil:
		return c.splice(ctx, documents, spliced[u])
	case c.Wholly || !c.stays(documents[0]):
		for _, d := range documents {
			if c.partner[d] == nil {
				c.result.Removed = append(c.result.Removed, d.where())
			}
		}
		return nil
	case u.tool == nil && u.Path == "":
		return c.refuse(c.Given.Path(), "that is one PAULA document, and no corpus")
	}
	return c.keep(ctx, u)
}

func (c *Combiner) keep(ctx context.Context, old *Unit) error {
	whole := old.whole()
	c.result.Files[whole.Path] = &CombinedFile{
		Stretches: []Stretch{{Place: whole, Old: whole}}, Reading: old.reading(), Intact: true,
	}
	return old.copyTo(ctx, c.out, whole.Path)
}

// writeGiven writes a given file or folder as it is. If the old source was made of just that, the old one stays, with
// any edits.
func (c *Combiner) writeGiven(ctx context.Context, documents []*document, name string) error {
	u, old := documents[0].unit, c.successorOf(documents)
	if old != nil && old.whole().Path == name && u.reading().Equal(old.reading()) && c.isOriginal(u, name) {
		return c.keep(ctx, old)
	}
	file := &CombinedFile{Reading: u.reading(), Shown: u.Place()}
	for _, d := range documents {
		s := c.stretchOf(d)
		s.Path = name
		file.Stretches = append(file.Stretches, s)
	}
	c.result.Files[name] = file
	return u.copyTo(ctx, c.out, name)
}

func (c *Combiner) isOriginal(u *Unit, name string) bool {
	return c.Digests[name] != "" && u.tool != nil && !isBrat(name) && u.tool.digest() == c.Digests[name]
}

// stretchOf returns a given document as a stretch of its own file.
func (c *Combiner) stretchOf(given *document) Stretch {
	s := Stretch{Place: given.where(), Change: Added}
	old := c.partner[given]
	if old == nil {
		if covered := c.covers[given.unit]; covered != nil {
			s.Change, s.Old = Replacing, covered.whole()
		}
		return s
	}
	s.Change, s.Old = Replacing, old.where()
	if given.unit.reading().Equal(old.unit.reading()) && haveSameBytes(old, given) {
		s.Change = Same
	}
	return s
}

// finish writes the files that are no documents, such as a README. A given one replaces the old one of its name.
func (c *Combiner) finish(ctx context.Context, isWhole bool) error {
	inputs := Inputs{c.Given}
	keepsShape := c.Old != nil && (!isWhole || c.takesPlaceInFolder())
	if keepsShape {
		inputs = append(inputs, c.Old)
	}
	isSingle := inputs[len(inputs)-1].Files.Single != "" && !c.Partial && len(c.result.Files) == 1
	for _, in := range inputs {
		for _, u := range in.Units {
			if u.Document {
				continue
			}
			files, err := u.RawFiles(false)
			if err != nil {
				return err
			}
			files = slices.DeleteFunc(files, func(f standoff.File) bool { return c.out.Has(path.Join(u.Path, f.Name)) })
			if err := c.out.Write(ctx, "", u.Path, standoff.NewDocument(nil, files)); err != nil {
				return err
			}
			isSingle = false
		}
	}
	for name := range c.result.Files {
		if isSingle {
			c.result.Single = name
		}
	}
	return nil
}
