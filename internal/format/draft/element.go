package draft

import (
	"strconv"

	"github.com/tokmerge/tokmerge/internal/build"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// Markup is the namespace of the markables that stand for elements of inline markup. Each name of
// an element is a layer.
const Markup = "markup"

// Milestone is the feature of an element that holds no token. Its markable is on the token that it
// stands "before", or at the end of a file, "after".
var Milestone = build.Name{Namespace: "place", Local: "milestone"}

// mostLayers keeps a file with a new element on every line from making a layer for each.
const mostLayers = 1000

// An Element is inline markup that has been opened.
type Element struct {
	build.Node
	first int
}

// Number gives a node the next id of the form "e12". The numbers keep the order of elements that
// start together.
func (d *Draft) Number(n build.Node) {
	d.serial++
	d.SetID(n, "e"+strconv.Itoa(d.serial))
}

// Open begins an element before the next token.
func (d *Draft) Open(name string, line int, attributes []Pair) (Element, error) {
	n := d.Mark(build.Name{Namespace: Markup, Local: name})
	if d.Layers() > mostLayers {
		return Element{}, fault.AtLine(line, "the file has more names of elements than the limit of %d", mostLayers)
	}
	d.Number(n)
	d.Features(n, attributes)
	return Element{n, len(d.Tokens)}, nil
}

// Close ends an element after the last token so far.
func (d *Draft) Close(e Element) {
	if e.first == len(d.Tokens) {
		d.waiting = append(d.waiting, e.Node)
	} else {
		d.Cover(e.Node, terms.Run{First: e.first, Last: len(d.Tokens) - 1})
	}
}

// Finish places the elements that no token follows.
func (d *Draft) Finish() {
	if len(d.Tokens) > 0 {
		d.settle("after")
	}
}

func (d *Draft) settle(side string) {
	for _, n := range d.waiting {
		d.Cover(n, terms.Run{First: len(d.Tokens) - 1, Last: len(d.Tokens) - 1})
		d.Feature(n, Milestone, side)
	}
	d.waiting = d.waiting[:0]
}
