package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestABundleKeepsTheRecordsOfOneTextTogether(t *testing.T) {
	p := newPosts(t)
	var file strings.Builder
	for i := 59; i >= 0; i-- {
		for _, who := range []string{"al", "cy"}[:1+i%2] {
			fmt.Fprintf(&file, `{"text":"Moth %d flies home","spans":[[0,4,"X"]],"_annotator_id":%q}`+"\n", i, who)
		}
	}
	testkit.Check(t, os.WriteFile(p.path("people.jsonl"), []byte(file.String()), 0o666))
	project := merged(t, p.path("a.conllu"), p.path("people.jsonl"))
	testkit.Contains(t, testkit.ReadTree(t, project)["bundle-1/people_cy.doc.span.xml"], `id="span_30"`)
	back := filepath.Join(t.TempDir(), "back")
	run(t, "split", project, "-o", back)
	testkit.Equal(t, "the file", testkit.ReadTree(t, back)["people/people.jsonl"], file.String())
}
