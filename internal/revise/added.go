package revise

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/syntax/xpointer"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// This file brings the layers that a user added into the new state of a folder.

// A mover points added layers at the successors of what they pointed at.
type mover struct {
	*places
	earlier    *Earlier
	changed    map[string]bool // These sources were replaced or dropped.
	successors map[*graph.Layer]*successor
	annoSet    *standoff.Layer // It is the new one.
	rulers     map[rulerKey]*standoff.Ruler
}

// moveAdded returns a new merged document with the added layers of the earlier one. An item that points at what has
// gone is left out, with all that points at it, and there is a problem for each layer that has such items.
func (j *Job) moveAdded(doc *standoff.Document) (_ *standoff.Document, losses fault.Problems, _ error) {
	e := j.Earlier
	from, err := graph.New(e.plain, graph.Plain{})
	if err != nil {
		return nil, nil, err
	}
	to, err := graph.New(doc, graph.Plain{})
	if err != nil {
		return nil, nil, err
	}
	m := &mover{
		places: newPlaces(from, to, j.Documents), earlier: e, changed: j.Changed,
		successors: map[*graph.Layer]*successor{}, rulers: map[rulerKey]*standoff.Ruler{},
	}
	added, losses := m.withoutTakenOver(doc)
	m.annoSet = e.annoSetFor(doc, added)
	gone := m.findGone(added)
	var staying []*standoff.Layer
	for _, l := range added {
		lost := slices.DeleteFunc(slices.Collect(l.Items().All()), func(i int) bool {
			return i >= l.Items().Len || !gone[standoff.Node{Layer: l, Item: i}]
		})
		if len(lost) > 0 {
			losses = append(losses, m.lossOf(l, lost))
		}
		if len(lost) == 0 || len(lost) < l.Items().Len {
			staying = append(staying, l)
		}
	}
	m.annoSet = e.annoSetFor(doc, staying)
	layers, superseded := []*standoff.Layer{m.annoSet}, e.Superseded()
	for _, l := range staying {
		layers = append(layers, m.rewrite(l, gone))
		if slices.Contains(superseded, l.DTD) { // It keeps the DTD that it had.
			doc = project.WithDTDOf(doc, l)
		}
	}
	doc, err = project.Amend(doc.WithLayers(layers...), func(m *project.Manifest) { slices.Sort(m.DTDs) })
	return doc, losses, err
}

// withoutTakenOver returns the added layers, but for those whose names a source has now. That happens when a layer has
// come out with its source, and the file is given back. It is a loss unless the two have the same values.
func (m *mover) withoutTakenOver(doc *standoff.Document) (added []*standoff.Layer, losses fault.Problems) {
	for _, l := range m.earlier.Added {
		switch namesake := doc.Layer(l.Name); {
		case namesake == nil:
			added = append(added, l)
		case !slices.Equal(valuesOf(l), valuesOf(namesake)):
			losses = append(losses, fault.Problem{File: l.Name, Cause: ErrLoss, Message: "this layer was added to " +
				"the project, and a source now has another of its name; rename it"})
		}
	}
	return added, losses
}

func valuesOf(l *standoff.Layer) (values []string) {
	for i := range l.Items().All() {
		values = append(values, l.Items().Get(i, standoff.Value))
	}
	slices.Sort(values)
	return values
}

func (m *mover) lossOf(l *standoff.Layer, items []int) fault.Problem {
	what := fmt.Sprintf("%.60s", l.Items().Get(items[0], standoff.Href))
	refs, _ := m.earlier.Doc.XMLResolver(l).At(items[0], standoff.Href)
	if len(refs) > 0 && refs[0].Found() {
		if nodes := m.from.LayerFor(refs[0].Layer); nodes != nil && refs[0].First < nodes.Len {
			what = fmt.Sprintf("%.40q in %s", m.from.Text(nodes.At(refs[0].First)), nodes.Name)
		}
	}
	p := l.Problem(items[0], "this layer was added to the project, and the update takes away its target (%s)",
		cmp.Or(what, "a child"))
	p.More, p.Cause = len(items)-1, ErrLoss
	return p
}

