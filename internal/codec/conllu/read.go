// Package conllu reads CoNLL-U, CoNLL-U Plus, and CoNLL-X, whose columns are nearly the same.
package conllu

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/restore"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// The columns.
const (
	colID = iota
	colForm
	colLemma
	colUPOS
	colXPOS
	colFeats
	colHead
	colDeprel
	colDeps
	colMisc
	width
)

// The layers, and the namespaces of the features in FEATS and MISC.
const (
	basic     = "dep"
	enhanced  = "edep"
	multiword = "mwt"
	morph     = "morph"
	misc      = "misc"
)

const absent = "_"

var idForm = regexp.MustCompile(`^\d+([-.]\d+)?$`)

type row struct {
	cells   [width]string
	further []string // the cells of other columns
	line    int
}

type reader struct {
	*analysis.Analysis
	layout
	comments   []analysis.Pair
	rows       []row
	pairs      []analysis.Pair
	words      []analysis.Node          // of this sentence, by ID from 1
	empty      map[string]analysis.Node // and its empty nodes
	spacing    spacing
	classField int // of an Entity
}

// Read reads a file.
func Read(text string, options analysis.Options) (*analysis.Analysis, error) {
	lines := rows.Lines(text)
	start := lines
	if options.Start != "" {
		start = rows.Lines(options.Start)
	}
	r := &reader{Analysis: analysis.New(restore.CoNLLU1), empty: map[string]analysis.Node{}, spacing: spacing{last: -1}}
	r.Style = rows.Detect(start)
	if err := r.findLayout(start); err != nil {
		return nil, err
	}
	var cells []string
	r.SetPieces(options.Pieces)
	ended := false // by a blank line, unless the numbers go on after it
	for i, line := range lines {
		cells = rows.Filled(rows.Cells(cells[:0], line, r.Style))
		ended = ended || r.BeginsPiece(i+1)
		if len(cells) == 0 {
			ended = true
			continue
		}
		if ended && !r.goesOnWith(cells[colID]) {
			if err := r.sentence(); err != nil {
				return nil, err
			}
		}
		ended = false
		switch {
		case strings.HasPrefix(line, "#") && (len(cells) > 1 || r.Style.Separator == " "):
			r.comment(strings.TrimRight(line, " \t"), i+1)
		case strings.HasPrefix(cells[0], "#"):
			r.comment(cells[0], i+1)
		case r.Len()+len(r.rows) == 0 && isHeader(cells):
		default:
			if err := r.addRow(cells, i+1, options.Label); err != nil {
				return nil, err
			}
		}
	}
	if err := r.sentence(); err != nil {
		return nil, err
	}
	r.Warnings = append(r.Warnings, r.spacing.disagreements.Problems()...)
	r.DeriveSpans(r.classField)
	r.Columns = r.Style.Columns
	return r.Analysis, nil
}

func (r *reader) comment(line string, number int) {
	pair := rows.Comment(line[1:])
	r.comments = append(r.comments, pair)
	switch strings.TrimSuffix(pair.Name.Local, " id") {
	case "text":
		r.Spacing = standoff.SpacedTokens
		r.spacing.text, r.spacing.line = pair.Value, number
	case "newdoc":
		r.BeginDocument()
		r.beginParagraph()
	case "newpar":
		r.beginParagraph()
	}
}

// goesOnWith reports whether a row's ID belongs to the sentence at hand rather than to a new one.
func (r *reader) goesOnWith(id string) bool {
	if len(r.rows) == 0 || !idForm.MatchString(id) {
		return false
	}
	opens := func(id string) bool { return strings.HasPrefix(id, "0.") || strings.HasPrefix(id, "1-") }
	return opens(r.rows[len(r.rows)-1].cells[colID]) || id != "1" && !opens(id)
}

// short is the variant of CoNLL-X without its last two columns.
const short = "short"

// sentence takes in the rows read since the last one. Comments without rows wait for the next.
func (r *reader) sentence() error {
	if len(r.rows) == 0 {
		return nil
	}
	first := r.Len()
	r.words = r.words[:0]
	clear(r.empty)
	for rest := r.rows; len(rest) > 0; {
		n, err := r.unit(rest)
		if err != nil {
			return err
		}
		rest = rest[n:]
	}
	for i := range r.rows {
		if err := r.dependencies(&r.rows[i]); err != nil {
			return err
		}
	}
	r.spaceByText()
	s, _ := r.Sentence(first)
	r.Features(s, r.comments)
	r.comments, r.rows = r.comments[:0], r.rows[:0]
	return nil
}

