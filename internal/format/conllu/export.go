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

var universalTags = strings.Fields("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X")

// An exporter fills in what CoNLL-U requires and another format's analysis lacks.
type exporter struct {
	*view.View
	native    bool // the source came from CoNLL, and has its own spacing
	universal bool // its "pos" are, by and large, universal tags
	others    []other
}

// An other is another source, whose tokens' features go into MISC.
type other struct {
	*view.View
	runs   []terms.Run
	values map[graph.ID][]draft.Pair
}

func newExporter(v *view.View) *exporter {
	e := &exporter{View: v, native: strings.HasPrefix(v.Source.Format, "conll")}
	if tags := v.Named(v.Source.Label, "pos"); tags != nil {
		known := 0
		for _, tag := range tags.Values {
			if slices.Contains(universalTags, tag) {
				known++
			}
		}
		e.universal = known*10 > len(tags.Values)*9
	}
	for _, o := range v.Others {
		e.others = append(e.others, other{o, v.Extents(o.Source.Tokens), map[graph.ID][]draft.Pair{}})
	}
	return e
}

var miscEscaper = strings.NewReplacer(`\`, `\\`, "|", `\p`, " ", `\s`, "\t", `\t`, "\n", `\n`, "\r", `\r`)

func miscItem(name string, values ...string) string {
	return strings.ReplaceAll(miscEscaper.Replace(name), "=", "_") + "=" + miscEscaper.Replace(strings.Join(values, "+"))
}

func unspaced(s string) string { return strings.Join(strings.Fields(s), "_") }

func (e *exporter) complete(c *[width]string, node graph.ID, parsed bool) {
	i := e.Index(node)
	if i < 0 {
		return
	}
	if tag, ok := e.Take(node, "pos"); ok && e.universal && c[colUPOS] == "" && slices.Contains(universalTags, tag) {
		c[colUPOS] = tag
	} else if ok {
		c[colXPOS] = cmp.Or(c[colXPOS], tag)
	}
	for _, k := range []int{colForm, colLemma} {
		if tidy := strings.Join(strings.Fields(c[k]), " "); tidy != c[k] {
			c[k] = tidy
			e.Note("cases of odd whitespace in a form or lemma")
		}
	}
	for k := colUPOS; k < colMisc; k++ {
		c[k] = unspaced(c[k])
	}
	if parsed && c[colHead] == "" && !e.native {
		c[colHead], c[colDeprel] = "0", "root"
	}

	items := strings.FieldsFunc(c[colMisc], func(r rune) bool { return r == '|' })
	if !e.native && e.Gap(i) == "" {
		items = append(items, "SpaceAfter=No")
	}
	for _, p := range e.Rest(nil, node, func(draft.Pair) bool { return true }) {
		items = append(items, miscItem(p.Name.Local, p.Value))
	}
	for _, o := range e.others {
		items = o.appendItems(items, e.Extent(node))
	}
	c[colMisc] = strings.Join(items, "|")
}

// appendItems appends LABEL:NAME=VALUE for the features of the tokens that overlap a run. Where
// there are several, their values are joined by "+".
func (o other) appendItems(items []string, run terms.Run) []string {
	var names []string
	values := map[string][]string{}
	over := terms.Overlapping(o.runs, run)
	for i := over.First; i <= over.Last; i++ {
		token := o.Source.Tokens[i]
		if o.values[token] == nil {
			o.values[token] = o.Rest(nil, token, func(draft.Pair) bool { return true })
		}
		for _, p := range o.values[token] {
			name := p.Name.Local
			if values[name] = append(values[name], p.Value); len(values[name]) == 1 {
				names = append(names, name)
			}
		}
		if o.runs[i].Last <= run.Last {
			delete(o.values, token)
		}
	}
	for _, name := range names {
		items = append(items, miscItem(o.Source.Label+":"+name, values[name]...))
	}
	return items
}

// comments returns a sentence's comments with a sent_id and a text that its lines spell.
func (e *exporter) comments(comments []draft.Pair, n int, lines [][width]string) []draft.Pair {
	find := func(name string) int {
		return slices.IndexFunc(comments, func(p draft.Pair) bool { return p.Name.Local == name })
	}
	if find("sent_id") < 0 {
		comments = append(comments, draft.Pair{Name: draft.Plain("sent_id"), Value: e.Prefix + strconv.Itoa(n+1)})
	}
	if at := find("text"); at >= 0 && e.native {
		return comments
	} else if at >= 0 {
		comments[at].Name.Local = "source_text"
	}
	var text strings.Builder
	inside := "" // the last word of the multiword token that the lines are in
	for _, c := range lines {
		if inside != "" || strings.Contains(c[colID], ".") {
			if c[colID] == inside {
				inside = ""
			}
			continue
		}
		_, inside, _ = strings.Cut(c[colID], "-")
		if text.WriteString(rows.OneLine(c[colForm])); !slices.Contains(strings.Split(c[colMisc], "|"), "SpaceAfter=No") {
			text.WriteByte(' ')
		}
	}
	return append(comments, draft.Pair{Name: draft.Plain("text"), Value: strings.TrimRight(text.String(), " ")})
}
