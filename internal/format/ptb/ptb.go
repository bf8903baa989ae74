// Package ptb reads and writes trees in the brackets of the Penn Treebank.
package ptb

import (
	"regexp"
	"strings"

	"github.com/tokmerge/tokmerge/internal/build"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/format/draft"
	"github.com/tokmerge/tokmerge/internal/limit"
)

const trace = "-NONE-"

var (
	opening  = regexp.MustCompile(`^\((?:\s*[^\s()]*\s*\(|[^\s()]+ +[^\s()]+\))`)
	leaf     = regexp.MustCompile(`\([^\s()]+\s+[^\s()]+\)`)
	parts    = regexp.MustCompile(`^([^-=]+)(?:-([^=]*?[^-=\d]))?(?:-(\d+))?(?:=(\d+))?$`)
	unescape = strings.NewReplacer("-LRB-", "(", "-RRB-", ")", "-LSB-", "[", "-RSB-", "]", "-LCB-", "{", "-RCB-", "}", `\/`, "/", `\*`, "*")
)

// labelParts are the features of a label such as NP-SBJ-1=2, and what stands before each.
var labelParts = [...]struct{ name, before string }{{"cat", ""}, {"func", "-"}, {"index", "-"}, {"gap", "="}}

// Detect reports whether a text begins with a tree.
func Detect(text string) bool {
	start := strings.TrimSpace(text)
	start = start[:min(len(start), 1<<20)]
	return strings.HasPrefix(start, "(") && opening.MatchString(start) && (leaf.MatchString(start) || strings.Count(start[:min(len(start), 40)], "(") > 8)
}

type reader struct {
	*draft.Draft
	text string
	at   int
	line int
}

// Read reads a file.
func Read(text string, _ draft.Options) (*draft.Draft, error) {
	r := &reader{Draft: draft.New(), text: text, line: 1}
	for r.skipSpace(); r.at < len(text); r.skipSpace() {
		if text[r.at] != '(' {
			return nil, fault.AtLine(r.line, "%.20q stands outside any tree; there may be a closing bracket too many", text[r.at:])
		}
		first := len(r.Tokens)
		if _, err := r.bracket(1); err != nil {
			return nil, err
		}
		r.Sentence(first)
	}
	return r.Draft, nil
}

func (r *reader) skipSpace() {
	for ; r.at < len(r.text) && r.text[r.at] <= ' '; r.at++ {
		if r.text[r.at] == '\n' {
			r.line++
		}
	}
}

func (r *reader) word() string {
	r.skipSpace()
	start := r.at
	for r.at < len(r.text) && r.text[r.at] > ' ' && r.text[r.at] != '(' && r.text[r.at] != ')' {
		r.at++
	}
	return r.text[start:r.at]
}

// closes passes over a closing bracket, if one is next.
func (r *reader) closes() bool {
	r.skipSpace()
	ok := strings.HasPrefix(r.text[r.at:], ")")
	if ok {
		r.at++
	}
	return ok
}

func (r *reader) token(form, tag string) build.Node {
	t := draft.Token{Form: form, Line: int32(r.line)}
	if tag != trace {
		t.Surface = unescape.Replace(form)
	}
	node := r.Add(t)
	if tag != "" {
		r.Feature(node, draft.Plain("pos"), tag)
	}
	return node
}

// bracket reads a token with its tag, or a phrase. A bracket with nothing in it is an empty token.
func (r *reader) bracket(depth int) (build.Node, error) {
	if depth > limit.Depth {
		return build.Node{}, fault.AtLine(r.line, "brackets nest deeper than the limit of %d", limit.Depth)
	}
	line := r.line
	r.at++
	label, form := r.word(), r.word()
	if r.closes() {
		return r.token(form, label), nil
	}
	node := r.Struct(draft.Constituents)
	r.label(node, label)
	for ; form != "" || !r.closes(); form = r.word() {
		var child build.Node
		var err error
		switch {
		case form != "":
			child = r.token(form, "")
		case r.at == len(r.text):
			err = fault.AtLine(line, "the bracket (%s is never closed", label)
		default:
			child, err = r.bracket(depth + 1)
		}
		if err != nil {
			return node, err
		}
		r.Edge(node, child, "")
	}
	return node, nil
}

func (r *reader) label(node build.Node, label string) {
	values := []string{label}
	if strings.ContainsAny(label, "-=") {
		if m := parts.FindStringSubmatch(label); m != nil {
			values = m[1:]
		}
	}
	for i, value := range values {
		if value != "" {
			r.Feature(node, draft.Plain(labelParts[i].name), value)
		}
	}
}