// annoSetFor returns the annoSet of a new merged document. It lists those of some added layers that it listed before.
func (e *Earlier) annoSetFor(doc *standoff.Document, added []*standoff.Layer) *standoff.Layer {
	wasListed := entriesOf(e.Doc.Layer(project.AnnoSetName))
	listed := slices.DeleteFunc(slices.Clone(doc.Layers()), func(l *standoff.Layer) bool {
		return l.Name == project.AnnoSetName
	})
	for _, l := range added {
		if wasListed[l.Name] != "" {
			listed = append(listed, l)
		}
	}
	return project.AnnoSet(listed, doc.Files())
}

// entriesOf returns the id under which an annoSet, which may be nil, lists each file.
func entriesOf(annoSet *standoff.Layer) map[string]string {
	ids := map[string]string{}
	if annoSet == nil {
		return ids
	}
	items := annoSet.Items()
	for i := items.Len; i < items.Total(); i++ {
		ids[items.Get(i, standoff.Href)] = items.ID(i)
	}
	return ids
}

// findGone returns the items of added layers that point at what has no successor, directly or not.
func (m *mover) findGone(added []*standoff.Layer) map[standoff.Node]bool {
	gone := map[standoff.Node]bool{}
	for _, l := range added {
		resolver := m.earlier.Doc.XMLResolver(l)
		for i := range l.Items().All() {
			for _, field := range []standoff.Field{standoff.Href, standoff.Target} {
				refs, _ := resolver.At(i, field)
				if _, ok := m.move(l, refs); !ok {
					gone[standoff.Node{Layer: l, Item: i}] = true
				}
			}
		}
	}
	if len(gone) > 0 {
		m.earlier.Doc.AddDependentsAndParents(gone)
	}
	return gone
}

func (m *mover) rewrite(l *standoff.Layer, gone map[standoff.Node]bool) *standoff.Layer {
	change := standoff.Rewrite{
		Drop: func(item int) bool { return gone[standoff.Node{Layer: l, Item: item}] },
		Move: func(_ int, refs []standoff.Ref) ([]xpointer.Part, bool) {
			parts, _ := m.move(l, refs)
			return parts, parts != nil
		},
	}
	if base := m.from.LayerFor(m.earlier.Doc.BaseOf(l)); base != nil && base.Role != graph.Term {
		if s := m.successor(base); s.layer != nil && s.layer.Name != base.Name {
			change.Base = s.layer.Name
		}
	}
	return m.earlier.Doc.Rewrite(l, change)
}

func (m *mover) successor(l *graph.Layer) *successor {
	if m.successors[l] == nil {
		m.successors[l] = m.successorOf(l, m.changed[l.Source])
	}
	return m.successors[l]
}

// move returns the new parts of a pointer of an added layer, or nil if it is right as it stands. It reports false if
// the pointer names something that has gone.
func (m *mover) move(l *standoff.Layer, refs []standoff.Ref) (parts []xpointer.Part, _ bool) {
	isMoved := false
	for k := 0; k < len(refs); k++ {
		ref := refs[k]
		part, ok := m.movePart(l, ref)
		// A markable covers the same text if the cuts between its terms or tokens have gone.
		for joined := ref; !ok && l.Kind == standoff.Marks && k+1 < len(refs) && follows(refs[k+1], joined); {
			k++
			isMoved = true
			joined.Last = refs[k].Last
			part, ok = m.movePart(l, joined)
		}
		if !ok {
			return nil, false
		}
		isMoved = isMoved || part != ref.Part
		parts = append(parts, part)
	}
	if !isMoved {
		return nil, true
	}
	return parts, true
}

func follows(next, ref standoff.Ref) bool {
	return ref.Found() && next.Layer == ref.Layer && next.First == ref.Last+1
}

