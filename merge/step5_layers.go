package merge

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/parallel"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/respell"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// rewriteLayers moves the layers of every input onto the terms and privileged tokens, under their
// merged names.
func (m *merger) rewriteLayers() error {
	shelf := newShelf()
	names := make([]*respell.Names, len(m.inputs))
	for i, in := range m.inputs {
		if in.earlier != nil {
			in.shelveAgain(shelf)
		} else {
			names[i] = in.name(shelf)
		}
	}
	m.files = shelf.files

	layers := make([][]*standoff.Layer, len(m.inputs))
	err := parallel.Try(len(m.inputs), func(i int) (err error) {
		if in := m.inputs[i]; in.earlier != nil {
			layers[i], err = in.refineLayers(m.labels())
		} else {
			layers[i], err = in.rewrite(names[i])
		}
		return fault.Of(m.inputs[i].label, fault.From(err)).Err()
	})
	m.layers = slices.Concat(layers...)
	m.manifest.Integrated = slices.ContainsFunc(m.inputs, func(in *input) bool {
		return in.earlier != nil && in.earlier.Manifest.Integrated
	})
	return err
}

// name settles the merged names of a source's files, and shelves those that are not layers.
func (in *input) name(shelf *shelf) *respell.Names {
	names := respell.NewNames(in.label)
	for _, own := range in.texts {
		names.Texts[own.layer.Name] = own.shared.Number.Text()
		for _, t := range own.tokens {
			names.Stems[respell.Stem(t.layer.Name)] = true
		}
	}
	for _, l := range in.doc.Layers() {
		if l.Kind != standoff.Text {
			names.Moved[l.Name] = true
			shelf.reserve(names.Of(l))
		}
	}
	for _, f := range in.doc.Files() {
		entry := shelf.add(names, f)
		names.AddFile(entry.Name, entry.As)
		in.sources[0].Files = append(in.sources[0].Files, entry)
	}
	return names
}

// rewrite returns the layers of a source as the merged document has them.
func (in *input) rewrite(names *respell.Names) ([]*standoff.Layer, error) {
	var placed []*respell.Tokens
	for _, own := range in.texts {
		for _, t := range own.tokens {
			placed = append(placed, &respell.Tokens{
				Name: t.layer.Name, Layer: t.layer, Text: own.shared.Number, TermCount: len(own.shared.Terms), Runs: t.runs,
			})
		}
	}
	source := respell.NewSource(names, in.doc, placed)

	layers := in.doc.Layers()
	entries, results := make([]project.File, len(layers)), make([][]*standoff.Layer, len(layers))
	err := parallel.Try(len(layers), func(i int) (err error) {
		l, entry := layers[i], &entries[i]
		entry.Name, entry.As = l.Name, names.Of(l)
		if !in.doc.Interim() {
			if entry.SHA256, err = (standoff.Entry{Write: l.Write}).Digest(); err != nil {
				return err
			}
		}
		for _, own := range in.texts {
			if own.layer == l {
				entry.Text = respell.TextIn(l)
				entry.Text.Edits = own.edits
				return nil
			}
			if k := slices.IndexFunc(own.tokens, func(t *tokenization) bool { return t.layer == l }); k >= 0 {
				results[i], err = integrateTokens(own, own.tokens[k], entry)
				return err
			}
		}
		out, err := source.In(l, entry) // step 3.b, if they are markables
		results[i] = []*standoff.Layer{out}
		return err
	})
	files := &in.sources[0].Files
	*files = append(*files, entries...)
	slices.SortFunc(*files, func(a, b project.File) int { return cmp.Compare(a.Name, b.Name) })
	return slices.Concat(results...), err
}

// integrateTokens is step 5: each token keeps its id and becomes a struct. It also returns the
// spelling of tokens that the shared text spells otherwise, as a layer of features.
func integrateTokens(own *ownText, t *tokenization, entry *project.File) ([]*standoff.Layer, error) {
	l, err := respell.HideDashes(t.layer, t.layer, entry)
	if err != nil {
		return nil, err
	}
	if entry.Tokens, err = respell.TokensIn(l); err != nil {
		return nil, err
	}
	entry.Tokens.Text = own.shared.Number
	layers := []*standoff.Layer{respell.Structs(entry.As, l, &own.shared.Grid, t.runs)}
	if own.edits == nil {
		return layers, nil
	}
	items := l.Items()
	respell.SpansIn(entry.Tokens, items, own.edits, t.shared, t.own)
	var respelled []int
	for i, span := range t.own {
		if span.Of(own.body) != t.shared[i].Of(own.shared.Body) {
			respelled = append(respelled, i)
		}
	}
	if respelled == nil {
		return layers, nil
	}
	name := strings.TrimSuffix(entry.As, ".xml") + "_tokmerge-form.xml"
	entry.Tokens.Forms = name
	return append(layers, standoff.Construct(name, standoff.NewHead(name, standoff.Features, "form", entry.As, 0), func(w *standoff.Writer) {
		for _, i := range respelled {
			w.Raw("\n<feat xlink:href=\"#")
			w.Escaped(items.ID(i))
			w.Raw(`" value="`)
			w.Escaped(t.own[i].Of(own.body))
			w.Raw(`"/>`)
		}
		w.Raw("\n")
	})), nil
}
