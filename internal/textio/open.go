// Package textio turns a file, as people and programs save it, into lines of
// UTF-8 and rows of fields. It is the one place that knows about compression,
// encodings, line ends, delimiters and quotes.
package textio

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/suggest"
)

// The limits on input.
const (
	// MaxLine is the most bytes in a line, or in a quoted value.
	MaxLine = 16 << 20
	// Each full Stretch of bytes from a gzip stream may be MaxRatio times the
	// size that it was packed in.
	Stretch  = 8 << 20
	MaxRatio = 100
)

// sniffed is the number of bytes that tell the kind of a file.
const sniffed = 512

// Open prepares to read src, which may be gzipped. name is the file's name in
// messages. A byte-order mark settles the encoding; failing that the argument
// does, then an XML declaration. Otherwise the text is UTF-8, in which any
// stray byte is taken as Windows-1252.
func Open(src io.Reader, name, encodingName string) (*Reader, error) {
	r := &Reader{name: name}
	in, head, err := peek(src)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		// A buffer that grew by itself would touch four times the memory.
		z := &inflater{packed: counter{Reader: in}, stretch: bytes.NewBuffer(make([]byte, 0, Stretch+bytes.MinRead))}
		if z.stream, err = gzip.NewReader(&z.packed); err != nil {
			err = damaged(err)
		} else {
			in, head, err = peek(z)
		}
	}
	if err == nil {
		err = refuseBinary(head, name)
	}
	if err != nil {
		return nil, r.Errorf(0, "%w", err)
	}

	enc := markedEncoding(head)
	if enc == nil && encodingName != "" {
		if enc, err = FindEncoding(encodingName); err != nil {
			return nil, err
		}
	}
	if enc == nil {
		if enc, err = impliedEncoding(head); err != nil {
			return nil, r.Errorf(1, "%w; name the right one with {{encoding}}", err)
		}
	}
	r.src, r.strict = in, encodingName != "" && enc == unicode.UTF8
	if enc != nil && enc != unicode.UTF8 {
		r.src, r.transcoded = enc.NewDecoder().Reader(in), true
	}
	return r, nil
}

// inSpec words the errors about a spec and its table of published values.
var inSpec = &reading.Guide{InSpec: true}

// Decode returns data as UTF-8 with "\n" for every line end and without a
// byte-order mark. It reads what [Open] reads, but leaves accents as they are
// stored, since the text may name files.
func Decode(data []byte) ([]byte, error) {
	r, err := Open(bytes.NewReader(data), "", "")
	if err == nil {
		r.verbatim = true
		data, err = io.ReadAll(r)
	}
	return data, inSpec.WordError(err)
}

func peek(src io.Reader) (*bufio.Reader, []byte, error) {
	in := bufio.NewReaderSize(src, sniffed)
	head, err := in.Peek(sniffed)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return in, head, err
}

// markedEncoding returns the encoding that a byte-order mark names, or nil.
func markedEncoding(head []byte) encoding.Encoding {
	switch s := string(head[:min(4, len(head))]); {
	case strings.HasPrefix(s, "\xef\xbb\xbf"):
		return unicode.UTF8
	case s == "\xff\xfe\x00\x00", s == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(s, "\xff\xfe"), strings.HasPrefix(s, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	return nil
}

var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// impliedEncoding recognises UTF-16 by its zero bytes, and reads an XML
// declaration. It returns nil if there is neither.
func impliedEncoding(head []byte) (encoding.Encoding, error) {
	if len(head) >= 4 {
		switch [4]bool{head[0] == 0, head[1] == 0, head[2] == 0, head[3] == 0} {
		case [4]bool{false, true, false, true}:
			return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
		case [4]bool{true, false, true, false}:
			return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
		}
	}
	// A declaration that can be read byte by byte is not in UTF-16, whatever it says.
	if m := xmlDeclaration.FindSubmatch(head); m != nil && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
		return FindEncoding(string(m[1]))
	}
	return nil, nil
}

// FindEncoding returns the encoding with the given web or Python name.
func FindEncoding(name string) (encoding.Encoding, error) {
	label := strings.ToLower(name)
	if alias, ok := encodingAliases[label]; ok {
		label = alias
	}
	if enc, err := htmlindex.Get(label); err == nil && enc != encoding.Replacement {
		return enc, nil
	}
	return nil, suggest.Unknown("encoding", name, []string{
		"utf-8", "utf-16le", "utf-16be", "windows-1250", "windows-1251", "windows-1252",
		"iso-8859-2", "iso-8859-15", "koi8-r", "macintosh", "gbk", "big5", "shift_jis", "euc-kr",
	})
}

var encodingAliases = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"latin-1": "latin1", "utf-8-sig": "utf-8", "utf16": "utf-16", "macroman": "macintosh",
}

type counter struct {
	io.Reader
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes += int64(n)
	return n, err
}

// inflater reads a gzip stream, and stops one that expands too far. It hands a
// stretch on only once that has passed, since a parser may need many times the
// memory of its text.
type inflater struct {
	packed  counter
	stream  *gzip.Reader
	stretch *bytes.Buffer
	err     error
}

func (z *inflater) Read(p []byte) (int, error) {
	if z.stretch.Len() == 0 && z.err == nil {
		z.stretch.Reset()
		before := z.packed.bytes
		_, z.err = io.CopyN(z.stretch, z.stream, Stretch)
		if z.err == nil && (z.packed.bytes-before)*MaxRatio < Stretch {
			z.err = fmt.Errorf("the gzip data expands more than %[2]d times over %[1]d MiB, which is the limit; if you trust the file, unpack it first",
				Stretch>>20, MaxRatio)
		} else if z.err != nil && !errors.Is(z.err, io.EOF) {
			z.err = damaged(z.err)
		}
	}
	if z.err != nil && (z.stretch.Len() == 0 || !errors.Is(z.err, io.EOF)) {
		return 0, z.err
	}
	return z.stretch.Read(p)
}

func damaged(err error) error {
	return fmt.Errorf("the gzip data is damaged or cut short (%w); copy or download the file again", err)
}
