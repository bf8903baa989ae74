package records

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/jsontree"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// This file has the shapes whose records have a text, and offsets into it.

var spanKeys = []string{"ents", "spans", "entities", "label", "labels", "annotations"}

func plainText(record *jsontree.Value) *jsontree.Value { return record.Get("text", "data") }

func hasTextAndSpans(record *jsontree.Value) bool {
	isSpans := func(key string) bool {
		list := record.Get(key)
		return list.Is(jsontree.Array) && (len(list.Items) == 0 || partsOf(list.Items[0]).start != nil)
	}
	return plainText(record).Is(jsontree.String) && (slices.ContainsFunc(spanKeys, isSpans) || isSpans("tokens") ||
		isSpans("sents"))
}

func tupleText(record *jsontree.Value) *jsontree.Value {
	if !isTuple(record) {
		return nil
	}
	return record.At(0)
}

func isTuple(record *jsontree.Value) bool {
	return len(record.List()) == 2 && record.At(0).Is(jsontree.String) && record.At(1).Is(jsontree.Object)
}

func labelStudioText(record *jsontree.Value) *jsontree.Value {
	data := record.Get("data")
	if text := data.Get("text"); text != nil || !data.Is(jsontree.Object) {
		return text
	}
	var longest *jsontree.Value // the configuration may give the text any key
	for _, member := range data.Items {
		if member.Is(jsontree.String) && (isHole(member) || longest == nil || !isHole(longest) &&
			len(member.Text) > len(longest.Text)) {
			longest = member
		}
	}
	return longest
}

func isLabelStudio(record *jsontree.Value) bool {
	return labelStudioText(record).Is(jsontree.String) && record.Get("annotations", "predictions", "completions") != nil
}

// The parts of a span, as an object or a tuple has them.
type parts struct{ start, end, label, quoted *jsontree.Value }

// partsOf returns the parts of a span, which has no start if it is none.
func partsOf(v *jsontree.Value) parts {
	p := parts{start: v.At(0), end: v.At(1), label: v.At(2)}
	if v.Is(jsontree.Object) {
		p.start = v.Get("start", "start_offset", "startOffset", "start_char")
		p.end = v.Get("end", "end_offset", "endOffset", "end_char")
		p.label = cmp.Or(v.Get("labels").At(0), v.Get("label", "entity_group", "entity", "type"))
		p.quoted = v.Get("text")
	}
	if !p.start.Is(jsontree.Literal) || !p.end.Is(jsontree.Literal) {
		return parts{}
	}
	return p
}

// place returns where a span or a token lies in the file's text.
func (r *reader) place(v *jsontree.Value, p parts) (standoff.Span, error) {
	start, startOK := p.start.Int()
	end, endOK := p.end.Int()
	if !startOK || !endOK {
		return standoff.Span{}, r.errorAt(v, "this needs whole numbers for its start and its end")
	}
	s, err := r.offsets.Span(start, end)
	if err != nil {
		return s, r.errorAt(v, "%v", err)
	}
	if quoted := textOf(p.quoted); p.quoted.Is(jsontree.String) && !align.SameButSpacing(strings.ReplaceAll(quoted,
		`\n`, " "), s.Of(r.text)) &&
		quoted != s.Of(r.text) {
		return s, r.errorAt(v, "this quotes %.60q, but from %d to %d the text has %.60q", quoted, start, end,
			s.Of(r.text))
	}
	return standoff.Span{Start: r.origin + s.Start, End: r.origin + s.End}, nil
}

// claim moves the offsets and the other members of a span or a token into its node.
func (r *reader) claim(n analysis.Node, v *jsontree.Value, p parts, s standoff.Span, names map[string]string) {
	r.hole(p.start, restore.HoleStart, n, "")
	r.hole(p.end, restore.HoleEnd, n, "")
	if p.quoted.Is(jsontree.String) && textOf(p.quoted) == r.text[s.Start-r.origin:s.End-r.origin] {
		r.hole(p.quoted, restore.HoleForm, n, "")
	}
	r.features(n, v, names)
}

func (r *reader) spans(namespace string, list *jsontree.Value) error {
	for _, v := range list.List() {
		if _, err := r.span(namespace, v); err != nil {
			return err
		}
	}
	return nil
}

