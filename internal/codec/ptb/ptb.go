// Package ptb reads trees in the brackets of the Penn Treebank.
package ptb

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/limit"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/terms"
)

const trace = "-NONE-"

var (
	opening  = regexp.MustCompile(`^\((?:\s*[^\s()]*\s*\(|[^\s()]+ +[^\s()]+\))`)
	header   = regexp.MustCompile(`^(\s*\*x\*.*)+`) // the Treebank's note of copyright
	leaf     = regexp.MustCompile(`\([^\s()]+\s+[^\s()]+\)`)
	parts    = regexp.MustCompile(`^([^-=]+)(?:-([^=]*?[^-=\d]))?(?:-(\d+))?(?:=(\d+))?$`)
	unescape = strings.NewReplacer("-LRB-", "(", "-RRB-", ")", "-LSB-", "[", "-RSB-", "]", "-LCB-", "{", "-RCB-", "}",
		`\/`, "/", `\*`, "*")
)

// labelParts are the features of a label such as NP-SBJ-1=2.
var labelParts = [...]string{"cat", "func", "index", "gap"}

// detect reports whether a text begins with a tree.
func detect(text string) bool {
	start := strings.TrimSpace(text[len(header.FindString(text)):])
	start = start[:min(len(start), 1<<20)]
	return strings.HasPrefix(start, "(") && opening.MatchString(start) &&
		(leaf.MatchString(start) || strings.Count(start[:min(len(start), 40)], "(") > 8)
}

type reader struct {
	*analysis.Analysis
	text string
	at   int
	line int
	bare bool // the file has "(" as a token
}

// Read reads a file.
func Read(text string, _ analysis.Options) (*analysis.Analysis, error) {
	r := &reader{Analysis: analysis.New(restore.Brackets1), text: text, at: len(header.FindString(text))}
	r.line = fault.LineOf(text, r.at)
	if r.at > 0 {
		r.Writer, r.Style.Head = restore.Brackets2, text[:r.at]+"\n"
	}
	for r.skipSpace(); r.at < len(text); r.skipSpace() {
		if text[r.at] != '(' {
			return nil, fault.AtLine(r.line, "%.20q stands outside any tree; there may be a closing bracket too many",
				text[r.at:])
		}
		first := r.Len()
		if _, err := r.bracket(1); err != nil {
			return nil, err
		}
		r.Sentence(first)
	}
	return r.Analysis, nil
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

func (r *reader) token(form, tag string) analysis.Node {
	t := analysis.Token{Form: form, Line: r.line}
	if tag != trace {
		t.Surface = unescape.Replace(form)
	}
	node := r.Add(t)
	if tag != "" {
		r.Feature(node, analysis.Plain("pos"), tag)
	}
	return node
}

// bareBracket takes a bracket that is a token, as in "(-LRB- ()", and returns the Treebank's spelling of
// it, or "". Only the tag tells it from an empty bracket.
func (r *reader) bareBracket(tag string) string {
	rest := r.text[r.at:]
	if !slices.Contains([]string{"-LRB-", "-RRB-", "PUNCT", "PU", "SYM"}, tag) {
		return ""
	}
	form := ""
	switch {
	case strings.HasPrefix(rest, " ()"):
		form = "-LRB-"
	case strings.HasPrefix(rest, " ))") && r.bare:
		form = "-RRB-"
	default:
		return ""
	}
	if !r.bare {
		r.Warn(r.line, "a bracket is a token here; such tokens are read, and come back, as -LRB- and -RRB-")
	}
	r.bare = true
	r.at += len(" (")
	return form
}

// bracket reads a token with its tag, or a phrase. A bracket with nothing in it is an empty token.
func (r *reader) bracket(depth int) (analysis.Node, error) {
	if depth > limit.Depth {
		return analysis.Node{}, fault.AtLine(r.line, "brackets nest deeper than the limit of %d", limit.Depth)
	}
	line := r.line
	r.at++
	label := r.word()
	form := cmp.Or(r.bareBracket(label), r.word())
	if r.closes() {
		return r.token(form, label), nil
	}
	node := r.Struct(analysis.Constituents)
	r.label(node, label)
	for ; form != "" || !r.closes(); form = r.word() {
		var child analysis.Node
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

func (r *reader) label(node analysis.Node, label string) {
	values := []string{label}
	if strings.ContainsAny(label, "-=") {
		if m := parts.FindStringSubmatch(label); m != nil {
			values = m[1:]
		}
	}
	for i, value := range values {
		if value != "" {
			r.Feature(node, analysis.Plain(labelParts[i]), value)
		}
	}
}

// Outliner returns the outliner of a file of trees.
func Outliner(analysis.Options) analysis.Outliner {
	depth := 0
	return func(line string, l *analysis.Line) {
		if strings.HasPrefix(line, "*x*") {
			return
		}
		for _, pair := range leaf.FindAllString(line, -1) {
			if fields := strings.Fields(pair[1 : len(pair)-1]); len(fields) == 2 && fields[0] != trace {
				l.Forms = append(l.Forms, fields[1])
			}
		}
		l.Trails = len(l.Forms) == 0 && (depth > 0 || terms.Blank(line))
		l.Opens = strings.Count(line, "(") - strings.Count(line, ")")
		depth += l.Opens
		l.EndsSentence = depth == 0
	}
}

// Fit returns the share of a file's beginning that follows the format.
func Fit(start string) float64 {
	if detect(start) {
		return 1
	}
	return 0
}
