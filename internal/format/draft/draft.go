// Package draft is an analysis as a format's reader gives it: its tokens have forms, but no places
// yet, since the text that they will lie in is another source's.
package draft

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/build"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// Options are what the user says of a file.
type Options struct {
	Label   string   // for the flags that messages suggest
	Columns []string // the names of the columns
	Named   bool     // the user named the format, so the reader need not doubt it
}

// The layers that several formats have.
var (
	Sentences    = build.Name{Local: "s"}
	Constituents = build.Name{Local: "const"}
)

// Plain returns a name without a namespace.
func Plain(local string) build.Name { return build.Name{Local: local} }

// A Token is a token as a file has it.
type Token struct {
	Form    string
	Surface string // what it stands for in the text; "" for a trace
	After   string // the whitespace after it, if the draft is Spaced
	Line    int32
	Shares  bool // it covers the same text as the last token before it that has a Surface
}

// A Draft is an analysis without a text.
type Draft struct {
	*build.Builder
	Tokens   []Token
	Spaced   bool // the file tells the spacing of its text
	Style    spelling.Style
	Warnings fault.Problems

	ranked  map[build.Name]bool
	serial  int          // of the last element
	waiting []build.Node // elements without tokens that wait for the next token
}

// New returns an empty draft.
func New() *Draft { return &Draft{Builder: build.New(), ranked: map[build.Name]bool{}} }

// Add adds a token.
func (d *Draft) Add(t Token) build.Node {
	d.Tokens = append(d.Tokens, t)
	d.settle("before")
	return d.AddToken()
}

// Word adds a token that stands for its own form.
func (d *Draft) Word(form string, line int) build.Node {
	return d.Add(Token{Form: form, Surface: form, Line: int32(line)})
}

// Sentence adds a sentence from token first to the last token so far, if there is any.
func (d *Draft) Sentence(first int) (build.Node, bool) {
	if first >= len(d.Tokens) {
		return build.Node{}, false
	}
	return d.Mark(Sentences, terms.Run{First: first, Last: len(d.Tokens) - 1}), true
}

// Stored returns the name that a feature has in the layers. Pepper drops a document over a name
// with "::", such as CoNLL-U's "meta::author".
func Stored(name string) string { return strings.ReplaceAll(name, "::", "__") }

// A Pair is a feature of a node.
type Pair struct {
	Name  build.Name
	Value string
}

// Features gives a node its features, and learns the order in which the file writes their names.
func (d *Draft) Features(n build.Node, pairs []Pair) {
	const most = 1000
	for i, p := range pairs {
		d.Feature(n, build.Name{Namespace: p.Name.Namespace, Local: Stored(p.Name.Local)}, p.Value)
		if d.ranked[p.Name] || len(d.ranked) == most {
			continue
		}
		// A new name goes between its neighbours here, and within that room by the alphabet, which
		// is the order of most files.
		order, key := d.Style.Order, p.Name.String()
		at, end := 0, len(order)
		if i > 0 {
			at = slices.Index(order, pairs[i-1].Name.String()) + 1
		}
		for _, later := range pairs[i+1 : min(len(pairs), i+most)] {
			if k := slices.Index(order, later.Name.String()); k >= at {
				end = min(end, k)
			}
		}
		for at < end && strings.ToLower(order[at]) < strings.ToLower(key) {
			at++
		}
		d.ranked[p.Name], d.Style.Order = true, slices.Insert(order, at, key)
	}
}

// Text returns the draft's own text. Without real spacing, tokens have a space between them.
func (d *Draft) Text() string {
	return d.join(d.Spaced, nil)
}

// join fills in the tokens' spans, unless that is nil.
func (d *Draft) join(spaced bool, spans []standoff.Span) string {
	var b strings.Builder
	b.Grow(6 * len(d.Tokens))
	gap := ""
	for i, t := range d.Tokens {
		if t.Surface != "" {
			b.WriteString(gap)
			gap = " "
		}
		if spans != nil {
			spans[i] = standoff.Span{Start: b.Len(), End: b.Len() + len(t.Surface)}
		}
		if b.WriteString(t.Surface); spaced && t.Surface != "" {
			gap = t.After
		}
	}
	return b.String()
}

// Surfaces returns what the tokens stand for in the text.
func (d *Draft) Surfaces() []string {
	surfaces := make([]string, len(d.Tokens))
	for i, t := range d.Tokens {
		surfaces[i] = t.Surface
	}
	return surfaces
}

// On returns the analysis as a document on a text, and a summary of what aligning had to do.
func (d *Draft) On(text string, options align.Options) (doc *standoff.Document, summary string, err error) {
	if len(d.Tokens) == 0 && !terms.Blank(text) {
		return nil, "", errors.New("the file has no tokens")
	}
	surfaces := d.Surfaces()
	line := func(token int) int { return int(d.Tokens[min(token, len(d.Tokens)-1)].Line) }
	found, err := align.Tokens(text, surfaces, options)
	if mismatch, ok := errors.AsType[*align.Mismatch](err); ok {
		return nil, "", fault.AtLine(line(mismatch.Token), "%v", err)
	}
	summary = found.Summary(text, surfaces, line)
	doc, err = d.at(text, found.Spans)
	return doc, summary, err
}

func (d *Draft) at(text string, spans []standoff.Span) (*standoff.Document, error) {
	var shared standoff.Span
	for i, t := range d.Tokens {
		if t.Shares {
			spans[i] = shared
		} else if t.Surface != "" {
			shared = spans[i]
		}
	}
	return d.Document(text, spans, func(i int) string { return d.Tokens[i].Form })
}

// Alone returns the analysis on a text of its own tokens, with a space between each two.
func (d *Draft) Alone() (*standoff.Document, error) {
	spans := make([]standoff.Span, len(d.Tokens))
	return d.at(d.join(false, spans), spans)
}

// Digest is the same for two drafts exactly if they have the same tokens and annotations.
func (d *Draft) Digest() (string, error) {
	doc, err := d.Alone()
	if err != nil {
		return "", err
	}
	h := sha256.New()
	for _, e := range doc.Entries() {
		if err := e.Write(h); err != nil {
			return "", err
		}
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}
