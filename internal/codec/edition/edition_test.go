package edition_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/codec/edition"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func editionOf(t *testing.T, body string) *align.Edition {
	t.Helper()
	const header = `<teiHeader><title>The Owl</title></teiHeader>`
	return edition.OfDocument(codectest.MustRead(t, `<TEI>`+header+`<text>`+body+`</text></TEI>`).Doc)
}

func TestTheReadingText(t *testing.T) {
	for body, want := range map[string]string{
		"<head>Owls</head><lg><l>They\n   hoot</l><l>at us</l></lg>":               "Owls\n\nThey hoot\nat us",
		`<s>So.</s><s>Go<lb/>on<pb/>, then</s>`:                                    "So. Go on, then",
		`An owl<note> <p>A bird.</p> </note>, <fw>7</fw>a moth`:                    "An owl, a moth",
		`<figure/>O<figure/>wl<figure><figDesc>A cut</figDesc></figure>`:           "Owl",
		"h<choice>\n<sic>e</sic>\n<corr>oo</corr>\n</choice>t":                     "hoot",
		`<choice><expan>Saint</expan><abbr>St</abbr></choice>`:                     "Saint",
		`<choice><orig>vs</orig><reg/></choice> <sic>tooo</sic>`:                   "vs tooo",
		`a <choice><sic>a</sic><corr/></choice> moth`:                              "a moth",
		`<choice><unclear>fir</unclear><unclear>fur</unclear></choice>`:            "fir",
		`<expan><abbr>a<am>a</am></abbr><ex>nni</ex></expan>`:                      "anni",
		`o<subst> <del>u</del> <add>w</add> </subst>l`:                             "owl",
		`<del>no</del> <restore><del>yes</del></restore>`:                          "yes",
		`<app><rdg>a</rdg><rdgGrp><rdg>b</rdg><lem>c</lem></rdgGrp></app>`:         "c",
		`<app><rdg>a</rdg><rdg>b</rdg></app> <app from="#x"><lem>a</lem></app>`:    "a",
		"barn-\n<fw>7</fw> <pb break='no'/><lb/>\n yard":                           "barnyard",
		`barn<lb break="no"/>=yard, barn<lb break="maybe"/>yard`:                   "barnyard, barnyard",
		`Anglo-<lb break="no"/>Irish, 1914-<lb break="no"/>18`:                     "Anglo-Irish, 1914-18",
		"barn¬<lb/>\nyard, barn-<lb/>\nand":                                        "barnyard, barn- and",
		"月下\n<lb/>有鳥 鳴":                                                            "月下有鳥 鳴",
		`<div type="edition">ave</div><div type="translation">hail</div>`:          "ave",
		`<div type="commentary">hail</div>`:                                        "hail",
		`<div type="edition" subtype="primary">a</div><div type="edition">b</div>`: "a",
		"<ruby>\n<rb>梟</rb>\n<rp>(</rp><rt>ふくろう</rt></ruby>だ":                      "梟だ",
		`<w>So</w><pc>,</pc><pc>(</pc><w>owls</w><w><w>do</w><w>n't</w></w>`:       "So, (owls don't",
		`<w>นก</w><w>ฮูก</w><w>有</w><w>3</w><pc>！</pc><w>a</w><w>b</w>`:            "นกฮูก有3！a b",
		`<w>I</w> <w>do</w><w>n't</w><w>go</w>`:                                    "I don'tgo",
		`<w join="right">do</w><w>n't</w>`:                                         "don't",
		`<cit><quote>Hoot</quote><bibl>Owl</bibl></cit> “<q>no</q>”`:               "Hoot Owl “no”",
		`<name>Ida</name><hi>s</hi> <name>李</name><name>明</name>`:                  "Idas 李明",
		`<t:note xmlns:t="x">no</t:note><NOTE>yes</NOTE><!-- so -->`:               "yes",
	} {
		testkit.Equal(t, body, editionOf(t, body).Reading(), want)
	}
}

func TestNotesAreTheTextOfAFileThatHasNoOther(t *testing.T) {
	doc := codectest.MustRead(t, `<notes><note>Feed the owl.</note></notes>`).Doc
	testkit.Equal(t, "the text", edition.OfDocument(doc).Reading(), "Feed the owl.")
}

