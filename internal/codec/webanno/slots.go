package webanno

import (
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
)

// This file reads slot features. Each has two columns: the roles of a span's links, as in "agent;theme", and the
// rows of the spans that fill them, as in "1-1;1-3[2]".

const rolePrefix = "ROLE_"

func (l *layer) isRoles(column int) bool {
	return strings.HasPrefix(l.features[column], rolePrefix) && column+1 < len(l.features)
}

func (l *layer) isFillers(column int) bool { return column > 0 && l.isRoles(column-1) }

// slotName returns "args" for "ROLE_custom.Event:args_custom.Link".
func slotName(feature string) string {
	_, name, _ := strings.Cut(feature, ":")
	name, _, _ = strings.Cut(name, "_")
	return name
}

// deriveSlots adds a relation from each span of a layer to each of its fillers.
func (r *reader) deriveSlots(l *layer) {
	for k := range l.features {
		for _, s := range l.spans {
			if l.isRoles(k) && s.slots != nil {
				r.deriveLinks(l, s, k)
			}
		}
	}
}

func (r *reader) deriveLinks(l *layer, host *span, column int) {
	roles := split(host.slots[column], ';')
	for i, raw := range split(host.slots[column+1], ';') {
		target := valueOf(raw)
		if target.text == "" {
			continue
		}
		filler := r.filler(l.features[column+1], target)
		if filler == nil {
			r.Unread(host.line, "a slot whose filler is no span of the file")
			continue
		}
		n := r.Relation(analysis.Name{Namespace: analysis.Namespace(l.name), Local: "relation"}, host.node, filler.node)
		r.Derive(n)
		if i < len(roles) {
			r.Label(n, valueOf(roles[i]).text)
		}
		r.Feature(n, analysis.Plain("slot"), slotName(l.features[column]))
	}
}

// filler returns the span that a slot names, or nil. A slot that takes any annotation may have the number of the layer
// after the id of the row.
func (r *reader) filler(typ string, target value) *span {
	if base := r.layerOf(typ); base != nil {
		return r.end(base, target.text, target.number)
	}
	if parts := strings.Split(target.text, "-"); len(parts) == 3 {
		n, err := strconv.Atoi(parts[2])
		if err != nil || n < 1 || n > len(r.layers) {
			return nil
		}
		return r.end(r.layers[n-1], parts[0]+"-"+parts[1], target.number)
	}
	for _, l := range r.layers {
		if s := r.end(l, target.text, target.number); s != nil && !l.onTokens() {
			return s
		}
	}
	return r.end(tokens, target.text, "")
}
