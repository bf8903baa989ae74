package records_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestEvidence(t *testing.T) {
	checkAll(t, []reading{
		{
			name:  "the counting that puts all spans in the text, though they divide words",
			data:  "{'text':'😀 abcdef ghijkl','spans':[[4,5,'X'],[5,6,'X'],[6,7,'X'],[10,16,'Y']]}",
			spans: "spans:b/X spans:c/X spans:d/X spans:ghijkl/Y",
		},
		{
			name:    "bare numbers that divide words",
			data:    "{'text':'Idaho awaits','label':[[0,5,'LOC']],'sizes':[[1,3],[7,9]]}",
			spans:   "label:Idaho/LOC",
			warning: `the key "sizes" is unread`,
		},
		{
			name: "an emoji far down",
			data: many(100, "{'text':'Bo ran #','spans':[[0,2,'P']]}") +
				"{'text':'😀😀 Mira sailed away','spans':[[5,9,'P']]}",
			spans: strings.Repeat("spans:Bo/P ", 100) + "spans:Mira/P",
		},
	})
}

func TestPhrasesAreNoTokens(t *testing.T) {
	_, err := codectest.Read(quoted("{'sentences':['Ida ran off.','Bo sat down.']}"), "", codec.Options{})
	testkit.Fails(t, err, "a shape that tokmerge does not read")
}

func TestNamesBeforeASuffixKeepTheirEnds(t *testing.T) {
	f := codectest.MustRead(t, `{"text": "Noras Eule und Idas Hund", "entities": [[0, 4, "PER"], [15, 18, "PER"]]}`)
	testkit.Equal(t, "the spans", f.Marks(t, "span"), []string{"Nora/PER", "Ida/PER"})
	testkit.Contains(t, f.Warnings(), "codepoints,inclusive")
}
