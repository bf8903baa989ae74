package records_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/codectest"
	"github.com/tokmerge/tokmerge/internal/codec/records"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

// cut returns the pieces of a file, and reads each by the layout of the whole.
func cut(t *testing.T, data string) (pieces []string, err error) {
	t.Helper()
	data = quoted(data)
	layout, err := records.Survey(strings.NewReader(data), "")
	if err != nil {
		return nil, err
	}
	start, err := codec.Detect(data, codec.Options{})
	testkit.Check(t, err)
	err = layout.Outline(strings.NewReader(data), func(r records.Record) error {
		piece := data[r.Start:r.End]
		testkit.Equal(t, "the words", layout.Words(piece), r.Words)
		f, err := codectest.Read(piece, "", codec.Options{Start: start, Recorded: layout.Recorded()})
		testkit.Check(t, err)
		testkit.Equal(t, "the tokens", f.Tokens(), strings.Join(r.Words, "|"))
		pieces = append(pieces, fmt.Sprintf("%s %v %s", f.Tokens(), r.Odd, spans(t, f)))
		return nil
	})
	return pieces, err
}

func TestPiecesAreReadAsTheirFileIs(t *testing.T) {
	for data, want := range map[string][]string{
		"[[{'id':1,'text':'a'}],[{'id':1,'text':'b'}]]\n[[{'id':1,'text':'c'}]]": {"a|b false ", "c false "},
		"{'tokens':['a','b','c'],'ner':[[0,2,'X']]}\n{'tokens':['d'],'ner':[[0,1,'Y']]}": {
			"a|b|c false ner:a b/X", "d false ner:d/Y",
		},
		"[{'text':'a','e':[[0,1,'X']],'annotator':1},\n{'text':'a','e':[[0,1,'Y']],'annotator':2}," +
			"{'text':'b','e':[[0,1,'Z']],'annotator':2}]": {"a false _1:a/X _2:a/Y", "b false _2:b/Z"},
		"{'url':'there and back','story':'Bo ran','e':[[0,2,'X']]}\n{'url':'not it','story':'c','e':[]}": {
			"Bo|ran false e:Bo/X", "c false ",
		},
		"{'tokens':['a']}\n{'tokens':['b']}\n{'text':'c','e':[[0,1,'X']]}": {
			"a false ", "b false ", "c true e:c/X",
		},
		"{'p':[{'text':'a','e':[[0,1,'X']]},{'text':'b'}]}\n{'p':[{'text':'c'}]}": {"a|b true e:a/X", "c true "},
	} {
		got, err := cut(t, data)
		testkit.Check(t, err)
		testkit.Equal(t, "the pieces", got, want)
	}
}

func TestSomeFilesAreNotCut(t *testing.T) {
	for _, data := range []string{
		"{'text':'a','e':[],'annotator':1}\n{'text':'b','annotator':1}\n{'text':'a','annotator':2}",
		"[{'tokens':['a'],'ner':['O']}]\n[{'tokens':['b'],'ner':['O']}]",
	} {
		if _, err := cut(t, data); !errors.Is(err, records.ErrUncut) {
			t.Errorf("%s gives %v", data, err)
		}
	}
}
