package inlinexml_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec/inlinexml"
)

func TestVerticalTextsAndTablesFitBadly(t *testing.T) {
	for _, start := range []string{
		"<?xml version=\"1.0\"?>\n<text title=\"a b c d\">\n<s>\nOwls\tNNS\n<\tSYM\n<3\tEMO\n<g/>\n</s>\n</text>\n",
		"<s>\nOwls\nhoot\n.\n</s><s>\nSo\n",
		"<s>\nOwls NNS owl x y\nhoot VBP hoot x y\n</s>\n",
		"<s>\n" + strings.Repeat("owls noun owl x y\n", 8),
		"<b>\tO\n</b>\tO\n<br/>\tO\n",
		"<b> O\n</b> O\n<br/> O\n",
		"<!-- A comment\nof some more lines\nthan the text has -->\n<s>\nOwls\n",
		"Owls <b>hoot</b>",
		"<3 you",
	} {
		if fit := inlinexml.Fit(start); fit > 0.3 {
			t.Errorf("%q fits by %v", start, fit)
		}
	}
}

func TestXMLFitsWell(t *testing.T) {
	for _, start := range []string{
		"<d>\n<p>\nOwls hoot.\n</p>\n<p>\nMoths do not do so.\n</p>\n</d>\n",
		"<!DOCTYPE d [\n<!-- one -->\t<!ENTITY a \"b\">\n<!-- two -->\t<!ENTITY c \"d\">\n]>\n<d>&a;</d>\n",
		"<?xml version=\"1.0\"?>\n<!DOCTYPE d\n[\n<!-- one -->\t<!ENTITY a \"b\">\n<!-- cut off -->\t<!ENTI",
		"<d>\n  <name>\n    Otto\n  </name>\n</d>\n",
		"<s>\n<w pos=\"N\">\nOwls\n</w>\n</s>\n",
		"<p>\n夜里，鸟叫了。\n</p>\n",
		"<d>\n<t><![CDATA[Name\nOtto\nAge\n40\n]]></t>\n",
		"<s>\n<w>Owls</w>\t<w>hoot</w>\n",
		"<TEI\n  a=\"1\"\nb=\"2\">\n<teiHeader>\n<title a=\"cut off",
		"<d>\n<t>Name\nOtto\nAge\n40\n",
		"<p>Owls & <b>moths</p>\n",
	} {
		if fit := inlinexml.Fit(start); fit < 0.9 {
			t.Errorf("%q fits by %v", start, fit)
		}
	}
}
