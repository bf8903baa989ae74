package merge

import (
	"slices"
	"strconv"

	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
	"github.com/tokmerge/tokmerge/internal/syntax/xpointer"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A relinker writes the layers of an integrated document.
type relinker struct {
	*integrator
	renamed map[graph.ID]xpointer.Part // stoks, and edges that need an id now
	changed map[*graph.Layer]bool      // some of its items are gone
	emptied map[*graph.Layer]bool      // all are
}

func (in *integrator) document() *standoff.Document {
	r := &relinker{in, map[graph.ID]xpointer.Part{}, map[*graph.Layer]bool{}, map[*graph.Layer]bool{}}
	layers := r.stokLayers()
	r.survey()
	old := in.Doc.Layers()
	fresh := make([]*standoff.Layer, len(old))
	parallel.Each(len(old), func(i int) { fresh[i] = r.relink(old[i]) })
	layers = append(layers, slices.DeleteFunc(fresh, func(l *standoff.Layer) bool { return l == nil })...)

	manifest := in.Manifest
	files := slices.DeleteFunc(slices.Clone(in.Doc.Files()), func(f standoff.File) bool {
		return manifest.Supplied(f.Name)
	})
	manifest.Integrated = true
	for i, source := range manifest.Sources {
		manifest.Sources[i] = (project.Source{Label: source.Label})
		if source.Import != nil {
			manifest.Sources[i].Import = &spelling.Record{
				Name: source.Import.Name, Format: source.Import.Format, SHA256: source.Import.SHA256,
				SpansOnly: source.Import.SpansOnly,
			}
		}
	}
	return project.Assemble(manifest, layers, files)
}

// stokLayers is step 6.b: one layer for each text, of the tokens that remain.
func (r *relinker) stokLayers() []*standoff.Layer {
	var layers []*standoff.Layer
	rest := r.stoks
	for n, text := range r.Texts {
		local := func(run terms.Run) terms.Run {
			return terms.Run{First: run.First - text.Terms.First, Last: run.Last - text.Terms.First}
		}
		grid := &project.Grid{Number: project.TextNumber(n)}
		var ids []string
		var runs []terms.Run
		for ; len(rest) > 0 && r.Extent(rest[0]).First <= text.Terms.Last; rest = rest[1:] {
			id := "stok_" + strconv.Itoa(len(ids)+1)
			ids = append(ids, id)
			runs = append(runs, local(r.Extent(rest[0])))
			r.renamed[rest[0]] = xpointer.Between(grid.Number.Stok(), id, id)
		}
		if ids == nil {
			continue
		}
		own := terms.Within(r.Tokens, text.Terms)
		for _, run := range r.Tokens[own.First : own.Last+1] {
			grid.Tokens = append(grid.Tokens, local(run))
		}
		grid.Boundaries = terms.NewBoundaries(grid.Tokens, text.Terms.Len())
		layers = append(layers, grid.Stoks(ids, runs))
	}
	return layers
}

// survey finds the layers that lose items, and gives an id to each edge that takes the place of one
// that had one.
func (r *relinker) survey() {
	for _, l := range r.Layers {
		items, kept := l.File.Items(), 0
		for i := range l.Size {
			into := r.into[l.At(i)]
			if into == l.At(i) && l.Role != graph.Token {
				kept++
				continue
			}
			r.changed[l] = true
			if i >= l.Len && items.Has(i, standoff.ID) && l.Role == graph.Struct && r.Name(into) == "" {
				holder := r.LayerOf(into)
				id := "edge_" + strconv.Itoa(int(into-holder.First))
				for holder.File.Items().Find(id) >= 0 {
					id += "_"
				}
				r.renamed[into] = xpointer.Between(holder.Name, id, id)
			}
		}
		r.emptied[l] = l.Role == graph.Token || kept == 0 && l.Len > 0
	}
}

// part returns the pointer to what has become of an item.
func (r *relinker) part(id graph.ID) xpointer.Part {
	id = r.into[id]
	if part, ok := r.renamed[id]; ok {
		return part
	}
	return xpointer.Between(r.LayerOf(id).Name, r.Name(id), r.Name(id))
}

// relink returns a layer without the nodes that went, and pointing at those that took their place.
// It returns nil if the layer goes.
func (r *relinker) relink(file *standoff.Layer) *standoff.Layer {
	l := r.LayerFor(file)
	switch {
	case r.emptied[l] || file.Name == project.AnnoSetName:
		return nil
	case file.Kind == standoff.Text || file.IsAnnoSet() || l != nil && l.Role <= graph.Privileged:
		return file
	}
	var rewrite standoff.Rewrite
	if l != nil {
		rewrite.Drop = func(item int) bool { return item < l.Len && r.into[l.At(item)] != l.At(item) }
		rewrite.AddID = func(item int) string { return r.renamed[l.At(item)].First }
	}
	if base := r.LayerFor(r.Doc.BaseOf(file)); r.emptied[base] {
		rewrite.Base = project.TextNumber(0).Tok()
		if base.Role != graph.Token {
			rewrite.Base = r.part(base.First).File
		}
	}
	var parts []xpointer.Part
	rewrite.Move = func(_ int, refs []standoff.Ref) ([]xpointer.Part, bool) {
		parts = parts[:0]
		moved := false
		for i := range refs {
			ref := &refs[i]
			to := r.LayerFor(ref.Layer)
			if ref.Found() && r.changed[to] {
				parts = r.appendParts(parts, to.At(ref.First), to.At(ref.Last))
				moved = true
				continue
			}
			if ref.Dangles() && (r.emptied[to] || r.changed[to] && to.Role == graph.Token) &&
				ref.Part.First != "empty" {
				ref.Part.File, moved = project.GoneName, true
			}
			parts = append(parts, ref.Part)
		}
		return parts, moved
	}
	return r.Doc.Rewrite(file, rewrite)
}

// appendParts appends pointers to what has become of some neighbouring items, as ranges where those
// are neighbours too.
func (r *relinker) appendParts(parts []xpointer.Part, first, last graph.ID) []xpointer.Part {
	for id := first; id <= last; id++ {
		part := r.part(id)
		_, renamed := r.renamed[r.into[id]]
		if n := len(parts) - 1; id > first && !renamed && r.into[id] == r.into[id-1]+1 && parts[n].File == part.File {
			parts[n] = xpointer.Between(part.File, parts[n].First, part.Last)
		} else {
			parts = append(parts, part)
		}
	}
	return parts
}
