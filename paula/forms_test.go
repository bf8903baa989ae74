package paula_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

const span = "#xpointer(id('t1')/range-to(id('t3')))"

func plain() testkit.Files {
	files := sample.Cut("[café] [&] [bar][,] [too]")
	files["d.np.xml"] = sample.List("mark", "np", "d.tok.xml", sample.Mark("m1", span))
	files["d.np_kind.xml"] = sample.List("feat", "kind", "d.np.xml", sample.Feat("#m1", "a > b"))
	return files
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func rewriting(pattern, with string) func(string) string {
	return func(s string) string { return regexp.MustCompile(pattern).ReplaceAllString(s, with) }
}

func saving(name string, e encoding.Encoding) func(string) string {
	return func(s string) string {
		s, _ = e.NewEncoder().String(strings.Replace(s, "UTF-8", name, 1))
		return s
	}
}

// forms are ways of spelling the same document.
var forms = map[string]func(string) string{
	"plain":                 replacing(),
	"BOM":                   func(s string) string { return "\uFEFF" + s },
	"CRLF":                  replacing("\n", "\r\n"),
	"one line":              replacing("\n", ""),
	"no declaration":        rewriting(`<\?xml.*\n`, ""),
	"Latin-1":               saving("ISO-8859-1", charmap.ISO8859_1),
	"UTF-16":                saving("UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16BE without BOM":  saving("UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	"single quotes":         replacing(`'`, `"`, `"`, `'`),
	"escaped quotes":        replacing(`'`, `&apos;`),
	"id last":               rewriting(`(id="\w+") (xlink:href="[^"]*")`, "$2\n  $1"),
	"end tags":              rewriting(`<(mark|feat)( [^>]*)/>`, "<$1$2></$1>"),
	"raw > in a value":      replacing("a &gt; b", "a > b"),
	"entities":              replacing("é", "&#xE9;", "&amp;", "&#38;"),
	"CDATA":                 replacing("&amp; bar", "<![CDATA[& b]]>ar"),
	"a comment in the text": replacing("bar", "b<!-- sic -->ar"),
	"comments":              replacing("<mark ", "<!-- <mark/> -->\n<mark ", "/>\n", "/><!--x-->\n"),
	"dashes in comments":    replacing("/>\n", "/><!-- -- &amp; -->\n", "</body>", "</body><!-- -- -->"),
	"xlink on each item": replacing(` xmlns:xlink="http://www.w3.org/1999/xlink"`, "", " xlink:href",
		` xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href`),
	"xlink undeclared":    replacing(` xmlns:xlink="http://www.w3.org/1999/xlink"`, ""),
	"a prefix named href": replacing("xmlns:xlink", "xmlns:href", "xlink:href", "href:href"),
	"the older root": replacing("<paula ", "<sfb632_standard ", "</paula>", "</sfb632_standard>", "paula_id",
		"sfb_id"),
	"a DTD elsewhere": replacing("<paula ",
		`<!DOCTYPE paula SYSTEM "../dtd/wrong.dtd" [<!ENTITY x SYSTEM "x.txt">]>`+"<paula "),
	"a list with spaces":    replacing(span, "#t1 #t2  #t3"),
	"a list with commas":    replacing(span, "(#t1, #t2,#t3)"),
	"a range in a list":     replacing(span, "("+sample.Range("t1", "t2")+",#t3)"),
	"bare ids":              replacing(span, "t1 t2 t3", `"#m1"`, `"m1"`),
	"file names":            replacing(span, "d.tok.xml"+span, ` xml:base="d.tok.xml">`+"\n<mark", ">\n<mark"),
	"a base in other case":  replacing(`"d.tok.xml"`, `"D.Tok.xml"`),
	"a base without .xml":   replacing(`"d.tok.xml"`, `"d.tok"`),
	"a wrong text":          replacing(`"d.text.xml"`, `"gone.xml"`),
	"ids that are no names": replacing("t1", "9:z", "t2", "1", "t3", "0"),
	"another XPath":         replacing("//body,'',", "/paula/body, '', 0"),
	"a multiFeat": replacing(
		`<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="kind" xml:base="d.np.xml">`+"\n"+
			sample.Feat("#m1", "a > b")+"\n</featList>",
		`<multiFeatList xmlns:xlink="http://www.w3.org/1999/xlink" type="multiFeat" xml:base="d.np.xml">`+
			`<multiFeat xlink:href="#m1"><feat name="kind" value="a > b"/></multiFeat></multiFeatList>`),
}

// says checks the meaning of a document, or of the source "a" in it.
func says(t *testing.T, doc *paula.Document, label, layer string) {
	t.Helper()
	testkit.Equal(t, "problems", doc.Check(0), nil)
	view, err := doc.View(0)
	testkit.Check(t, err)
	var got []string
	for _, node := range append(view.SourceTokens(label), view.Layer(layer)...) {
		got = append(got, node.Text()+"/"+node.Features()[0].Value)
	}
	testkit.Equal(t, "the nodes", got, []string{"café/P1", "&/P2", "bar/P3", ",/P4", "too/P5", "café & bar/a > b"})
}

func TestEveryFormIsReadWrittenMergedAndSplit(t *testing.T) {
	for name, respell := range forms {
		t.Run(name, func(t *testing.T) {
			files := plain()
			for name, data := range files {
				files[name] = respell(data)
			}
			if name != "plain" && files["d.tok.xml"]+files["d.np.xml"]+files["d.text.xml"]+files["d.np_kind.xml"] ==
				plain()["d.tok.xml"]+plain()["d.np.xml"]+plain()["d.text.xml"]+plain()["d.np_kind.xml"] {
				t.Fatal("this form changes nothing")
			}
			doc := throughDisk(t, files)
			says(t, doc, "", "d.np.xml")

			other := sample.Cut("[ca][fé &] [bar,] [too]").Document(t)
			result, err := merge.Merge([]merge.Source{{Label: "b", Document: other}, {Label: "a", Document: doc}},
				merge.Options{})
			testkit.Check(t, err)
			project := throughDisk(t, testkit.FilesOf(t, result.Document))
			says(t, project, "a", "a.d.np.xml")
			back, err := split.Sources(project, "a")
			testkit.Check(t, err)
			testkit.Equal(t, "the source", testkit.FilesOf(t, back.Sources[0].Document), files)
		})
	}
}

// throughDisk reads files from a folder, and checks that writing them gives the same.
func throughDisk(t *testing.T, files testkit.Files) *paula.Document {
	t.Helper()
	doc, err := paula.Read(files.Write(t, t.TempDir()))
	testkit.Check(t, err)
	out := filepath.Join(t.TempDir(), "out")
	testkit.Check(t, doc.Write(out))
	testkit.Equal(t, "what was written", testkit.ReadTree(t, out), files)
	return doc
}

func TestOddContentComesBack(t *testing.T) {
	files := plain()
	files["tags.xml"] = strings.ReplaceAll(sample.List("type", "tags", "",
		`<type id="N"><type id="NN" name="noun"/></type>`), "x:", "")
	files["d.tag.xml"] = sample.List("feat", "tag", "d.tok.xml", sample.Feat("#t1", "tags.xml#NN"),
		sample.Feat("#t1", "twice"),
		`<feat xlink:href="#t2" target="#t1"/>`, `<feat xlink:href="#t3" target="empty"/>`,
		sample.Feat("#t4", "file:/a.mp3"))
	files["d.virtual.xml"] = sample.List("mark", "virtual", "d.np.xml",
		`<mark id="v1" type="virtual" xlink:href="(#m1,d.tok.xml#t5)"/>`)
	files["d.tree.xml"] = sample.List("struct", "tree", "",
		sample.Struct("s1", "d.np.xml#m1", "d.tok.xml"+sample.Range("t4", "t5")), `<struct id="s2"/>`)
	files["d.loop.xml"] = sample.List("rel", "loop", "d.tok.xml", sample.Rel("r1", "#t1", "#t1"))
	files["d.second.xml"] = sample.List("mark", "tok", "d.text.xml", sample.Token("t1", 0, 6))
	files["d.none.xml"] = strings.Replace(sample.List("mark", "none", "d.tok.xml"), ">\n</markList>", "/>", 1)
	files["anno.xml"] = sample.List("struct", "annoSet", "", sample.Struct("a", "d.tok.xml"),
		sample.Struct("a", "gone.xml"))
	files["anno_title.xml"] = sample.List("feat", "title", "meta", sample.Feat("#anno_1", "Bars"))
	files["a.mp3"] = "\x00\xff"
	files[".DS_Store"] = ""
	files["other.xml"] = "<TEI/>"
	files["media/b.wav"] = "b"
	files["paula_mark.dtd"] = "<!-- mine -->"
	doc := throughDisk(t, files)
	testkit.Equal(t, "problems", doc.Check(0), nil)

	other := plain()
	other["a.mp3"] = "another"
	result, err := merge.Merge([]merge.Source{
		{Label: "b", Document: other.Document(t)}, {Label: "a", Document: doc},
	}, merge.Options{})
	testkit.Check(t, err)
	project := testkit.FilesOf(t, result.Document)
	testkit.Contains(t, project["a.d.tag.xml"], "a.tags.xml#NN", "file:/a.a.mp3")
	back, err := split.Sources(throughDisk(t, project), "a")
	testkit.Check(t, err)
	testkit.Equal(t, "the source", testkit.FilesOf(t, back.Sources[0].Document), files)
}
