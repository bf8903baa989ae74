package tupp_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/codec/tupp"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

const sentence = `<s><ch c="NC"><t f="Eulen"><P t="NN"><b f="Eule"><m d="np"/></b><j n="a"/></P></t></ch> ` +
	`<!-- c --><t f="rufen"><sense n="1"/></t></s>`

func TestTheAccount(t *testing.T) {
	testkit.Equal(t, "the account", codectest.MustRead(t, sentence).Notes(),
		[]string{"1 noted: a comment", "1 unread: the element <sense>"})
}

func TestEntities(t *testing.T) {
	f := codectest.MustRead(t, `<!DOCTYPE s [<!ENTITY uuml "&#252;">]><s><t f="fr&uuml;h"/></s>`)
	testkit.Equal(t, "the tokens", f.Tokens(), "früh")
}

func TestNamesThatTheWriterChangesGiveTheSameLayers(t *testing.T) {
	for _, name := range []string{"x:p", "a·b", "␂"} {
		codectest.MustRead(t, `<s><`+name+`/><t f="Eulen"/></s>`)
		codectest.MustRead(t, `<s><`+name+`>Otto</`+name+`><t f="Eulen"/></s>`)
	}
}

func TestTextsAroundATagComeBack(t *testing.T) {
	codectest.MustRead(t, `<s><t f="Eulen">a]]<P t="NN"/>>b<![CDATA[c]]></t></s>`)
}

func TestFit(t *testing.T) {
	for start, want := range map[string]float64{
		sentence[:40]: 1,
		`<s><token form="a"/><token form="b">b</token></s>`: 0.5,
		`<s><t>Eulen</t></s>`:                               0,
		"Eulen\tNN\n":                                       0,
	} {
		testkit.Equal(t, start, tupp.Fit(start), want)
	}
}

func FuzzRead(f *testing.F) {
	codectest.Fuzz(f, "tupp", "", sentence, `<a><AU>b</AU><token form="c"/></a>`)
}
