package analysis

// A Line is what one line of a file means for cutting the file into documents or parts. Finding that out
// costs far less than reading it.
type Line struct {
	Forms        []string // of its tokens
	EndsSentence bool     // a sentence ends with it, or has ended before it
	Trails       bool     // it has no token, and belongs with the lines before it
	Continues    bool     // its first token is inside a span that began before
	Opens        int      // the brackets or elements that it opens, less those that it closes
	Entities     []string // that it mentions
	Header       bool     // it is a title, or names the columns
	Document     bool     // it says that a document begins
	ID           string   // of that document, if it has one
}

// An Outliner fills in what a line means. The Line is empty, but for the capacity of its slices.
type Outliner func(line string, l *Line)
