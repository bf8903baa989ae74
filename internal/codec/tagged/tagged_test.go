package tagged_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

// labelled has files with their texts and spans.
var labelled = []struct{ data, text, spans string }{
	{"<PER>Ida</PER> rows to <LOC>Hull</LOC>.", "Ida rows to Hull.", "Ida/PER|Hull/LOC"},
	{"Then <person>Ida</person> rows.", "Then Ida rows.", "Ida/person"},
	{`<ENAMEX ID=3 TYPE="PER">Ida</ENAMEX> has <n class='a b'>2</n> <x label=“Y”>oars</x>`, "Ida has 2 oars",
		"Ida/PER|2/a b|oars/Y"},
	{"<ORG>B&Q</ORG> is <3 a <b and c> <ida@example.org>", "B&Q is <3 a <b and c> <ida@example.org>", "B&Q/ORG"},
	{"<ORG>B&amp;Q</ORG> &lt; 3", "B&Q < 3", "B&Q/ORG"},
	{"At <ORG><LOC>Hull</LOC> Docks</ORG>", "At Hull Docks", "Hull Docks/ORG|Hull/LOC"},
	{"<ORG><LOC>Hull</LOC> Docks</ORG>\nIt is <X>big</X>.", "Hull Docks\nIt is big.", "Hull Docks/ORG|Hull/LOC|big/X"},
	{"At <ORG><LOC>Hull</LOC></ORG>", "At Hull", "Hull/ORG|Hull/LOC"},
	{"<X>a <Y>b</X> c</Y> d", "a b c d", "a b/X|b c/Y"},
	{"pro-<LOC>Hull</LOC>ers meet<PER> Ida </PER>here", "pro-Hullers meet Ida here", "Hull/LOC|Ida/PER"},
	{"We met <PER> Ida </PER> , and left .", "We met  Ida  , and left .", "Ida/PER"},
	{"<PER>李明</PER>在<LOC>上海</LOC>。\n好。\n是。", "李明在上海。\n好。\n是。", "李明/PER|上海/LOC"},
	{`<?xml version="1.0"?><out><PER>Ida</PER> & <br/><b>I</b></out>`, "Ida & I", "Ida/PER"},
	{"<L1><PER>Ida</PER> rows.</L1>\n<L1>I do not.</L1>", "Ida rows.\nI do not.", "Ida/PER"},
	{`<p type="x"><span class="PER">Ida</span> & <span>I</span> <CODE>A1</CODE></p>`, "Ida & I A1", "Ida/PER|A1/CODE"},
	{"A <cell>T cell</cell> is <foreign>in situ</foreign>", "A T cell is in situ", "T cell/cell"},
	{"[Ida](PER) [sic] is [here](https://example.org)", "Ida [sic] is [here](https://example.org)", "Ida/PER"},
	{"[[Hull](GPE.NAM) [old] Inn](work of art) shut", "Hull [old] Inn shut", "Hull [old] Inn/work of art|Hull/GPE.NAM"},
	{"At [[Hull](LOC)](ORG) it is <b>wet</b>", "At Hull it is <b>wet</b>", "Hull/ORG|Hull/LOC"},
}

func TestLabelsGiveSpans(t *testing.T) {
	for _, c := range labelled {
		f := codectest.MustRead(t, c.data+"\n")
		testkit.Equal(t, "the format of "+c.data, f.Record.Format, "tags")
		testkit.Equal(t, "the text", f.Doc.Texts()[0].Items().Text, c.text)
		testkit.Equal(t, "the spans", strings.Join(f.Marks(t, "span"), "|"), c.spans)
		testkit.Equal(t, "the warnings for "+c.data, f.Warnings(), "")
		testkit.Equal(t, "the patches for "+c.data, len(f.Record.Lines.Odd), 0)
	}
}

func TestFlawedTagsAreWarnedOfWithTheirLines(t *testing.T) {
	for data, says := range map[string]string{
		"<PER>Ida</PER> rows.\n<PER>Bo met <PER>Cy</PER>.": "line 2: a tag that is never closed",
		"<PER>Ida</PER> rows.\n\nBo</PER> does not.":       "line 3: an end tag that closes nothing",
		"<PER>Ida</PER> rows <LOC> </LOC>.":                "line 1: a label around no text",
		"[Ida](PER) rows.\nBo](PER) does not.":             "line 2: a label with no opening bracket",
		"<PER>Ida</PER> and <PER>Bo</PER>\nsaw [Cy](PER).": "line 2: a label in another notation",
	} {
		testkit.Contains(t, codectest.MustRead(t, data).Warnings(), says)
	}
}

