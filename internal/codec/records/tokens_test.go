package records_test

import "testing"

var tokenReadings = []reading{
	{
		name:   "any keys",
		data:   "{'a':['B-PER','O','O'],'b':['N','V','N'],'c':['Ida','saw','Rome']}",
		tokens: "Ida|saw|Rome",
		spans:  "a:Ida/PER",
	},
	{
		name:   "two lists in a tuple",
		data:   "[[['Ida','ran'],['B-PER','O']],[['Bo'],['B-PER']]]",
		tokens: "Ida|ran|Bo",
		spans:  "_1:Ida/PER _1:Bo/PER",
	},
	{
		name:  "tags by sentence",
		data:  "{'sentences':[['Ida','ran'],['Bo','sat']],'ner_tags':[['B-PER','O'],['B-PER','O']]}",
		spans: "ner:Ida/PER ner:Bo/PER",
	},
	{
		name: "objects, and relations by their order",
		data: "{'tokens':['Ida','Berg','saw','Rome'],'entities':[{'type':'PER','start':0,'end':2}," +
			"{'type':'LOC','start':3,'end':4}],'relations':[{'type':'in','head':0,'tail':1}]}",
		spans:     "entities:Ida Berg/PER entities:Rome/LOC",
		relations: "Ida Berg>Rome/in",
	},
	{
		name: "tuples, and relations by their places",
		data: "{'sentence':['Ida','Berg','saw','Rome'],'ner':[[0,1,'PER'],[3,3,'LOC']],'relations':[[0,1,3," +
			"3,'in','',false]]}",
		spans:     "ner:Ida Berg/PER ner:Rome/LOC",
		relations: "Ida Berg>Rome/in",
	},
	{
		name:  "as many spans as tokens",
		data:  "{'tokenized_text':['Ida','Rome'],'ner':[[0,0,'PER'],[1,1,'LOC']]}",
		spans: "ner:Ida/PER ner:Rome/LOC",
	},
	{
		name:  "one sentence as long as a tuple",
		data:  "{'sentences':[['Ida','saw','Rome']],'ner':[[0,0,'PER']]}",
		spans: "ner:Ida/PER",
	},
	{
		name: "sentences, events and clusters",
		data: "{'sentences':[['Ida','ran'],['She','fell']],'ner':[[[0,0,'PER']],[[2,2,'PER']]]," +
			"'clusters':[[[0,0],[2,2]],[]],'events':[[],[[[3,'fall'],[2,2,'who']]]]}",
		spans:     "ner:Ida/PER ner:She/PER",
		mentions:  "Ida She",
		events:    "fell/fall",
		relations: "fell>She/who She>Ida",
	},
	{
		name:      "a trigger of several tokens",
		data:      "{'sentences':[['Ida','gave','up']],'events':[[[[1,2,'quit'],[0,0,'who']]]]}",
		events:    "gave up/quit",
		relations: "gave up>Ida/who",
	},
	{
		name:  "indexes within each sentence",
		data:  "{'sentences':[['Ida','ran'],['Bo','sat']],'ner':[[[0,0,'PER']],[[0,0,'PER']]]}",
		spans: "ner:Ida/PER ner:Bo/PER",
	},
	{
		name: "events as objects",
		data: "{'words':['Ida','Berg','saw','Rome'],'sentence':'Ida Berg saw Rome'," +
			"'golden-entity-mentions':[{'text':'Ida Berg','entity-type':'PER','start':0,'end':2," +
			"'head':{'start':1,'end':2}}],'golden-event-mentions':[{'trigger':{'text':'saw','start':2," +
			"'end':3},'event_type':'See','arguments':[{'entity-type':'PER','role':'who','start':0," +
			"'end':2}]}]}",
		spans:     "golden-entity-mentions:Ida Berg/PER",
		events:    "saw/See",
		relations: "saw>Ida Berg/who",
		notes:     "1 noted: the head of a span",
	},
	{
		name: "a record that is a relation",
		data: "{'token':['Ida','Berg','saw','Rome'],'relation':'in','subj_start':0,'subj_end':1," +
			"'obj_start':3,'obj_end':3,'subj_type':'PER','obj_type':'LOC'}",
		spans:     "obj:Rome/LOC subj:Ida Berg/PER",
		relations: "Ida Berg>Rome/in",
	},
	{
		name: "a member for each end",
		data: "{'token':['Ida','Berg','saw','Rome'],'relation':'in','h':{'name':'Ida Berg','pos':[0,2]}," +
			"'t':{'name':'Rome','pos':[3,4]}}",
		spans:     "h:Ida Berg t:Rome",
		relations: "Ida Berg>Rome/in",
	},
	{
		name: "entities with mentions in named sentences",
		data: "{'sents':[['Ida','ran'],['She','saw','Rome']],'vertexSet':[[{'name':'Ida','pos':[0,1]," +
			"'sent_id':0,'type':'PER'},{'name':'She','pos':[0,1],'sent_id':1,'type':'PER'}]," +
			"[{'name':'Rome','pos':[2,3],'sent_id':1,'type':'LOC'}]],'labels':[{'r':'P1','h':0,'t':1," +
			"'evidence':[1]}]}",
		spans:     "vertexSet:Ida/PER vertexSet:She/PER vertexSet:Rome/LOC",
		mentions:  "Ida She Rome",
		relations: "She>Ida Ida>Rome/P1",
	},
	{
		name: "a list of each token's index",
		data: "{'sentence':['Ida','Berg','saw','Rome'],'ner':[{'index':[0,1,2],'type':'X'},{'index':[3]," +
			"'type':'LOC'}]}",
		spans: "ner:Ida Berg saw/X ner:Rome/LOC",
	},
	{
		name:      "heads from 1",
		data:      "{'tokens':['Run','home','now'],'head':['0','1','1'],'deprel':['root','obl','adv']}",
		relations: "Run>home/obl Run>now/adv",
	},
	{
		name:      "heads from 0",
		data:      "{'tokens':['Run','home','now'],'head':[0,0,1]}",
		relations: "Run>home home>now",
	},
	{
		name: "tokens in an object",
		data: "{'name':'set','data':[{'tokens':['Ida','ran'],'tags':['B-PER','O']},{'tokens':['Bo']," +
			"'tags':['B-PER']}]}",
		tokens: "Ida|ran|Bo",
		spans:  "tags:Ida/PER tags:Bo/PER",
	},
	{
		name: "lines that are arrays",
		data: "[{'tokens':['Ida'],'tags':['B-PER']}]\n" +
			"[{'tokens':['Bo'],'tags':['B-PER']}]",
		spans: "tags:Ida/PER tags:Bo/PER",
	},
	{
		name:   "words as objects",
		data:   "{'tokens':[{'form':'Ida','ner':'B-PER'},{'form':'ran','ner':'O'}]}",
		tokens: "Ida|ran",
		spans:  "ner:Ida/PER",
	},
	{
		name:  "a list beside the records that their indexes fit",
		data:  "{'names':['PER','LOC'],'data':[{'tokens':['Ida','ran'],'ner':[[0,0,'PER']]}]}",
		spans: "ner:Ida/PER",
	},
	{
		name:   "sentences with nothing else",
		data:   "{'sentences':[['Ida','ran'],['Bo','sat']]}",
		tokens: "Ida|ran|Bo|sat",
	},
	{
		name:      "relations as tuples of the order of spans",
		data:      "{'tokens':['Ida','saw','Rome'],'ner':[[0,0,'PER'],[2,2,'LOC']],'relations':[[1,0,'hosts']]}",
		spans:     "ner:Ida/PER ner:Rome/LOC",
		relations: "Rome>Ida/hosts",
	},
	{
		name: "relations with the offsets of their ends, or with any keys",
		data: "{'tokens':['Ida','saw','Rome'],'ner':[[0,0,'PER'],[2,2,'LOC']],'relations':[" +
			"{'head_start':0,'head_end':0,'tail_start':1,'tail_end':2,'type':'x'},{'a':1,'b':0,'kind':'y'}]}",
		spans:     "ner:Ida/PER ner:Rome/LOC",
		relations: "Ida>saw Rome/x Rome>Ida/y",
	},
}

func TestTokensAndTheirIndexes(t *testing.T) { checkAll(t, tokenReadings) }

func TestEntityMentionsGiveWayToListedSpans(t *testing.T) {
	reading{
		data: "{'sentences':[{'tokens':[{'text':'Ida'}],'entitymentions':[{'tokenBegin':0,'tokenEnd':1,'ner':'A'}]}]," +
			"'ner':[[0,0,'B']]}",
		spans: "ner:Ida/B", warning: "entitymentions", notes: "unread",
	}.check(t)
}
