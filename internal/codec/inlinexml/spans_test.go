package inlinexml_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestElementsThatLabelWordsAreSpans(t *testing.T) {
	span := regexp.MustCompile(`span_\d+ "(.*)" .*\blabel=(\S+)`)
	for data, want := range map[string]string{
		`<r><PER>Ida</PER> left <ORG><LOC>Oslo</LOC> Zoo</ORG>.</r>`:               "Ida/PER|Oslo Zoo/ORG|Oslo/LOC",
		`<r>Ask <e type="PER">Ida</e> or <ENAMEX TYPE="ORG">us</ENAMEX>.</r>`:      "Ida/PER|us/ORG",
		`<r><PER>Ida</PER> <LOC>Oslo</LOC></r>`:                                    "Ida/PER|Oslo/LOC",
		`<mail><to>Ida</to> <from>Bo</from></mail>`:                                "",
		`<p>Owls <italic>hoot</italic>.</p>`:                                       "",
		"<r>\n<s><PER>Ida</PER></s>\n</r>":                                         "Ida/PER",
		`<r><x><name><w>Ida</w></name><w>l<m2>eft</m2></w></x></r>`:                "Ida/name",
		`<r>In <date>May</date> she <hi>said</hi> <QUOTE>no</QUOTE> <B>so</B></r>`: "May/date|no/QUOTE",
		"<DOC>\n<DOCNO>7</DOCNO>\n<BODY>Ask <PER>Ida</PER></BODY>\n</DOC>":         "Ida/PER",
		`<r><satz>Ida left.</satz> <satz>We stay.</satz></r>`:                      "",
		`<r>It is late, and we all know why. <claim>We must go.</claim></r>`:       "We must go./claim",
		`<r>Ask <e class="PER">Ida</e> <kbd>now</kbd> <seg type="s">or</seg></r>`:  "Ida/PER",
		`<p>Ask <span class="PER">Ida</span> at <seg type="LOC">Oslo</seg></p>`:    "Oslo/LOC|Ida/PER",
		`<span class="sign">It aches.</span>`:                                      "It aches./sign",
		`<text><LOC>Oslo</LOC></text>`:                                             "Oslo/LOC",
		`<DOC><TEXT>Owls hoot</TEXT></DOC>`:                                        "",
		`<r><OUT>Owls hoot.</OUT></r>`:                                             "",
		`<r><meta>By <PER>Ida</PER></meta>Owls hoot.</r>`:                          "",
		`<TEI><p>Ask <persName>Ida</persName> in <LOC>Oslo</LOC>.</p></TEI>`:       "Oslo/LOC",
		`<text><body><p>Ask <rs type="person">her</rs>.</p></body></text>`:         "",
	} {
		f := codectest.MustRead(t, data)
		var got []string
		for _, m := range span.FindAllStringSubmatch(f.Says(t), -1) {
			got = append(got, m[1]+"/"+m[2])
		}
		testkit.Equal(t, data, strings.Join(got, "|"), want)
		f.ComesBack(t)
	}
}
