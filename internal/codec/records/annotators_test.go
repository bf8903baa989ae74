package records_test

import "testing"

var annotatorReadings = []reading{
	{
		name: "by their ids, in any order",
		data: "{'data':{'text':'Ida saw Rome'},'annotations':[{'completed_by':7," +
			"'result':[{'value':{'start':0,'end':3,'labels':['PER']}}]},{'completed_by':8," +
			"'result':[{'value':{'start':8,'end':12,'labels':['LOC']}}]}]}\n" +
			"{'data':{'text':'Bo ran'},'annotations':[{'completed_by':{'id':8}," +
			"'result':[{'value':{'start':3,'end':6,'labels':['V']}}]},{'completed_by':7," +
			"'result':[{'value':{'start':0,'end':2,'labels':['PER']}}]}]}",
		spans: "_7:Ida/PER _7:Bo/PER _8:Rome/LOC _8:ran/V",
	},
	{
		name: "one annotator and one model",
		data: "{'data':{'text':'Ida saw Rome'},'predictions':[{'model_version':'a'," +
			"'result':[{'value':{'start':8,'end':12,'labels':['LOC']}}]}]," +
			"'annotations':[{'completed_by':7,'result':[{'value':{'start':0,'end':3,'labels':['PER']}}]}," +
			"{'completed_by':7,'result':[{'value':{'start':4,'end':7,'labels':['V']}}]}]}",
		spans: "annotations:Ida/PER annotations2:saw/V predictions:Rome/LOC",
	},
	{
		name: "two models",
		data: "{'data':{'text':'Ida saw Rome'},'predictions':[{'model_version':'a'," +
			"'result':[{'value':{'start':8,'end':12,'labels':['LOC']}}]},{'model_version':'b'," +
			"'result':[{'value':{'start':0,'end':3,'labels':['PER']}}]}],'annotations':[]}",
		spans: "a:Rome/LOC b:Ida/PER",
	},
	{
		name: "a cancelled annotation",
		data: "{'data':{'text':'Ida saw Rome'},'annotations':[{'completed_by':8,'was_cancelled':true," +
			"'result':[{'value':{'start':4,'end':7,'labels':['V']}}]},{'completed_by':7," +
			"'result':[{'value':{'start':0,'end':3,'labels':['PER']}}]}]}",
		spans: "annotations:Ida/PER",
		notes: "1 noted: a cancelled annotation",
	},
	{
		name: "records of one text, far apart",
		data: "{'text':'Ida saw Rome','spans':[{'start':0,'end':3,'label':'PER'}],'_annotator_id':'al'}\n" +
			"{'text':'Bo ran','spans':[{'start':0,'end':2,'label':'PER'}],'_annotator_id':'al'}\n" +
			"{'text':'Bo ran','spans':[{'start':3,'end':6,'label':'V'}],'_annotator_id':'cy'}\n" +
			"{'text':'Ida saw Rome','spans':[{'start':8,'end':12,'label':'LOC'}],'_annotator_id':'cy'}",
		tokens: "Ida|saw|Rome|Bo|ran",
		spans:  "al:Ida/PER al:Bo/PER cy:ran/V cy:Rome/LOC",
	},
	{
		name: "a text that one annotator has twice",
		data: "{'text':'Bo ran','spans':[{'start':0,'end':2,'label':'A'}],'_annotator_id':'al'}\n" +
			"{'text':'Bo ran','spans':[{'start':0,'end':2,'label':'B'}],'_annotator_id':'al'}\n" +
			"{'text':'Bo ran','spans':[{'start':0,'end':2,'label':'C'}],'_annotator_id':'cy'}",
		tokens: "Bo|ran|Bo|ran",
		spans:  "al:Bo/A al:Bo/B cy:Bo/C",
	},
	{
		name:  "records of one annotator",
		data:  "{'text':'Bo ran','spans':[{'start':0,'end':2,'label':'PER'}],'_annotator_id':'al'}",
		spans: "spans:Bo/PER",
	},
	{
		name: "ids that a namespace cannot tell apart",
		data: "{'text':'Bo ran','spans':[{'start':0,'end':2,'label':'A'}],'_annotator_id':'李'}\n" +
			"{'text':'Bo ran','spans':[{'start':0,'end':2,'label':'B'}],'_annotator_id':'王'}",
		spans: "_:Bo/A __2:Bo/B",
	},
	{
		name: "two tasks with one text",
		data: "[{'text':'Bo','id':1,'annotator':7,'annotation_id':1,'ner':[]},{'text':'Bo','id':1," +
			"'annotator':8,'annotation_id':2,'ner':[]},{'text':'Bo','id':2,'annotator':9," +
			"'annotation_id':3,'ner':[]}]",
		tokens: "Bo|Bo",
	},
	{
		name: "a rejected record beside an accepted one",
		data: "{'text':'Bo ran','spans':[{'start':3,'end':6,'label':'PER'}],'_annotator_id':'al'," +
			"'answer':'reject'}\n" +
			"{'text':'Bo ran','spans':[{'start':0,'end':2,'label':'PER'}],'_annotator_id':'cy'}",
		spans: "cy:Bo/PER",
		notes: "1 noted: a rejected or ignored record",
	},
	{
		name: "an ignored record alone",
		data: "{'text':'Bo ran','spans':[{'start':3,'end':6,'label':'PER'}],'_annotator_id':'al'," +
			"'answer':'ignore'}",
		notes:   "a rejected or ignored record",
		warning: "its text has no spans",
	},
	{
		name: "a text whose class is rejected",
		data: "{'text':'Bo ran','label':'SPORT','answer':'reject'}\n" +
			"{'text':'Ida ran','spans':[{'start':0,'end':3,'label':'PER'}],'answer':'accept'}",
		spans: "spans:Ida/PER",
		notes: "a rejected or ignored record",
	},
	{
		name:    "a rejected record with a class and spans",
		data:    "{'text':'Bo ran','label':'SPORT','spans':[{'start':0,'end':2,'label':'PER'}],'answer':'reject'}",
		notes:   "a rejected or ignored record",
		warning: "remove the rejected, ignored and cancelled records",
	},
	{
		name:  "an ignored record without words",
		data:  "{'text':' ','spans':[],'answer':'ignore'}\n{'text':'Bo','spans':[[0,2,'PER']],'answer':'accept'}",
		spans: "spans:Bo/PER",
		notes: "a rejected or ignored record",
	},
	{
		name:  "an answer to a question",
		data:  "{'text':'Bo ran','question':'What now?','answer':'ignore','spans':[[0,2,'PER']]}",
		spans: "spans:Bo/PER",
	},
	{
		name:  "a rejected span",
		data:  "{'text':'Bo ran','spans':[{'start':3,'end':6,'label':'PER','answer':'reject'}]}",
		notes: "1 noted: a rejected span",
	},
	{
		name: "the users of spans",
		data: "{'text':'Bo ran','annotations':[{'label':4,'start_offset':0,'end_offset':2,'user':1}," +
			"{'label':5,'start_offset':0,'end_offset':2,'user':2}]}",
		spans: "_1:Bo/4 _2:Bo/5",
	},
	{
		name: "users of one text",
		data: "{'text':'Bo','label':[[0,2,'A']],'user':'al'}\n" +
			"{'text':'Bo','label':[[0,2,'B']],'user':'cy'}",
		tokens: "Bo",
		spans:  "al:Bo/A cy:Bo/B",
	},
	{
		name: "users who wrote the texts",
		data: "{'text':'Bo','label':[[0,2,'A']],'user':'al'}\n" +
			"{'text':'Ida','label':[[0,3,'B']],'user':'cy'}",
		spans: "label:Bo/A label:Ida/B",
	},
	{
		name: "other tokens for one text",
		data: "{'text':'Bo','tokens':[{'start':0,'end':2}],'_session_id':'a'}\n" +
			"{'text':'Bo','tokens':[{'start':0,'end':1}],'_session_id':'b'}",
		tokens:  "Bo",
		warning: "a second set of tokens",
	},
}

func TestAnnotators(t *testing.T) { checkAll(t, annotatorReadings) }
