package split

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/alloc"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/project/rewrite"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// explainChanges returns a warning that names the layers which were edited since the merge. A tool's
// file that misses its digest without such an edit is an error.
func (r *rebuilder) explainChanges() (fault.Problems, error) {
	if r.source.Layers == nil {
		return nil, nil
	}
	label, record := r.source.Label, r.source.Import
	suspects := r.layers.Layers()
	if record == nil {
		suspects = r.changedLayers()
	}
	edits := r.edits(suspects)
	switch {
	case edits != "":
		return fault.Problems{
			{Source: label, Warning: true, Message: "it comes back with the edits made since the merge: " + edits},
		}, nil
	case record == nil && suspects != nil:
		p := fault.Problem{Source: label, File: suspects[0].Name, More: len(suspects) - 1, Warning: true}
		p.Message = "this comes back with the same annotations, but its XML was laid out anew since the merge"
		return fault.Problems{p}, nil
	case record != nil && r.fileDigest() != cmp.Or(record.Restored, record.SHA256):
		return nil, fault.Problem{Source: label, File: record.Name, Message: "no layer was edited, and yet this file " +
			"does not come back as it was; the manifest is damaged, or this is a defect in tokmerge"}
	}
	return nil, nil
}

// fileDigest returns the digest of the tool's file as it comes back.
func (r *rebuilder) fileDigest() string {
	file, _ := r.doc.File(r.source.Import.Name)
	return spelling.Digest(alloc.String(file.Data))
}

// changedLayers returns the layers of a PAULA source whose bytes miss their digests.
func (r *rebuilder) changedLayers() []*standoff.Layer {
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

// edits says which of some layers are changed or new, and which of the source's are gone, or "".
func (r *rebuilder) edits(suspects []*standoff.Layer) string {
	const shown = 6
	var edits []string
	now := r.layers.Meanings(suspects, r.anchored)
	for _, l := range suspects {
		if was, known := r.source.Layers[l.Name]; !known {
			edits = append(edits, r.mergedName(l.Name)+" is new")
		} else if was != now[l.Name] {
			edits = append(edits, r.mergedName(l.Name)+" changed")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.source.Layers)) {
		if r.layers.Layer(name) == nil {
			edits = append(edits, r.mergedName(name)+" is gone")
		}
	}
	if len(edits) > shown {
		edits = append(edits[:shown], fmt.Sprintf("and %d more", len(edits)-shown))
	}
	return strings.Join(edits, ", ")
}

// mergedName returns the name that a layer of the source has, or had, in the project.
func (r *rebuilder) mergedName(name string) string {
	if i := slices.IndexFunc(r.source.Files, func(f project.File) bool { return f.Name == name }); i >= 0 {
		return r.source.Files[i].As
	}
	names := rewrite.NewNames(r.source.Label)
	for _, t := range r.tokens {
		names.Stems[project.Stem(t.File.Name)] = true
	}
	return names.Prefix(name) + name
}
