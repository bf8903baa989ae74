package input

import (
	"fmt"
	"path"
	"strings"

	"github.com/tokmerge/tokmerge/internal/alloc"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/folder"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// TextLabel is what stands for the raw text in --encoding.
const TextLabel = "text"

// RawTexts is the file or folder that --text names.
type RawTexts struct {
	Encoding string
	Files    *folder.Input
	byName   map[string][]string // by path without extension, and by each of nameForms
	files    []string
}

// OpenTexts lists raw texts. The caller closes them.
func OpenTexts(name string) (*RawTexts, error) {
	t, err := folder.Open(name)
	if err != nil {
		return nil, err
	}
	texts := &RawTexts{Files: t, byName: map[string][]string{}}
	if err := texts.list(""); err != nil {
		texts.Close()
		return nil, err
	}
	return texts, nil
}

// Close releases the texts.
func (t *RawTexts) Close() { _ = t.Files.Close() }

func keys(document string) []string {
	keys := []string{"path " + document}
	for i, name := range nameForms {
		keys = append(keys, fmt.Sprint(i, " ", name(document)))
	}
	return keys
}

func (t *RawTexts) list(dir string) error {
	files, folders, err := t.Files.List(dir)
	for _, name := range files {
		if name[0] != '.' || t.Files.Single != "" {
			t.files = append(t.files, path.Join(dir, name))
			for _, key := range keys(path.Join(dir, stem(name))) {
				t.byName[key] = append(t.byName[key], path.Join(dir, name))
			}
		}
	}
	for _, name := range folders {
		if err == nil && name[0] != '.' {
			err = t.list(path.Join(dir, name))
		}
	}
	return err
}

// Of returns the text of a group. alone says that it is the only document.
func (t *RawTexts) Of(g *Group, alone bool) (text string, warnings fault.Problems, err error) {
	name := ""
	if alone && len(t.files) == 1 {
		name = t.files[0]
	}
	for _, u := range g.Units {
		for _, key := range keys(u.Name()) {
			if name == "" && len(t.byName[key]) == 1 {
				name = t.byName[key][0]
			}
		}
	}
	if name == "" {
		return "", nil, fault.InFile(t.Files.Path, "there is no raw text for %s; for a corpus, --text names a folder with a file for each document", g.Units[0].Name())
	}
	data, _, err := t.Files.Unpacked(name)
	if err != nil {
		return "", nil, err
	}
	place := t.Files.Place(name)
	text, saved, err := spelling.Decode(alloc.String(data), t.Encoding, "--encoding "+TextLabel)
	if err != nil {
		return "", nil, fault.Under(place, fault.From(err))
	}
	if terms.Blank(text) {
		return "", nil, fault.InFile(place, "the raw text is empty")
	}
	if saved.StandIns != nil {
		warnings = append(warnings, fault.InFile(place, "the text has control characters that XML cannot hold; they become signs such as ␁").AsWarning())
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), warnings, nil
}
