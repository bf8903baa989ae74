package records_test

import (
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

var lookalikeReadings = []reading{
	{
		name: "the offsets of each token",
		data: "{'sentence':['Ida','ran','.'],'plain':'Ida ran.','where':[[0,3],[4,7],[7,8]]," +
			"'ner':[[0,0,'PER']]}",
		spans:   "ner:Ida/PER",
		warning: `the key "where" is unread`,
	},
	{
		name:  "as many spans as tokens",
		data:  "{'tokens':['Ida','Eva'],'spans':[[0,0],[1,1]]}",
		spans: "spans:Ida spans:Eva",
	},
	{
		name: "words under any key, with an id and a head",
		data: "{'text':'Ida ran.','items':[{'n':1,'word':'Ida','head':2},{'n':2,'word':'ran','head':0}," +
			"{'n':3,'word':'.','head':2}]}",
		tokens:    "Ida|ran|.",
		relations: "ran>Ida ran>.",
	},
	{
		name: "a list of other words",
		data: "{'text':'Ida cannot go','items':[{'n':1,'word':'Ida'},{'n':2,'word':'can'},{'n':3,'word':'not'}," +
			"{'n':4,'word':'go'}],'fused':[{'n':[2,3,'2-3'],'word':'cannot'}]}",
		tokens:  "Ida|can|not|go",
		warning: `the key "fused" is unread`,
	},
	{
		name: "lists of tokens, of which some have two",
		data: "{'tokens':['Ida','gave','up','at','last'],'units':[{'kind':'V','members':[2,3]}]}\n" +
			"{'tokens':['Bo','ran','out','of','tea'],'units':[{'kind':'V','members':[2,3,4]}]}",
		warning: `the key "units" is unread`,
	},
	{
		name: "entities under the key of tokens",
		data: "{'document':'Ida went all the way to Rome','tokens':[" +
			"{'text':'Ida','start':0,'end':3,'token_start':0,'token_end':0,'entityLabel':'PER'}," +
			"{'text':'Rome','start':24,'end':28,'token_start':6,'token_end':6,'entityLabel':'LOC'}]," +
			"'relations':[{'head':0,'child':6,'relationLabel':'IN'}]}",
		spans:     "tokens:Ida/PER tokens:Rome/LOC",
		relations: "Ida>Rome/IN",
	},
	{
		name:  "such entities in a text under any key",
		data:  "{'post':'Ida went to Rome','tokens':[{'text':'Ida','start':0,'end':3,'label':'PER'}]}",
		spans: "tokens:Ida/PER",
	},
	{
		name: "tokens with a class",
		data: "{'text':'Ida ran','tokens':[{'text':'Ida','start':0,'end':3,'tag':'N'}," +
			"{'text':'ran','start':4,'end':7,'tag':'V'}]}",
		tokens: "Ida|ran",
	},
}

func TestLookalikes(t *testing.T) { checkAll(t, lookalikeReadings) }

func TestPartsOfRecordsAreNoRecords(t *testing.T) {
	for name, data := range map[string]string{
		"triples of strings": "{'text':'Ida saw Bo','facts':[['Ida','saw','Bo'],['Bo','met','Ida']]}\n" +
			"{'text':'Eva left','facts':[['Eva','left'],['Al','came']]}",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := codectest.Read(quoted(data), "", codec.Options{})
			testkit.Fails(t, err, "a shape that tokmerge does not read")
		})
	}
}
