package jobs

import (
	"encoding/json"
	"fmt"
)

// format is the version of what is stored: a record and the blobs it points to. A
// process that meets a newer one stops working, so it rises only as a last resort.
// Without that, a new field of a record is dropped whenever an older process
// rewrites it.
const format = 1

func decodeRecord(data []byte) (*record, error) {
	var r record
	err := json.Unmarshal(data, &r) // which reads on past a field of the wrong type
	if r.Format > format {
		return nil, fmt.Errorf("the store holds jobs in format %d, and this version of splitroute reads up to format %d: upgrade it", r.Format, format)
	}
	if err != nil {
		return nil, fmt.Errorf("the store holds a damaged job: %w", err)
	}
	r.migrate()
	return &r, nil
}
