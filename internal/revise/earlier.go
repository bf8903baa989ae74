// Package revise makes one folder of a merged project anew, after some of its sources or its text have changed.
//
// The sources that stay are split out (Alg. 3.2) and merged again with the new ones (Alg. 3.1), so that the result is
// that of a fresh merge. What no input has is then brought over from the earlier folder: the layers that a user added,
// the sources that were derived, and what the manifest knows of edits and of the original files.
package revise

import (
	"errors"
	"slices"

	"github.com/tokmerge/tokmerge/internal/store/extract"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/restore"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

// ErrIntegrated is the error for a project that has been integrated.
var ErrIntegrated = errors.New("this project was integrated, which gave up its sources' own tokens, so they cannot " +
	"be taken out and merged again; update the project that it was made from, and integrate that")

// An Earlier is a folder of a project as it was before the update.
type Earlier struct {
	*project.Project
	// Members are the documents of a bundle, or nil.
	Members []project.Member
	// Added are the layers that no merge has made, even if they are named like a source's.
	Added []*standoff.Layer

	plain *standoff.Document // It lacks the added layers.
}

// Open reads a merged folder.
func Open(doc *standoff.Document) (*Earlier, error) {
	p, err := project.Open(doc)
	if err != nil {
		return nil, err
	}
	if p.Manifest.Integrated {
		return nil, ErrIntegrated
	}
	e := &Earlier{Project: p}
	e.Members, err = p.Members()
	if err != nil {
		return nil, err
	}
	listed := e.listed()
	var merged []*standoff.Layer
	for _, l := range doc.Layers() {
		if listed[l.Name] || p.Generated(l.Name) || e.isOfFile(l.Name) {
			merged = append(merged, l)
		} else {
			e.Added = append(e.Added, l)
		}
	}
	e.plain = standoff.NewDocument(merged, slices.Clone(doc.Files()))
	return e, nil
}

// listed returns the names of the files that the sources have in the manifest.
func (e *Earlier) listed() map[string]bool {
	names := e.Manifest.SourceFiles()
	for _, source := range e.Manifest.Sources {
		for _, f := range source.Files {
			if f.Tokens != nil {
				names[f.Tokens.Forms] = true
			}
		}
	}
	return names
}

// isOfFile reports whether a layer was made of a tool's file. Format 1 tells that only by the layer's name.
func (e *Earlier) isOfFile(layer string) bool {
	source := e.Manifest.Source(e.Manifest.Owner(layer))
	if source == nil || source.Import == nil {
		return false
	}
	name, _ := project.Strip(source.Label, layer)
	_, known := source.Layers[name]
	return known || source.Layers == nil
}

// Superseded returns the names of the files that the next state of the folder stands for. Any others are the user's.
func (e *Earlier) Superseded() []string {
	var names []string
	for _, l := range e.Doc.Layers() {
		if len(e.Texts) > 0 || !slices.Contains(e.Added, l) {
			names = append(names, l.Name)
		}
	}
	listed := e.listed()
	for _, f := range e.Doc.Files() {
		if listed[f.Name] || e.Manifest.Supplied(f.Name) {
			names = append(names, f.Name)
		}
	}
	return names
}

// LostCuts returns a problem for each text in which someone has cut or added terms by hand, since no source brings
// those about again.
func (e *Earlier) LostCuts() (losses fault.Problems) {
	isCut := make([][]bool, len(e.Texts))
	for i, text := range e.Texts {
		isCut[i] = make([]bool, len(text.Body)+1)
	}
	for i := range e.Manifest.Sources {
		layers, _ := e.TokensOf(&e.Manifest.Sources[i]) // Restoring the source reports any error.
		for _, tokens := range layers {
			for _, run := range tokens.Runs {
				span := run.Span(tokens.Text.Terms)
				isCut[tokens.Text.Number][span.Start], isCut[tokens.Text.Number][span.End] = true, true
			}
		}
	}
	for i, text := range e.Texts {
		isByHand := func(term standoff.Span) bool { return !isCut[i][term.Start] || !isCut[i][term.End] }
		if at := slices.IndexFunc(text.Terms, isByHand); at >= 0 {
			p := text.TermLayer.Problem(at, "the term %.40q was cut by hand, and an update keeps only the cuts of "+
				"sources", text.Terms[at].Of(text.Body))
			p.Cause = ErrLoss
			losses = append(losses, p)
		}
	}
	return losses
}

// Foreign returns the files other than layers that a user has put into the folder.
func (e *Earlier) Foreign() []standoff.File {
	superseded := e.Superseded()
	return slices.DeleteFunc(slices.Clone(e.Doc.Files()), func(f standoff.File) bool {
		return slices.Contains(superseded, f.Name)
	})
}

// A Restored is a source as split gives it.
type Restored struct {
	*Former
	Doc *standoff.Document
}

// Restore takes out some sources. One with edits that do not come out has a Refusal, and comes without them.
func (e *Earlier) Restore(labels ...string) ([]Restored, error) {
	if len(labels) == 0 {
		return nil, nil
	}
	result, err := split.Sources(public.Document(e.plain), labels...)
	if err != nil && len(labels) == 1 {
		refused, err := e.restoreRefused(e.Manifest.Source(labels[0]), err)
		return []Restored{refused}, err
	}
	if err != nil {
		return e.restoreEach(labels)
	}
	all := make([]Restored, len(labels))
	for i, source := range result.Sources {
		all[i] = Restored{&Former{Source: e.Manifest.Source(source.Label)}, public.Stored(source.Document)}
		isOwn := func(p paula.Problem) bool { return p.Source == source.Label }
		if slices.ContainsFunc(result.Warnings, isOwn) || all[i].Source.Layers == nil {
			if err := e.findEdits(all[i].Former); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

func (e *Earlier) restoreEach(labels []string) (all []Restored, _ error) {
	for _, label := range labels {
		one, err := e.Restore(label)
		if err != nil {
			return nil, err
		}
		all = append(all, one...)
	}
	return all, nil
}

func (e *Earlier) restoreRefused(source *project.Source, refusal error) (Restored, error) {
	r := Restored{Former: &Former{Source: source, Edited: true, Refusal: public.Faults(refusal)}}
	own, err := e.extract(source)
	if err != nil {
		return r, r.Refusal
	}
	r.Doc = own.Layers
	if source.Import == nil {
		return r, nil
	}
	r.Doc, _, err = restore.Files(own.Layers, source.Import)
	if err != nil {
		return r, r.Refusal
	}
	return r, nil
}

func (e *Earlier) extract(source *project.Source) (*extract.Result, error) {
	p, err := project.Open(e.plain)
	if err != nil {
		return nil, err
	}
	return extract.Source(p, source)
}

// findEdits notes the layers of a source that have changed or gone since it was merged.
func (e *Earlier) findEdits(f *Former) error {
	if f.Source.Layers == nil {
		proofs, err := split.Verify(public.Document(e.plain))
		f.Edited = slices.ContainsFunc(proofs, func(p split.Proof) bool {
			return p.Label == f.Source.Label && len(p.Differences) > 0
		})
		return public.Faults(err).Err()
	}
	own, err := e.extract(f.Source)
	if err != nil {
		return fault.Of(f.Source.Label, fault.From(err))
	}
	now := own.Layers.Meanings(own.Layers.Layers(), own.Anchored)
	for name, digest := range f.Source.Layers {
		if now[name] != digest {
			f.editedLayers = append(f.editedLayers, name)
		}
	}
	slices.Sort(f.editedLayers)
	f.Edited = f.editedLayers != nil
	return nil
}
