package textio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/commbench/commbench/internal/reading"
)

const (
	firstBlock = 4 << 10
	fullBlock  = 256 << 10
	bom        = "\ufeff"
)

var xmlStart = regexp.MustCompile(`^[\s\x{feff}]*<(\?xml|graphml|gexf)\b`)

var jsonStart = regexp.MustCompile(`^[\s\x{feff}]*\{\s*"`)

// Reader gives the text of a file as composed (NFC) UTF-8 with "\n" line ends.
// It decodes a block of whole lines at a time, so its memory does not grow with
// the file.
type Reader struct {
	// File records the choices that are made in reading, and replays them.
	reading.File

	name       string
	src        io.Reader
	transcoded bool // src was converted from another encoding
	strict     bool // the caller said that src is UTF-8
	verbatim   bool // accents are left as they are stored

	raw        []byte // raw[start:end] is read, but not yet decoded
	start, end int
	eof        bool
	decoded    int  // lines decoded so far
	opener     byte // a long line may be cut before this byte; 0 if it may not

	unread []byte // decoded text
	text   string // a copy of unread that lines are cut from, made on demand
	held   []byte // backs unread while Peek looks past one block
	line   int
	lends  bool // text is unread itself, which the next block overwrites

	err            error
	notes          []string
	legacy, joined bool
}

// Named returns a reader without text, for messages about a binary file, or one that has been read.
func Named(name string) *Reader { return &Reader{name: name, eof: true} }

// Name returns the name of the file.
func (r *Reader) Name() string { return r.name }

// Line returns the number, from 1, of the line that was read last.
func (r *Reader) Line() int { return r.line }

// Err returns the error that ended the text early, if any.
func (r *Reader) Err() error { return r.err }

// Errorf returns an error that starts with the file and, unless it is 0, the line.
func (r *Reader) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s%w", r.place(line), fmt.Errorf(format, args...))
}

// Notef records something that was changed or assumed while reading.
func (r *Reader) Notef(line int, format string, args ...any) {
	r.notes = append(r.notes, r.place(line)+fmt.Sprintf(format, args...))
}

// Notes returns the notes so far.
func (r *Reader) Notes() []string { return r.notes }

func (r *Reader) place(line int) string {
	switch {
	case line > 0 && r.name != "":
		return fmt.Sprintf("%s:%d: ", r.name, line)
	case line > 0:
		return fmt.Sprintf("line %d: ", line)
	case r.name != "":
		return r.name + ": "
	}
	return ""
}

// Next returns the next line without its end. ok is false at the end of the
// text; check [Reader.Err] then.
func (r *Reader) Next() (line string, ok bool) {
	if len(r.Buffered()) == 0 {
		return "", false
	}
	if r.text == "" && r.lends {
		r.text = unsafe.String(&r.unread[0], len(r.unread))
	} else if r.text == "" {
		r.text = string(r.unread)
	}
	if end := strings.IndexByte(r.text, '\n'); end >= 0 {
		line, r.text = r.text[:end], r.text[end+1:]
	} else {
		line, r.text = r.text, ""
	}
	r.unread = r.unread[len(r.unread)-len(r.text):]
	r.line++
	return line, true
}

// stopLending makes the line that was read last, and all later ones, stay valid.
func (r *Reader) stopLending() {
	if r.lends {
		r.lends, r.raw = false, slices.Clone(r.raw)
	}
}

// Buffered returns some of the next lines without consuming them. It is empty
// only at the end of the text, and valid until the next call of a method.
func (r *Reader) Buffered() []byte {
	if len(r.unread) == 0 {
		r.unread, r.text = r.block(), ""
	}
	return r.unread
}

// Skip consumes the start of [Reader.Buffered], which holds the given number of lines.
func (r *Reader) Skip(size, lines int) {
	r.unread, r.text = r.unread[size:], r.text[min(size, len(r.text)):]
	r.line += lines
}

// Read implements [io.Reader].
func (r *Reader) Read(p []byte) (int, error) {
	if len(r.Buffered()) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		return 0, io.EOF
	}
	n := copy(p, r.unread)
	r.Skip(n, 0)
	return n, nil
}

// Peek yields the next lines that are not blank, trimmed, without consuming
// them. It looks about [MaxLine] bytes ahead at most.
func (r *Reader) Peek() iter.Seq[string] {
	return func(yield func(string) bool) {
		for at := 0; at < MaxLine; {
			if at >= len(r.unread) {
				at = len(r.unread)
				r.held = append(r.held[:0], r.unread...)
				r.held = append(r.held, r.block()...)
				if r.unread, r.text = r.held, ""; at == len(r.unread) {
					return
				}
			}
			if r.text == "" {
				r.text = string(r.unread)
			}
			line, _, _ := strings.Cut(r.text[at:], "\n")
			at += len(line) + 1
			if line = strings.TrimSpace(line); line != "" && !yield(line) {
				return
			}
		}
	}
}

// block reads and decodes some whole lines. It is empty at the end of the text.
func (r *Reader) block() []byte {
	for r.err == nil && (!r.eof || r.start < r.end) {
		r.refill()
		cut := r.boundary()
		if r.err == nil && cut == 0 && r.end >= MaxLine {
			r.err = r.Errorf(r.decoded+1, "the line is longer than the limit of %d MiB; check that this is the right file", MaxLine>>20)
		}
		if r.err != nil {
			break
		}
		r.start = cut
		if text := r.decode(r.raw[:cut]); len(text) > 0 {
			r.decoded += bytes.Count(text, []byte("\n"))
			return text
		}
	}
	return nil
}

