package webanno

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/limit"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// A layer is what a line of the header declares.
type layer struct {
	kind     string   // "SP", "CH" or "RL"
	typ      string   // its whole name
	name     string   // the last part of that
	features []string // one for each of its columns
	first    int      // its first column
	spans    []*span
	byKey    map[string]*span // by its number in brackets, or else by the id of its row
}

// A span is an annotation of a layer of spans or chains.
type span struct {
	at     standoff.Span
	values []string
	node   analysis.Node
	chain  *span // that it is one entity with, or nil
}

// tokenColumns are the columns that say something of single tokens, with the names that they get.
var tokenColumns = map[string]string{"POS.PosValue": "pos", "POS.coarseValue": "upos", "Lemma.value": "lemma"}

func (l *layer) onTokens() bool {
	return slices.Contains([]string{"POS", "Lemma", "Stem", "MorphologicalFeatures"}, l.name) && strings.Contains(l.typ,
		"dkpro")
}

// declare adds the layer that a line of the header declares, if any. It reports whether a row has room for it.
func (r *reader) declare(line string) bool {
	if len(line) < len("#T_SP=") || !strings.HasPrefix(line, "#T_") || line[5] != '=' {
		return true
	}
	fields := strings.Split(line[len("#T_SP="):], "|")
	l := &layer{
		kind: line[3:5], typ: fields[0], features: fields[1:], first: len(r.Style.Columns), byKey: map[string]*span{},
	}
	l.name = l.typ[strings.LastIndexByte(l.typ, '.')+1:]
	if len(l.features) == 0 {
		l.features = []string{""}
	}
	if len(r.Style.Columns)+len(l.features) > limit.Cells {
		return false
	}
	for _, feature := range l.features {
		name := l.name + "_" + feature[strings.LastIndexByte(feature, '.')+1:]
		if usual := tokenColumns[l.name+"."+feature]; usual != "" && l.onTokens() {
			name = usual
		}
		name = analysis.Stored(name)
		for slices.Contains(r.Style.Columns, name) {
			name += "_"
		}
		r.Style.Columns = append(r.Style.Columns, name)
	}
	r.layers = append(r.layers, l)
	return true
}

var (
	stackedValue = regexp.MustCompile(`(?:\\.|[^|\\])+`)
	numbered     = regexp.MustCompile(`^((?:\\.|[^\\])*?)\[(\d+(?:_\d+)?)\]$`)
)

// A value is one of those that are stacked in a cell, with its number in brackets, if any.
type value struct{ text, number string }

func valuesOf(cell string) (values []value) {
	if cell == "_" {
		return nil
	}
	for _, raw := range stackedValue.FindAllString(cell, -1) {
		v := value{text: raw}
		if m := numbered.FindStringSubmatch(raw); m != nil {
			v = value{m[1], m[2]}
		}
		if v.text == "*" {
			v.text = ""
		}
		values = append(values, value{unescape(v.text), v.number})
	}
	return values
}

// cover returns the span of a key, which now reaches over a row too.
func (l *layer) cover(key string, own *row) *span {
	s := l.byKey[key]
	if s == nil {
		s = &span{at: own.span, values: make([]string, len(l.features))}
		l.byKey[key] = s
		l.spans = append(l.spans, s)
	}
	s.at = standoff.Span{Start: min(s.at.Start, own.span.Start), End: max(s.at.End, own.span.End)}
	return s
}

func (r *reader) derive() error {
	for _, l := range r.layers {
		switch {
		case l.kind == "CH":
			r.deriveChains(l)
		case l.kind == "SP" && !l.onTokens():
			r.deriveSpans(l)
		}
	}
	for _, l := range r.layers {
		if l.kind != "RL" {
			continue
		}
		if err := r.deriveRelations(l); err != nil {
			return err
		}
	}
	return nil
}

// labelAt returns which feature of a layer is its class.
func (l *layer) labelAt() int {
	return max(0, slices.IndexFunc(l.features, func(f string) bool {
		return f == "value" || f == "label" || f == "DependencyType"
	}))
}

func (r *reader) deriveSpans(l *layer) {
	for i := range r.rows {
		own := &r.rows[i]
		for k, feature := range l.features {
			if strings.HasPrefix(feature, "ROLE_") || k > 0 && strings.HasPrefix(l.features[k-1], "ROLE_") {
				continue // the numbers in a slot are those of its fillers
			}
			for _, v := range valuesOf(own.cells[l.first+k]) {
				l.cover(cmp.Or(v.number, own.id), own).values[k] = v.text
			}
		}
	}
	for _, s := range l.spans {
		s.node = r.MarkText(analysis.Spans(analysis.Namespace(l.name)), s.at)
		r.Derive(s.node)
		r.describe(s.node, l, s.values)
	}
}

