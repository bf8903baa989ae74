package format_test

import (
	"log"
	"os"
	"strings"

	"github.com/tokmerge/tokmerge/format"
)

// A tagger's output becomes a table.
func Example() {
	doc, err := format.Read(strings.NewReader("Moths/NNS fly/VBP\n"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := format.Write(os.Stdout, doc, format.Export{Format: "tsv", Name: "moths"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// document	start	end	text	pos
	// moths	0	5	Moths	NNS
	// moths	6	9	fly	VBP
}
