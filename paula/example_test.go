package paula_test

import (
	"fmt"
	"log"

	"github.com/tokmerge/tokmerge/paula"
)

func Example() {
	doc, err := paula.Read("../testdata/example/ptb")
	if err != nil {
		log.Fatal(err)
	}
	view, err := doc.View(0)
	if err != nil {
		log.Fatal(err)
	}
	for _, phrase := range view.Layer("ada.np.xml") {
		fmt.Println(phrase.ID(), phrase.Text())
	}
	// Output:
	// np1 Ada
	// np2 the New York lab
}

func ExampleBuilder() {
	b := paula.NewBuilder("Moths fly")
	moths, fly := b.Token(0, 5), b.Token(6, 9)
	sentence := b.Struct("const", b.Markable("np", moths), fly)
	b.Feature(sentence, "cat", "S")
	b.Feature(b.Relation("dep", fly, moths), "func", "nsubj")
	doc, err := b.Document()
	if err != nil {
		log.Fatal(err)
	}
	view, err := doc.View(0)
	if err != nil {
		log.Fatal(err)
	}
	for _, edge := range view.Layer("doc.const.xml")[0].Children() {
		fmt.Println(edge.To.Layer(), edge.To.Text())
		for _, relation := range edge.To.Relations() {
			fmt.Println(" ", relation.Features[0].Value, relation.To.Text())
		}
	}
	// Output:
	// doc.np.xml Moths
	// doc.tok.xml fly
	//   nsubj Moths
}