func (r *reader) describe(n analysis.Node, l *layer, values []string) {
	for k, value := range values {
		if k == l.labelAt() {
			r.Label(n, value)
		} else if value != "" && l.features[k] != analysis.LabelFeature {
			r.Feature(n, analysis.Plain(analysis.Stored(l.features[k])), value)
		}
	}
}

// deriveChains reads a column of types, as in "pron[3]", and one of links, as in "anaphoric->3-2".
func (r *reader) deriveChains(l *layer) {
	types, links := l.first, l.first+len(l.features)-1
	if l.features[0] == "referenceRelation" {
		types, links = links, types
	}
	entities := map[*span]string{}
	for i := range r.rows {
		own := &r.rows[i]
		classes := valuesOf(own.cells[types])
		for k, link := range valuesOf(own.cells[links]) {
			key := link.text[strings.LastIndexByte(link.text, '>')+1:]
			s := l.cover(key, own)
			entities[s], _, _ = strings.Cut(key, "-")
			if k < len(classes) {
				s.values[0] = classes[k].text
			}
		}
	}
	chains := r.NewChains()
	for _, s := range l.spans {
		chains.Add(r.MarkText(analysis.Plain(analysis.MentionLayer), s.at), entities[s], s.values[0])
	}
}

// deriveRelations reads relations, each of which stands in the row of its target. Its last column has the
// row of the source, and in brackets the numbers of both, where they have any.
func (r *reader) deriveRelations(l *layer) error {
	last := len(l.features) - 1
	at := slices.IndexFunc(r.layers, func(base *layer) bool { return "BT_"+base.typ == l.features[last] })
	if at < 0 {
		return fault.AtLine(1, "the relations of %s are between nodes of a layer that the header does not declare",
			l.name)
	}
	base := r.layers[at]
	for i := range r.rows {
		own := &r.rows[i]
		for k, source := range valuesOf(own.cells[l.first+last]) {
			fromNumber, toNumber, _ := strings.Cut(source.number, "_")
			from, to := r.end(base, source.text, fromNumber), r.end(base, own.id, toNumber)
			if from == nil || to == nil {
				return fault.AtLine(own.line, "the relation from %s has no %s at one of its ends", source.text,
					base.name)
			}
			values := make([]string, max(1, last))
			for f := range last {
				if stacked := valuesOf(own.cells[l.first+f]); k < len(stacked) {
					values[f] = stacked[k].text
				}
			}
			r.relate(l, from, to, values)
		}
	}
	if strings.Contains(strings.ToLower(l.name), "coref") {
		r.deriveMentions(base)
	}
	return nil
}

// end returns the node at one end of a relation, or nil.
func (r *reader) end(base *layer, rowID, number string) *span {
	i, ok := r.byID[rowID]
	switch {
	case !ok:
		return nil
	case base.onTokens():
		return &span{node: r.rows[i].node}
	case number == "" || number == "0":
		return base.byKey[rowID]
	}
	return base.byKey[number]
}

func (r *reader) relate(l *layer, from, to *span, values []string) {
	label := values[min(l.labelAt(), len(values)-1)]
	if l.name == "Dependency" {
		if from.node != to.node { // a root is its own head
			r.DeriveDependency(from.node, to.node, label)
		}
		return
	}
	n := r.Relation(analysis.Name{Namespace: analysis.Namespace(l.name), Local: "relation"}, from.node, to.node)
	r.Derive(n)
	r.describe(n, l, values)
	if a, b := from.root(), to.root(); a != b && !strings.HasPrefix(label, "bridg") {
		a.chain = b
	}
}

func (s *span) root() *span {
	for s.chain != nil {
		if s.chain.chain != nil {
			s.chain = s.chain.chain // which keeps the way short
		}
		s = s.chain
	}
	return s
}

// deriveMentions makes mentions of the spans that relations of coreference link.
func (r *reader) deriveMentions(base *layer) {
	chains, entities := r.NewChains(), map[*span]string{}
	for _, s := range base.spans {
		if entities[s.root()] == "" {
			entities[s.root()] = strconv.Itoa(len(entities) + 1)
		}
		chains.Add(r.MarkText(analysis.Plain(analysis.MentionLayer), s.at), entities[s.root()],
			s.values[base.labelAt()])
	}
}
