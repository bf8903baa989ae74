package inlinexml_test

import (
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestXMLWhoseStringValueIsNotItsTextIsRefused(t *testing.T) {
	const text, offsets = `<text>Otto saw an owl.</text>`, "with offsets"
	long := "<text>" + strings.Repeat("Otto saw an owl.\n", 5000) + "</text>"
	for data, says := range map[string]string{
		`<d>` + long + `<e begin="1" end="2"/></d>`:                                     offsets,
		`<d>` + text + `<e charOffset="0-3"/></d>`:                                      offsets,
		`<d>` + text + `<e offset="1" length="2"/></d>`:                                 offsets,
		`<d>` + text + `<e from="0" to="4">PERSON</e></d>`:                              offsets,
		`<d><e from="0" to="4">PERSON</e>` + text + `</d>`:                              offsets,
		`<d>` + text + `<e p="0" q="4"/><e p="5" q="8"/><e p="9" q="11"/></d>`:          offsets,
		`<d>` + text + `<e p="0" q="3"/><e p="5" q="7"/><e p="9" q="10"/></d>`:          offsets,
		`<d>` + text + `<e p="5" q="3"/><e p="9" q="2"/><e p="12" q="3"/></d>`:          offsets,
		`<d>` + text + `<e at="5" text="saw"/></d>`:                                     offsets,
		`<d>` + text + `<e p="5" q="8" wort="saw"/></d>`:                                offsets,
		`<d><a><span start="0" end="8"/><quote>barn owl</quote></a></d>`:                offsets,
		`<s><w id="a">a</w><w id="b">b</w><dep to="a"/><dep to="b"/></s>`:               "ids of tokens",
		`<d>Otto saw an owl.<e start="0" end="4"/></d>`:                                 offsets,
		`<d><e START="10" END="13">Otto</e><e START="50" END="52">owl</e></d>`:          offsets,
		`<d><e><start>0</start><end>4</end></e></d>`:                                    offsets,
		`<TEI><p>Otto saw it.</p><seg corresp="#string-range(p,0,4)"/></TEI>`:           offsets,
		`<data><annotations><entity><span>0,4</span></entity></annotations></data>`:     "Anafora",
		`<collection><passage><offset>0</offset>` + text + `</passage></collection>`:    "BioC",
		`<r>` + text + `<TAGS><N spans="0~4"/></TAGS></r>`:                              "i2b2",
		`<d><token t_id="1">a</token><token t_id="2">b</token><m><a t_id="2"/></m></d>`: "ids of tokens",
		`<TEI><w xml:id="a">a</w><spanGrp><span from="#a">DT</span></spanGrp></TEI>`:    "ids of tokens",
		`<d><title>Owls</title><n word="Otto"/><n word="sleeps"/></d>`:                  "in attributes",
		`<d><title>Owls</title>` + strings.Repeat(`<n v="owl"/>`, 10) + `</d>`:          "in attributes",
		`<d><tok><orth>owls</orth><lex><base>owl</base></lex></tok></d>`:                "field of a record",
		`<d>` + strings.Repeat(`<z><wort>Eule</wort><art>N</art></z>`, 3) + `</d>`:      "field of a record",
		`<TEI><fs><f name="orth"><string>owl</string></f></fs></TEI>`:                   "field of a record",
		`<d>` + text + `<all><entity type="PER">Otto</entity></all></d>`:                "repeats words",
		`<d>` + text + `<all><w>otto</w><w>-LRB-</w><w>saw</w><w>''</w></all></d>`:      "repeats words",
		`<d>` + strings.Repeat(`<r>`+text+`<e p="0" q="4"/></r>`, 3) + `</d>`:           offsets,
		`<d><r><orth>owls</orth><pos>noun, plural</pos></r></d>`:                        "field of a record",
		`<d>` + text + `<all><token>Otto</token><token>saw</token></all></d>`:           "repeats words",
	} {
		_, err := codectest.Read(data, "", codec.Options{})
		testkit.Fails(t, err, "line ", says, "--format x=xml")
		f, err := codectest.Read(data, "", codec.Options{Format: "xml"})
		testkit.Check(t, err)
		f.ComesBack(t)
	}
	_, err := codectest.Read(`<document><s text="Owls"><entity charOffset="0-3"/></s></document>`, "", codec.Options{})
	testkit.Fails(t, err, "DDI", "no text")
}

func TestInlineXMLWithNumbersAndFieldsIsRead(t *testing.T) {
	for _, data := range []string{
		`<TEI><p>Otto saw an owl.</p><date from="1850" to="1860"/><biblScope from="1" to="4"/></TEI>`,
		`<TEI><p>Otto saw an owl.</p><event from="1850" to="1860"/></TEI>`,
		`<d><p>Otto saw an owl.</p><figure width="40" height="30"/></d>`,
		`<d><u start="0" end="1500">Otto saw it.</u><noise start="1500" end="1900"/></d>`,
		`<d><p>Otto saw an owl.</p><turn startTime="0" endTime="4"/></d>`,
		`<d><s start="0" end="10">Owls hoot.</s> <s start="11" end="21">Moths fly.</s></d>`,
		`<p>Then <e start="5" end="9">Otto</e> saw <e start="17" end="20">an owl</e>.</p>`,
		`<d><meta><from>1850</from><to>1860</to></meta><p>Otto saw an owl.</p></d>`,
		`<DOC><DOCNO>1</DOCNO><category>a</category><TEXT><ENAMEX TYPE="P">Otto</ENAMEX> saw an owl.</TEXT></DOC>`,
		`<TEI><list><label>Owls</label><item>hoot</item></list></TEI>`,
		`<d>` + strings.Repeat(`<r><no>A1</no><type>story</type><body>Otto saw an owl in the barn.</body></r>`, 3) +
			`</d>`,
		`<d><item><label>1.</label><p>Otto saw an owl.</p></item></d>`,
		`<p>` + strings.Repeat(`<choice><orig>owle</orig><reg>owl</reg></choice> `, 3) + `</p>`,
		`<d><p>Otto saw an owl.</p>` + strings.Repeat(`<figure width="5" height="8"/>`, 3) + `</d>`,
		`<d><p>Otto saw an owl.</p><figure width="5" text="Map"/></d>`,
		`<d><sync start="0" end="900"/><u>Otto saw it.</u></d>`,
		`<d><sync start="0" end="2"/><u>Otto saw it.</u><sync start="2" end="3"/><u>Owls hoot.</u></d>`,
		`<play>` + strings.Repeat(`<sp><who>OTTO</who><line>I saw an owl.</line></sp>`, 3) + `</play>`,
		`<s><cons lex="owl" sem="bird"><w c="NN">owl</w></cons> <w c="VBZ">hoots</w></s>`,
	} {
		f := codectest.MustRead(t, data)
		testkit.Equal(t, data, f.Record.Format+f.Warnings(), "xml")
	}
}

func TestATraceAmongTokensIsReadAndItsPointerUnread(t *testing.T) {
	f := codectest.MustRead(t, `<s><w id="w1">Owls</w> <w id="w2">hoot</w> <trace ref="w1"/></s>`)
	testkit.Equal(t, "the account", f.Notes(), []string{"1 unread: what the element <trace> points at"})
}

func TestLabelsBesideRunningTextGetAWarning(t *testing.T) {
	data := `<d>` + strings.Repeat(`<r><text>Otto saw an owl in the barn.</text><label>good</label></r>`, 3) + `</d>`
	testkit.Contains(t, codectest.MustRead(t, data).Warnings(), "each <label> looks like", "--format x=xml")
	f, err := codectest.Read(data, "", codec.Options{Format: "xml"})
	testkit.Check(t, err)
	testkit.Equal(t, "the warnings", f.Warnings(), "")
}
