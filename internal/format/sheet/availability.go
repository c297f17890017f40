package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

func (l *list) isAvailable(row table.Row) bool {
	for _, c := range l.all(roleAvailable) {
		if state := l.at(row, c); !state.isBlank() {
			if available, err := parseAvailability(state.text); state.check(err) && !available {
				return false
			}
		}
	}
	return !slices.ContainsFunc(l.all(roleUnavailable), func(c *column) bool { return l.at(row, c).says(true) })
}

var (
	onTheRoad  = strings.Fields("available active ok ready inservice idle free operational spare verfugbar einsatzbereit aktiv disponible")
	offTheRoad = regexp.MustCompile(`^(?:in|at|under|for|der|the|en)*(?:unavailable|notavailable|inactive|outofservice|offroad|offtheroad|vor|` +
		`maintenance|repairs?|workshop|broken(?:down)?|breakdown|sold|werkstatt|defekt|reparatur|taller|panne)$`)
)

func saysOffTheRoad(value string) bool { return offTheRoad.MatchString(table.Key(value)) }

var offTheRoadInProse = regexp.MustCompile(`(?i)\b(?:off (?:the )?road|out of service|not available|unavailable|broken down|in (?:the )?(?:workshop|repair|garage))\b`)

func mentionsOffTheRoad(value string) bool {
	return saysOffTheRoad(value) || offTheRoadInProse.MatchString(value)
}

func parseAvailability(value string) (bool, error) {
	if isOn := slices.Contains(onTheRoad, table.Key(value)); isOn || saysOffTheRoad(value) {
		return isOn, nil
	}
	return text.ParseYes(value)
}
