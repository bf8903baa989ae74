package records_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

var toolReadings = []reading{
	{
		name: "a relation that was turned",
		data: "{'data':{'text':'Ida saw Rome'},'annotations':[{'completed_by':7,'result':[{'id':'a'," +
			"'value':{'start':0,'end':3,'labels':['PER']}},{'id':'b','value':{'start':8,'end':12," +
			"'labels':['LOC']}},{'from_id':'a','to_id':'b','type':'relation','direction':'left'}]}]}",
		spans:     "annotations:Ida/PER annotations:Rome/LOC",
		relations: "Rome>Ida",
	},
	{
		name: "a relation in both ways",
		data: "{'data':{'text':'Ida saw Rome'},'annotations':[{'completed_by':7,'result':[{'id':'a'," +
			"'value':{'start':0,'end':3,'labels':['PER']}},{'id':'b','value':{'start':8,'end':12," +
			"'labels':['LOC']}},{'from_id':'a','to_id':'b','type':'relation','direction':'bi'," +
			"'labels':['x','y']}]}]}",
		spans:     "annotations:Ida/PER annotations:Rome/LOC",
		relations: "Ida>Rome/x Ida>Rome/y Rome>Ida/x Rome>Ida/y",
	},
	{
		name: "several classes, and a taxonomy",
		data: "{'data':{'text':'Ida saw Rome'},'annotations':[{'completed_by':7," +
			"'result':[{'value':{'start':0,'end':3,'labels':['PER','POET']}},{'type':'taxonomy'," +
			"'value':{'start':8,'end':12,'taxonomy':[['Place','City']]}}]}]}",
		spans: "annotations:Ida/PER annotations:Ida/POET annotations:Rome/Place/City",
	},
	{
		name: "choices for a region and for the text",
		data: "{'data':{'text':'Ida saw Rome'},'annotations':[{'completed_by':7,'result':[{'id':'a'," +
			"'value':{'start':0,'end':3,'labels':['PER']}},{'id':'a','from_name':'mood'," +
			"'value':{'start':0,'end':3,'choices':['glad']}},{'from_name':'topic','to_name':'text'," +
			"'value':{'choices':['travel']}}]}]}",
		spans: "annotations:Ida/PER",
		notes: "a class of a whole record",
	},
	{
		name: "spans in HTML",
		data: "{'data':{'text':'<p>Ida</p>'},'annotations':[{'completed_by':7," +
			"'result':[{'value':{'start':'/p[1]','end':'/p[1]','startOffset':0,'endOffset':3," +
			"'text':'Ida'}}]}]}",
		tokens:  "<p>Ida</p>",
		warning: "an element of HTML",
	},
	{
		name: "the text that a result names",
		data: "{'data':{'a':'Eva sat there','b':'Ida saw Rome'},'annotations':[{'completed_by':7," +
			"'result':[{'to_name':'b','value':{'start':0,'end':3,'labels':['PER']}}]}]}",
		spans: "annotations:Ida/PER",
	},
	{
		name: "relations between tokens",
		data: "{'text':'Ida ran','tokens':[{'start':0,'end':3},{'start':4,'end':7}],'relations':[{'head':1," +
			"'child':0,'label':'a','head_span':{'start':4,'end':7,'label':null},'child_span':{'start':0," +
			"'end':3,'label':null}},{'head':0,'child':1,'label':'b'}]}",
		relations: "Ida>ran/b ran>Ida/a",
	},
	{
		name:    "extensions of spaCy",
		data:    "{'text':'Ida','ents':[],'underscore_span':{'x':[{'start':0,'end':3,'value':'y'}]}}",
		warning: `"underscore_span" is unread`,
	},
	{
		name: "files for training spaCy",
		data: "[{'id':0,'paragraphs':[{'raw':'Ida ran','sentences':[{'tokens':[{'id':0,'orth':'Ida'," +
			"'head':1,'dep':'nsubj','ner':'U-PER'},{'id':1,'orth':'ran','head':0,'dep':'ROOT'," +
			"'ner':'O'}],'brackets':[]}]}]}]",
		spans:     "ner:Ida/PER",
		relations: "ran>Ida/nsubj",
	},
	{
		name:      "an empty word",
		data:      "[[{'id':1,'text':'Ida','head':0},{'id':[1,2],'text':'ran'},{'id':2,'text':'too','head':1}]]",
		tokens:    "Ida|ran|too",
		relations: "Ida>too",
	},
	{
		name: "a serialized document of Stanza",
		data: "{'text':'Ida','sentences':[[{'id':1,'text':'Ida','ner':'S-PER','multi_ner':['S-PER']}]]," +
			"'comments':[['# sent_id = 0']]}",
		spans: "ner:Ida/PER",
	},
	{
		name: "words that spell their tagged token",
		data: "[[{'id':[1,2],'text':'Idas','start_char':0,'end_char':4,'ner':'S-PER'},{'id':1,'text':'Ida'," +
			"'head':0},{'id':2,'text':'s','head':1}]]",
		spans:     "ner:Idas/PER",
		relations: "Ida>s",
	},
	{
		name:    "a parse of CoreNLP",
		data:    "{'sentences':[{'parse':'(S (N Ida))','tokens':[{'word':'Ida'}]}]}",
		warning: `the key "parse" is unread`,
	},
	{
		name: "enhanced dependencies",
		data: "{'sentences':[{'enhancedDependencies':[{'dep':'ROOT','governor':0,'dependent':1}]," +
			"'tokens':[{'word':'Ida'}]}]}",
		notes: "1 noted: a list of enhanced dependencies",
	},
	{
		name: "dependencies, entities and chains of CoreNLP",
		data: "{'sentences':[{'tokens':[{'word':'Ida'},{'word':'ran'}],'basicDependencies':[" +
			"{'dep':'ROOT','governor':0,'dependent':2},{'dep':'nsubj','governor':2,'dependent':1}]," +
			"'entitymentions':[{'tokenBegin':0,'tokenEnd':1,'ner':'PER'},{'tokenBegin':5,'tokenEnd':6}]}," +
			"{'tokens':[{'word':'She'}]}],'corefs':{'4':[{'sentNum':1,'startIndex':1,'endIndex':2}," +
			"{'sentNum':2,'startIndex':1,'endIndex':2}]}}",
		spans:     "ner:Ida/PER",
		mentions:  "Ida She",
		relations: "She>Ida ran>Ida/nsubj",
		warning:   "an entity mention that does not lie in its sentence",
	},
	{
		name: "words that do not spell their tagged token",
		data: "[[{'id':[1,2],'text':'im','ner':'B-LOC'},{'id':1,'text':'in'},{'id':2,'text':'dem'}," +
			"{'id':3,'text':'Tal','ner':'E-LOC'}]]",
		tokens: "in|dem|Tal",
		spans:  "ner:im Tal/LOC",
	},
}

func TestWhatToolsWrite(t *testing.T) { checkAll(t, toolReadings) }

func TestCoreNLPCountsUTF16(t *testing.T) {
	f := codectest.MustRead(t, quoted("{'sentences':[{'tokens':["+
		"{'word':'🦋','characterOffsetBegin':0,'characterOffsetEnd':2},"+
		"{'word':'Ida','characterOffsetBegin':3,'characterOffsetEnd':6},"+
		"{'word':'.','characterOffsetBegin':6,'characterOffsetEnd':7}]}]}"))
	testkit.Contains(t, f.Says(t), `json "🦋 Ida."`)
}
