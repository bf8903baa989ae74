package standoff

import (
	"bytes"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/large"
	"github.com/tokmerge/tokmerge/internal/xmlscan"
)

// A Writer takes the text of a layer, and passes it on in large pieces.
type Writer struct {
	out  io.Writer
	err  error
	used int
	buf  [128 << 10]byte
}

var writers = sync.Pool{New: func() any { return new(Writer) }}

// Raw writes s as it is.
func (w *Writer) Raw(s string) {
	for len(s) > len(w.buf)-w.used {
		s = s[copy(w.buf[w.used:], s):]
		w.used = len(w.buf)
		w.flush()
	}
	w.used += copy(w.buf[w.used:], s)
}

func (w *Writer) flush() {
	if w.err == nil && w.used > 0 {
		_, w.err = w.out.Write(w.buf[:w.used])
	}
	w.used = 0
}

// Int writes a number.
func (w *Writer) Int(n int) {
	const longest = len("-9223372036854775808")
	if len(w.buf)-w.used < longest {
		w.flush()
	}
	w.used = len(strconv.AppendInt(w.buf[:w.used], int64(n), 10))
}

// Escaped writes s as part of a value between double quotes.
func (w *Writer) Escaped(s string) { w.Raw(xmlscan.EscapeAttr(s)) }

// Construct returns a layer whose items emit writes. It may be called more than once, and at once.
func Construct(name string, head Head, emit func(*Writer)) *Layer {
	return &Layer{Name: name, Head: head, Tail: tailOf(head.Kind), content: &content{emit: emit}}
}

func tailOf(kind Kind) string { return "</" + kind.String() + ">\n</paula>\n" }

// ConstructText returns a layer that holds a text, all of whose characters XML can hold.
func ConstructText(name, text string) *Layer {
	body := xmlscan.EscapeText(text)
	return &Layer{
		Name: name, Head: NewHead(name, Text, "", "", 0), Tail: tailOf(Text),
		content: &content{Items: Items{Body: body, Text: text, ids: new(idTable)}},
	}
}

// WithBody returns l with the items that emit writes.
func (l *Layer) WithBody(emit func(*Writer)) *Layer {
	changed := *l
	changed.content, changed.Column = &content{emit: emit}, nil
	return &changed
}

// Write writes the file.
func (l *Layer) Write(out io.Writer) error {
	if l.Encoding == "" {
		return l.writeUTF8(out)
	}
	data, err := l.Encoding.EncodeXML(l.String())
	if err == nil {
		_, err = io.WriteString(out, data)
	}
	return err
}

func (l *Layer) writeUTF8(out io.Writer) error {
	w, _ := writers.Get().(*Writer)
	defer writers.Put(w)
	w.out, w.err = out, nil
	w.Raw(l.Raw)
	if l.content.emit != nil {
		l.content.emit(w)
	} else {
		w.Raw(l.content.Body)
	}
	w.Raw(l.Tail)
	w.flush()
	w.out = nil
	return w.err
}

// String returns the file in UTF-8, whatever its encoding. A constructed layer is written twice,
// first to learn its size: that costs less than a buffer that grows.
func (l *Layer) String() string {
	var size counter
	_ = l.writeUTF8(&size) // neither writer fails
	text := bytes.NewBuffer(large.Make[byte](0, int(size)))
	_ = l.writeUTF8(text)
	return large.String(text.Bytes())
}

type counter int

func (c *counter) Write(b []byte) (int, error) {
	*c += counter(len(b))
	return len(b), nil
}

// A Splicer changes parts of a layer's body, from front to back.
type Splicer struct {
	layer *Layer
	items *Items
	edits []edit
	text  []byte // of all edits
}

type edit struct{ start, end, textEnd uint32 }

// Splice begins a changed copy of l.
func (l *Layer) Splice() *Splicer { return &Splicer{layer: l, items: l.Items()} }

// Replace puts raw in the place of a part of the body that follows all parts replaced so far.
func (s *Splicer) Replace(at Span, raw string) {
	if s.edits == nil { // where one item changes, most do
		s.edits, s.text = make([]edit, 0, s.items.Total()), large.Make[byte](0, s.items.Total()*min(len(raw)+len(raw)/4, 64))
	}
	s.text = append(s.text, raw...)
	s.edits = append(s.edits, edit{uint32(at.Start), uint32(at.End), uint32(len(s.text))})
}

// Set gives an attribute of item i another value.
func (s *Splicer) Set(i int, f Field, value string) {
	s.Replace(s.items.Span(i, f), xmlscan.EscapeIn(s.items.Quote(i, f), value))
}

// Remove takes out item i with the blanks before it.
func (s *Splicer) Remove(i int) {
	at := s.items.Span(i, Whole)
	at.Start = len(strings.TrimRight(s.items.Body[:at.Start], " \t\r\n"))
	s.Replace(at, "")
}

// Layer returns the copy. It shares the original's items if nothing was changed.
func (s *Splicer) Layer() *Layer {
	if len(s.edits) == 0 {
		return s.layer.Renamed(s.layer.Name)
	}
	body, text, edits := s.items.Body, large.String(s.text), s.edits
	return s.layer.WithBody(func(w *Writer) {
		var done, from uint32
		for _, e := range edits {
			w.Raw(body[done:e.start])
			w.Raw(text[from:e.textEnd])
			done, from = e.end, e.textEnd
		}
		w.Raw(body[done:])
	})
}

// InOrder returns those of Href, Target and Value that item i has, in the order of their places.
func (it *Items) InOrder(i int, buf *[3]Field) []Field {
	fields := buf[:0]
	for _, f := range [...]Field{Href, Target, Value} {
		if !it.Has(i, f) {
			continue
		}
		fields = append(fields, f)
		for k := len(fields) - 1; k > 0 && it.elements[i][fields[k-1]][0] > it.elements[i][f][0]; k-- {
			fields[k-1], fields[k] = fields[k], fields[k-1]
		}
	}
	return fields
}
