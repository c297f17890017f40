package source

import (
	"bytes"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/splitroute/splitroute/internal/format/text"
)

// Decode is the one place where bytes become text: UTF-8, with no byte-order
// mark and with lines that end in "\n".
func (b *Builder) Decode(file File) (string, error) {
	at := Lines(file.Name)
	if err := refuseBinary(file.Data); err != nil {
		return "", at.Wrap(Whole, err)
	}
	data, charset := file.Data, markedEncoding(file.Data)
	var err error
	if charset == nil && b.Encoding != "" {
		if charset, err = htmlindex.Get(b.Encoding); err != nil {
			return "", Say("%s %q is not a known encoding; try windows-1250, macintosh or shift_jis", Encoding, b.Encoding)
		}
	}
	if charset != nil {
		if data, err = charset.NewDecoder().Bytes(data); err != nil {
			return "", at.Wrap(Whole, err)
		}
	}
	content := tidy(string(data))
	if strings.TrimSpace(content) == "" {
		return "", at.Errorf(Whole, "it is empty")
	}
	if zero := strings.IndexByte(content, 0); zero >= 0 {
		return "", at.Errorf(LineAt(content, zero), "it holds a zero byte, so it is neither text nor an XLSX workbook")
	}
	if !utf8.ValidString(content) {
		var first int
		content, first = fromWindows1252(content)
		b.Notef("%s is not UTF-8 and was read as Windows-1252. If %s is wrong, give %s.",
			at.Place(LineAt(content, first)), text.Quote(wordAt(content, first)), Encoding)
	}
	return content, nil
}

// tidy evens out line ends, and drops the marks that editors and chats put around
// text.
func tidy(content string) string {
	const byteOrderMark, dosEnd, fence = "\ufeff", "\x1a", "```"
	content = strings.TrimRight(strings.TrimLeft(content, byteOrderMark), dosEnd)
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		content = strings.ReplaceAll(content, lineEnd, "\n")
	}
	if inner, closed := strings.CutSuffix(strings.TrimRight(content, "\n"), "\n"+fence); closed && strings.HasPrefix(inner, fence) {
		_, inner, _ = strings.Cut(inner, "\n")
		return "\n" + inner + "\n"
	}
	return content
}

// fromWindows1252 decodes the bytes that are not UTF-8, and keeps the rest, since
// files get pasted together. It returns where the first such byte stood.
func fromWindows1252(content string) (_ string, first int) {
	var decoded strings.Builder
	first = -1
	for i, c := range content {
		if c == utf8.RuneError && !strings.HasPrefix(content[i:], string(utf8.RuneError)) {
			if c = charmap.Windows1252.DecodeByte(content[i]); first < 0 {
				first = i
			}
		}
		decoded.WriteRune(c)
	}
	return decoded.String(), first
}

// markedEncoding returns the encoding that a byte-order mark names, or that the
// zero bytes of ASCII characters in UTF-16 give away. Otherwise it returns nil.
func markedEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf") && utf8.Valid(data):
		return xunicode.UTF8
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), len(data) >= 4 && data[1] == 0 && data[3] == 0:
		return xunicode.UTF16(xunicode.LittleEndian, xunicode.IgnoreBOM)
	case starts("\xfe\xff"), len(data) >= 4 && data[0] == 0 && data[2] == 0:
		return xunicode.UTF16(xunicode.BigEndian, xunicode.IgnoreBOM)
	default:
		return nil
	}
}

// refuseBinary names the kinds of file that people take for supported ones.
func refuseBinary(data []byte) error {
	for magic, message := range map[string]string{
		"\xd0\xcf\x11\xe0": "it is an old XLS workbook, or has a password; save it as XLSX or CSV, without a password",
		"\x1f\x8b":         "it is compressed with gzip; unpack it first",
		"%PDF":             "it is a PDF; save the table as XLSX or CSV",
		`{\rtf`:            "it is rich text (RTF); save it as plain text",
	} {
		if bytes.HasPrefix(data, []byte(magic)) {
			return errors.New(message)
		}
	}
	return nil
}

// IsZip reports whether a file is an archive, as workbooks are.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// LineAt returns the number of the line that holds an offset.
func LineAt(content string, offset int) int { return 1 + strings.Count(content[:offset], "\n") }

// wordAt returns the word that holds an offset.
func wordAt(content string, offset int) string {
	isGap := func(c rune) bool { return c <= unicode.MaxASCII && !unicode.IsLetter(c) }
	word := content[strings.LastIndexFunc(content[:offset], isGap)+1:]
	if end := strings.IndexFunc(word, isGap); end >= 0 {
		return word[:end]
	}
	return word
}

// Head returns enough of a file to tell its format and hold its header.
func Head(content string) string {
	const headBytes = 1 << 14
	return content[:min(len(content), headBytes)]
}
