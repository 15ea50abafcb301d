package figure

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	imagefont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/vg"
)

// Sizes of text, and the proportions of the font to its size.
const (
	titleSize vg.Length = 9
	textSize  vg.Length = 8
	idSize    vg.Length = 6.5

	ascent  = 0.86
	descent = 0.14
	leading = 1.2
)

// typeface has the widths of Arial and Helvetica, so the layout also holds in a
// browser that has one of those instead.
var typeface = sync.OnceValue(func() *sfnt.Font {
	f, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err)
	}
	return f
})

// advance returns the width of a character as a share of the font size. It
// reports false for one that the PDF cannot show: the font lacks it, or it is
// written from right to left.
func advance(r rune) (vg.Length, bool) {
	f := typeface()
	glyph, err := f.GlyphIndex(nil, r)
	if err != nil || glyph == 0 || r > 0xFFFF || unicode.Is(unicode.Hebrew, r) {
		return 0, false
	}
	em := fixed.Int26_6(f.UnitsPerEm())
	units, err := f.GlyphAdvance(nil, glyph, em, imagefont.HintingNone)
	return vg.Length(units) / vg.Length(em), err == nil
}

// standIn replaces each character that is not kept with its code point.
func standIn(s string, keep func(rune) bool) string {
	var b strings.Builder
	for _, r := range s {
		if keep(r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "[%U]", r)
		}
	}
	return b.String()
}

// clean makes a name one line of visible characters.
func clean(s string) string {
	return standIn(strings.Join(strings.Fields(norm.NFC.String(s)), " "), unicode.IsGraphic)
}

// settable returns clean text as the PDF shows it.
func settable(s string) string {
	return standIn(s, func(r rune) bool { _, ok := advance(r); return ok })
}

// measure returns the width of clean text in the PDF. The SVG, which needs no
// stand-ins, takes no more.
func measure(s string, size vg.Length) vg.Length {
	var width vg.Length
	for _, r := range settable(s) {
		w, _ := advance(r)
		width += w
	}
	return width * size
}

// widest returns the width of the longest of the names.
func widest(names []string, size vg.Length) vg.Length {
	var width vg.Length
	for _, name := range names {
		width = max(width, measure(clean(name), size))
	}
	return width
}

// wrap breaks clean text into lines no wider than width: at a space if it can,
// then after punctuation, and then anywhere.
func wrap(s string, size, width vg.Length) []string {
	var lines []string
	for s != "" {
		end, space, punctuation := len(s), 0, 0
		var used vg.Length
		for i, r := range s {
			if r == ' ' {
				space = i
			}
			used += measure(string(r), size)
			if used > width+1e-6 && i > 0 {
				end = i
				break
			}
			if strings.ContainsRune("-_/=,", r) {
				punctuation = i + 1
			}
		}
		if end < len(s) && space > 0 {
			end = space
		} else if end < len(s) && punctuation > 0 {
			end = punctuation
		}
		lines = append(lines, s[:end])
		s = strings.TrimLeft(s[end:], " ")
	}
	return lines
}

// fit wraps a name into at most count lines. If it is too long its middle goes,
// since the end tells the points of a sweep apart, and a note gives it in full.
func (p *page) fit(name string, size, width vg.Length, count int) []string {
	name = clean(name)
	lines := wrap(name, size, width)
	if len(lines) <= count {
		return lines
	}
	p.cut = true
	runes := []rune(name)
	var short string
	for keep := min(len(runes)/2, count*int(width/size)*2); keep >= 0 && len(lines) > count; keep-- {
		short = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
		lines = wrap(short, size, width)
	}
	p.note("“%s” stands for “%s”.", short, name)
	return lines
}

// fitAll fits each name, and returns the height of the tallest.
func (p *page) fitAll(names []string, size, width vg.Length, count int) (blocks [][]string, height vg.Length) {
	for _, name := range names {
		lines := p.fit(name, size, width, count)
		blocks = append(blocks, lines)
		height = max(height, vg.Length(len(lines))*size*leading)
	}
	return blocks, height
}
