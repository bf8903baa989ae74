package query_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/tokmerge/tokmerge/format"
	"github.com/tokmerge/tokmerge/query"
)

// Nouns that a verb follows.
func Example() {
	doc, err := format.Read(strings.NewReader("Moths/NNS fly/VBP ,/, bats/NNS hunt/VBP\n"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	q, err := query.Parse(`pos="NNS" . pos=/V.*/`)
	if err != nil {
		log.Fatal(err)
	}
	matches, err := q.Find(context.Background(), doc)
	if err != nil {
		log.Fatal(err)
	}
	for m := range matches {
		fmt.Println(m.Text, m.Nodes[1].Start)
	}
	// Output:
	// Moths fly 6
	// bats hunt 17
}
