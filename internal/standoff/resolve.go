package standoff

import (
	"strings"

	"github.com/tokmerge/tokmerge/internal/xpointer"
)

// A Ref is a part of a pointer, with the items First to Last of Layer that it names.
// Layer is nil if the file is not there, and First is negative if the items are not.
type Ref struct {
	Part        xpointer.Part
	Layer       *Layer
	First, Last int
}

// Found reports whether r names items.
func (r *Ref) Found() bool { return r.First >= 0 }

// Dangles reports whether r should name items and does not.
func (r *Ref) Dangles() bool {
	return r.First < 0 && (r.Part.Kind == xpointer.ID || r.Part.Kind == xpointer.Range)
}

// A Resolver follows the pointers of one layer. It is not for concurrent use.
type Resolver struct {
	doc     *Document
	items   *Items
	isFile  func(string) bool
	base    place
	other   place // the file named last
	earlier place // and the one before that
	parts   []xpointer.Part
	refs    []Ref
}

// A place is a layer that is pointed into. Pointers mostly come in file order, so the item after
// the one found last is tried first.
type place struct {
	name  string
	layer *Layer
	items *Items
	next  int
}

func placeOf(name string, l *Layer) place {
	if l == nil {
		return place{name: name}
	}
	return place{name: name, layer: l, items: l.Items()}
}

func (p *place) find(id string) int {
	if p.items == nil {
		return -1
	}
	i := p.next
	if i >= p.items.Len || p.items.ID(i) != id {
		i = p.items.Find(id)
	}
	if i >= 0 {
		p.next = i + 1
	}
	return i
}

// Resolver returns a resolver for the pointers of l.
func (d *Document) Resolver(l *Layer) *Resolver {
	return &Resolver{
		doc: d, items: l.Items(), base: placeOf("", d.BaseOf(l)), refs: make([]Ref, 1, 8),
		isFile: func(name string) bool { return d.byName[name] != nil },
	}
}

// At resolves the Href or Target of item i.
func (r *Resolver) At(i int, f Field) ([]Ref, bool) { return r.Resolve(r.items.Get(i, f)) }

// Resolve returns the parts of a pointer, which hold until the next call, or reports that it cannot
// be read.
func (r *Resolver) Resolve(pointer string) ([]Ref, bool) {
	// Most pointers are one id, in the base or in the file named last.
	in, n := &r.base, 0
	if name := r.other.name; name != "" && strings.HasPrefix(pointer, name) {
		in, n = &r.other, len(name)
	}
	if rest := pointer[n:]; len(rest) > 1 && rest[0] == '#' && isOneID(rest[1:]) {
		if i := in.find(rest[1:]); i >= 0 {
			r.refs = r.refs[:1]
			ref := &r.refs[0]
			ref.Part = xpointer.Part{File: pointer[:n], First: rest[1:], Last: rest[1:]}
			ref.Layer, ref.First, ref.Last = in.layer, i, i
			return r.refs, true
		}
	}
	var ok bool
	if r.parts, ok = xpointer.Parse(r.parts[:0], pointer, r.isFile); !ok {
		return nil, false
	}
	r.refs = r.refs[:0]
	for _, part := range r.parts {
		r.refs = append(r.refs, r.follow(part))
	}
	return r.refs, true
}

func isOneID(s string) bool {
	for i := range len(s) {
		if c := s[i]; c <= '(' && (c == '#' || c == '(' && s[:i] == "xpointer") {
			return false
		}
	}
	return true
}

func (r *Resolver) follow(part xpointer.Part) Ref {
	in := &r.base
	if part.File != "" {
		if in = &r.other; in.name != part.File {
			r.other, r.earlier = r.earlier, r.other
		}
		if in.name != part.File {
			*in = placeOf(part.File, r.doc.Named(part.File))
		}
	}
	ref := Ref{part, in.layer, -1, -1}
	switch part.Kind {
	case xpointer.ID:
		ref.First = in.find(part.First)
		ref.Last = ref.First
	case xpointer.Range:
		first, last := in.find(part.First), in.find(part.Last)
		if first >= 0 && first <= last && (first < in.items.Len) == (last < in.items.Len) {
			ref.First, ref.Last = first, last
		}
	case xpointer.TextRange, xpointer.WholeFile:
	}
	return ref
}
