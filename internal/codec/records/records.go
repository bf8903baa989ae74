// Package records reads JSON and JSON Lines, in the shapes that annotation tools and pipelines write.
//
// Whatever a shape understands goes into the layers, and leaves a hole in the record. The rest of the
// record stays a feature of it, so that other keys come back too.
package records

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/alloc"
	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/jsontree"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
	"github.com/tokmerge/tokmerge/internal/xml/xmlscan"
)

var jsonStart = regexp.MustCompile(
	`^\s*(\{\s*("[^"\n]*"\s*:|\}\s*$)|\[[\s\[]*(\{\s*"[^"\n]*"\s*:|"(\\.|[^"\n])*"\s*[,\]]|\]\s*$|-?\d[\d.]*\s*[,\]]))`)

// detect reports whether a text begins as JSON does.
func detect(text string) bool { return jsonStart.MatchString(text[:min(len(text), 1<<20)]) }

// A shape is a way of laying out records.
type shape struct {
	name string
	fits func(record *jsontree.Value) bool
	text func(record *jsontree.Value) *jsontree.Value // nil if records have only tokens
	read func(r *reader, record *jsontree.Value) error
}

var shapes = []shape{
	{"label-studio", isLabelStudio, labelStudioText, (*reader).labelStudio},
	{"spacy-offsets", isTuple, tupleText, (*reader).tuple},
	{"hugging-face", hasTokenList, nil, (*reader).tokenList},
	{"corenlp", isCoreNLP, nil, (*reader).coreNLP},
	{"stanza", isStanza, nil, (*reader).stanza},
	{"text-and-spans", hasTextAndSpans, plainText, (*reader).textAndSpans}, // spaCy, Prodigy, doccano
}

func shapeOf(record *jsontree.Value) *shape {
	if i := slices.IndexFunc(shapes, func(s shape) bool { return s.fits(record) }); i >= 0 {
		return &shapes[i]
	}
	return nil
}

type reader struct {
	*analysis.Analysis
	content   string
	lines     []int // where each line of the content starts
	unit      standoff.Unit
	transient bool // the file will not be written again
	template  []byte

	// Of the record at hand.
	node    analysis.Node
	text    string
	origin  int // where its text starts in that of the file
	offsets analysis.Offsets
	byID    map[string]analysis.Node // its spans

	given     []standoff.Span // the offsets of tokens that have no text to count in
	sentences bool            // some record has any
	numbered  fault.Tally     // lists of tags that are numbers
}

// Read reads a file.
func Read(content string, options analysis.Options) (*analysis.Analysis, error) {
	a, err := read(content, standoff.CodePoints, options)
	if err == nil {
		return a, nil
	}
	if a, utf16Err := read(content, standoff.UTF16, options); utf16Err == nil { // as tools in a browser count
		a.Style.Unit = standoff.UTF16.String()
		return a, nil
	}
	return nil, err
}

func read(content string, unit standoff.Unit, options analysis.Options) (*analysis.Analysis, error) {
	r := &reader{
		Analysis:  analysis.New(restore.JSON2),
		content:   content,
		transient: options.Transient,
		unit:      unit,
		lines:     []int{0},
	}
	r.byID = map[string]analysis.Node{}
	for line := range strings.Lines(content) {
		r.lines = append(r.lines, r.lines[len(r.lines)-1]+len(line))
	}
	records, s, err := r.records(options.Start != "")
	if err != nil {
		return nil, err
	}
	r.Style.Variant = s.name
	r.SetPieces(options.Pieces)
	starts := r.joinTexts(records, s)
	for i, record := range records {
		if s.text != nil {
			r.origin = starts[i]
			r.text = textOf(s.text(record))
			r.offsets = analysis.NewOffsets(r.text, unit)
		}
		if err := r.record(record, s); err != nil {
			return nil, err
		}
	}
	if len(r.given) == r.Len() && (len(records) == 1 || options.Pieces != nil) && s.text == nil {
		r.SetOffsets(r.given)
	}
	r.Warnings = append(r.Warnings, r.numbered.Problems()...)
	r.DeriveSpans(0)
	return r.Analysis, nil
}

