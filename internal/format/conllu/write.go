package conllu

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/format/draft"
	"github.com/tokmerge/tokmerge/internal/format/rows"
	"github.com/tokmerge/tokmerge/internal/format/view"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/terms"
)

type writer struct {
	*view.View
	b               strings.Builder
	basic, enhanced map[graph.ID][]graph.Edge // by dependent
	multiwords      map[int]graph.ID          // by first token
	sentence        terms.Run
	ids             []string // of the sentence's tokens
	pairs           []draft.Pair
	export          *exporter // nil when writing back
}

// Write writes a view. When exporting, it makes any analysis valid CoNLL-U, and puts the other
// sources' features of the tokens into MISC.
func Write(v *view.View) string {
	w := &writer{View: v, basic: v.Links(basic, view.To), enhanced: v.Links(enhanced, view.To), multiwords: map[int]graph.ID{}}
	if surfaces := v.Named(v.Source.Label, "surface"); surfaces != nil {
		for _, id := range surfaces.IDs {
			if run := v.TokensOf(id); v.LayerOf(id).Role == graph.Mark && run.Len() > 0 {
				w.multiwords[run.First] = id
			}
		}
	}
	if v.Export {
		w.export = newExporter(v)
	}
	w.b.Grow(2 * v.Bytes())
	for n, s := range v.Sentences() {
		w.writeSentence(n, s)
	}
	return w.b.String()
}

func (w *writer) writeSentence(n int, s view.Sentence) {
	tokens := w.Source.Tokens[s.Tokens.First : s.Tokens.Last+1]
	w.sentence, w.ids = s.Tokens, w.ids[:0]
	count := 0
	for _, token := range tokens {
		id, empty := w.Take(token, "empty")
		if !empty || !idForm.MatchString(id) {
			count++
			id = strconv.Itoa(count)
		}
		w.ids = append(w.ids, id)
	}

	var lines [][width]string
	for i, token := range tokens {
		if mark, ok := w.multiwords[s.Tokens.First+i]; ok {
			last := min(w.TokensOf(mark).Last, s.Tokens.Last) - s.Tokens.First
			w.Hold(mark)
			lines = append(lines, w.cells(mark, w.ids[i]+"-"+w.ids[last], w.Get(mark, "surface")))
		}
		lines = append(lines, w.cells(token, w.ids[i], w.Form(token)))
	}

	comments := w.Rest(nil, s.ID, func(draft.Pair) bool { return true })
	if w.export != nil {
		comments = w.export.comments(comments, n, lines)
	}
	for _, c := range comments {
		line := "# " + c.Name.Local + " = " + c.Value
		if c.Name.Local == "comment" || c.Value == "" {
			line = "# " + cmp.Or(c.Value, strings.TrimPrefix(c.Name.Local, "comment"))
		}
		if line = strings.TrimRight(line, " "); w.Style.Quotes != "" {
			rows.Write(&w.b, []string{line}, w.Style)
		} else {
			w.b.WriteString(rows.OneLine(line) + "\n")
		}
	}
	for i := range lines {
		cells := lines[i][:]
		if w.Style.Variant == short {
			cells = cells[:colDeps]
		}
		rows.Write(&w.b, cells, w.Style)
	}
	w.b.WriteByte('\n')
}

func (w *writer) cells(node graph.ID, id, form string) [width]string {
	var c [width]string
	c[colID], c[colForm] = id, form
	c[colLemma], c[colUPOS], c[colXPOS] = w.Get(node, "lemma"), w.Get(node, "upos"), w.Get(node, "xpos")
	c[colFeats] = w.list(node, morph, "feats")
	c[colHead], c[colDeprel] = w.head(node)
	c[colDeps] = cmp.Or(w.Get(node, "phead"), w.deps(node))
	c[colMisc] = cmp.Or(w.Get(node, "pdeprel"), w.list(node, misc, "misc"))
	if w.export != nil {
		w.export.complete(&c, node, len(w.basic) > 0)
	}
	for i := range c {
		c[i] = cmp.Or(c[i], absent)
	}
	return c
}

func (w *writer) list(node graph.ID, namespace, rest string) string {
	var b strings.Builder
	w.pairs = w.Rest(w.pairs[:0], node, view.In(namespace))
	for _, p := range w.pairs {
		b.WriteString("|" + p.Name.Local + "=" + p.Value)
	}
	if others, ok := w.Take(node, rest); ok {
		b.WriteString("|" + others)
	}
	return strings.TrimPrefix(b.String(), "|")
}

// within returns the place of a relation's head in the sentence.
func (w *writer) within(e graph.Edge) (int, bool) {
	i := w.Index(e.From)
	return i - w.sentence.First, w.sentence.First <= i && i <= w.sentence.Last
}

func (w *writer) head(node graph.ID) (head, label string) {
	label, labelled := w.Take(node, "deprel")
	for _, e := range w.basic[node] {
		if i, ok := w.within(e); ok && e.From != node || ok && !w.Export {
			w.Hold(e.Element)
			return w.ids[i], cmp.Or(w.Get(e.Element, "func", "deprel"), label)
		}
	}
	if labelled {
		return "0", label
	}
	return "", w.Get(node, "label")
}

func (w *writer) deps(node graph.ID) string {
	var items []string
	for label, ok := w.Take(node, "eroot"); ok; label, ok = w.Take(node, "eroot") {
		items = append(items, "0:"+label)
	}
	edges := w.enhanced[node]
	slices.SortStableFunc(edges, func(a, b graph.Edge) int { return w.Index(a.From) - w.Index(b.From) })
	for _, e := range edges {
		if i, ok := w.within(e); ok {
			w.Hold(e.Element)
			items = append(items, w.ids[i]+":"+cmp.Or(w.Get(e.Element, "func"), absent))
		}
	}
	return strings.Join(items, "|")
}
