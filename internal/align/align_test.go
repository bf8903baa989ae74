package align_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

const refused = "(refused)"

// bracketed returns the text with brackets around the places of the forms.
func bracketed(text string, forms []string) string {
	found, err := align.Tokens(text, forms, align.Options{})
	if err != nil {
		return refused
	}
	var b strings.Builder
	done := 0
	for _, s := range found.Spans {
		if s.Start >= done { // or it shares the text of the one before it
			b.WriteString(text[done:s.Start] + "[" + s.Of(text) + "]")
			done = s.End
		}
	}
	return b.String() + text[done:]
}

func TestPlacements(t *testing.T) {
	for name, c := range map[string]struct{ forms, want string }{
		"brackets and slashes":  {`a -LSB- 1\/2 -RSB- -lcb- b -rcb-`, "[a] [⟦][1/2][⟧] [{][b][}]"},
		"quotes":                {"`` Go , '' ` he ' said", "[„][Go][,][“] [‹][he][›] [said]"},
		"dashes":                {"1 - 2 -- or so - no", "[1][–][2] [–] [or] [so][—][no]"},
		"a long dash cut short": {"wait here -- for the bus", "[wait] [here] [-----] [for] [the] [bus]"},
		"entities in the forms": {"a &lt; b &amp; c", "[a] [<] [b] [&] [c]"},
		"an entity cut apart":   {"R & amp ; D", "[R][&][amp][;][D]"},
		"case and ligatures":    {"STRASSE final", "[Straße] [ﬁnal]"},
		"invisible characters":  {"one two", "\uFEFF[o\u200Bne]\u200E [two]"},
		"no-break spaces":       {"10_000 km", "[10\u00A0000]\u202F[km]"},
		"wide forms":            {"価格 は 100 円", "[価格][は][１００][円]"},
		"a skipped word":        {"we saw the rest of it all", "[we] [saw] other [the] [rest] [of] [it] [all]"},
		"a skipped prefix":      {"ask Brien about it now", "[ask] O'[Brien] [about] [it] [now]"},
		"no borrowed letters": {
			"we ran to the a band today again", "[we] [ran] [to] [the][] [band] [today] [again]",
		},
		"a word in its twin":     {"she is in the inn today", "[she] [is] within [in] [the] [inn] [today]"},
		"an inserted word":       {"we saw um the rest of it", "[we] [saw][] [the] [rest] [of] [it]"},
		"a corrected word":       {"it is the colour of rust", "[it] [is] [the] [color] [of] [rust]"},
		"a replaced word":        {"call me at NUM in the day", "[call] [me] [at] [555] [in] [the] [day]"},
		"two words for one":      {"wir gehen zu dem alten Haus", "[wir] [gehen] [zum] [alten] [Haus]"},
		"a skipped heading":      {"Moths fly at night .", "By Ada\n\n[Moths] [fly] [at] [night][.]"},
		"bytes of a character":   {"the Ġowner âĢ Ļ s Ġdog Ġsat", "[the] [owner][’][s] [dog] [sat]"},
		"a model's own tokens":   {"[CLS] we [UNK] moth ##s [SEP]", "[][we] [🦋] [moth][s][]"},
		"marks that are text":    {"C++ and ## are -based signs", "[C++] [and] [##] [are] [-based] [signs]"},
		"lost accents":           {"le ete ##indre est la", "[le] [éte][indre] [est] [là]"},
		"a broken word":          {"the representatives of it", "[the] [repre-\nsentatives] [of] [it]"},
		"a fused token":          {"wir habens gut gemacht", "[wir] [haben es] [gut] [gemacht]"},
		"a fused word":           {"il vient de le village", "[il] [vient] [du] [village]"},
		"another character":      {"我们 明天 去 看 朋友", "[我們][明天][去][看][朋友]"},
		"traces in a short text": {"it *T*-1 was 0 seen *", "[it][] [was][] [seen][]"},
		"a skipped ending":       {"Moths fly at night .", "[Moths] [fly] [at] [night][.] Bats too."},
	} {
		text := strings.NewReplacer("[", "", "]", "", "⟦", "[", "⟧", "]").Replace(c.want)
		if got, want := bracketed(text, strings.Fields(c.forms)),
			strings.NewReplacer("⟦", "[", "⟧", "]").Replace(c.want); got != want {
			t.Errorf("%s:\n got %q\nwant %q", name, got, want)
		}
	}
}

func TestDifferentTextsAreRefused(t *testing.T) {
	const text = "The moth that we saw in the garden was on a leaf, and it did not move at all."
	for forms, says := range map[string]string{
		"The moth that we heard of last year had long gone .": `this source: "heard of last year had long gone ."` +
			"\n    the text:    \"saw in the garden",
		"moth that garden was leaf and move at": "only scattered",
		"he hat he den as lea id":               "different texts",
	} {
		_, err := align.Tokens(text, strings.Fields(forms), align.Options{})
		testkit.Fails(t, err, says)
	}
	_, err := align.Tokens("A moth.", []string{"a", "moth", "."}, align.Options{Exact: true})
	testkit.Fails(t, err, "--align exact")
}

func TestSharedCases(t *testing.T) {
	data, err := os.ReadFile(testkit.Shared(t, "data/alignment.json"))
	testkit.Check(t, err)
	var cases []struct {
		Name, Text string
		Tokens     []string
		Want       *string
	}
	testkit.Check(t, json.Unmarshal(data, &cases))
	if len(cases) == 0 {
		t.Fatal("there are no cases")
	}
	for _, c := range cases {
		want := refused
		if c.Want != nil {
			want = *c.Want
		}
		testkit.Equal(t, c.Name, bracketed(c.Text, c.Tokens), want)
	}
}

// Each file has a token a row, with its true place in the raw text beside it.
func TestTokensWithKnownPlaces(t *testing.T) {
	for _, name := range knownSets(t, "placement") {
		s := readKnownSet(t, name)
		found, err := align.Tokens(s.text, s.forms, align.Options{})
		testkit.Check(t, err)
		wrong := 0
		for i, want := range s.places {
			if !want.Empty() && found.Spans[i] != want {
				wrong++
			}
		}
		if wrong*1000 > len(s.forms) {
			t.Errorf("%s: %d of %d tokens are not in their places", name, wrong, len(s.forms))
		}
	}
}
