package spelling

// Records describes the layout of a JSON file. All pieces of the file are read with it. So is the restored file, in
// which edits may have changed the evidence for the layout.
type Records struct {
	// Depth counts the arrays and objects around a record, other than an array that is the whole file.
	Depth int `json:"depth,omitempty"`
	// Text has the keys that lead to the text of a record. In an array, a key is an index.
	Text []string `json:"text,omitempty"`
	// Tokens says in what form a record has its tokens, if it has any. TokenKey is their key.
	Tokens   string `json:"tokens,omitempty"`
	TokenKey string `json:"tokenKey,omitempty"`
	// Tags are the keys whose lists have a value for each token.
	Tags []string `json:"tags,omitempty"`
	// Counts has the unit of each key's offsets, spelled as for --offsets. The entry for "" applies to all other keys.
	Counts map[string]string `json:"counts,omitempty"`
	// Doubts has, for some keys, another unit that the file does not rule out.
	Doubts map[string]string `json:"doubts,omitempty"`
	// Ragged are the keys whose spans mostly divide words, however they are counted.
	Ragged []string `json:"ragged,omitempty"`
	// Quoted lists the keys whose spans are placed by their quotes. "" stands for the whole record.
	Quoted []string `json:"quoted,omitempty"`
	// ClassFirst says that a tuple has its class before its quote.
	ClassFirst bool `json:"classFirst,omitempty"`
	// Textless names the shape of a file that has only quotes, and so uses the text of another source.
	Textless string `json:"textless,omitempty"`
	// Annotators and Models list the ids of the file's annotators and models, if there are several.
	Annotators []string `json:"annotators,omitempty"`
	Models     []string `json:"models,omitempty"`
	// AnnotatorKey is the key that names the annotator of a whole record.
	AnnotatorKey string `json:"annotatorKey,omitempty"`
}

// LacksText reports whether there are records, and they have only quotes.
func (r *Records) LacksText() bool { return r != nil && r.Textless != "" }
