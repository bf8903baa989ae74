package merge_test

import (
	"fmt"
	"log"

	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/paula"
)

// tagged builds an analysis of "doesn't" from tags and the offsets at which their tokens end.
func tagged(tags []string, ends ...int) *paula.Document {
	b, start := paula.NewBuilder("doesn't"), 0
	for i, end := range ends {
		b.Feature(b.Token(start, end), "pos", tags[i])
		start = end
	}
	doc, err := b.Document()
	if err != nil {
		log.Fatal(err)
	}
	return doc
}

func Example() {
	result, err := merge.Merge([]merge.Source{
		{Label: "ptb", Document: tagged([]string{"VBZ", "RB"}, 4, 7)},
		{Label: "tnt", Document: tagged([]string{"NN", "POS", "NN"}, 5, 6, 7)},
	}, merge.Options{})
	if err != nil {
		log.Fatal(err)
	}
	view, err := result.Document.View(0)
	if err != nil {
		log.Fatal(err)
	}
	for _, label := range view.Sources() {
		for _, token := range view.SourceTokens(label) {
			fmt.Print(label, " ", token.Features()[0].Value, ":")
			for _, term := range token.Terms() {
				fmt.Print(" ", term.Text())
			}
			fmt.Println()
		}
	}
	// Output:
	// ptb VBZ: does
	// ptb RB: n ' t
	// tnt NN: does n
	// tnt POS: '
	// tnt NN: t
}

func ExampleIntegrate() {
	result, err := merge.Merge([]merge.Source{
		{Label: "penn", Document: tagged([]string{"VBZ", "RB"}, 4, 7)},
		{Label: "ud", Document: tagged([]string{"AUX", "PART"}, 4, 7)},
	}, merge.Options{})
	if err != nil {
		log.Fatal(err)
	}
	smaller, err := merge.Integrate(result.Document)
	if err != nil {
		log.Fatal(err)
	}
	view, err := smaller.Document.View(0)
	if err != nil {
		log.Fatal(err)
	}
	for _, token := range view.Tokens() {
		fmt.Println(token.Text(), token.Features())
	}
	// Output:
	// does [{penn pos VBZ} {ud pos AUX}]
	// n't [{penn pos RB} {ud pos PART}]
}
