package main

import (
	"fmt"
	"log"

	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	a, b := paula.NewBuilder("doesn't"), paula.NewBuilder("doesn't")
	a.Feature(a.Token(0, 4), "pos", "VBZ")
	a.Feature(a.Token(4, 7), "pos", "RB")
	b.Feature(b.Token(0, 5), "pos", "NN")

	result := must(merge.Merge([]merge.Source{
		{Label: "a", Document: must(a.Document())},
		{Label: "b", Document: must(b.Document())},
	}, merge.Options{}))

	for _, token := range must(result.Document.View(0)).SourceTokens("a") {
		fmt.Println(token.Text(), token.Features()[0].Value, len(token.Terms()))
	}
	for _, source := range must(split.Sources(result.Document)).Sources {
		fmt.Println(source.Label, source.Document.Files()[:3])
	}
}
