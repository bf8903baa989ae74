package tiger

import (
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/format/view"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/xmlscan"
)

type writer struct {
	*view.View
	b         strings.Builder
	old       bool // the form of Mengel and Lezius
	ids       map[graph.ID]string
	used      map[string]bool
	secondary map[graph.ID][]graph.Edge
	child     map[graph.ID]bool
}

// Write writes a view.
func Write(v *view.View) string {
	w := &writer{
		View: v, old: v.Style.Variant == mengel, ids: map[graph.ID]string{}, used: map[string]bool{},
		secondary: v.Links(secondary, view.From), child: map[graph.ID]bool{},
	}
	sentences, tree := v.Sentences(), v.Tree()
	for _, id := range slices.Concat(v.Source.Tokens, tree) {
		w.ids[id] = w.unique(v.Name(id))
	}
	phrases := make([][]graph.ID, len(sentences))
	at := 0 // a phrase without words stays with the one before it
	for _, id := range tree {
		if run := v.TokensOf(id); run.Len() > 0 {
			at = sort.Search(len(sentences), func(i int) bool { return sentences[i].Tokens.Last >= run.First })
		}
		if at < len(phrases) {
			phrases[at] = append(phrases[at], id)
		}
		for _, e := range v.Children(id) {
			w.child[e.To] = true
		}
	}

	head, tail := v.Style.Head, v.Style.Tail
	if v.Export || head+tail == "" && !w.old {
		head, tail = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<corpus id=\"corpus\">\n<body>\n", "\n</body>\n</corpus>\n"
	}
	nest := v.Nest(slices.DeleteFunc(v.Markup(), func(e view.Element) bool { return e.Name != "subcorpus" }))
	nest.Open = func(e view.Element) {
		if w.line("<subcorpus" + v.Attributes(e.ID, "") + ">"); e.Side != "" {
			nest.Close(e)
		}
	}
	nest.Close = func(view.Element) { w.line("</subcorpus>") }
	for i, s := range sentences {
		nest.Before(s.Tokens.First)
		w.sentence(s, phrases[i], i)
		nest.After(s.Tokens.Last)
	}
	return head + strings.TrimSuffix(w.b.String(), "\n") + tail
}

func (w *writer) line(s string) { w.b.WriteString(s + "\n") }

func (w *writer) unique(id string) string {
	for id = standoff.SafeName(id); w.used[id]; {
		id += "_" + strconv.Itoa(len(w.used))
	}
	w.used[id] = true
	return id
}

func (w *writer) sentence(s view.Sentence, phrases []graph.ID, n int) {
	tokens := w.Source.Tokens[s.Tokens.First : s.Tokens.Last+1]
	id := "s" + strconv.Itoa(n+1)
	if s.ID != view.NoNode {
		id = w.Name(s.ID)
	}
	root, graphAttrs := "", ""
	for _, p := range w.Rest(nil, s.ID, view.In(graphAttr)) {
		if p.Name.Local == "root" {
			root = p.Value
		} else {
			graphAttrs += view.Attr(xmlscan.Name(p.Name.Local), p.Value)
		}
	}
	if w.Export && !w.used[root] {
		root = w.ids[w.root(phrases, tokens)]
	}
	tag := "<s" + view.Attr("id", w.unique(id)) + w.Attributes(s.ID, "", "id")
	if w.old {
		if root != "" {
			tag += view.Attr("href", "#id("+root+")")
		}
		w.line(tag + ">")
		w.nodes("n", phrases)
		w.nodes("w", tokens)
		w.line("</s>")
		return
	}
	if root != "" {
		graphAttrs = view.Attr("root", root) + graphAttrs
	}
	w.line(tag + ">\n<graph" + graphAttrs + ">\n<terminals>")
	w.nodes("t", tokens)
	w.line("</terminals>\n<nonterminals>")
	w.nodes("nt", phrases)
	w.line("</nonterminals>\n</graph>\n</s>")
}

// root returns the widest phrase that has no parent, or else the first token.
func (w *writer) root(phrases, tokens []graph.ID) graph.ID {
	root, width := tokens[0], 0
	for _, id := range phrases {
		if n := w.Extent(id).Len(); !w.child[id] && n > width {
			root, width = id, n
		}
	}
	return root
}

func (w *writer) nodes(name string, ids []graph.ID) {
	for _, id := range ids {
		w.Hold(id)
		tag, taken, edges := "<"+name+view.Attr("id", w.ids[id]), []string{"id"}, ""
		if w.Index(id) >= 0 {
			tag, taken = tag+view.Attr("word", w.Form(id)), append(taken, "word")
		} else {
			for _, e := range w.Children(id) {
				edges += w.edge(e, e.Type == secondary)
			}
		}
		for _, e := range w.secondary[id] {
			edges += w.edge(e, true)
		}
		if tag += w.Attributes(id, "", taken...); edges == "" {
			w.line(tag + "/>")
		} else {
			w.line(tag + ">\n" + edges + "</" + name + ">")
		}
	}
}

func (w *writer) edge(e graph.Edge, isSecondary bool) string {
	to, ok := w.ids[e.To]
	if !ok {
		w.Note("edges to nodes outside the tree")
		return ""
	}
	w.Hold(e.Element)
	name, attrs := "edge", ""
	if label, ok := w.Take(e.Element, "func"); ok {
		attrs = view.Attr("label", label)
	} else if w.Export {
		attrs = view.Attr("label", "--")
	}
	rest := w.Attributes(e.Element, "", "label", "idref", "href")
	if isSecondary && (!w.old || !strings.Contains(rest, ` type="se`)) {
		name = secondary
	}
	if w.old {
		return "<" + name + attrs + rest + view.Attr("href", "#id("+to+")") + "/>\n"
	}
	return "<" + name + attrs + rest + view.Attr("idref", to) + "/>\n"
}
