// Package conllu reads and writes CoNLL-U, and CoNLL-X, whose columns are nearly the same.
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

var (
	idForm      = regexp.MustCompile(`^\d+([-.]\d+)?$`)
	commentForm = regexp.MustCompile(`^([\pL_][\pL\d_.:-]{0,40}(?: id)?)(?: ?= ?(.*))?$`)
)

func isHeader(cells []string) bool {
	return len(cells) > colForm && strings.EqualFold(cells[colID], "id") && strings.EqualFold(cells[colForm], "form")
}

// Detect reports whether the first row is a word of CoNLL, or most rows are, or there are only
// comments. A file that is damaged at its start thus gets an error, and is not read as columns.
func Detect(lines []string) bool {
	style := rows.Detect(lines)
	comments, all, words := false, 0, 0
	for _, line := range lines {
		switch cells := rows.Filled(rows.Cells(nil, line, style)); {
		case len(cells) == 0 || isHeader(cells):
		case strings.HasPrefix(cells[0], "#"):
			comments = comments || strings.HasPrefix(line, "# sent_id") || strings.HasPrefix(line, "# text =")
		case idForm.MatchString(cells[0]) && (len(cells) == width || len(cells) == colDeps || comments && len(cells) > colFeats):
			if all == 0 {
				return true
			}
			all, words = all+1, words+1
		default:
			all++
		}
	}
	return 2*words > all || all == 0 && comments
}

type row struct {
	cells [width]string
	line  int
}

type reader struct {
	*analysis.Analysis
	comments []analysis.Pair
	rows     []row
	pairs    []analysis.Pair
	words    map[string]analysis.Node // by ID, in this sentence
	last     int                      // the last token that has a surface, or -1
}

