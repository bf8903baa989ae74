package records

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/align"
)

// This file tells the class of a span from its quote, and from the other strings around it.

// A label is a class, with the value that states it if there is one.
type label struct {
	text  string
	value *value
}

// repeats reports whether a string is the text of a span.
func repeats(s, covered string) bool {
	return covered != "" && (strings.EqualFold(s, covered) || align.SameButSpacing(s, covered))
}

// labelOf returns the member of an object that is named most like a class, or nil. With a stem, its key must begin so.
func (all hints) labelOf(object *value, stem, covered string) (best *value) {
	if !isObject(object) {
		return nil
	}
	for _, member := range object.Items {
		h := all.of(member.Key)
		if stem != "" && !strings.HasPrefix(h.stem, stem) || stem == "" && h.side != noSide {
			continue
		}
		isQuote := h.entity && repeats(member.Text, covered)
		isClass := isScalar(member) || isScalars(member) || isListOf(member, isStrings)
		if h.labelRank > 0 && isClass && !isQuote && (best == nil || h.labelRank < all.of(best.Key).labelRank) {
			best = member
		}
	}
	return best
}

// otherString returns the first string of a tuple or an object that is nothing else that a mark may have, or nil.
func (all hints) otherString(holder *value, m *mark, covered string) *value {
	var quotes []*value
	for _, item := range holder.Items {
		switch {
		case !isString(item) || item == m.start || item == m.end:
		case repeats(textOf(item), covered):
			quotes = append(quotes, item)
		case isArray(holder) || !all.of(item.Key).metadata && !all.of(item.Key).quote:
			return item
		}
	}
	if isArray(holder) && quotes != nil { // A tuple has a class, even if the text spells it.
		return quotes[0]
	}
	return nil
}

// labels returns the classes of a mark that covers a text. It also reports whether the mark's holder states them.
func (all hints) labels(m *mark, covered string) (_ []label, own bool) {
	if m.start == nil || m.joined {
		return m.classes, true
	}
	named := all.labelOf(m.holder, m.stem, covered)
	switch {
	case named == nil && m.stem != "" && m.depth > 0:
		named = all.labelOf(m.holder, "", covered)
	case m.role == argumentRole:
		named = cmp.Or(m.holder.Get("role"), named)
	}
	if named != nil {
		return labelsIn(named), true
	}
	if named := all.labelOf(m.outer, "", covered); named != nil && !hasOwnString(m) {
		return labelsIn(named), false
	}
	if m.outer != nil {
		if at := slices.IndexFunc(m.outer.Items, finder{hints: all}.isAttributes); at >= 0 {
			return labelsIn(all.labelOf(m.outer.Items[at], "", covered)), false
		}
	}
	if s := all.otherString(m.holder, m, covered); s != nil && (m.stem == "" || m.depth > 0) {
		return labelsIn(s), true
	}
	if isListOf(m.holder, isOffset) && len(m.holder.Items) == 3 && m.end == m.holder.Items[1] {
		return labelsIn(m.holder.Items[2]), true
	}
	for _, key := range m.keys {
		if !all.of(key).place && !repeats(key, covered) {
			return []label{{text: legal(key)}}, false
		}
	}
	if m.only && m.outer != nil {
		return labelsIn(all.otherString(m.outer, m, covered)), false
	}
	return nil, false
}

func hasOwnString(m *mark) bool {
	return isArray(m.holder) && slices.ContainsFunc(m.holder.Items, isString)
}

// labelsIn returns a class, or those of a list. One that is a list itself is a path in a taxonomy.
func labelsIn(v *value) (labels []label) {
	if isScalar(v) && !isNull(v) {
		return []label{{textOf(v), v}}
	}
	for _, item := range v.List() {
		if isScalar(item) {
			labels = append(labels, labelsIn(item)...)
			continue
		}
		var path []string
		for _, step := range item.Items {
			path = append(path, textOf(step))
		}
		labels = append(labels, label{text: strings.Join(path, "/")})
	}
	return labels
}

// isQuoted reports whether any string or key around a mark is the text that it covers.
func (m *mark) isQuoted(covered string) bool {
	isQuote := func(v *value) bool { return isString(v) && repeats(textOf(v), covered) }
	return slices.ContainsFunc(m.holder.Items, isQuote) || m.only && slices.ContainsFunc(m.outer.Items, isQuote) ||
		slices.ContainsFunc(m.keys, func(key string) bool { return repeats(key, covered) })
}
