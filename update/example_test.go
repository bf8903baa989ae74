package update_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/tokmerge/tokmerge/format"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/update"
)

func tagger(label, rows string) merge.Source {
	doc, err := format.Read(strings.NewReader(rows), format.Options{Name: label + ".tsv"})
	if err != nil {
		log.Fatal(err)
	}
	return merge.Source{Label: label, Document: doc}
}

// A tagger has been run again, and now cuts the text as gold does.
func Example() {
	merged, err := merge.Merge([]merge.Source{
		tagger("gold", "She\tPRP\ndoes\tVBZ\nn't\tRB\n"),
		tagger("tnt", "She\tNN\ndoesn\tNN\n'\tPOS\nt\tNN\n"),
	}, merge.Options{})
	if err != nil {
		log.Fatal(err)
	}
	rerun := tagger("tnt", "She\tPRP\ndoes\tVBZ\nn't\tRB\n")
	result, err := update.Document(
		context.Background(),
		merged.Document,
		update.Changes{Sources: []merge.Source{rerun}},
	)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", result.Replaced[0])
	// Output:
	// {Label:tnt Tokens:2 TokensGone:3 Values:1}
}
