package records_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

var accountReadings = []reading{
	{
		name: "metadata",
		data: "{'text':'Ida saw Rome','label':[[0,3,'PER']],'id':3,'meta':{'pages':[1,2],'who':'Ida'}," +
			"'source':{'url':'x','title':'Rome'},'seen':[],'authors':[{'name':'Eva'}],'size':[640,480]," +
			"'vector':[0.5,0.25],'start':100,'end':112,'options':[{'id':1,'text':'Rome'}]," +
			"'clip':{'start_time':1,'end_time':3}}",
		spans: "label:Ida/PER",
	},
	{
		name:  "classes of a record",
		data:  "{'text':'Ida saw Rome','label':[[0,3,'PER']],'cats':['travel']}",
		spans: "label:Ida/PER",
		notes: "1 noted: a class of a whole record",
	},
	{
		name:    "quotes without offsets",
		data:    "{'text':'Ida saw Rome','label':[[0,3,'PER']],'places':['Rome']}",
		spans:   "label:Ida/PER",
		warning: `the key "places" is unread`,
	},
	{
		name:    "objects with a class",
		data:    "{'text':'Ida saw Rome','label':[[0,3,'PER']],'facts':[{'type':'visit'}]}",
		spans:   "label:Ida/PER",
		warning: `the key "facts" is unread`,
	},
	{
		name:    "indexes",
		data:    "{'text':'Ida saw Rome','label':[[0,3,'PER']],'picked':[2]}",
		spans:   "label:Ida/PER",
		warning: `the key "picked" is unread`,
	},
	{
		name:    "a list in a string",
		data:    "{'text':'Ida saw Rome','label':[[0,3,'PER']],'gold':'[(8, 12, 1)]'}",
		spans:   "label:Ida/PER",
		warning: `the key "gold" is unread`,
	},
	{
		name:    "tags in a string",
		data:    "{'text':'Ida saw Rome','label':[[0,3,'PER']],'gold':'B-PER O B-LOC'}",
		spans:   "label:Ida/PER",
		warning: `the key "gold" is unread`,
	},
	{
		name:    "offsets into something else",
		data:    "{'text':'Ida saw Rome','label':[[0,3,'PER']],'quotes':[{'start':50,'end':60}]}",
		spans:   "label:Ida/PER",
		warning: `"quotes", whose offsets do not fit`,
	},
	{
		name:    "a span without numbers",
		data:    "{'text':'Ida saw Rome','spans':[{'start':0,'end':3},{'start':null,'end':null,'label':'X'}]}",
		spans:   "spans:Ida",
		warning: `the key "spans" is unread`,
	},
	{
		name:    "a list inside a span",
		data:    "{'text':'Ida saw Rome','spans':[{'start':0,'end':3,'parts':[[0,1]]}]}",
		spans:   "spans:Ida",
		warning: `the key "parts" is unread`,
	},
	{
		name: "a relation without its end",
		data: "{'text':'Ida saw Rome','label':[[0,3,'PER']],'relations':[{'from_id':1,'to_id':2," +
			"'type':'in'}]}",
		spans:   "label:Ida/PER",
		warning: "a relation with an end that its record lacks",
	},
	{
		name:    "a span past its tokens",
		data:    "{'tokens':['Ida','ran'],'ner':[[0,0,'PER'],[1,1,'V'],[5,5,'X']]}",
		spans:   "ner:Ida/PER ner:ran/V",
		warning: `a span of "ner" that does not fit`,
	},
	{
		name: "a quote that its tokens do not spell",
		data: "{'tokens':['Ida','ran'],'e':[{'start':0,'end':1,'text':'Ida'},{'start':1,'end':2," +
			"'text':'Bo'}]}",
		spans:   "e:Ida e:ran",
		warning: `this quotes "Bo", but its tokens are "ran"`,
	},
	{
		name: "a short list of tags",
		data: "{'tokens':['Ida','ran'],'x':['N','V']}\n" +
			"{'tokens':['Bo','sat'],'x':['N']}",
		warning: `line 2: a list "x" that is not as long as its tokens`,
	},
	{
		name:    "a list of tags that is never as long",
		data:    "{'tokens':['Ida','ran','off'],'pos':['N','V']}",
		warning: "that is not as long as its tokens",
	},
	{
		name:    "tags that are numbers",
		data:    "{'tokens':['Ida','ran'],'labels':[1,0]}",
		warning: "labels are numbers",
	},
	{
		name:    "heads that are no tree",
		data:    "{'tokens':['Ida','ran'],'heads':[2,1]}",
		warning: `the key "heads" is unread`,
	},
	{
		name:    "offsets in quotes",
		data:    "{'text':'Ida saw Rome','label':[['0','3','PER']]}",
		spans:   "label:Ida/PER",
		warning: "these offsets are strings",
	},
	{
		name:    "a control character in a class",
		data:    "{'text':'Ida saw Rome','label':[[0,3,'P\\u0007']]}",
		spans:   "label:Ida/P␇",
		warning: "has a control character",
	},
	{
		name:    "something else among the records",
		data:    "{'data':[{'text':'Ida saw Rome','label':[[0,3,'PER']]},{'label':[[0,2,'PER']]}]}",
		spans:   "label:Ida/PER",
		warning: "something among the records",
	},
	{
		name:     "a second set of chains",
		data:     "{'tokens':['Ida','ran'],'clusters':[[[0,0]]],'predicted_clusters':[[[1,1]]]}",
		mentions: "Ida",
		warning:  `"predicted_clusters" is unread`,
	},
	{
		name: "the offsets of words",
		data: "{'text':'Ida ran','tokens':[{'start':0,'end':3},{'start':4,'end':7}],'words':['Ida','ran']," +
			"'offsets':[[0,3],[4,7]],'ner_tags':['B-PER','O'],'ents':[{'start':0,'end':3,'label':'PER'}]}",
		spans: "ents:Ida/PER",
	},
}

func TestWhatIsNotRead(t *testing.T) { checkAll(t, accountReadings) }

func TestNumbersAreNoPartsOfSpeech(t *testing.T) {
	f := codectest.MustRead(t, `{"tokens":["Ida"],"pos_tags":[22]}`)
	testkit.Contains(t, f.Says(t), `"Ida" pos_number=22`)
}
