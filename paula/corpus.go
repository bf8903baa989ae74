package paula

import (
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/load"
	"github.com/tokmerge/tokmerge/internal/tree"
)

// A Corpus is a folder or zip of documents, which are read one at a time. It is safe for concurrent
// use.
type Corpus struct {
	tree    *tree.Tree
	folders map[string]load.Folder
	paths   []string
}

// Open opens a corpus, or a single document as a corpus of one. No DTD is ever loaded.
func Open(path string) (*Corpus, error) {
	t, err := tree.Open(path)
	if err != nil {
		return nil, err
	}
	c := &Corpus{tree: t, folders: map[string]load.Folder{}}
	survey, err := load.Discover(t)
	if err == nil {
		for _, f := range survey.Folders {
			if c.folders[f.Path] = f; f.Document {
				c.paths = append(c.paths, f.Path)
			}
		}
		if c.paths == nil || t.Single != "" {
			err = fault.InFile(path, "there is no PAULA document here, that is, no folder with a text")
		}
	}
	if err != nil {
		_ = c.Close() // the first error tells more
		return nil, err
	}
	return c, nil
}

// Documents returns the paths of the documents within the corpus. That of its root is "".
func (c *Corpus) Documents() []string { return append([]string(nil), c.paths...) }

// Read reads a document, or the metadata in another folder of the corpus. If files are not
// well-formed, the error is a [Problems] that names each.
func (c *Corpus) Read(path string) (*Document, error) {
	folder, ok := c.folders[path]
	if !ok {
		return nil, fault.InFile(c.tree.Place(path), "the corpus has no such folder")
	}
	doc, err := load.Read(c.tree, folder)
	return (*Document)(doc), err
}

// Close releases the corpus. Documents that were read stay valid.
func (c *Corpus) Close() error { return c.tree.Close() }

// Read reads the only document of a folder or zip.
func Read(path string) (*Document, error) {
	c, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	if len(c.paths) > 1 {
		return nil, fault.InFile(path, "this is a corpus of %d documents; use Open", len(c.paths))
	}
	return c.Read(c.paths[0])
}
