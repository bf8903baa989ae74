package cli_test

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/antchfx/xmlquery"

	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/internal/testkit/sample"
)

func TestLayersAreValidAgainstTheirDTDs(t *testing.T) {
	xmllint := testkit.Program(t, "xmllint")
	example := testkit.Path("testdata/example")
	projects := []string{merged(t, example+"/ptb", example+"/tnt"), t.TempDir(), t.TempDir()}
	run(t, "integrate", projects[0], "-o", projects[1])
	run(t, "split", projects[0], "--layer", "tnt.ada.tok.xml", "-o", projects[2])
	samples, _ := filepath.Glob(testkit.Path("internal/codec/testdata/*.want"))
	for _, want := range samples {
		file := strings.TrimSuffix(want, ".want")
		projects = append(projects, merged(t, "a="+file, "b="+file))
	}
	for _, project := range projects {
		layers, _ := filepath.Glob(filepath.Join(project, "*.xml"))
		if out, err := exec.Command(xmllint, append([]string{"--valid", "--noout", "--nonet"},
			layers...)...).CombinedOutput(); err != nil || len(out) > 0 {
			t.Errorf("%v\n%.2000s", err, out)
		}
	}
}

func TestInlineXMLKeepsTheTextAndEveryToken(t *testing.T) {
	sample.Each(t, 40, func(t *testing.T, r *sample.Random) {
		text := r.Texts()[0]
		project := merged(t, "a="+r.Analysis(text).Write(t, t.TempDir()), "b="+r.Analysis(text).Write(t, t.TempDir()))
		var want []string
		for _, m := range runJSON[struct{ Matches []struct{ Text string } }](t, "query", project, "b:tok").Matches {
			want = append(want, strings.Join(strings.Fields(m.Text), ""))
		}
		slices.Sort(want)
		for _, overlap := range []string{"milestones", "fragments"} {
			root, err := xmlquery.Parse(strings.NewReader(run(t, "export", project, "--to", "inline", "--overlap",
				overlap)))
			testkit.Check(t, err)
			testkit.Equal(t, "the text", xmlquery.FindOne(root, "/*").InnerText(), text)
			var got []string
			for _, e := range xmlquery.Find(root,
				"//tok[starts-with(@id, 'b.') and not(@prev)] | //tok.start[starts-with(@id, 'b.')]") {
				got = append(got, strings.Join(strings.Fields(covered(root, e)), ""))
			}
			slices.Sort(got)
			testkit.Equal(t, "the tokens of b as "+overlap, got, want)
		}
	})
}

// covered returns the text of an element with its further fragments, or from a milestone to its end.
func covered(root, e *xmlquery.Node) string {
	if next := e.SelectAttr("next"); next != "" {
		return e.InnerText() + covered(root, xmlquery.FindOne(root, "//*[@id='"+next+"']"))
	}
	text, inside := e.InnerText(), false
	var walk func(n *xmlquery.Node)
	walk = func(n *xmlquery.Node) {
		inside = n == e || inside && n.SelectAttr("start") != e.SelectAttr("id")
		if inside && n.Type == xmlquery.TextNode {
			text += n.Data
		}
		for child := n.FirstChild; child != nil; child = child.NextSibling {
			walk(child)
		}
	}
	if e.Data == "tok.start" {
		walk(root)
	}
	return text
}