const letter = `<head>THE OWL</head><p>It sat in <choice><abbr>St</abbr><expan>Saint</expan></choice> Ives` +
	`<note>A town by the sea, far to the west of all others.</note> on a barn⸗<lb break="no"/>yard ` +
	`<app><lem>gate</lem><rdg>post</rdg><rdg>wall</rdg></app> <del>all day</del> and slept.</p>`

func TestAToolFindsWhatItHasRead(t *testing.T) {
	e := editionOf(t, letter)
	const note = "A town by the sea , far to the west of all others ."
	const reading = "THE OWL It sat in Saint Ives on a barnyard gate and slept ."
	for _, tokens := range []string{
		reading,
		"The Owl " + reading,
		strings.Replace(reading, "Ives", "Ives "+note, 1),
		strings.Replace(reading, "Saint", "St", 1),
		strings.Replace(reading, "Saint Ives", "St Ives "+note, 1),
		strings.Replace(reading, "barnyard", "barn⸗ yard", 1),
		strings.Replace(reading, "gate", "post", 1),
		strings.Replace(reading, "gate", "wall", 1),
		strings.Replace(reading, "gate", "gate all day", 1),
		strings.Replace(reading, "Saint Ives", "StSaint IvesA"+note[1:], 1),
	} {
		forms := strings.Fields(tokens)
		found, err := e.Tokens(forms, align.Options{})
		testkit.Check(t, err)
		var places []string
		for _, span := range found.Spans {
			places = append(places, span.Of(e.Text))
		}
		testkit.Equal(t, "the places", strings.Join(places, " "), strings.Replace(tokens, "barnyard", "barn⸗yard", 1))
		testkit.Equal(t, "the flaws of "+tokens, len(found.Respelled)+len(found.Missing)+len(found.Skipped), 0)
	}
}

func TestARespelledTitleStaysOutOfTheHeader(t *testing.T) {
	e := editionOf(t, letter)
	found, err := e.Tokens(strings.Fields("The Owl It sat in Saint Ives on a barnyard gate and"), align.Options{})
	testkit.Check(t, err)
	testkit.Equal(t, "the second token", found.Spans[1].Of(e.Text), "OWL")
	testkit.Equal(t, "the respelled tokens", found.Respelled, []int{0, 1})
	testkit.Equal(t, "the skipped characters", found.SkippedCharacters(e.Text), len("slept."))
}

func TestAnotherTextIsRefused(t *testing.T) {
	forms := strings.Fields("Nobody knows where moths go when winter comes")
	_, err := editionOf(t, letter).Tokens(forms, align.Options{})
	testkit.Fails(t, err, "different texts", "THE OWL")
}

func TestGuessesAreCountedInAnEdition(t *testing.T) {
	e := editionOf(t, `<p>The owls of the barn hooted 1 2 3 4 times<note>Or more.</note> before dawn came</p>`)
	found, err := e.Tokens(strings.Fields("The owls of the barn hooted one two three four times before dawn came"),
		align.Options{})
	testkit.Check(t, err)
	testkit.Equal(t, "the guesses", found.Guessed, []int{6, 7, 8, 9})
	testkit.Equal(t, "those in doubt", found.Doubtful(), []int{6, 7, 8, 9})
}

func TestCaseAloneWinsNoPassage(t *testing.T) {
	e := editionOf(t, `<p>Some <choice><sic>danes</sic><corr>Danes</corr></choice> rowed `+
		`<choice><sic>hoem</sic><corr>home</corr></choice></p>`)
	for tokens, want := range map[string]string{
		"some danes rowed home":     "Some Danes rowed home",
		"some danes rowed hoem":     "Some Danes rowed hoem",
		"▁some ▁danes ▁rowed ▁hoem": "Some Danes rowed hoem",
		"Some danes rowed hoem":     "Some danes rowed hoem", // It spells the original letter for letter.
	} {
		found, err := e.Tokens(strings.Fields(tokens), align.Options{})
		testkit.Check(t, err)
		var places []string
		for _, span := range found.Spans {
			places = append(places, span.Of(e.Text))
		}
		testkit.Equal(t, tokens, strings.Join(places, " "), want)
	}
}
