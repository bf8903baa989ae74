// Package jsontree holds JSON as a tree that keeps the order of keys, the spelling of numbers, and the
// places of values, all of which encoding/json drops.
package jsontree

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/fault"
)

// A Kind is the type of a value.
type Kind uint8

// The kinds. A number, true, false and null are each a Literal.
const (
	Literal Kind = iota + 1
	String
	Array
	Object
)

// A Value is a JSON value. Its methods take nil for one that is absent.
type Value struct {
	Kind   Kind
	Key    string // within an object
	Text   string // of a string or a literal
	Items  []*Value
	Offset int
}

// Parse returns the values of a text, which has one, or as in JSON Lines several.
func Parse(text string) ([]*Value, error) {
	var values []*Value
	decoder := json.NewDecoder(strings.NewReader(text))
	for {
		var raw json.RawMessage
		err := decoder.Decode(&raw)
		if errors.Is(err, io.EOF) {
			return values, nil
		}
		if err != nil {
			at := len(text)
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				at = min(at, int(syntax.Offset))
			}
			return nil, fault.AtLine(fault.LineOf(text, at), "this is not valid JSON: %v", err)
		}
		p := parser{text: text, at: int(decoder.InputOffset()) - len(raw)}
		values = append(values, p.value())
	}
}

// A parser reads JSON that is known to be valid.
type parser struct {
	text string
	at   int
}

// next passes over whitespace and separators, and returns the byte after them.
func (p *parser) next() byte {
	for c := p.text[p.at]; c <= ' ' || c == ',' || c == ':'; c = p.text[p.at] {
		p.at++
	}
	return p.text[p.at]
}

func (p *parser) value() *Value {
	first := p.next()
	v := &Value{Offset: p.at}
	switch first {
	case '"':
		v.Kind, v.Text = String, p.string()
	case '[', '{':
		v.Kind = Array
		if first == '{' {
			v.Kind = Object
		}
		for p.at++; p.next() != ']' && p.next() != '}'; {
			key := ""
			if v.Kind == Object {
				key = p.string()
			}
			item := p.value()
			item.Key = key
			v.Items = append(v.Items, item)
		}
		p.at++
	default:
		for p.at < len(p.text) && p.text[p.at] > ' ' && !strings.ContainsAny(p.text[p.at:p.at+1], `,]}[{"`) {
			p.at++
		}
		v.Kind, v.Text = Literal, p.text[v.Offset:p.at]
	}
	return v
}

func (p *parser) string() string {
	start, escaped := p.at, false
	for p.at++; p.text[p.at] != '"'; p.at++ {
		if p.text[p.at] == '\\' {
			escaped = true
			p.at++
		}
	}
	p.at++
	text := p.text[start+1 : p.at-1]
	if escaped {
		_ = json.Unmarshal([]byte(p.text[start:p.at]), &text) // it is valid
	}
	return text
}

// Is reports whether v is there, and of a kind.
func (v *Value) Is(kind Kind) bool { return v != nil && v.Kind == kind }

// Get returns the member with the first of some keys that an object has, or nil.
func (v *Value) Get(keys ...string) *Value {
	for _, key := range keys {
		if !v.Is(Object) {
			break
		}
		if i := slices.IndexFunc(v.Items, func(item *Value) bool { return item.Key == key }); i >= 0 {
			return v.Items[i]
		}
	}
	return nil
}

// List returns the items of an array, or nil.
func (v *Value) List() []*Value {
	if !v.Is(Array) {
		return nil
	}
	return v.Items
}

// At returns item i of an array, or nil.
func (v *Value) At(i int) *Value {
	if i >= len(v.List()) {
		return nil
	}
	return v.Items[i]
}

// Scalar returns a string or a literal as text, or "".
func (v *Value) Scalar() string {
	if v == nil {
		return ""
	}
	return v.Text
}

// Int returns the value of a whole number.
func (v *Value) Int() (int, bool) {
	if !v.Is(Literal) {
		return 0, false
	}
	n, err := strconv.Atoi(v.Text)
	return n, err == nil
}

// Append appends v without whitespace.
func (v *Value) Append(b []byte) []byte {
	switch v.Kind {
	case String:
		return AppendString(b, v.Text)
	case Literal:
		return append(b, v.Text...)
	default:
	}
	brackets := "[]"
	if v.Kind == Object {
		brackets = "{}"
	}
	b = append(b, brackets[0])
	for i, item := range v.Items {
		if i > 0 {
			b = append(b, ',')
		}
		if v.Kind == Object {
			b = append(AppendString(b, item.Key), ':')
		}
		b = item.Append(b)
	}
	return append(b, brackets[1])
}

// AppendString appends a string. Frozen writers use it, so its spelling must not change, as that of
// encoding/json has.
func AppendString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case r < ' ' || r == 0xFFFE || r == 0xFFFF:
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, '"')
}