// refill moves the undecoded bytes to the front of the buffer, and fills the rest.
func (r *Reader) refill() {
	rest := r.raw[r.start:r.end]
	if len(r.raw) < fullBlock || len(rest) == len(r.raw) {
		r.raw = make([]byte, min(max(firstBlock, 4*len(r.raw)), MaxLine))
	}
	r.start, r.end = 0, copy(r.raw, rest)
	for r.end < len(r.raw) && !r.eof && r.err == nil {
		n, err := r.src.Read(r.raw[r.end:])
		r.end += n
		if r.eof = errors.Is(err, io.EOF); err != nil && !r.eof {
			r.err = r.Errorf(0, "%w", err)
		}
	}
}

// boundary returns the length of the whole lines in the buffer. XML and JSON,
// which are often one long line, may also be cut before a tag or a list.
func (r *Reader) boundary() int {
	data := r.raw[:r.end]
	if r.eof {
		return len(data)
	}
	if r.decoded == 0 && r.opener == 0 {
		if head := data[:min(len(data), sniffed)]; xmlStart.Match(head) {
			r.opener = '<'
		} else if jsonStart.Match(head) {
			r.opener = '['
		}
	}
	cut := bytes.LastIndexByte(data, '\n') + 1
	if cut == 0 { // a final "\r" may be half of a line end
		cut = bytes.LastIndexByte(data[:max(0, len(data)-1)], '\r') + 1
	}
	if cut == 0 && r.opener != 0 {
		cut = max(0, bytes.LastIndexByte(data, r.opener))
	}
	return cut
}

// decode cleans a block, in place where it can.
func (r *Reader) decode(data []byte) []byte {
	data = unifyLineEnds(data)
	lineAt := func(i int) int { return r.decoded + 1 + bytes.Count(data[:i], []byte("\n")) }
	if i := bytes.IndexByte(data, 0); i >= 0 {
		r.err = r.Errorf(lineAt(i), "there is a NUL byte, so this is not a text file; export it as text, or remove the byte")
		return nil
	}
	if isASCII(data) {
		return data
	}
	if i := bytes.Index(data, []byte("\ufffd")); i >= 0 && r.transcoded {
		r.err = r.Errorf(lineAt(i), "the text is not valid in its encoding; name the right one with {{encoding}}, or save the file as UTF-8")
		return nil
	}
	if !utf8.Valid(data) {
		repaired, first, ok := fromWindows1252(data)
		if !ok || r.strict {
			r.err = r.Errorf(lineAt(first), "the text is not UTF-8, and its encoding cannot be told; save the file as UTF-8 or, for a dataset, name it with {{encoding}} (such as windows-1251 or gbk)")
			return nil
		}
		if !r.legacy {
			r.legacy = true
			r.Notef(lineAt(first), "not UTF-8, so read as Windows-1252; if names look wrong, use {{encoding}}")
		}
		data = repaired
	}
	if bytes.Contains(data, []byte(bom)) { // also within files that were concatenated
		data = bytes.ReplaceAll(data, []byte(bom), nil)
	}
	if !r.verbatim && !norm.NFC.IsNormal(data) {
		if !r.joined {
			r.joined = true
			r.Notef(0, "joined accents to their letters (Unicode NFC)")
		}
		data = norm.NFC.Bytes(data)
	}
	return data
}

func unifyLineEnds(data []byte) []byte {
	n := bytes.IndexByte(data, '\r')
	if n < 0 {
		return data
	}
	for i := n; i < len(data); i++ {
		c := data[i]
		if c == '\r' {
			if c = '\n'; i+1 < len(data) && data[i+1] == '\n' {
				i++
			}
		}
		data[n] = c
		n++
	}
	return data[:n]
}

func isASCII(data []byte) bool {
	var seen uint64
	for le := binary.LittleEndian; len(data) >= 32; data = data[32:] {
		seen |= le.Uint64(data) | le.Uint64(data[8:]) | le.Uint64(data[16:]) | le.Uint64(data[24:])
	}
	return seen&0x8080808080808080 == 0 && !slices.ContainsFunc(data, func(c byte) bool { return c >= utf8.RuneSelf })
}

// fromWindows1252 converts the bytes that are not UTF-8, and returns the
// position of the first. It gives up, with that position, at a byte that
// Windows-1252 lacks or in a run of four characters beyond ASCII: such runs are
// rare in Western languages and the rule in other scripts.
func fromWindows1252(data []byte) (text []byte, at int, ok bool) {
	const foreignRun = 4
	text, at = make([]byte, 0, len(data)+len(data)/8), -1
	run, stray := 0, false
	for i := 0; i < len(data); {
		c, size := utf8.DecodeRune(data[i:])
		if c == utf8.RuneError && size == 1 {
			if c, stray = charmap.Windows1252.DecodeByte(data[i]), true; c == utf8.RuneError {
				return nil, i, false
			}
			if at < 0 {
				at = i
			}
		}
		run++
		if c < utf8.RuneSelf || c == '\u00a0' {
			run, stray = 0, false
		}
		if stray && run >= foreignRun {
			return nil, i, false
		}
		text = utf8.AppendRune(text, c)
		i += size
	}
	return text, at, true
}
