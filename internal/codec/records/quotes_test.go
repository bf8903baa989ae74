package records_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
	"github.com/tokmerge/tokmerge/paula"
)

var quoteReadings = []reading{
	{
		name:  "whole words, in any order",
		data:  "{'sentence':'😀 Idaho awaits Ida and Bo','ner':[['Bo','A'],['Ida','B']]}",
		spans: "ner:Bo/A ner:Ida/B",
	},
	{
		name:  "each place once",
		data:  "{'sentence':'Bo met Bo','ner':[['Bo','A'],['Bo','B']]}",
		spans: "ner:Bo/A ner:Bo/B",
	},
	{
		name:    "a quote that the text lacks",
		data:    "{'sentence':'Bo met Ida','ner':[['Bo','A'],['Ida','B'],['Eva met','C']]}",
		spans:   "ner:Bo/A ner:Ida/B",
		warning: `a span of "ner" whose quote is not in its text is unread`,
	},
	{
		name:    "a record that lacks all its quotes",
		data:    "{'sentence':'Bo met Ida','ner':[['Bo','A'],['Ida','B']]}\n{'sentence':'Al','ner':[['Eva','C']]}",
		spans:   "ner:Bo/A ner:Ida/B",
		warning: "whose quote is not in its text",
	},
	{
		name:    "a quote that the text has twice",
		data:    "{'sentence':'Bo and Ida met Bo','ner':[['Ida','A'],['Bo','B']]}",
		spans:   "ner:Ida/A ner:Bo/B",
		warning: "its place is a guess",
	},
}

func TestQuotes(t *testing.T) { checkAll(t, quoteReadings) }

func TestAQuoteFollowsTheOneBefore(t *testing.T) {
	f, err := codectest.Read(quoted("{'text':'Bo, Ida, Bo','ner':[['Ida','A'],['Bo','B']]}"), "", codec.Options{})
	testkit.Check(t, err)
	view, err := (*paula.Document)(f.Doc).View(0)
	testkit.Check(t, err)
	_, start, _ := view.Layer("ner.doc.span.xml")[1].Span()
	testkit.Equal(t, "the start", start, len("Bo, Ida, "))
}

func TestTaggedWordsAreNoQuotes(t *testing.T) {
	const record = "{'text':'Ida ran','ner':[['Ida','B-PER'],['ran','O']]}\n"
	_, err := codectest.Read(quoted(record+record), "", codec.Options{})
	testkit.Fails(t, err, "a shape that tokmerge does not read")
}
