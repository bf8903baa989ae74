package merge_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/format"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/split"
)

func TestAnEditComesOutOfListsThatBorrowedTheirText(t *testing.T) {
	const lists = `[["Ida","PER"]]` + "\n" + `[["Ida","PER"]]` + "\n"
	doc, err := format.Read(strings.NewReader(lists), format.Options{Name: "a.jsonl"})
	testkit.Check(t, err)
	tokens, err := format.Read(strings.NewReader("Ida\tN\nmet\tV\nIda\tN\n\nIda\tN\nleft\tV\n"), format.Options{})
	testkit.Check(t, err)
	sources := []merge.Source{{Label: "a", Document: doc}, {Label: "b", Document: tokens}}
	result, err := merge.Merge(sources, merge.Options{})
	testkit.Check(t, err)

	const labels = "a_entities.doc.span_label.xml"
	project := testkit.FilesOf(t, result.Document)
	project[labels] = strings.ReplaceAll(project[labels], `"PER"`, `"NAME"`)
	back, err := split.Sources(project.Document(t))
	testkit.Check(t, err)
	got := testkit.FilesOf(t, back.Sources[0].Document)["a.jsonl"]
	testkit.Equal(t, "the file", got, strings.ReplaceAll(lists, "PER", "NAME"))
}
