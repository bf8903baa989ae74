package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

// spanScore returns the numbers of a comparison's line for spans.
func spanScore(t *testing.T, inputs ...string) string {
	t.Helper()
	_, rest, _ := strings.Cut(run(t, append([]string{"compare"}, inputs...)...), "Spans")
	line, _, _ := strings.Cut(rest, "\n")
	return strings.Join(strings.Fields(line), " ")
}

func TestListsOfQuotesGoIntoBundles(t *testing.T) {
	var texts, lists strings.Builder
	for i := range 55 {
		fmt.Fprintf(&texts, `{"text":"Ida met Ida on day %d","label":[[0,3,"PER"]]}`+"\n", i)
		lists.WriteString(`[["Ida","PER"]]` + "\n")
	}
	dir := t.TempDir()
	gold, model := filepath.Join(dir, "gold.jsonl"), filepath.Join(dir, "model.jsonl")
	testkit.Check(t, os.WriteFile(gold, []byte(texts.String()), 0o600))
	testkit.Check(t, os.WriteFile(model, []byte(lists.String()), 0o600))

	project := merged(t, model, gold)
	testkit.Contains(t, testkit.ReadTree(t, project)["tokmerge.json"], `"bundles":{"bundle-1":55}`)
	testkit.Equal(t, "the score", spanScore(t, project), "100.00 100.00 100.00 55 55 55")
	run(t, "verify", project, model, gold)
}

func TestListsOfQuotesKeepToTheirRecordsWhereSomeHaveNoPartner(t *testing.T) {
	var texts, lists strings.Builder
	for i := range 60 {
		fmt.Fprintf(&texts, `{"id":"d%d","text":"Bo has %d cats","entities":[[0,2,"PER"]]}`+"\n", i, i*i)
		if i != 1 {
			fmt.Fprintf(&lists, `{"id":"d%d","entities":[{"text":"Bo","label":"PER"}]}`+"\n", i)
		}
	}
	unknown := `{"id":"zz","entities":[{"text":"Bo","label":"PER"}]}` + "\n"
	dir := testkit.Files{
		"gold.jsonl": texts.String(), "fewer.jsonl": lists.String(), "other.jsonl": lists.String() + unknown,
	}.Write(t, t.TempDir())
	gold := filepath.Join(dir, "gold.jsonl")
	fewer := filepath.Join(dir, "fewer.jsonl")
	testkit.Equal(t, "one lacking", spanScore(t, gold, fewer), "100.00 98.33 99.16 59 60 59")
	testkit.Equal(t, "one more", spanScore(t, gold, filepath.Join(dir, "other.jsonl")), "98.33 98.33 98.33 59 60 60")
}

func TestQuotesFindTheEntitiesOfANovel(t *testing.T) {
	gold := testkit.Shared(t, "data/spans/litbank/alice.ann")
	for _, name := range []string{"pipeline", "wrong-offsets", "list", "list-with-text"} {
		got := spanScore(t, gold, testkit.Shared(t, "data/quoted/"+name+".json"))
		testkit.Equal(t, name, got, "100.00 96.00 97.96 72 75 72")
	}
}
