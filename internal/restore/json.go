package restore

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/jsontree"
	"github.com/tokmerge/tokmerge/internal/sourceview"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// The features of a record of JSON. Its Template is the record with a hole for each value that the layers
// have. RecordText has the bytes of the source's text at which the record's starts and ends.
var (
	Template   = analysis.Name{Namespace: analysis.Layout, Local: "json"}
	RecordText = analysis.Name{Namespace: analysis.Layout, Local: "range"}
)

// HoleSign begins a string that is a hole. A string that begins with it anyway has it twice. After it
// come one of the kinds below, a node as "NAMESPACE:ID", and for a feature, a space and its name.
const HoleSign = "§"

// The kinds of hole.
const (
	HoleString  = "s" // the value of a feature
	HoleLiteral = "l" // the same, without quotes
	HoleForm    = "f" // the node's own spelling
	HoleStart   = "<" // its offsets in the record's text
	HoleEnd     = ">"
	HoleText    = "t" // the record's text
)

// ControlsAsPictures is the style's Escapes if the layers show control characters by their pictures.
const ControlsAsPictures = "controls"

type jsonWriter struct {
	*sourceview.Reader
	nodes map[string]graph.ID
	ruler *standoff.Ruler
	text  standoff.Span // of the record at hand
}

// writeJSON writes a record a line, with the style's Separator between them.
func writeJSON(v *sourceview.Reader) string {
	w := &jsonWriter{Reader: v, nodes: map[string]graph.ID{}, ruler: rulerOf(v)}
	var records []graph.ID
	for _, l := range v.Layers {
		for i := 0; i < l.Len && l.Role >= graph.Token; i++ {
			w.nodes[l.Namespace+":"+v.Name(l.At(i))] = l.At(i)
		}
		if l.Type == "record" && l.Role == graph.Mark {
			records = l.IDs()
		}
	}
	b := []byte(v.Style.Head)
	for _, id := range records {
		template, _ := v.TakeIn(id, Template)
		values, err := jsontree.Parse(template)
		if err != nil || len(values) != 1 {
			continue // it is then counted as left out
		}
		place, _ := v.TakeIn(id, RecordText)
		if _, err := fmt.Sscan(place, &w.text.Start, &w.text.End); err != nil || w.text.Start > w.text.End {
			w.text = standoff.Span{}
		}
		w.text = standoff.Span{Start: min(max(0, w.text.Start), len(v.Body)), End: min(max(0, w.text.End), len(v.Body))}
		w.fill(values[0])
		v.MarkWritten(id)
		if len(b) > len(v.Style.Head) {
			b = append(b, v.Style.Separator+"\n"...)
		}
		b = values[0].Append(b)
	}
	return string(b) + v.Style.Tail
}

// fill fills the holes of a value, and reports whether their nodes are all still there. An object or a
// tuple whose node is gone leaves its array.
func (w *jsonWriter) fill(v *jsontree.Value) bool {
	if hole, ok := strings.CutPrefix(v.Text, HoleSign); ok && v.Kind == jsontree.String {
		return w.fillHole(v, hole)
	}
	whole := true
	v.Items = slices.DeleteFunc(v.Items, func(item *jsontree.Value) bool {
		if w.fill(item) {
			return false
		}
		leaves := v.Kind == jsontree.Array && item.Items != nil
		whole = whole && leaves
		return leaves
	})
	return whole
}

func (w *jsonWriter) fillHole(v *jsontree.Value, hole string) bool {
	if hole == "" || strings.HasPrefix(hole, HoleSign) {
		v.Text = hole
		return true
	}
	kind := hole[:1]
	name, feature, _ := strings.Cut(hole[1:], " ")
	id, ok := w.nodes[name]
	if !ok {
		v.Kind, v.Text = jsontree.Literal, "null"
		return false
	}
	w.MarkWritten(id)
	switch kind {
	case HoleText:
		v.Text = w.text.Of(w.Body)
	case HoleForm:
		v.Text = w.Form(id)
	case HoleStart, HoleEnd:
		at := w.Span(id).Start
		if kind == HoleEnd {
			at = w.Span(id).End
		}
		v.Kind = jsontree.Literal
		v.Text = strconv.Itoa(w.ruler.Units(at) - w.ruler.Units(w.text.Start))
	default:
		v.Text, ok = w.Take(id, feature)
		if !ok {
			v.Kind, v.Text = jsontree.Literal, "null"
		} else if kind == HoleLiteral && json.Valid([]byte(v.Text)) {
			v.Kind = jsontree.Literal
		}
	}
	if w.Style.Escapes == ControlsAsPictures {
		v.Text = strings.Map(func(r rune) rune {
			if 0x2400 <= r && r < 0x2420 {
				return r - 0x2400
			}
			return r
		}, v.Text)
	}
	return true
}