// span adds a span. It passes over a value that has no offsets, such as the class of a whole text.
func (r *reader) span(namespace string, v *jsontree.Value) (n analysis.Node, err error) {
	p := partsOf(v)
	if p.start == nil {
		if v.Get("start", "start_offset") != nil || v.At(0).Is(jsontree.Literal) {
			err = r.errorAt(v, "a span needs numbers for its start and its end")
		}
		return n, err
	}
	s, err := r.place(v, p)
	if err != nil {
		return n, err
	}
	n = r.MarkText(analysis.Spans(analysis.Namespace(namespace)), s)
	r.byID[v.Get("id").Scalar()] = n
	r.byID[p.start.Text+"-"+p.end.Text] = n
	r.feature(n, analysis.LabelFeature, p.label)
	r.claim(n, v, p, s, map[string]string{"label": "class"})
	return n, nil
}

// relate adds a relation between two spans of the record, if both are there.
func (r *reader) relate(from, to, label string) {
	source, hasSource := r.byID[from]
	target, hasTarget := r.byID[to]
	if hasSource && hasTarget && from != "" && to != "" {
		n := r.Relation(analysis.Plain("relation"), source, target)
		r.Derive(n)
		r.Label(n, label)
	}
}

func (r *reader) tuple(record *jsontree.Value) error { return r.allSpans(record.At(1)) }

func (r *reader) allSpans(object *jsontree.Value) error {
	for _, member := range object.Items {
		if !slices.Contains(spanKeys, member.Key) {
			continue
		}
		groups := []*jsontree.Value{member}
		if member.Is(jsontree.Object) { // spaCy's groups of spans
			groups = member.Items
		}
		for _, group := range groups {
			if err := r.spans(group.Key, group); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) textAndSpans(record *jsontree.Value) error {
	if err := r.tokens(record.Get("tokens").List()); err != nil {
		return err
	}
	for _, v := range record.Get("sents").List() {
		s, err := r.place(v, partsOf(v))
		if err != nil {
			return err
		}
		trimmed := analysis.Trimmed(r.text, standoff.Span{Start: s.Start - r.origin, End: s.End - r.origin})
		r.Derive(r.MarkText(analysis.Sentences, standoff.Span{
			Start: r.origin + trimmed.Start, End: r.origin + trimmed.End,
		}))
		r.sentences = true
	}
	if err := r.allSpans(record); err != nil {
		return err
	}
	ends := func(span *jsontree.Value) string { return span.Get("start").Scalar() + "-" + span.Get("end").Scalar() }
	for _, v := range record.Get("relations").List() {
		label := textOf(v.Get("type", "label"))
		if v.Get("head_span") != nil { // Prodigy's
			r.relate(ends(v.Get("head_span")), ends(v.Get("child_span")), label)
		} else {
			r.relate(v.Get("from_id").Scalar(), v.Get("to_id").Scalar(), label)
		}
	}
	return nil
}

// spaCyNames are the features that CoNLL-U calls otherwise. Its "pos" is universal.
var spaCyNames = map[string]string{
	"pos": "upos", "tag": "xpos", "dep": "deprel", "morph": "feats", "ws": "", "id": "", "head": "",
}

func (r *reader) tokens(list []*jsontree.Value) error {
	var words []word
	for _, v := range list {
		p := partsOf(v)
		s, err := r.place(v, p)
		if err != nil {
			return err
		}
		n := r.TokenAt(s, r.text[s.Start-r.origin:s.End-r.origin], r.line(v))
		words = append(words, word{n, v.Get("id").Scalar(), v.Get("head").Scalar(), textOf(v.Get("dep"))})
		r.claim(n, v, p, s, spaCyNames)
	}
	r.dependencies(words)
	return nil
}

func (r *reader) labelStudio(record *jsontree.Value) error {
	for _, member := range record.Items {
		if !slices.Contains([]string{"annotations", "predictions", "completions"}, member.Key) {
			continue
		}
		for i, annotation := range member.List() {
			namespace := member.Key // each annotator has a namespace
			if i > 0 {
				namespace += strconv.Itoa(i + 1)
			}
			if err := r.labelStudioResults(namespace, annotation.Get("result").List()); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) labelStudioResults(namespace string, results []*jsontree.Value) error {
	for _, result := range results {
		value := result.Get("value")
		if partsOf(value).start == nil || value.Get("labels") == nil {
			continue
		}
		n, err := r.span(namespace, value)
		if err != nil {
			return err
		}
		r.byID[result.Get("id").Scalar()] = n
	}
	for _, result := range results {
		r.relate(result.Get("from_id").Scalar(), result.Get("to_id").Scalar(), textOf(result.Get("labels").At(0)))
	}
	return nil
}
