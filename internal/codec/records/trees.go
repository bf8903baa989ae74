package records

import (
	"math"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
)

// This file makes dependencies of heads.

// A dependent is a token with what it says of its head.
type dependent struct {
	node            analysis.Node
	id, head, label string
}

func (r *reader) dependenciesByID(words []dependent) {
	if !slices.ContainsFunc(words, func(w dependent) bool { return w.head != "" }) {
		return
	}
	byID := map[string]analysis.Node{}
	for _, w := range words {
		byID[w.id] = w.node
	}
	for _, w := range words {
		if head, ok := byID[w.head]; ok && w.head != "" && head != w.node {
			r.DeriveDependency(head, w.node, w.label)
		}
	}
}

// readHeads reads a list of heads. One of the other lists may have the labels.
func (r *reader) readHeads(list *value, lists []*value) {
	var labels []*value
	for _, other := range lists {
		if key := strings.ToLower(other.Key); strings.Contains(key, "dep") && other != list && labels == nil {
			labels = flat(other)
		}
	}
	r.eachSentence(list, func(sentence *value, first int) {
		var own []*value
		if labels != nil {
			own = labels[first-r.firstToken:]
		}
		if !r.tree(first, sentence.Items, own) {
			r.unreadKey(list.Key, sentence)
		}
	})
}

// numberings give the index of the head of word i, given its number. A root has -1 or its own index.
var numberings = []func(i, head int) int{
	fromOne,                               // as in CoNLL-U
	func(_, head int) int { return head }, // from 0, as in spaCy
	func(i, head int) int { return i + head }, // from the word itself, as in spaCy's files for training
}

func fromOne(i, head int) int {
	if head == i+1 { // No root names itself in this numbering.
		return math.MaxInt
	}
	return head - 1
}

// tree adds dependencies for the tokens from first on, if some numbering makes trees of their heads. It takes the one
// that makes the fewest. labels may be nil.
func (r *reader) tree(first int, heads, labels []*value) bool {
	if !allOf(heads, isNumber) {
		return false
	}
	var best []int
	fewest := len(heads) + 1
	for _, numbering := range numberings {
		indexes := make([]int, len(heads))
		for i, v := range heads {
			head, _ := number(v)
			indexes[i] = numbering(i, head)
		}
		if roots, ok := countRoots(indexes); ok && roots < fewest {
			best, fewest = indexes, roots
		}
	}
	for i, head := range best {
		if head < 0 || head == i {
			continue
		}
		label := ""
		if labels != nil {
			label = textOf(labels[i])
		}
		r.DeriveDependency(r.Token(first+head), r.Token(first+i), label)
	}
	return best != nil
}

// countRoots returns the number of trees, or false if a head is no word or the heads run in a circle.
func countRoots(heads []int) (roots int, ok bool) {
	if slices.ContainsFunc(heads, func(head int) bool { return head < -1 || head >= len(heads) }) {
		return 0, false
	}
	reachedFrom := make([]int, len(heads)) // the first word, from 1, whose way up has passed each
	for i := range heads {
		at := i
		for reachedFrom[at] == 0 {
			reachedFrom[at] = i + 1
			if heads[at] < 0 || heads[at] == at {
				roots++
				break
			}
			at = heads[at]
			if reachedFrom[at] == i+1 {
				return 0, false
			}
		}
	}
	return roots, true
}
