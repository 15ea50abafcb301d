package document

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// standInNote explains the stand-ins of a text that has any.
const standInNote = "A character that pdfLaTeX cannot set appears as its Unicode number in brackets; the other formats show the character itself."

// texEscaper turns plain text into ASCII LaTeX. The result needs no package,
// works in the OT1 and T1 encodings, and in OT1 uses only the Computer Modern
// outline fonts: text symbols, which would come from bitmap fonts in a small
// TeX installation, are taken from the maths fonts.
type texEscaper struct {
	// standIns records that a character was replaced by its number.
	standIns bool
}

// texSymbols spell the characters that are not themselves in LaTeX. BibTeX
// counts braces even after a backslash, so theirs are spelt by name.
var texSymbols = func() map[rune]string {
	symbols := map[rune]string{
		'\\': `\textbackslash{}`, '{': `\textbraceleft{}`, '}': `\textbraceright{}`, '&': `\&`, '%': `\%`, '#': `\#`, '_': `\_`,
		'~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
		'"': `\texttt{\char34}`, '`': "{`}", '‘': "{`}", '’': "{'}", '“': "{``}", '”': "{''}", '–': "--", '—': "---", '‐': "-", '‑': "-",
		'…': `\ldots{}`, '¡': "{!`}", '¿': "{?`}", 'ß': `{\ss}`, 'æ': `{\ae}`, 'Æ': `{\AE}`, 'œ': `{\oe}`, 'Œ': `{\OE}`,
		'ø': `{\o}`, 'Ø': `{\O}`, 'ł': `{\l}`, 'Ł': `{\L}`, 'ı': `{\i}`,
		'†': `$^\dagger$`, '‡': `$^\ddagger$`, '²': `$^2$`, '³': `$^3$`, '°': `$^\circ$`, '−': `$-$`, 'ο': `$o$`,
	}
	const maths = `$mathdollar ±pm ×times ÷div ·cdot ≤leq ≥geq ≠neq ≈approx ∞infty →rightarrow ←leftarrow ↑uparrow ↓downarrow
		§mathsection ¶mathparagraph •bullet ∈in ∅emptyset ∩cap ∪cup ∑Sigma µmu
		αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma σsigma
		τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega`
	for entry := range strings.FieldsSeq(maths) {
		r, size := utf8.DecodeRuneInString(entry)
		symbols[r] = `$\` + entry[size:] + `$`
	}
	latin := "ABEZHIKMNOPTX"
	for i, r := range []rune("ΑΒΕΖΗΙΚΜΝΟΡΤΧ") {
		symbols[r] = latin[i : i+1]
	}
	return symbols
}()

// texAccents are the accent commands, by combining mark.
var texAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`,
	0x30a: "r", 0x30b: "H", 0x30c: "v", 0x323: "d", 0x326: "c", 0x327: "c",
}

// computerModern has the widths of the characters from space to tilde in
// cmr10, in hundredths of an em. Those that come from other fonts are given
// the width that they have there.
var computerModern = [...]uint8{
	34, 28, 53, 84, 50, 84, 78, 28, 39, 39, 50, 78, 28, 34, 28, 50, 50, 50, 50, 50, 50, 50, 50, 50, 50, 50, 28, 28, 78, 78, 78, 48,
	78, 75, 71, 73, 77, 68, 66, 79, 75, 37, 52, 78, 63, 92, 75, 78, 68, 78, 74, 56, 73, 75, 75, 103, 75, 75, 62, 28, 50, 28, 62, 78,
	28, 50, 56, 45, 56, 45, 31, 50, 56, 28, 31, 53, 28, 84, 56, 50, 56, 53, 40, 40, 39, 56, 53, 73, 53, 53, 45, 50, 28, 50, 62,
}

// texGlyph returns a character in LaTeX and its width in hundredths of an em,
// or false and a stand-in.
func texGlyph(r rune) (tex string, width int, ok bool) {
	tex, ok = texSymbols[r]
	switch {
	case r >= ' ' && r <= '~':
		if !ok {
			tex = string(r)
		}
		return tex, int(computerModern[r-' ']), true
	case r == '±' || r == '−':
		return tex, 78, true
	case ok:
		return tex, 105, true
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] < unicode.MaxASCII && unicode.IsLetter(parts[0]) {
		if accent, ok := texAccents[parts[1]]; ok {
			letter := string(parts[0])
			if (letter == "i" || letter == "j") && parts[1] < 0x320 {
				letter = `\` + letter // without its dot
			}
			return `{\` + accent + "{" + letter + "}}", int(computerModern[parts[0]-' ']), true
		}
	}
	tex = fmt.Sprintf("[U+%04X]", r)
	for _, c := range tex {
		width += int(computerModern[c-' '])
	}
	return "{" + tex + "}", width, false
}

// texWidth returns the width of a text in the roman face, in ems.
func texWidth(s string) float64 {
	total := 0
	for _, r := range s {
		if r >= ' ' && r <= '~' {
			total += int(computerModern[r-' '])
		} else {
			_, width, _ := texGlyph(r)
			total += width
		}
	}
	return float64(total) / 100
}

// texPlain prepares a text for measuring and escaping.
func texPlain(s string) string { return norm.NFC.String(strings.TrimSpace(OneLine(s))) }

// LaTeXText returns a text as a cell of a table has it.
func LaTeXText(s string) string { return new(texEscaper).text(s) }

// text escapes a text that is set on one line.
func (e *texEscaper) text(s string) string { return e.escape(s, false) }

// mark sets footnote letters.
func (e *texEscaper) mark(letters string) string {
	if letters == "" {
		return ""
	}
	return `\textsuperscript{` + e.text(letters) + "}"
}

// prose escapes running text. A long word, such as a checksum, may break anywhere.
func (e *texEscaper) prose(s string) string {
	words := strings.Fields(texPlain(s))
	for i, word := range words {
		words[i] = e.escape(word, texWidth(word) > 14)
	}
	return strings.Join(words, " ")
}

func (e *texEscaper) escape(s string, breakable bool) string {
	var b strings.Builder
	var previous rune
	var unbroken int
	for _, r := range texPlain(s) {
		tex, width, ok := texGlyph(r)
		e.standIns = e.standIns || !ok
		switch {
		case breakable && unbroken > 500:
			b.WriteString(`\allowbreak{}`)
			unbroken = 0
		case previous == 0 && (r == '[' || r == '*'): // after \\ or \item, these would be arguments
			b.WriteString("{}")
		case (previous == '-' || previous == '–') && tex[0] == '-', previous == r && (r == ',' || r == '\''): // ligatures
			b.WriteString("{}")
		}
		b.WriteString(tex)
		previous, unbroken = r, unbroken+width
	}
	return b.String()
}