// Read reads a file.
func Read(text string, options analysis.Options) (*analysis.Analysis, error) {
	lines := rows.Lines(text)
	r := &reader{Analysis: analysis.New(restore.CoNLLU1), words: map[string]analysis.Node{}, last: -1}
	r.Style = rows.Detect(lines)
	var cells []string
	ended := false // by a blank line, unless the numbers go on after it
	for i, line := range lines {
		if cells = rows.Filled(rows.Cells(cells[:0], line, r.Style)); len(cells) == 0 {
			ended = true
			continue
		}
		if ended && !r.goesOnWith(cells[colID]) {
			if err := r.sentence(); err != nil {
				return nil, err
			}
		}
		ended = false
		switch n := len(cells); {
		case strings.HasPrefix(line, "#") && (n > 1 || r.Style.Separator == " "):
			r.comment(strings.TrimRight(line, " \t"))
		case strings.HasPrefix(cells[0], "#"):
			r.comment(cells[0])
		case r.Len()+len(r.rows) == 0 && isHeader(cells):
		case n == width || n == colDeps && (r.Len()+len(r.rows) == 0 || r.Style.Variant == short):
			next := row{line: i + 1}
			if copy(next.cells[:], cells); n == colDeps {
				r.Style.Variant = short
			}
			r.rows = append(r.rows, next)
		case r.Style.Separator != "" && n > width:
			return nil, fault.AtLine(i+1, "CoNLL has 10 columns and this row has %d, so a cell may hold the separator %q; save the file with tabs",
				n, r.Style.Separator)
		default:
			return nil, fault.AtLine(i+1, "CoNLL has 10 columns and this row has %d; mend it, or if the file is not CoNLL, say --format %s=columns",
				n, options.Label)
		}
	}
	return r.Analysis, r.sentence()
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

func (r *reader) comment(line string) {
	text := strings.TrimPrefix(line[1:], " ")
	pair := analysis.Pair{Name: analysis.Plain("comment"), Value: text}
	m := commentForm.FindStringSubmatch(text)
	if m != nil && m[1] != "comment" && (m[2] != "" || text == "newpar" || text == "newdoc") {
		pair = analysis.Pair{Name: analysis.Plain(m[1]), Value: m[2]}
	}
	r.comments = append(r.comments, pair)
	if pair.Name.Local == "text" {
		r.Spacing = standoff.SpacedTokens
	}
	if name := pair.Name.Local; r.last >= 0 && r.After(r.last) == " " && len(r.rows) == 0 &&
		(strings.TrimSuffix(name, " id") == "newpar" || strings.TrimSuffix(name, " id") == "newdoc") {
		r.SetAfter(r.last, "\n\n")
	}
}

// sentence takes in the rows read since the last one. Comments without rows wait for the next.
func (r *reader) sentence() error {
	if len(r.rows) == 0 {
		return nil
	}
	first := r.Len()
	clear(r.words)
	for rest, count := r.rows, 0; len(rest) > 0; {
		n, err := r.unit(rest, &count)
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
	s, _ := r.Sentence(first)
	r.Features(s, r.comments)
	r.comments, r.rows = r.comments[:0], r.rows[:0]
	return nil
}

// unit adds the word, empty node or multiword token that rest begins with, and returns its rows.
func (r *reader) unit(rest []row, count *int) (int, error) {
	head := &rest[0]
	from, to, isRange := strings.Cut(head.cells[colID], "-")
	if !isRange {
		return 1, r.word(head, count, head.cells[colForm], false, r.after(head))
	}
	end, parts := 1, ""
	for ; end < len(rest) && (end == 1 || rest[end-1].cells[colID] != to); end++ {
		if !isEmptyNode(&rest[end]) {
			parts += rest[end].cells[colForm]
		}
	}
	if from != strconv.Itoa(*count+1) || rest[end-1].cells[colID] != to {
		return 0, fault.AtLine(head.line, "the words %s of this multiword token do not follow it", head.cells[colID])
	}
	first, surface, after := r.Len(), head.cells[colForm], r.after(head)
	for i := 1; i < end; i++ {
		var err error
		switch w := &rest[i]; {
		case parts == surface && i < end-1:
			err = r.word(w, count, w.cells[colForm], false, "")
		case parts == surface:
			err = r.word(w, count, w.cells[colForm], false, after)
		case w.cells[colID] == from:
			err = r.word(w, count, surface, false, after)
		default:
			err = r.word(w, count, "", true, "")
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

func (r *reader) word(w *row, count *int, surface string, shares bool, after string) error {
	id := w.cells[colID]
	token := analysis.Token{Form: w.cells[colForm], Surface: surface, Shares: shares, Line: w.line}
	if _, seen := r.words[id]; isEmptyNode(w) && !seen && idForm.MatchString(id) {
		token.Surface, token.Shares = "", false
	} else if *count++; id != strconv.Itoa(*count) {
		return fault.AtLine(w.line, "the ID is %q where %d should be; a row or a blank line may be missing", id, *count)
	}
	if token.Surface != "" {
		r.last = r.Len()
		r.SetAfter(r.last, after)
	}
	node := r.Add(token)
	if r.words[id] = node; isEmptyNode(w) {
		r.Feature(node, analysis.Plain("empty"), id)
	}
	r.features(node, w)
	return nil
}

var spaces = strings.NewReplacer(`\s`, " ", `\t`, "\t", `\n`, "\n", `\r`, "\r", `\u00A0`, "\u00A0")

// after returns the whitespace after a row's token.
func (r *reader) after(w *row) string {
	after := " "
	for item := range strings.SplitSeq(w.cells[colMisc], "|") {
		if item == "SpaceAfter=No" {
			after, r.Spacing = "", standoff.SpacedTokens
		} else if value, ok := strings.CutPrefix(item, "SpacesAfter="); ok && terms.Blank(spaces.Replace(value)) {
			r.Spacing = standoff.SpacedTokens
			return spaces.Replace(value)
		}
	}
	return after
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
	if _, err := strconv.Atoi(w.cells[colDeps]); err == nil { // CoNLL-X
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
			r.pairs = append(r.pairs, analysis.Pair{Name: analysis.Name{Namespace: namespace, Local: name}, Value: value})
		} else {
			others = append(others, item)
		}
	}
	r.Features(node, r.pairs)
	r.plain(node, rest, strings.Join(others, "|"))
}

func (r *reader) dependencies(w *row) error {
	node, isWord := r.words[w.cells[colID]]
	if !isWord {
		return nil
	}
	link := func(layer, head, label string) error {
		from, ok := r.words[head]
		if !ok {
			return fault.AtLine(w.line, "the head %q is not a word of this sentence", head)
		}
		r.plain(r.Relation(analysis.Plain(layer), from, node), "func", label)
		return nil
	}
	switch head, label := w.cells[colHead], w.cells[colDeprel]; head {
	case "0":
		r.Feature(node, analysis.Plain("deprel"), label)
	case absent, "":
		r.plain(node, "label", label)
	default:
		if err := link(basic, head, label); err != nil {
			return err
		}
	}
	for item := range strings.SplitSeq(w.cells[colDeps], "|") {
		switch head, label, ok := strings.Cut(item, ":"); {
		case !ok:
			if _, err := strconv.Atoi(item); err != nil && item != absent && item != "" {
				return fault.AtLine(w.line, "%q in DEPS is not HEAD:RELATION", item)
			}
		case head == "0":
			r.Feature(node, analysis.Plain("eroot"), label)
		default:
			if err := link(enhanced, head, label); err != nil {
				return err
			}
		}
	}
	return nil
}
