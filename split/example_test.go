package split_test

import (
	"fmt"
	"log"

	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

func mergedExample() *paula.Document {
	var sources []merge.Source
	for _, label := range []string{"ptb", "tnt"} {
		doc, err := paula.Read("../testdata/example/" + label)
		if err != nil {
			log.Fatal(err)
		}
		sources = append(sources, merge.Source{Label: label, Document: doc})
	}
	result, err := merge.Merge(sources, merge.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return result.Document
}

func Example() {
	result, err := split.Sources(mergedExample())
	if err != nil {
		log.Fatal(err)
	}
	for _, source := range result.Sources {
		fmt.Println(source.Label, source.Document.Files())
	}
	// Output:
	// ptb [ada.np.xml ada.text.xml ada.tok.xml ada.tok_pos.xml]
	// tnt [ada.name.xml ada.text.xml ada.tok.xml ada.tok_pos.xml]
}

func ExampleVerify() {
	proofs, err := split.Verify(mergedExample())
	if err != nil {
		log.Fatal(err)
	}
	for _, proof := range proofs {
		fmt.Printf("%s: %d files, %d differences\n", proof.Label, proof.Files, len(proof.Differences))
	}
	// Output:
	// ptb: 4 files, 0 differences
	// tnt: 4 files, 0 differences
}

func ExampleLayer() {
	_, losses, err := split.Layer(mergedExample(), "tnt.ada.tok.xml", 0)
	if err != nil {
		log.Fatal(err)
	}
	for _, loss := range losses {
		fmt.Printf("%s loses %d of %d\n", loss.Layer, loss.Removed, loss.Of)
	}
	// Output:
	// ptb.ada.tok.xml loses 4 of 9
	// ptb.ada.tok_pos.xml loses 4 of 9
}
