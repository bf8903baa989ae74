package split_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/split"
)

// The samples have a place in braces wherever a test may put something.
const (
	tigerFile = `<corpus><body><s id="s1"{on s}>{first in s}<graph root="n1"><terminals{on terminals}>` +
		`<t id="t1" word="Bats">{in t}</t>{between tokens}<t id="t2" word="fly"/>{last in terminals}</terminals>` +
		`<nonterminals><nt id="n1" cat="S"><edge idref="t1">{in edge}</edge><edge idref="t2"/>{in nt}</nt>` +
		`</nonterminals></graph>{last in s}</s>{between sentences}` + "\n" +
		`<s id="s2"><graph><terminals><t id="t3" word="Yes"/></terminals></graph></s></body></corpus>`
	mengelFile = `<s id="s1"><n id="n1" cat="S"><edge href="#id(w1)"/></n>{inside}<w id="w1" word="Yes"/></s>`
	tuppFile   = `<DAY{on root}><s><t f="Bats"><P t="NN"{on tag}>{in tag}</P>{in t}</t> {between tokens}` +
		`<t f="fly"/></s></DAY>{after root}`
	pennFile = "{head}(S (NNS Bats) (VBP fly))\n"
	teiFile  = `<TEI><p{on p}>Bats {in p}<w>fly</w></p></TEI>{after root}`
	jsonFile = `{"text": "Bats fly", "label": [[0, 4, "X"]]{member}}`
)

var places = regexp.MustCompile(`\{[a-z ]+\}`)

// with fills one place of a sample, and leaves the others empty.
func with(sample, place, content string) string {
	sample = strings.Replace(sample, "{"+place+"}", "\x00", 1)
	return strings.Replace(places.ReplaceAllString(sample, ""), "\x00", content, 1)
}

// differences verifies a project against the manifest, and against a file.
func differences(t *testing.T, project testkit.Files, file string) (byManifest, byInput string) {
	t.Helper()
	proofs, err := split.Verify(project.Document(t))
	testkit.Check(t, err)
	original := split.Source{Label: "a", Document: testkit.Files{"in": file}.Document(t)}
	compared, err := split.Verify(project.Document(t), original)
	testkit.Check(t, err)
	return proofs[0].Differences.Error(), compared[0].Differences.Error()
}

func TestWhatAReaderDoesNotUnderstandComesBack(t *testing.T) {
	const frame = `<sem><frame name="Flying"><node idref="t2"/></frame></sem>`
	for _, c := range []struct{ sample, place, content string }{
		{tigerFile, "last in s", frame},
		{tigerFile, "first in s", "<!-- checked -->"},
		{tigerFile, "in t", `<gloss>Fledermäuse</gloss>`},
		{tigerFile, "in nt", "<?editor fold?>"},
		{tigerFile, "between tokens", "stray words"},
		{tigerFile, "last in terminals", "<pause/>"},
		{tigerFile, "between sentences", `<s id="empty"/>`},
		{tuppFile, "in t", `<gloss lang="de">Fledermäuse</gloss>`},
		{tuppFile, "between tokens", "<!-- checked -->"},
		{tuppFile, "after root", "<?editor fold?>"},
		{pennFile, "head", "*x* Written for this test *x*\n"},
		{teiFile, "in p", "<!-- checked --><?editor fold?>"},
		{teiFile, "on p", ` x:n="1" xmlns:x="urn:x"`},
		{jsonFile, "member", `,"n":1,"n":2.50`},
		{jsonFile, "member", `,"a":"\u0001","b":"␁"`},
	} {
		t.Run(c.place+" "+c.content, func(t *testing.T) {
			file := with(c.sample, c.place, c.content)
			project := mergedFile(t, "in", file, "")
			back, warnings, err := splitA(t, project)
			testkit.Check(t, err)
			testkit.Contains(t, back, c.content)
			byManifest, byInput := differences(t, project, file)
			testkit.Equal(t, "the warnings and differences", warnings+byManifest+byInput, "")
		})
	}
}