func TestWordsKeepTheirLinesAfterATagOfSeveral(t *testing.T) {
	f := codectest.MustRead(t, "So <e\ntype=\"PER\">Ida</e> rows\nhome.")
	testkit.Equal(t, "the lines", f.Doc.Origin().Lines, []int32{1, 2, 2, 3})
}

func TestRawTextsStayRaw(t *testing.T) {
	page := strings.Repeat("The tide came in, and the boats rose. ", 100)
	for _, data := range []string{
		"It is <b>wet</b>, as [the news](https://example.org) and [a page](notes.md) say.",
		"It is free, under the [MIT](LICENSE) licence, as stated.",
		"Read [Getting started](Getting-started) first, and then go on.",
		"Call rows[i](x), and see ![a boat](boat) there, if you like.",
		"Write `<PER>Ida</PER>`, and then go on with it.",
		"See [this](intro), [that](a.md), and [more](b.md), if you like.",
		page + "It has a <port>quay</port>, and a <port>dock</port>.",
	} {
		if _, err := codectest.Read(data, "", codec.Options{}); !errors.Is(err, codec.ErrRawText) {
			t.Errorf("%.80q gives %v", data, err)
		}
	}
}

func TestOtherFormatsKeepTheirFiles(t *testing.T) {
	for data, format := range map[string]string{
		"<r><PER>Ida</PER> rows.</r>":                                                 "xml",
		"<TITLE>Boats</TITLE>\n<NE type=\"PER\">\nIda\n</NE>\nrows\n.":                "columns",
		"Ida\tNNP\tso <X>a</X>\nrows\tVBZ\tso <X>b</X>\n":                             "columns",
		"So/RB " + strings.Repeat("<NE>Ida/NNP</NE> rows/VBZ a/DT boat/NN ./.\n", 20): "slash",
		`{"text": "So <PER>Ida</PER> rows", "label": [[0, 2, "X"]]}`:                  "json",
	} {
		testkit.Equal(t, data, codectest.MustRead(t, data).Record.Format, format)
	}
}

func TestDamagedXMLIsStillAnError(t *testing.T) {
	for _, data := range []string{
		`<TEI xmlns="x"><p>So <name type="a">Ida</name> & I</p></TEI>`,
		"<list><NAME>Ida & I</NAME><AGE>9</AGE></list>",
	} {
		_, err := codectest.Read(data, "", codec.Options{})
		testkit.Fails(t, err, "&amp;")
	}
}

func TestALateAmpersandIsFound(t *testing.T) {
	f := codectest.MustRead(t, "<r>"+strings.Repeat("So <PER>Ida</PER> rows.\n", codec.StartSize/20)+"& I</r>")
	testkit.Equal(t, "the format", f.Record.Format, "tags")
}

func TestAFewLabelsGetAWarning(t *testing.T) {
	f := codectest.MustRead(t, "So <port>Hull</port> is wet, "+strings.Repeat("and it rains on, ", 20))
	testkit.Contains(t, f.Warnings(), "might be meant as running text")
}

func TestATextWithoutLabelsAmongOthers(t *testing.T) {
	for _, data := range []string{
		"It rained, and then stopped.", "It rained all day", "```\nIt rained, alas.\n```", "<X>It rained & hailed</X>",
	} {
		f, err := codectest.Read(data, "", codec.Options{AmongTagged: func() bool { return true }})
		testkit.Check(t, err)
		testkit.Equal(t, data, f.Record.Format, "tags")
		testkit.Equal(t, "the first word", f.Doc.Origin().Forms.At(0), "It")
		f.ComesBack(t)
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{"<A>a</B> <!-- x --> <C></C>\r\n", "a](X) [ ](Y)", "Hi:\n```\n<A>a</A> b\n```\n"}
	for _, c := range labelled {
		seeds = append(seeds, c.data)
	}
	codectest.Fuzz(f, "tags", "", seeds...)
}
