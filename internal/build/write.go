package build

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/standoff"
)

// writeID writes the id of a node, or of the edge -1-i.
func (l *list) writeID(w *standoff.Writer, i int32) {
	switch id, given := l.ids[i]; {
	case given:
		w.Escaped(id)
	case i < 0:
		w.Raw(l.prefix)
		w.Raw("edge_")
		w.Int(int(-i))
	default:
		w.Raw(l.prefix)
		w.Int(int(i + 1))
	}
}

// writePointer writes a pointer to n from a layer with the given base.
func writePointer(w *standoff.Writer, n Node, base *list) {
	if n.list != base {
		w.Raw(n.list.file)
	}
	w.Raw("#")
	n.list.writeID(w, n.index)
}

func (l *list) layer() *standoff.Layer {
	base, write := l.builder.tokens.file, l.writeMarks
	switch l.kind {
	case standoff.Structs:
		base, write = "", l.writeStructs
	case standoff.Relations:
		write = l.writeRelations
	default:
	}
	return standoff.Construct(l.file, standoff.NewHead(l.file, l.kind, l.name.Local, base, 0), func(w *standoff.Writer) {
		write(w)
		w.Raw("\n")
	})
}

func (l *list) writeMarks(w *standoff.Writer) {
	tokens := l.builder.tokens
	for i, runs := range l.marks {
		w.Raw("\n<mark id=\"")
		l.writeID(w, int32(i))
		w.Raw(`" xlink:href="`)
		for k, run := range runs {
			if k > 0 {
				w.Raw(" ")
			}
			if run.First == run.Last {
				writePointer(w, l.builder.Token(run.First), tokens)
				continue
			}
			w.Raw("#xpointer(id('")
			tokens.writeID(w, int32(run.First))
			w.Raw("')/range-to(id('")
			tokens.writeID(w, int32(run.Last))
			w.Raw("')))")
		}
		w.Raw(`"/>`)
	}
}

func (l *list) writeStructs(w *standoff.Writer) {
	order := make([]int32, len(l.links))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(l.links[a].from.index, l.links[b].from.index) })
	for i := range int32(l.count) {
		w.Raw("\n<struct id=\"")
		l.writeID(w, i)
		w.Raw(`">`)
		for ; len(order) > 0 && l.links[order[0]].from.index == i; order = order[1:] {
			edge := l.links[order[0]]
			w.Raw("\n<rel id=\"")
			l.writeID(w, -1-order[0])
			w.Raw(`" type="`)
			w.Escaped(cmp.Or(edge.typ, "edge"))
			w.Raw(`" xlink:href="`)
			writePointer(w, edge.to, l)
			w.Raw(`"/>`)
		}
		w.Raw("\n</struct>")
	}
}

func (l *list) writeRelations(w *standoff.Writer) {
	for i, relation := range l.links {
		w.Raw("\n<rel id=\"")
		l.writeID(w, int32(i))
		w.Raw(`" xlink:href="`)
		writePointer(w, relation.from, l.builder.tokens)
		w.Raw(`" target="`)
		writePointer(w, relation.to, l.builder.tokens)
		w.Raw(`"/>`)
	}
}

// mostFiles bounds the feature files of one layer. Further names share one file for each
// namespace, so that an input with a new name on every line does not make a file for each.
const mostFiles = 200

func (l *list) featureLayers(columns []*column, taken map[string]bool) []*standoff.Layer {
	var layers []*standoff.Layer
	own := min(len(columns), mostFiles)
	for _, c := range columns[:own] {
		file := fileName(taken, Name{cmp.Or(c.name.Namespace, l.name.Namespace), l.name.Local + "_" + c.name.Local})
		layers = append(layers, standoff.Construct(file, standoff.NewHead(file, standoff.Features, c.name.Local, l.file, 0), func(w *standoff.Writer) {
			for i, node := range c.nodes {
				w.Raw("\n<feat xlink:href=\"#")
				l.writeID(w, node)
				w.Raw(`" value="`)
				w.Escaped(c.values[i])
				w.Raw(`"/>`)
			}
			w.Raw("\n")
		}))
		if slices.Min(c.nodes) >= 0 && !slices.ContainsFunc(c.values, func(v string) bool { return strings.Contains(v, ".xml#") }) {
			layers[len(layers)-1].Column = &standoff.Column{Items: c.nodes, Values: c.values}
		}
	}
	rest := slices.Clone(columns[own:])
	slices.SortStableFunc(rest, func(a, b *column) int { return cmp.Compare(a.name.Namespace, b.name.Namespace) })
	for len(rest) > 0 {
		n := 1
		for n < len(rest) && rest[n].name.Namespace == rest[0].name.Namespace {
			n++
		}
		layers, rest = append(layers, l.multiFeatures(rest[:n], taken)), rest[n:]
	}
	return layers
}

func (l *list) multiFeatures(columns []*column, taken map[string]bool) *standoff.Layer {
	file := fileName(taken, Name{cmp.Or(columns[0].name.Namespace, l.name.Namespace), l.name.Local + "_multiFeat"})
	return standoff.Construct(file, standoff.NewHead(file, standoff.MultiFeatures, "multiFeat", l.file, 0), func(w *standoff.Writer) {
		for _, c := range columns {
			for i, node := range c.nodes {
				w.Raw("\n<multiFeat xlink:href=\"#")
				l.writeID(w, node)
				w.Raw(`"><feat name="`)
				w.Escaped(c.name.Local)
				w.Raw(`" value="`)
				w.Escaped(c.values[i])
				w.Raw(`"/></multiFeat>`)
			}
		}
		w.Raw("\n")
	})
}
