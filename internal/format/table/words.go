package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/splitroute/splitroute/internal/format/text"
)

// longestHeader is how many bytes of a header are read for its meaning.
const longestHeader = 200

var bracketed = regexp.MustCompile(`[(\[]([^)\]]*)[)\]]`)

// unaccented drops accents, and spells out such signs as the ³ of m³.
func unaccented(header string) string {
	return strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Mn, c) {
			return -1
		}
		return c
	}, norm.NFKD.String(header[:min(len(header), longestHeader)]))
}

func fold(header string) string { return strings.ToLower(unaccented(header)) }

func splitWords(header string) []string {
	return strings.FieldsFunc(header, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

func isUnit(word string) bool {
	_, known := text.UnitNamed(word)
	return known
}

// Lexicon gives the usual word for each that people write in its place.
type Lexicon map[string]string

// NewLexicon reads lines that each have a usual word and then its synonyms.
func NewLexicon(lines string) Lexicon {
	l := Lexicon{}
	for line := range strings.Lines(lines) {
		words := strings.Fields(line)
		for _, word := range words {
			l[fold(word)] = words[0]
		}
	}
	return l
}

// Phrase is a header taken apart: "Max. Unloading2 (min/pallet)" has the words max and
// unloading, the unit min, the number 2, and is per pallet.
type Phrase struct {
	// Words are the usual ones where the lexicon has them.
	Words []string
	// Units are as they are spelt.
	Units []string
	// Per is the unit or word after "per" or a slash, or "".
	Per string
	// Number tells a second window or break from the first, and is 0 if there is none.
	Number int
	// Aside has the words in brackets that mean nothing here, as in "Lat (WGS84)".
	Aside []string
}

// Has reports whether the phrase has any of the words.
func (p Phrase) Has(words ...string) bool {
	return slices.ContainsFunc(p.Words, func(word string) bool { return slices.Contains(words, word) })
}

// Unit returns the first unit of a dimension, or the zero unit.
func (p Phrase) Unit(of text.Dimension) text.Unit {
	for _, word := range p.Units {
		if unit, known := text.UnitNamed(word, of); known {
			return unit
		}
	}
	return text.Unit{}
}

// Goods returns the first unit in which orders can be measured, or the zero unit.
func (p Phrase) Goods() text.Unit {
	for _, word := range p.Units {
		if unit, _ := text.UnitNamed(word); unit.Of.IsGoods() {
			return unit
		}
	}
	return text.Unit{}
}

// signs spells out what headers say in signs or in several words.
var signs = strings.NewReplacer("/", " per ", "#", " no ", "°", " ", "'s ", " ", "’s ", " ", "^", "")

var (
	cubic     = regexp.MustCompile(`(?i)\bcu(?:bic|\.)?[ _](m|f|y)[a-z]*`)
	cubicUnit = map[string]string{"m": " m3 ", "f": " ft3 ", "y": " yd3 "}
	// optionalPlural matches "Pallet(s)", whose s is no second.
	optionalPlural = regexp.MustCompile(`(?i)(pallet|skill|vehicle|truck|window|note|item|unit|case|crate|product|trip|stop)\(s\)`)
	// clockLayout matches "HH:MM", whose letters are no units.
	clockLayout = regexp.MustCompile(`(?i)\bh+:?mm(:ss)?\b`)
)

// Read takes a header apart.
func (l Lexicon) Read(header string) (p Phrase) {
	header = clockLayout.ReplaceAllString(optionalPlural.ReplaceAllString(unaccented(header), "${1}s"), " ")
	header = signs.Replace(cubic.ReplaceAllStringFunc(header, func(unit string) string {
		return cubicUnit[strings.ToLower(cubic.FindStringSubmatch(unit)[1])]
	}))
	words := l.words(bracketed.ReplaceAllString(header, " "))
	outside := len(words)
	for _, inside := range bracketed.FindAllStringSubmatch(header, -1) {
		words = append(words, l.words(inside[1])...)
	}
	for i := 0; i < len(words); i++ {
		word, usual := words[i], l[words[i]]
		// The first of several words is no unit if it can be something else: "Min drop", "T start".
		leads := i == 0 && outside > 1 && l[words[1]] != "per" || i == 0 && len(word) == 1 && len(words) == 1
		switch number, err := strconv.Atoi(cmp.Or(usual, word)); {
		case usual == "per" && i+1 < len(words):
			i++
			if p.Per = words[i]; !isUnit(p.Per) {
				p.Per = cmp.Or(l[p.Per], p.Per)
			}
		case isUnit(word) && (!leads || usual == "" && len(word) > 1):
			p.Units = append(p.Units, word)
		case err == nil:
			p.Number = number
		case usual == "" && i >= outside:
			p.Aside = append(p.Aside, word)
		case !p.Has(cmp.Or(usual, word)):
			p.Words = append(p.Words, cmp.Or(usual, word))
		}
	}
	return p
}

func (l Lexicon) knows(word string) bool { return l[word] != "" || isUnit(word) }

// words splits a text into words, of which several may make one that is known: "not before".
func (l Lexicon) words(header string) []string {
	const most, shortest = 3, len("cutoff") // Short words would meet by chance.
	words := l.split(header)
	for i := 0; i < len(words); i++ {
		for end := min(i+most, len(words)); end > i+1; end-- {
			if joined := strings.Join(words[i:end], ""); len(joined) >= shortest && l.knows(joined) && words[end-1] != "s" { // "start_s" is in seconds.
				words = slices.Replace(words, i, end, joined)
				break
			}
		}
	}
	return words
}

// split splits a text at its spaces and signs, and then each unknown word at its
// capitals and digits, or into words that are known.
func (l Lexicon) split(header string) (words []string) {
	for _, written := range splitWords(header) {
		if word := strings.ToLower(written); l.knows(word) {
			words = append(words, word)
			continue
		}
		// The digit of a unit such as m3 is no number.
		if stem := cubed.FindString(written); stem != "" {
			words = append(append(words, l.split(strings.TrimSuffix(written, stem))...), strings.ToLower(stem))
			continue
		}
		for _, hump := range humps.FindAllString(humpAfterCapitals.ReplaceAllString(written, "$1 $2"), -1) {
			words = append(words, l.segment(strings.ToLower(hump))...)
		}
	}
	return words
}

var (
	cubed             = regexp.MustCompile(`(?i)(m|ft)3$`)
	humps             = regexp.MustCompile(`\p{Lu}*[^\p{Lu}\d ]+|\p{Lu}+|\d+`)
	humpAfterCapitals = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll}{2})`)
)

// segment splits a word such as "maxweight" into the fewest known ones, or returns it whole.
func (l Lexicon) segment(word string) []string {
	const longest = 60 // The work grows with the square of the length.
	if len(word) > longest {
		return []string{word}
	}
	best := make([][]string, len(word)+1) // best[i] covers word[:i]
	best[0] = []string{}
	for end := 1; end <= len(word); end++ {
		for start := range end {
			if best[start] == nil || best[end] != nil && len(best[start]) >= len(best[end]) {
				continue
			}
			if piece := word[start:end]; l.knows(piece) && (len(piece) > 1 || piece == "x" || piece == "y" || piece == word) {
				best[end] = append(slices.Clone(best[start]), piece)
			}
		}
	}
	if best[len(word)] != nil {
		return best[len(word)]
	}
	for _, ending := range endings {
		if stem, found := strings.CutSuffix(word, ending); found && stem != "" {
			return []string{stem, ending}
		}
	}
	return []string{word}
}

// endings say what a compound is, whatever stands before them: any "…zeit" is a time.
var endings = strings.Fields("zeit zeiten dauer fenster pause gewicht menge tijd tijden venster 时间 時間 重量")
