package records

import "slices"

// This file finds relations and events in objects.

func (f finder) addLink(holder *value, ends [2]mark) {
	ends[0].role, ends[1].role = endRole, endRole
	f.links = append(f.links, link{holder: holder, marks: [2]int{f.add(ends[0]), f.add(ends[1])}})
}

// single returns the one place that a member gives.
func (f finder) single(member, outer *value, c context) (mark, bool) {
	if !isContainer(member) {
		return mark{}, false
	}
	inner := finder{&field{value: f.value, hint: &hint{}}, f.hints}
	c.outer, c.keys, c.only = outer, nil, true
	c.depth++
	inner.walk(member, c)
	if len(inner.marks) != 1 || inner.marks[0].depth != c.depth {
		return mark{}, false
	}
	return inner.marks[0], true
}

// relation reads an object that has a head and a tail, either as places or as references to spans. own has the places
// that the object's own numbers give.
func (f finder) relation(v *value, own []mark, c context) bool {
	var ends [toSide + 1]*mark
	var refs [toSide + 1]*value
	for _, m := range own {
		if s := f.hints.of(m.start.Key).side; m.stem != "" && m.end != nil && ends[s] == nil {
			m.quote = nil
			ends[s] = &m
		}
	}
	for _, member := range v.Items {
		h := f.hints.of(member.Key)
		if h.side == noSide {
			continue
		}
		if m, ok := f.single(member, v, c); ok {
			ends[h.side] = &m
		} else if isReference(member, h) && refs[h.side] == nil {
			refs[h.side] = member
		}
	}
	if ends[fromSide] != nil && ends[toSide] != nil {
		f.addLink(v, [2]mark{*ends[fromSide], *ends[toSide]})
		return true
	}
	// A span may have the keys from and to, or source and object.
	isSpan := len(own) > 0 && !f.hint.relations
	if refs[fromSide] == nil || refs[toSide] == nil || isSpan || c.depth == 0 {
		return false
	}
	f.links = append(f.links, link{holder: v, refs: [2]*value(refs[fromSide:])})
	return true
}

// isReference reports whether a member may be the id or the index of a span. Label Studio's from_name is none.
func isReference(member *value, h *hint) bool {
	isName := h.stem == "from_name" || h.stem == "to_name"
	return isScalar(member) && h.labelRank == 0 && !h.quote && !isName
}

// event reads an object with a trigger, and any lists of arguments.
func (f finder) event(v *value, c context) bool {
	trigger, ok := f.single(v.Get("trigger"), v, c)
	if !ok {
		return false
	}
	first := f.add(trigger)
	c.outer, c.keys = nil, nil
	c.depth++
	for _, member := range v.Items {
		if isArray(member) && member.Key != "trigger" {
			f.walk(member, c)
		}
	}
	f.makeEvent(first)
	return true
}

// makeEvent makes a mark a trigger, and the spans after it its arguments.
func (f finder) makeEvent(trigger int) {
	for i := trigger; i < len(f.marks); i++ {
		if f.marks[i].role == spanRole {
			f.marks[i].role = argumentRole
		}
	}
	f.marks[trigger].role = triggerRole
}

// ownSpans returns a field for each span that members of the record itself give, as subj_start, subj_end and
// subj_type do. A start and an end without a class or a quote tell where the record lies in something else.
func ownSpans(record *value, hints hints) (fields []*field) {
	isStart := func(member *value) bool { return isNumber(member) && hints.of(member.Key).edge == startEdge }
	if !isObject(record) || !slices.ContainsFunc(record.Items, isStart) {
		return nil
	}
	for _, m := range (finder{hints: hints}).namedOffsets(record, context{}) {
		if m.quote == record.Get("text") {
			m.quote = nil
		}
		if m.stem != "" && (m.quote != nil || m.end != nil && hints.labelOf(record, m.stem, "") != nil) {
			fields = append(fields, &field{
				key: m.start.Key, namespace: m.stem, value: m.start, hint: hints.of(m.stem), marks: []mark{m},
			})
		}
	}
	return fields
}