func TestWhatDoesNotComeBackIsADifference(t *testing.T) {
	for _, c := range []struct{ sample, place, content, named string }{
		{tigerFile, "on terminals", ` checked="yes"`, "the attribute checked of <terminals>"},
		{tigerFile, "on s", ` xmlns:x="urn:x" x:n="1"`, "the attribute xmlns:x of <s>"},
		{tigerFile, "in edge", "<doubt/>", "<doubt>"},
		{strings.Replace(tigerFile, "t3", "t1", 1), "last in s", `<sem idref="t1"/>`, "<sem>"},
		{mengelFile, "inside", "<!-- checked -->", `"<!-- checked -->"`},
		{tuppFile, "on tag", ` by="hand"`, "the attribute by of <P>"},
		{tuppFile, "in tag", "<doubt/>", "<doubt>"},
		{tuppFile, "on root", ` xmlns="urn:x"`, "the attribute xmlns of <DAY>"},
		{tuppFile, "between tokens", "stray words", `"stray words"`},
	} {
		t.Run(c.place+" "+c.content, func(t *testing.T) {
			file := with(c.sample, c.place, c.content)
			project := mergedFile(t, "in", file, "")
			_, warnings, err := splitA(t, project)
			testkit.Check(t, err)
			testkit.Contains(t, warnings, "this comes back without "+c.named)
			byManifest, byInput := differences(t, project, file)
			testkit.Contains(t, byManifest, "a: in:1: "+c.named+" does not come back")
			testkit.Contains(t, byInput, "a: in:1: "+c.named+" does not come back")
		})
	}
}

func TestADeclarationOfAPrefixThatNothingUsesIsLayout(t *testing.T) {
	file := with(tigerFile, "on s", ` xmlns:x="urn:unused"`)
	byManifest, byInput := differences(t, mergedFile(t, "in", file, ""), file)
	testkit.Equal(t, "the differences", byManifest+byInput, "")
}

// A project of format 2 has the layers of the file without its frames, and no record of them.
func TestTheInputShowsWhatAnEarlierReaderDropped(t *testing.T) {
	project := mergedFile(t, "in", with(tigerFile, "", ""), "")
	_, byInput := differences(t, project, with(tigerFile, "last in s", "<sem><frame/></sem>"))
	testkit.Contains(t, byInput, "a: in:1: <sem> does not come back (and 1 more in this file)")
	_, byInput = differences(t, project, with(tigerFile, "last in s", "<!-- no annotation --> +"))
	testkit.Equal(t, "the differences for a comment and stray text", byInput, "")
}

// Stored projects hold the digest of what these writers make, so it must never change.
func TestTheWritersThatKeepWhatWasNotReadAreFrozen(t *testing.T) {
	for _, c := range []struct{ writer, file, want string }{
		{"ptb/2", with(pennFile, "head", "*x* A head *x*\n\n"), "*x* A head *x*\n(S (NNS Bats) (VBP fly))\n"},
		{
			"tupp/2", `<s><t f="a"><x/></t> <!--c--><t f="b"/></s>`,
			`<s><t f="a" i=""><x/></t> <!--c--><t f="b" i=""></t></s>` + "\n",
		},
		{
			"tiger/2", `<s id="s"><a/><graph><terminals><b/><t id="t" word="w"><c/></t></terminals></graph><d/></s>`,
			"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<corpus id=\"corpus\">\n<body>\n<s id=\"s\">\n<a/>\n" +
				"<graph>\n<terminals>\n<b/>\n<t id=\"t\" word=\"w\">\n<c/>\n</t>\n</terminals>\n<nonterminals>\n" +
				"</nonterminals>\n</graph>\n<d/>\n</s>\n</body>\n</corpus>\n",
		},
	} {
		project := mergedFile(t, "in", c.file, "")
		testkit.Contains(t, project["tokmerge.json"], `"writer":"`+c.writer+`"`)
		back, _, err := splitA(t, project)
		testkit.Check(t, err)
		testkit.Equal(t, c.writer, back, c.want)
	}
}