// records returns the records of the file, and their shape. One of several may have nothing but a text.
func (r *reader) records(oneOfSeveral bool) ([]*jsontree.Value, *shape, error) {
	records, err := jsontree.Parse(r.content)
	if err != nil {
		return nil, nil, err
	}
	if at := loneSurrogate(r.content); at >= 0 {
		return nil, nil, fault.AtLine(fault.LineOf(r.content, at), "%s is half of a character; mend the file",
			r.content[at:at+6])
	}
	r.Style.Tail = "\n"
	if len(records) == 1 && records[0].Is(jsontree.Array) && shapeOf(records[0]) == nil {
		records = records[0].Items
		r.Style.Head = "[\n"
		r.Style.Separator = ","
		r.Style.Tail = "\n]\n"
	}
	var s *shape
	for _, record := range records {
		s = cmp.Or(s, shapeOf(record))
	}
	if s == nil && oneOfSeveral {
		s = &shapes[len(shapes)-1]
	}
	for _, record := range records {
		if s != nil && (s.fits(record) || s.text != nil && s.text(record).Is(jsontree.String)) {
			r.prepare(record)
			continue
		}
		return nil, nil,
			r.errorAt(record, "this is JSON of a shape that tokmerge does not read; it reads those of spaCy, "+
				`Prodigy, doccano, Label Studio, CoreNLP, Stanza and Hugging Face, `+
				`such as {"text": "Ada", "label": [[0, 3, "PER"]]}`)
	}
	if s == nil {
		return nil, nil, errors.New("this JSON has no records")
	}
	if r.Style.Escapes != "" && strings.ContainsFunc(r.content, func(c rune) bool {
		return 0x2400 <= c && c < 0x2420
	}) {
		return nil, nil,
			errors.New("this JSON has both control characters and their pictures, which the layers cannot tell apart")
	}
	return records, s, nil
}

var surrogates = regexp.MustCompile(`(?i)\\\\|\\ud[89ab]..\\ud[c-f]..|\\ud[89a-f]..`)

// loneSurrogate returns the place of an escape that is half of a pair, or -1.
func loneSurrogate(content string) int {
	if !strings.Contains(content, `\ud`) && !strings.Contains(content, `\uD`) {
		return -1
	}
	for _, at := range surrogates.FindAllStringIndex(content, -1) {
		if at[1]-at[0] == len(`\ud800`) {
			return at[0]
		}
	}
	return -1
}

// prepare doubles the sign of a hole where a string begins with it.
func (r *reader) prepare(v *jsontree.Value) {
	if v.Kind == jsontree.String {
		if at, _ := xmlscan.FirstIllegal(v.Text); at >= 0 {
			r.Style.Escapes = restore.ControlsAsPictures
		}
		if strings.HasPrefix(v.Text, restore.HoleSign) {
			v.Text = restore.HoleSign + v.Text
		}
	}
	for _, item := range v.Items {
		r.prepare(item)
	}
}

// textOf returns a string as the layers have it.
func textOf(v *jsontree.Value) string {
	text := strings.TrimPrefix(v.Scalar(), restore.HoleSign)
	if at, _ := xmlscan.FirstIllegal(text); at < 0 {
		return text
	}
	return strings.Map(func(c rune) rune {
		switch {
		case xmlscan.Legal(c):
			return c
		case c < ' ':
			return 0x2400 + c
		}
		return utf8.RuneError
	}, text)
}

// joinTexts makes one text of the records' texts, with a blank line between, and returns where each starts.
func (r *reader) joinTexts(records []*jsontree.Value, s *shape) (starts []int) {
	if s.text == nil {
		return nil
	}
	var b strings.Builder
	var texts []standoff.Span
	for i, record := range records {
		if i > 0 {
			b.WriteString("\n\n")
		}
		starts = append(starts, b.Len())
		b.WriteString(textOf(s.text(record)))
		texts = append(texts, standoff.Span{Start: starts[i], End: b.Len()})
	}
	r.SetPieceTexts(texts)
	r.SetText(b.String(), func(offset int) int { return r.line(records[sort.SearchInts(starts, offset+1)-1]) })
	return starts
}

func (r *reader) line(v *jsontree.Value) int { return sort.SearchInts(r.lines, v.Offset+1) }

func (r *reader) errorAt(v *jsontree.Value, format string, args ...any) error {
	return fault.AtLine(r.line(v), format, args...)
}

