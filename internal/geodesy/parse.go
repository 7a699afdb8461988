package geodesy

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const maxTypedLength = 500

var errNotCoordinates = errors.New(`give a latitude and a longitude, as in 47.3977, 8.5456 or 47°23'51.7"N 8°32'44.2"E`)

var (
	// Keyboards, word processors and web pages each have their own marks.
	plainMarks = strings.NewReplacer("−", "-", "–", "-", "º", "°", "˚", "°", "degrees", "°", "deg", "°",
		"''", `"`, "′′", `"`, "’’", `"`, "″", `"`, "”", `"`, "“", `"`, "′", "'", "’", "'", "‘", "'", "´", "'", "，", ",",
		"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u200e", "", "(", " ", ")", " ", "[", " ", "]", " ")
	// A geo: URI, or a web map's link.
	linked = regexp.MustCompile(`^(?:geo:|https?://\S*?(?:@|[?&](?:q|query|ll)=|#map=\d+/))(-?[\d.]+)(?:,|%2c|/)(-?[\d.]+)`)
	// As in 47d23m51s, where the s is not south, and 47-23-51, where the hyphens are not signs.
	lettered   = regexp.MustCompile(`(\d) ?d ?(\d+) ?m ?([\d.,]+) ?s`)
	hyphenated = regexp.MustCompile(`(\d)-(\d\d?)-(\d)`)

	commaInNumber = regexp.MustCompile(`(\d),(\d)`)
	bareIntegers  = regexp.MustCompile(`^[-+\d,]+$`)
	nextToken     = regexp.MustCompile(`^[\s:=]*(?:([-+]?\d+(?:\.\d+)?)\s*([°'"]|d\b)?|(lat(?:itude)?|lon(?:gitude|g)?|lng)\.?|` +
		`(north|south|east|west|[nsew])|[,;/])`)

	// The ways in which tokens make two angles, in terms of their kinds.
	layouts = regexp.MustCompile(`^(?:(l?hn{1,3}),?l?hn{1,3}|(l?n{1,3}h),?l?n{1,3}h|(l?n{1,3}),l?n{1,3}|(ln{1,3})ln{1,3}|` +
		`(n)n|(nn)nn|(nnn)nnn)$`)
)

// token is a part of typed coordinates.
type token struct {
	kind byte // n for a number, h for a hemisphere, l for a label such as "lat", or a comma for any separator
	text string
	mark string // the unit after a number
}

// ParsePosition reads a latitude and a longitude as people type and paste them: in decimal degrees, degrees and
// minutes, or degrees, minutes and seconds; with signs, hemispheres or labels; with a decimal point or comma; or as a
// geo: URI or a web map's link. The latitude comes first, unless hemispheres or labels say otherwise.
func ParsePosition(text string) (Position, error) {
	p, err := parsePosition(text)
	if err != nil {
		return Position{}, fmt.Errorf("%.60q is not a position: %w", text, err)
	}
	return p, nil
}

func parsePosition(text string) (Position, error) {
	if len(text) > maxTypedLength {
		return Position{}, errNotCoordinates
	}
	tokens, kinds := tokenise(normalise(text))
	groups := layouts.FindStringSubmatch(kinds)
	if groups == nil {
		return Position{}, errNotCoordinates
	}
	split := len(strings.Join(groups[1:], ""))
	lat, errLat := readAngle(tokens[:split])
	lon, errLon := readAngle(tokens[split:])
	switch {
	case errLat != nil:
		return Position{}, errLat
	case errLon != nil:
		return Position{}, errLon
	case lat.axis != "" && lat.axis == lon.axis:
		return Position{}, fmt.Errorf("both of its angles are a %s", lat.axis)
	case lat.axis == longitude || lon.axis == latitude:
		lat, lon = lon, lat
	}
	p := Position{Lat: lat.degrees, Lon: lon.degrees}
	return p, p.Validate()
}

func normalise(text string) string {
	text = strings.TrimSpace(plainMarks.Replace(strings.ToLower(text)))
	if link := linked.FindStringSubmatch(text); link != nil {
		return link[1] + ";" + link[2]
	}
	text = hyphenated.ReplaceAllString(lettered.ReplaceAllString(text, `$1°$2'$3"`), "$1 $2 $3")
	if !strings.Contains(text, ".") && !bareIntegers.MatchString(text) {
		text = commaInNumber.ReplaceAllString(text, "$1.$2")
	}
	return strings.TrimRight(text, ".,;")
}

// tokenise returns the tokens and their kinds, or nothing if a part of the text is no token.
func tokenise(text string) (tokens []token, kinds string) {
	for text != "" {
		match := nextToken.FindStringSubmatch(text)
		t := token{kind: ','}
		switch {
		case match == nil:
			return nil, ""
		case match[1] != "":
			t = token{'n', match[1], strings.Replace(match[2], "d", "°", 1)}
		case match[3] != "":
			t = token{kind: 'l', text: match[3]}
		case match[4] != "":
			t = token{kind: 'h', text: match[4][:1]}
		}
		tokens, kinds, text = append(tokens, t), kinds+string(t.kind), text[len(match[0]):]
	}
	return tokens, kinds
}

const latitude, longitude = "latitude", "longitude"

type angle struct {
	degrees float64
	axis    string // latitude or longitude, if the text says which
}

func readAngle(tokens []token) (a angle, err error) {
	var numbers []token
	hemisphere := ""
	for _, t := range tokens {
		switch t.kind {
		case 'n':
			numbers = append(numbers, t)
		case 'h', 'l':
			axis := longitude
			if t.text == "n" || t.text == "s" || strings.HasPrefix(t.text, "lat") {
				axis = latitude
			}
			if a.axis != "" && a.axis != axis {
				return a, fmt.Errorf("a %s cannot be %s", a.axis, strings.ToUpper(t.text))
			}
			if a.axis = axis; t.kind == 'h' {
				hemisphere = t.text
			}
		}
	}
	negative := numbers[0].text[0] == '-'
	if negative && (hemisphere == "n" || hemisphere == "e") {
		return a, fmt.Errorf("the minus sign contradicts the %s", strings.ToUpper(hemisphere))
	}
	a.degrees, err = sexagesimal(numbers)
	if negative || hemisphere == "s" || hemisphere == "w" {
		a.degrees = -a.degrees
	}
	return a, err
}

// sexagesimal adds up degrees, minutes and seconds, without the sign.
func sexagesimal(numbers []token) (degrees float64, err error) {
	marks, names := []string{"°", "'", `"`}, []string{"degrees", "minutes", "seconds"}
	for i, t := range numbers {
		value, err := strconv.ParseFloat(t.text, 64)
		switch {
		case err != nil, t.mark != "" && t.mark != marks[i], i > 0 && strings.ContainsAny(t.text, "+-"),
			i < len(numbers)-1 && strings.Contains(t.text, "."):
			return 0, errNotCoordinates
		case i > 0 && value >= 60:
			return 0, fmt.Errorf("%s %s are not less than 60", t.text, names[i])
		}
		degrees += math.Abs(value) / math.Pow(60, float64(i))
	}
	return degrees, nil
}
