package apijson

import (
	"encoding/json"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// jsonMatrices gives the matrix for each way to spell its field.
var jsonMatrices = map[string]func(*pb.Instance) *pb.Matrix{
	"costs":        (*pb.Instance).GetCosts,
	"travelTimes":  (*pb.Instance).GetTravelTimes,
	"travel_times": (*pb.Instance).GetTravelTimes,
}

// plainMatrix is a list of values that was read without protojson, which takes
// several times as long over millions of them.
type plainMatrix struct {
	key    string
	values []float64
	// start and end enclose the text between the brackets, which has so many lines.
	start, end, lines int
}

// readPlainMatrix reads the list that opens at a bracket. It declines any that holds
// more than so many values, or anything but numbers and "Infinity".
func readPlainMatrix(key, content string, bracket, most int) (m plainMatrix, ok bool) {
	list, _, closed := strings.Cut(content[bracket+1:], "]")
	count := strings.Count(list, ",") + 1
	if !closed || count > most || !json.Valid([]byte(content[bracket:][:len(list)+len("[]")])) {
		return m, false
	}
	m = plainMatrix{key, make([]float64, 0, count), bracket + 1, bracket + 1 + len(list), strings.Count(list, "\n")}
	for word := range strings.SplitSeq(list, ",") {
		if word = strings.TrimSpace(word); word == `"Infinity"` {
			word = "Inf"
		}
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return m, false
		}
		m.values = append(m.values, value)
	}
	return m, true
}

// without returns the text with its plain matrices emptied. Every line keeps its number.
func without(content string, matrices []plainMatrix) string {
	var parts []string
	from := 0
	for _, m := range matrices {
		parts, from = append(parts, content[from:m.start], strings.Repeat("\n", m.lines)), m.end
	}
	return strings.Join(append(parts, content[from:]), "")
}