// unit adds the word, empty node or multiword token that rest begins with, and returns its rows.
func (r *reader) unit(rest []row) (int, error) {
	head := &rest[0]
	r.spaceBefore(head)
	from, to, isRange := strings.Cut(head.cells[colID], "-")
	if !isRange {
		return 1, r.word(head, head.cells[colForm], false, r.after(head))
	}
	end, parts := 1, ""
	for ; end < len(rest) && (end == 1 || rest[end-1].cells[colID] != to); end++ {
		if !isEmptyNode(&rest[end]) {
			parts += rest[end].cells[colForm]
		}
	}
	if from != strconv.Itoa(len(r.words)+1) || rest[end-1].cells[colID] != to {
		return 0, fault.AtLine(head.line, "the words %s of this multiword token do not follow it", head.cells[colID])
	}
	first, surface, after := r.Len(), head.cells[colForm], r.after(head)
	for i := 1; i < end; i++ {
		var err error
		switch w := &rest[i]; {
		case parts == surface && i < end-1:
			err = r.word(w, w.cells[colForm], false, gap{stated: true})
		case parts == surface:
			err = r.word(w, w.cells[colForm], false, after)
		case w.cells[colID] == from:
			err = r.word(w, surface, false, after)
		default:
			err = r.word(w, "", true, gap{})
		}
		if err != nil {
			return 0, err
		}
	}
	mark := r.Mark(analysis.Plain(multiword), terms.Run{First: first, Last: r.Len() - 1})
	r.Feature(mark, analysis.Plain("surface"), surface)
	r.features(mark, head)
	return end, nil
}

func isEmptyNode(w *row) bool { return strings.Contains(w.cells[colID], ".") }

func (r *reader) word(w *row, surface string, shares bool, after gap) error {
	id := w.cells[colID]
	token := analysis.Token{Form: w.cells[colForm], Surface: surface, Shares: shares, Line: w.line}
	_, seen := r.empty[id]
	isEmpty := isEmptyNode(w) && !seen && idForm.MatchString(id)
	if next := len(r.words) + 1; !isEmpty && id != strconv.Itoa(next) {
		return fault.AtLine(w.line, "the ID is %q where %d should be; a row or a blank line may be missing", id, next)
	}
	if isEmpty {
		token.Surface, token.Shares = "", false
	}
	node := r.Add(token)
	if token.Surface != "" {
		r.addSurface(token.Surface, after)
	}
	if isEmpty {
		r.empty[id] = node
		r.Feature(node, analysis.Plain("empty"), id)
	} else {
		r.words = append(r.words, node)
	}
	r.features(node, w)
	return nil
}

func (r *reader) plain(node analysis.Node, name, value string) {
	if value != absent && value != "" {
		r.Feature(node, analysis.Plain(name), value)
	}
}

func (r *reader) features(node analysis.Node, w *row) {
	r.plain(node, "lemma", w.cells[colLemma])
	r.plain(node, "upos", w.cells[colUPOS])
	r.plain(node, "xpos", w.cells[colXPOS])
	r.list(node, morph, "feats", w.cells[colFeats])
	r.furtherFeatures(node, w)
	if isNumber(w.cells[colDeps]) { // CoNLL-X
		r.plain(node, "phead", w.cells[colDeps])
		r.plain(node, "pdeprel", w.cells[colMisc])
	} else {
		r.list(node, misc, "misc", w.cells[colMisc])
	}
}

// list makes a feature of each NAME=VALUE in a cell, and one named rest of all other items.
func (r *reader) list(node analysis.Node, namespace, rest, cell string) {
	if cell == absent || cell == "" {
		return
	}
	var others []string
	r.pairs = r.pairs[:0]
	for item := range strings.SplitSeq(cell, "|") {
		if name, value, ok := strings.Cut(item, "="); ok && name != "" {
			r.pairs = append(r.pairs, analysis.Pair{
				Name: analysis.Name{Namespace: namespace, Local: name}, Value: value,
			})
		} else {
			others = append(others, item)
		}
	}
	r.Features(node, r.pairs)
	r.plain(node, rest, strings.Join(others, "|"))
}
