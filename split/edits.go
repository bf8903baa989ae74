package split

import (
	"cmp"
	"maps"
	"slices"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/columns"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/rewrite"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// An edit is a layer that is not as the merge left it.
type edit struct {
	name, merged string // in the source, and in the project
	how          string // "changed", "is new" or "is gone"
}

type edits []edit

func (es edits) String() string {
	const shown = 6
	var parts []string
	for _, e := range es {
		parts = append(parts, e.merged+" "+e.how)
	}
	return fault.List(parts, shown)
}

func (es edits) names() map[string]bool {
	names := map[string]bool{}
	for _, e := range es {
		names[e.name] = true
	}
	return names
}

// refusals returns an error for each edit that does not come out. A source that was not edited has none, and
// its file is not read again.
func (r *rebuilder) refusals() fault.Problems {
	ofOthers := func(p fault.Problem) bool { return p.Warning || p.Source != r.source.Label }
	refusals := slices.Concat(slices.DeleteFunc(r.Edits(), ofOthers), r.unplaced, r.editedSpellings())
	switch {
	case len(refusals) > 0:
	case r.source.Layers == nil:
		refusals = r.refusalsWithoutDigests()
	case r.source.Import != nil && r.edits() != nil:
		refusals = r.lostEdits(r.edits().names(), r.edits().String())
	}
	return fault.Of(r.source.Label, refusals)
}

// refusalsWithoutDigests does what can be done for a source of format 1, which tells an edit only by what
// comes back.
func (r *rebuilder) refusalsWithoutDigests() fault.Problems {
	record := r.source.Import
	if record == nil {
		isText := func(l *standoff.Layer) bool { return l.Kind == standoff.Text }
		if slices.ContainsFunc(r.changedLayers(), isText) {
			return r.shifts()
		}
		return nil
	}
	changed := r.fileChanged()
	if shifts := r.shifts(); changed && shifts != nil {
		return shifts
	}
	// Columns were read otherwise then, so reading them again would show differences that are no edits.
	if telling := changed && record.Format != columns.Name; !telling && len(r.omitted) == 0 {
		return nil
	}
	all := map[string]bool{}
	for _, l := range r.layers.Layers() {
		all[l.Name] = true
	}
	return r.lostEdits(all, "format 1 does not tell in which layers")
}

func (r *rebuilder) shifts() fault.Problems {
	var shifts fault.Problems
	for _, text := range r.Texts {
		shifts = append(shifts, fault.From(text.CheckEdges())...)
	}
	return shifts
}

// editedSpellings returns an error for each edit to a layer that only shows how the source's own text spells
// its tokens. That text comes back from the manifest.
func (r *rebuilder) editedSpellings() fault.Problems {
	const why = "this layer only shows how the source's own text spells its tokens"
	var problems fault.Problems
	for _, own := range r.anchored {
		name := r.entry(own.Layer.Name).Tokens.Forms
		if name == "" {
			continue
		}
		l := r.Doc.Layer(name)
		if l == nil {
			problems = append(problems, fault.InFile(name, "%s, which stays; %s", why, r.mergeAgain()))
			continue
		}
		resolver := r.Doc.Resolver(l)
		for i := range l.Items().Len {
			refs, _ := resolver.At(i, standoff.Href)
			if len(refs) != 1 || !refs[0].Found() || refs[0].First >= len(own.Spans) {
				continue
			}
			if own.Spans[refs[0].First].Of(own.Text.Items().Text) != l.Items().Get(i, standoff.Value) {
				problems = append(problems, l.Problem(i, "%s, and that has another form; %s", why, r.mergeAgain()))
				break
			}
		}
	}
	return problems
}

// mergeAgain is the advice for an edit that no layer can take.
func (r *rebuilder) mergeAgain() string {
	own := "the source"
	if r.source.Import != nil {
		own = r.source.Import.Name
	}
	return "undo the edit, make it in " + own + " itself, and give that to tokmerge update"
}

// explainChanges returns a warning that names the layers which were edited since the merge. A tool's
// file that misses its digest without such an edit is an error.
func (r *rebuilder) explainChanges() (fault.Problems, error) {
	if r.source.Layers == nil {
		return nil, nil
	}
	record := r.source.Import
	p := fault.Problem{Source: r.source.Label, Warning: true}
	switch edits := r.edits(); {
	case edits != nil && record != nil && !r.fileChanged():
		p.Message = "it comes back as it was, since the edits change nothing that it says: " + edits.String()
	case edits != nil:
		p.Message = "it comes back with the edits made since the merge: " + edits.String()
	case record == nil && r.changedLayers() != nil:
		p.File, p.More = r.changedLayers()[0].Name, len(r.changedLayers())-1
		p.Message = "this comes back with the same annotations, but its XML was laid out anew since the merge"
	case record != nil && r.fileChanged():
		return nil, fault.Problem{Source: p.Source, File: record.Name, Message: "no layer was edited, and yet this " +
			"file does not come back as it was; the manifest is damaged, or this is a defect in tokmerge"}
	default:
		return nil, nil
	}
	return fault.Problems{p}, nil
}

// fileChanged reports whether a tool's file, or the text beside it, comes back otherwise than it would have at
// the merge.
func (r *rebuilder) fileChanged() bool {
	record := r.source.Import
	if record.Text != nil && r.digestOf(record.Text.Name) != record.Text.SHA256 {
		return true
	}
	if record.Annotations != "" {
		file, _ := r.doc.File(record.Name)
		doc, err := codec.Annotations(alloc.String(file.Data), record)
		return err != nil || digestOfFormat1(doc) != record.Annotations
	}
	return r.digestOf(record.Name) != cmp.Or(record.Restored, record.SHA256)
}

// digestOf returns the digest of a file as it comes back.
func (r *rebuilder) digestOf(name string) string {
	file, _ := r.doc.File(name)
	return spelling.Digest(alloc.String(file.Data))
}

// findChangedLayers returns the layers of a PAULA source whose bytes miss their digests.
func (r *rebuilder) findChangedLayers() []*standoff.Layer {
	want := map[string]string{}
	for _, f := range r.source.Files {
		want[f.Name] = f.SHA256
	}
	layers := r.layers.Layers()
	same := make([]bool, len(layers))
	parallel.Each(len(layers), func(i int) {
		digest, err := standoff.Entry{Write: layers[i].Write}.Digest()
		same[i] = err == nil && digest == want[layers[i].Name]
	})
	var changed []*standoff.Layer
	for i, l := range layers {
		if !same[i] {
			changed = append(changed, l)
		}
	}
	return changed
}

// findEdits returns the source's layers that are changed, new or gone. Format 1 does not tell.
func (r *rebuilder) findEdits() edits {
	if r.source.Layers == nil {
		return nil
	}
	suspects := r.layers.Layers()
	if r.source.Import == nil {
		suspects = r.changedLayers()
	}
	var found edits
	add := func(name, how string) { found = append(found, edit{name, r.mergedName(name), how}) }
	now := r.layers.Meanings(suspects, r.anchored)
	for _, l := range suspects {
		if was, known := r.source.Layers[l.Name]; !known {
			add(l.Name, "is new")
		} else if was != now[l.Name] {
			add(l.Name, "changed")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.source.Layers)) {
		if r.layers.Layer(name) == nil {
			add(name, "is gone")
		}
	}
	return found
}

// entry returns what the manifest has on a file of the source, or nil.
func (r *rebuilder) entry(name string) *project.File {
	if i := slices.IndexFunc(r.source.Files, func(f project.File) bool { return f.Name == name }); i >= 0 {
		return &r.source.Files[i]
	}
	return nil
}

// mergedName returns the name that a layer of the source has, or had, in the project.
func (r *rebuilder) mergedName(name string) string {
	if entry := r.entry(name); entry != nil {
		return entry.As
	}
	if i := slices.IndexFunc(r.carried, func(f *project.File) bool { return f.Name == name }); i >= 0 {
		return r.carried[i].As
	}
	names := rewrite.NewNames(r.source.Label)
	for _, t := range r.tokens {
		names.Stems[project.Stem(t.File.Name)] = true
	}
	return names.Prefix(name) + name
}