func (m *mover) movePart(l *standoff.Layer, ref standoff.Ref) (xpointer.Part, bool) {
	part, target := ref.Part, ref.Layer
	nodes := m.from.LayerFor(target)
	switch {
	case target != nil && target.Name == project.AnnoSetName && ref.First >= target.Items().Len:
		id := entriesOf(m.annoSet)[target.Items().Get(ref.First, standoff.Href)]
		if id == part.First {
			return part, true
		}
		return xpointer.Between(target.Name, id, id), id != ""
	case target == nil || target.IsAnnoSet() || slices.Contains(m.earlier.Added, target):
		return part, true
	case ref.Dangles(): // It must not come to name something.
		part.File = project.GoneName
		return part, true
	case part.Kind == xpointer.TextRange:
		return m.moveRange(l, ref)
	case part.Kind == xpointer.WholeFile:
		return part, m.to.Doc.Layer(target.Name) != nil
	case nodes == nil: // It names a feature, which has no place by which to find it again.
		return part, !m.changed[m.earlier.Manifest.Owner(target.Name)] && m.to.Doc.Layer(target.Name) != nil
	}
	layer, run, ok := m.moveItems(nodes, terms.Run{First: ref.First, Last: ref.Last}, l.Kind == standoff.Marks)
	if !ok {
		return part, false
	}
	items := layer.File.Items()
	first, last := items.ID(run.First), items.ID(run.Last)
	if layer.Name == target.Name && first == part.First && last == cmp.Or(part.Last, part.First) {
		return part, true
	}
	return xpointer.Between(layer.Name, first, last), first != "" && last != ""
}

// moveItems returns the successors of some items. With anyTokens, other tokens on the same text serve too.
func (m *mover) moveItems(l *graph.Layer, items terms.Run, anyTokens bool) (*graph.Layer, terms.Run, bool) {
	if items.Last >= l.Size {
		return nil, items, false
	}
	extent := m.from.Extent(l.At(items.First)).Hull(m.from.Extent(l.At(items.Last)))
	if l.Role == graph.Term {
		return m.moveTerms(extent)
	}
	s := m.successor(l)
	run, ok := s.of(items)
	if !ok && anyTokens {
		run, ok = s.over(m.ofRun(extent))
	}
	if !ok && anyTokens && l.Role == graph.Privileged { // They are no source's, and only stand for their terms.
		return m.moveTerms(extent)
	}
	return s.layer, run, ok
}

func (m *mover) moveTerms(earlier terms.Run) (*graph.Layer, terms.Run, bool) {
	run, ok := m.newTerms(earlier)
	if !ok {
		return nil, run, false
	}
	layer := m.to.LayerOf(m.to.TermIDs[run.First])
	first := int(m.to.TermIDs[run.First] - layer.First)
	return layer, terms.Run{First: first, Last: first + run.Len() - 1}, true
}

// A rulerKey names a text in one of the two states, and a unit.
type rulerKey struct {
	g    *graph.Graph
	text int
	unit standoff.Unit
}

func (m *mover) ruler(g *graph.Graph, text int, l *standoff.Layer) *standoff.Ruler {
	key := rulerKey{g, text, cmp.Or(l.Offsets, g.Unit)}
	if m.rulers[key] == nil {
		m.rulers[key] = standoff.NewRuler(g.Texts[text].Span.Of(g.Body), key.unit)
	}
	return m.rulers[key]
}

// moveRange moves a pointer at a stretch of a shared text.
func (m *mover) moveRange(l *standoff.Layer, ref standoff.Ref) (xpointer.Part, bool) {
	part := ref.Part
	text := slices.IndexFunc(m.from.Texts, func(t graph.Text) bool { return t.Name == ref.Layer.Name })
	was, ok := xpointer.ParseStringRange("#" + part.First)
	if text < 0 || text >= len(m.to.Texts) || !ok {
		return part, false
	}
	start, startFits := m.ruler(m.from, text, l).Bytes(was.Start - 1)
	end, endFits := m.ruler(m.from, text, l).Bytes(was.Start - 1 + was.Length)
	span := m.ofText(shifted(standoff.Span{Start: start, End: end}, m.from.Texts[text].Span.Start))
	if !startFits || !endFits || span == nowhere {
		return part, false
	}
	start, length := m.ruler(m.to, text, l).Range(shifted(span, -m.to.Texts[text].Span.Start))
	if start != was.Start || length != was.Length {
		part.First = fmt.Sprintf("%s%d,%d))", strings.TrimPrefix(xpointer.BodyRange, "#"), start, length)
	}
	return part, true
}
