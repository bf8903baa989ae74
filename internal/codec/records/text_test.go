package records_test

import "testing"

var textReadings = []reading{
	{
		name: "any keys",
		data: "{'nr':'a1','satz':'Ida saw Rome','marken':[{'von':0,'bis':3,'art':'PER'},{'von':8,'bis':12," +
			"'art':'LOC'}]}",
		spans: "marken:Ida/PER marken:Rome/LOC",
	},
	{
		name:   "the string that the offsets fit",
		data:   "{'title':'A few travellers abroad','story':'Ida saw Rome','m':[[0,3,'PER'],[8,12,'LOC']]}",
		tokens: "Ida|saw|Rome",
		spans:  "m:Ida/PER m:Rome/LOC",
	},
	{
		name:  "a text inside an object",
		data:  "{'fields':{'text':'Ida saw Rome'},'spans':[{'start':0,'end':3,'tag':'PER'}]}",
		spans: "spans:Ida/PER",
	},
	{
		name:  "tuples in any order",
		data:  "{'text':'Ida saw Rome','e':[['PER',0,3],['Rome',8,12,'LOC'],[[4,7],'ACT']]}",
		spans: "e:Ida/PER e:Rome/LOC e:saw/ACT",
	},
	{
		name:  "a class that is a number",
		data:  "{'text':'Ida saw Rome','label':[[0,3,7]]}",
		spans: "label:Ida/7",
	},
	{
		name:  "a class that the text spells",
		data:  "{'text':'LOC is a tag','label':[[0,3,'LOC']]}",
		spans: "label:LOC/LOC",
	},
	{
		name:  "a quote under the key entity",
		data:  "{'text':'Ida saw Rome','e':[{'start':0,'end':3,'entity':'Ida','type':'PER'}]}",
		spans: "e:Ida/PER",
	},
	{
		name:  "a length",
		data:  "{'text':'Ida saw Rome','entities':[{'category':'LOC','offset':8,'length':4}]}",
		spans: "entities:Rome/LOC",
	},
	{
		name:  "numbers with a point",
		data:  "{'text':'Ida saw Rome','label':[[0.0,3.0,'PER']]}",
		spans: "label:Ida/PER",
	},
	{
		name:  "a text and a list in a tuple",
		data:  "[['Ida saw Rome',[[0,3,'PER']]],['Bo ran',[]]]",
		spans: "entities:Ida/PER",
	},
	{
		name: "tuples in an object",
		data: "{'classes':['PER'],'annotations':[['Ida saw Rome',{'entities':[[0,3,'PER']]}],null,\n" +
			"['Bo ran',{'entities':[[0,2,'PER']]}]]}",
		tokens: "Ida|saw|Rome|Bo|ran",
		spans:  "entities:Ida/PER entities:Bo/PER",
	},
	{
		name: "records under their ids",
		data: "{'a':{'text':'Ida saw Rome','ents':[[0,3,'PER']]},'b \\\"2':{'text':'Bo ran','ents':[[0,2," +
			"'PER']]}}",
		spans: "ents:Ida/PER ents:Bo/PER",
	},
	{
		name: "answers in paragraphs in articles",
		data: "{'version':'1','data':[{'title':'One','paragraphs':[{'context':'Ida saw Rome'," +
			"'qas':[{'id':'q1','question':'Who?','answers':[{'answer_start':0,'text':'Ida'}]},{'id':'q2'," +
			"'question':'Why?','answers':[]}]}]},{'title':'Two','paragraphs':[{'context':'Bo ran'," +
			"'qas':[{'id':'q3','question':'Did what?','answers':[{'answer_start':3,'text':'ran'}]}]}]}]}",
		tokens: "Ida|saw|Rome|Bo|ran",
		spans:  "qas:Ida qas:ran",
	},
	{
		name: "a list for each part of the spans",
		data: "{'context':'Ida saw Rome','question':'What?','answers':{'text':['Rome','saw Rome']," +
			"'answer_start':[8,4]}}",
		spans: "answers:Rome answers:saw Rome",
	},
	{
		name:  "an answer among the members of the record",
		data:  "{'context':'Ida saw Rome','answer':'Rome','answer_start':8}",
		spans: "answer:Rome",
	},
	{
		name: "offsets in a member, and relations by id",
		data: "{'text':'Ida saw Rome','denotations':[{'id':'T1','span':{'begin':0,'end':3},'obj':'PER'}," +
			"{'id':'T2','span':{'begin':8,'end':12},'obj':'LOC'}],'relations':[{'id':'R1','pred':'in'," +
			"'obj':'T2','subj':'T1'}]}",
		spans:     "denotations:Ida/PER denotations:Rome/LOC",
		relations: "Ida>Rome/in",
	},
	{
		name: "a list of points",
		data: "{'content':'Ida saw Rome','annotation':[{'label':['PER'],'points':[{'start':0,'end':2," +
			"'text':'Ida'}]}],'extras':null}",
		spans: "annotation:Ida/PER",
	},
	{
		name:  "classes and quotes as keys",
		data:  "{'text':'我在北京工作','label':{'city':{'北京':[[2,3]]}}}",
		spans: "label:北京/city",
	},
	{
		name:  "groups of spans",
		data:  "{'text':'Ida saw Rome','spans':{'sc':[{'start':0,'end':3,'label':'PER'}]}}",
		spans: "sc:Ida/PER",
	},
	{
		name:  "one place in two units",
		data:  "{'text':'Ida saw Rome','e':[{'type':'LOC','char_span':[8,12],'tok_span':[2,3]}]}",
		spans: "e:Rome/LOC",
	},
	{
		name: "relations with their own places",
		data: "{'text':'Ida saw Rome','triples':[{'predicate':'in','subject':{'start':0,'end':3}," +
			"'object':{'start':8,'end':12}}]}",
		relations: "Ida>Rome/in",
	},
	{
		name: "tokens beside spans by character",
		data: "{'text':'Ida saw Rome.','tokens':['Ida','saw','Rome','.'],'ner_tags':['B-PER','O','O','O']," +
			"'spans':[{'start':8,'end':11,'label':'STEM','text':'Rom'}]}",
		tokens: "Ida|saw|Rome|.",
		spans:  "ner:Ida/PER spans:Rom/STEM",
	},
	{
		name: "a tag for each word",
		data: "{'text':'Ida saw Rome','tags':['I-PER','O','I-LOC']}\n" +
			"{'text':'Oslo','tags':['I-LOC']}",
		spans: "tags:Ida/PER tags:Rome/LOC tags:Oslo/LOC",
		notes: "",
	},
	{
		name:   "a tag for each character",
		data:   "{'text':'在北京','labels':['O','B-LOC','I-LOC']}",
		tokens: "在|北|京",
		spans:  "labels:北京/LOC",
	},
	{
		name:      "heads for the words",
		data:      "[['Ida saw Rome',{'heads':[1,1,1],'deps':['nsubj','ROOT','obj']}]]",
		relations: "saw>Ida/nsubj saw>Rome/obj",
	},
	{
		name:      "chains",
		data:      "{'text':'Ida saw her dog','clusters':[[[0,3],[8,11]]]}",
		mentions:  "Ida her",
		relations: "her>Ida",
	},
	{
		name:  "spans only far down",
		data:  many(200, "{'id':#,'text':'Nobody came'}") + "{'text':'Bo ran','ner':[[0,2,'PER']]}",
		spans: "ner:Bo/PER",
	},
	{
		name:  "characters that XML cannot hold",
		data:  "{'text':'a\\u0001 \\uffff','label':[[0,1,'\\u2401']]}",
		spans: "label:a/␁",
	},
	{
		name:  "the sign of a hole",
		data:  "{'text':'§ 3 says so','label':[[0,3,'§LAW']],'note':'§§'}",
		spans: "label:§ 3/§LAW",
	},
	{
		name: "offsets from the start of a document",
		data: "{'passages':[{'offset':4,'text':'Ida saw Ida','annotations':[{'infons':{'type':'PER'},'text':'Ida'," +
			"'locations':[{'offset':4,'length':3}]},{'infons':{'type':'V'},'text':'saw'," +
			"'locations':[{'offset':8,'length':3}]}]}]}",
		spans: "annotations:Ida/PER annotations:saw/V",
	},
	{
		name:  "a string beside the records that their offsets fit",
		data:  "{'name':'The set','data':[{'text':'Ida ran','e':[[0,3,'PER']]},{'text':'Eva sat','e':[[4,7,'V']]}]}",
		spans: "e:Ida/PER e:sat/V",
	},
	{
		name:  "records under their ids whose offsets fit each other",
		data:  "{'a':{'text':'Ida ran','e':[[0,3,'PER']]},'b':{'text':'Eva sat','e':[[0,3,'PER']]}}",
		spans: "e:Ida/PER e:Eva/PER",
	},
	{
		name:  "a key in a span and around it",
		data:  "{'text':'Ida ran','e':[{'id':'a','span':{'begin':0,'end':3,'id':'b'},'type':'PER'}]}",
		spans: "e:Ida/PER",
	},
	{
		name: "a token that the text lacks",
		data: many(2, "{'text':'Ida ran','tokens':['Ida','ran'],'e':[[0,3,'A']]}") +
			"{'text':'Bo ran','tokens':['Bo','sat'],'e':[]}",
		spans:   "e:Ida/A e:Ida/A",
		warning: `the token "sat" is not in the text`,
	},
}

func TestSpansInAText(t *testing.T) { checkAll(t, textReadings) }
