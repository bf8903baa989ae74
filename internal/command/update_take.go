package command

import (
	"cmp"
	"context"
	"path"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file splits the folders of a pass, and notes where each piece of each source came from.

// taken is the sources of some folders, as split gives them.
type taken struct {
	aside   *output.Output // has a folder for each label
	folders []*oldFolder
	files   map[fileKey]*oldFile
}

// An oldFolder is what an update remembers of a folder that it has split.
type oldFolder struct {
	unit       *input.Unit
	manifest   *project.Manifest
	documents  []*oldDocument
	formers    []*revise.Former
	readings   map[string]spelling.Reading // by label
	added      []string                    // the layers of a user
	lostCuts   fault.Problems
	superseded []string
}

// An oldDocument is the document of such a folder, or one of those in a bundle.
type oldDocument struct {
	folder      *oldFolder
	number      int
	name        string
	text        standoff.Span
	textIsGiven bool
	labels      []string
}

// An oldFile is a tool's file or a PAULA folder that was split out.
type oldFile struct {
	pieces []oldPiece // in the order of their bytes
}

// An oldPiece is what one document had of such a file.
type oldPiece struct {
	input.Place
	index    int // in the file
	at       int // among the pieces that its source has
	former   *revise.Former
	document *oldDocument
}

func placeOfPiece(p oldPiece) input.Place { return p.Place }

func (p *pass) takeApart(ctx context.Context) (err error) {
	if !p.isPartial {
		p.lose(p.project.MissingFolders()...)
	}
	p.taken = &taken{files: map[fileKey]*oldFile{}}
	p.taken.aside, err = p.out.Aside()
	if err != nil {
		return err
	}
	joiner := &joiner{ledger: ledger{}}
	defer joiner.close()
	err = batch.Each(ctx, p.Pool, p.units, func(u *input.Unit) (*oldFolder, fault.Problems, error) {
		folder, err := p.split(ctx, u, joiner)
		return folder, nil, err
	}, func(_ *input.Unit, folder *oldFolder) error {
		p.taken.add(folder)
		p.lose(folder.lostCuts...)
		return nil
	})
	if err != nil {
		return err
	}
	missing := joiner.ledger.missing()
	if missing != nil && p.isPartial {
		return errWiden
	}
	p.lose(missing...)
	for key, list := range joiner.ledger {
		p.taken.files[key].place(list)
	}
	return joiner.writeAll(ctx, p.taken.aside)
}

// split writes the sources of a folder, but for the derived ones, which no input is combined with.
func (p *pass) split(ctx context.Context, u *input.Unit, joiner *joiner) (*oldFolder, error) {
	earlier, err := openEarlier(u)
	if err != nil {
		return nil, err
	}
	sources, err := earlier.Restore(earlier.Manifest.Labels()...)
	if err != nil {
		return nil, u.Locate(err)
	}
	f := &oldFolder{unit: u, manifest: earlier.Manifest, readings: map[string]spelling.Reading{}}
	f.lostCuts = fault.Under(u.Place(), earlier.LostCuts())
	for _, name := range earlier.Superseded() {
		f.superseded = append(f.superseded, path.Join(u.Path, name))
	}
	if u.Document {
		f.listDocuments(earlier, sources)
	}
	for _, r := range sources {
		f.formers = append(f.formers, r.Former)
		if r.Source.Recipe != nil {
			continue
		}
		if r.Source.Import != nil {
			f.readings[r.Source.Label] = earlier.ReadingOf(r)
		}
		doc, err := joiner.take(p.taken.aside, r.Source, r.Doc)
		if err == nil {
			err = p.taken.aside.Write(ctx, r.Source.Label, r.Source.Path, doc)
		}
		if err != nil {
			return nil, batch.Fatal(err)
		}
	}
	return f, nil
}

func openEarlier(u *input.Unit) (*revise.Earlier, error) {
	doc, err := u.Read()
	if err != nil {
		return nil, err
	}
	earlier, err := revise.Open(doc)
	return earlier, u.Locate(err).Err()
}

func (f *oldFolder) listDocuments(earlier *revise.Earlier, sources []revise.Restored) {
	for _, l := range earlier.Added {
		f.added = append(f.added, l.Name)
	}
	for i, m := range earlier.Members {
		f.documents = append(f.documents,
			&oldDocument{folder: f, number: i, name: m.Name, text: m.Text, textIsGiven: m.Given})
	}
	if f.documents == nil {
		f.documents = []*oldDocument{{
			folder: f, name: f.unit.Path, text: standoff.Span{End: len(earlier.Texts[0].Body)},
			textIsGiven: earlier.TextIsGiven(sources),
		}}
	}
}

func (t *taken) add(f *oldFolder) {
	t.folders = append(t.folders, f)
	if !f.unit.Document {
		return
	}
	for _, former := range f.formers {
		source := former.Source
		key := fileKey{source.Label, source.Path}
		if source.Import != nil {
			key = keyOf(source)
		}
		indexes, documents := []int{0}, []int{0}
		if source.Import.IsCut() {
			indexes = source.Import.Places().Indexes
		}
		if source.Import != nil && source.Import.Pieces != nil {
			documents = source.Import.Pieces.Documents
		}
		if source.Recipe != nil {
			for _, d := range f.documents {
				d.labels = append(d.labels, source.Label)
			}
			continue
		}
		t.files[key] = cmp.Or(t.files[key], new(oldFile))
		for at, index := range indexes {
			d := f.documents[min(max(0, documents[at]), len(f.documents)-1)]
			d.labels = append(d.labels, source.Label)
			t.files[key].pieces = append(t.files[key].pieces,
				oldPiece{Place: input.Whole(key.name), index: index, at: at, former: former, document: d})
		}
	}
}

// place puts the pieces of a file that was cut in order, and notes where a joiner writes each. What stands between two
// pieces counts as part of the first.
func (f *oldFile) place(list *pieceList) {
	slices.SortFunc(f.pieces, func(a, b oldPiece) int { return a.index - b.index })
	before, between, _ := list.punctuation()
	offset := int64(len(before))
	for i := range f.pieces {
		written := list.places[f.pieces[i].index]
		f.pieces[i].Offset, f.pieces[i].Size = offset, int64(written.End-written.Start)
		offset += f.pieces[i].Size + int64(len(between))
	}
}

// over returns the pieces that a place of the old source shares bytes with.
func (t *taken) over(label string, place input.Place) []oldPiece {
	file := t.files[fileKey{label, place.Path}]
	if file == nil {
		return nil
	}
	return input.Overlapping(file.pieces, place, placeOfPiece)
}

// filesOf returns the names of a source's files or folders, in order.
func (t *taken) filesOf(label string) (names []string) {
	for key := range t.files {
		if key.label == label {
			names = append(names, key.name)
		}
	}
	slices.Sort(names)
	return names
}

// record returns the record of a tool's file, with how it was read even if the project has not recorded that, or nil.
func (f *oldFile) record() *spelling.Record {
	first := f.pieces[0]
	source := first.former.Source
	if source.Import == nil {
		return nil
	}
	record := *source.Import
	record.Given = first.document.folder.readings[source.Label]
	return &record
}

// digest returns the digest of the file as it was given, or "".
func (f *oldFile) digest() string { return f.pieces[0].former.DigestOfFile() }

func (f *oldFile) isEdited() bool {
	return slices.ContainsFunc(f.pieces, func(p oldPiece) bool { return p.former.Edited })
}

// cuts returns the documents that a file was cut into, with the parts of each joined, or nil.
func (f *oldFile) cuts() (cuts []input.Cut) {
	for i, piece := range f.pieces {
		if piece.IsWhole() {
			return nil
		}
		name, isPart := input.WholeOfPart(piece.document.name)
		if last := len(cuts) - 1; i > 0 && isPart && cuts[last].Name == name {
			cuts[last].Size = piece.End() - cuts[last].Offset
			continue
		}
		cuts = append(cuts, input.Cut{Place: piece.Place, Name: name})
	}
	return cuts
}