func (r *reader) record(record *jsontree.Value, s *shape) error {
	first, layer := r.Len(), analysis.Plain("record")
	clear(r.byID)
	r.sentences = false
	var whole standoff.Span
	if s.text == nil {
		r.node = r.Mark(layer)
	} else {
		whole = analysis.Trimmed(r.text, standoff.Span{End: len(r.text)})
		whole = standoff.Span{Start: r.origin + whole.Start, End: r.origin + whole.End}
		r.node = r.MarkText(layer, whole)
		r.Feature(r.node, restore.RecordText, fmt.Sprint(r.origin, r.origin+len(r.text)))
		r.hole(s.text(record), restore.HoleText, r.node, "")
	}
	if err := s.read(r, record); err != nil {
		return err
	}
	if s.text == nil {
		if r.Len() == first {
			r.Add(analysis.Token{Line: r.line(record)}) // for the record to stand on
		}
		r.Cover(r.node, terms.Run{First: first, Last: r.Len() - 1})
	} else if !r.sentences && !whole.Empty() {
		r.Derive(r.MarkText(analysis.Sentences, whole))
	}
	r.features(r.node, record, map[string]string{"label": "class", "labels": "class"})
	if !r.transient {
		r.template = record.Append(r.template[:0])
		r.Feature(r.node, restore.Template, alloc.String(r.template))
	}
	return r.CheckLayers(r.line(record))
}

// hole turns a value into a hole.
func (r *reader) hole(v *jsontree.Value, kind string, n analysis.Node, feature string) {
	v.Kind = jsontree.String
	v.Text = restore.HoleSign + kind + n.Reference()
	if feature != "" {
		v.Text += " " + feature
	}
}

func isHole(v *jsontree.Value) bool {
	return strings.HasPrefix(v.Text, restore.HoleSign) && !strings.HasPrefix(v.Text, restore.HoleSign+restore.HoleSign)
}

// listHole turns a list into one hole, for the tokens from first on.
func (r *reader) listHole(list *jsontree.Value, kind string, first analysis.Node, feature string) {
	r.hole(list, restore.HoleList+strconv.Itoa(len(list.Items))+" "+kind, first, feature)
	list.Items = nil
}

// holeFor returns the kind of hole that a value leaves as a feature, or "" if it cannot be one. Only strings
// and numbers can.
func holeFor(v *jsontree.Value) string {
	if v == nil || v.Kind > jsontree.String || v.Kind == jsontree.Literal && v.Text == "null" || isHole(v) {
		return ""
	}
	if at, _ := xmlscan.FirstIllegal(v.Text); at >= 0 {
		return ""
	}
	if v.Kind == jsontree.Literal {
		return restore.HoleLiteral
	}
	return restore.HoleString
}

func isFeatureName(name string) bool {
	at, _ := xmlscan.FirstIllegal(name)
	return at < 0 && name != "" && name != "form"
}

// feature moves a value into a feature of a node. One that cannot be a feature stays where it is.
func (r *reader) feature(n analysis.Node, name string, v *jsontree.Value) {
	if kind := holeFor(v); kind != "" && isFeatureName(name) {
		r.Feature(n, analysis.Plain(analysis.Stored(name)), textOf(v))
		r.hole(v, kind, n, analysis.Stored(name))
	}
}

// tokenFeatures moves the values of a list into a feature of the tokens from first on.
func (r *reader) tokenFeatures(first int, name string, list *jsontree.Value) {
	kind := holeFor(list.At(0))
	isSameKind := func(v *jsontree.Value) bool { return holeFor(v) == kind }
	if kind == "" || !isFeatureName(name) || !allOf(list.Items, isSameKind) {
		for i, value := range list.List() {
			r.feature(r.Token(first+i), name, value)
		}
		return
	}
	name = analysis.Stored(name)
	for i, value := range list.Items {
		r.Feature(r.Token(first+i), analysis.Plain(name), textOf(value))
	}
	r.listHole(list, kind, r.Token(first), name)
}

// features moves the members of an object into features. names has those that get another name than
// their key, or with "", none.
func (r *reader) features(n analysis.Node, object *jsontree.Value, names map[string]string) {
	if !object.Is(jsontree.Object) {
		return
	}
	for _, member := range object.Items {
		name, renamed := names[member.Key]
		if !renamed {
			name = member.Key
		}
		r.feature(n, name, member)
	}
}

// Fit returns the share of a file's beginning that follows the format.
func Fit(start string) float64 {
	if detect(start) {
		return 1
	}
	return 0
}
