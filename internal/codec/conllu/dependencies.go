package conllu

import (
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/fault"
)

func isNumber(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

// node returns the word or empty node of the sentence that has an ID.
func (r *reader) node(id string) (analysis.Node, bool) {
	if !isNumber(id) {
		node, ok := r.empty[id]
		return node, ok
	}
	n, err := strconv.Atoi(id)
	if err != nil || id[0] == '0' || n > len(r.words) {
		return analysis.Node{}, false
	}
	return r.words[n-1], true
}

func (r *reader) link(w *row, node analysis.Node, layer, head, label string) error {
	from, ok := r.node(head)
	if !ok {
		return fault.AtLine(w.line, "the head %q is not a word of this sentence", head)
	}
	r.plain(r.Relation(analysis.Plain(layer), from, node), "func", label)
	return nil
}

func (r *reader) dependencies(w *row) error {
	node, isWord := r.node(w.cells[colID])
	if !isWord {
		return nil
	}
	switch head, label := w.cells[colHead], w.cells[colDeprel]; head {
	case "0":
		r.Feature(node, analysis.Plain("deprel"), label)
	case absent, "":
		r.plain(node, "label", label)
	default:
		if err := r.link(w, node, basic, head, label); err != nil {
			return err
		}
	}
	for item := range strings.SplitSeq(w.cells[colDeps], "|") {
		switch head, label, ok := strings.Cut(item, ":"); {
		case !ok && !isNumber(item) && item != absent && item != "":
			return fault.AtLine(w.line, "%q in DEPS is not HEAD:RELATION", item)
		case !ok:
		case head == "0":
			r.Feature(node, analysis.Plain("eroot"), label)
		default:
			if err := r.link(w, node, enhanced, head, label); err != nil {
				return err
			}
		}
	}
	return nil
}
