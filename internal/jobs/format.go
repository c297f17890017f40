package jobs

import (
	"encoding/json"
	"fmt"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// format is the version of what is stored: a record and the blobs it points to. A
// process that meets a newer one stops working, so it rises only as a last resort.
// Without that, a new field of a record is dropped whenever an older process
// rewrites it.
const format = 1

// A job's needs must keep the first release away from it, and outlast that
// release rewriting the record, as it does to cancel a job or to revoke a lease.
// So they are stored in two fields that it keeps: the engine is raised by
// engineOffset to one that it does not have, and the needs follow the trace, which
// only the job's worker reads.
const (
	engineOffset  pb.Engine = 1000
	needSeparator           = " "
)

func encodeRecord(r record) ([]byte, error) {
	if len(r.Needs) > 0 {
		r.Engine += engineOffset
		r.Trace += needSeparator + strings.Join(r.Needs, needSeparator)
	}
	return json.Marshal(r)
}

func decodeRecord(data []byte) (*record, error) {
	var r record
	err := json.Unmarshal(data, &r) // which reads on past a field of the wrong type
	if r.Format > format {
		return nil, fmt.Errorf("the store holds jobs in format %d, and this version of splitroute reads up to format %d: upgrade it", r.Format, format)
	}
	if err != nil {
		return nil, fmt.Errorf("the store holds a damaged job: %w", err)
	}
	if trace, needs, found := strings.Cut(r.Trace, needSeparator); found {
		r.Engine -= engineOffset
		r.Trace, r.Needs = trace, strings.Split(needs, needSeparator)
	}
	return &r, nil
}
