package project

import (
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// A Grid is the terms and privileged tokens of a text, from which its layers are written.
type Grid struct {
	Number TextNumber
	Body   string
	Terms  []standoff.Span
	Tokens []terms.Run
	Ladder terms.Ladder // of Tokens
}

// Layers returns the text, its terms and its privileged tokens.
func (g *Grid) Layers(unit standoff.Unit) []*standoff.Layer {
	n := g.Number
	termLayer := standoff.ConstructTokens(n.Term(), n.Text(), g.Body, unit, g.Terms, func(w *standoff.Writer, i int) {
		w.Raw("term_")
		w.Int(i + 1)
	})
	head := standoff.NewHead(n.Tok(), standoff.Structs, "tok", n.Term(), 0)
	tokLayer := standoff.Construct(n.Tok(), head, func(w *standoff.Writer) {
		edge := edgeTo("", "term_")
		for i, run := range g.Tokens {
			w.Raw("\n<struct id=\"tok_")
			w.Int(i + 1)
			w.Raw(`">`)
			writeEdges(w, edge, run)
			w.Raw("</struct>")
		}
		w.Raw("\n")
	})
	return []*standoff.Layer{standoff.ConstructText(n.Text(), g.Body), termLayer, tokLayer}
}

func edgeTo(file, id string) string { return `<rel xlink:href="` + file + "#" + id }

// writeEdges writes an edge for each child: of a range or list, Pepper would keep only the last.
func writeEdges(w *standoff.Writer, edge string, children terms.Run) {
	for i := children.First; i <= children.Last; i++ {
		w.Raw(edge)
		w.Int(i + 1)
		w.Raw(`"/>`)
	}
}

// Edges returns a function that writes the edges of a token's struct: to privileged tokens if the
// token starts and ends with them (the paper's cases A and C), and else to terms (B and D).
// The layer's base must be the privileged tokens.
func (g *Grid) Edges() func(*standoff.Writer, terms.Run) {
	toTerm, toTok := edgeTo(g.Number.Term(), "term_"), edgeTo("", "tok_")
	return func(w *standoff.Writer, token terms.Run) {
		if tokens, ok := g.Ladder.LinedUp(token); ok {
			writeEdges(w, toTok, tokens)
		} else {
			writeEdges(w, toTerm, token)
		}
	}
}

// Stoks returns the layer of tokens that no source owns.
func (g *Grid) Stoks(ids []string, runs []terms.Run) *standoff.Layer {
	name, edges := g.Number.Stok(), g.Edges()
	return standoff.Construct(name, standoff.NewHead(name, standoff.Structs, "stok", g.Number.Tok(), 0), func(w *standoff.Writer) {
		for i, run := range runs {
			w.Raw("\n<struct id=\"")
			w.Escaped(ids[i])
			w.Raw(`">`)
			edges(w, run)
			w.Raw("</struct>")
		}
		w.Raw("\n")
	})
}
