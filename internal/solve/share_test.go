package solve

import (
	"context"
	"fmt"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/search"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// BenchmarkCheckingShare reports the share of a real search's time that goes to
// checking, converting and encoding its plans: their number, times the cost of one.
func BenchmarkCheckingShare(b *testing.B) {
	const searchTime = 5 * time.Second
	for _, customers := range []int{200, 2000, 20_000, 50_000} {
		b.Run(fmt.Sprint(customers), func(b *testing.B) {
			in := vrptest.Realistic(1, customers, 0)
			request := read(b, ladder)
			request.Instance, request.Options.TimeLimit = in, searchTime
			var last vrp.Solution
			task, err := solverWith(script(func(ctx context.Context, options vrp.Options, improved func(vrp.Incumbent)) error {
				return search.Engine{}.Solve(ctx, in, options, func(plan vrp.Incumbent) { last = plan.Solution; improved(plan) })
			})).Prepare(b.Context(), request)
			if err != nil {
				b.Fatal(err)
			}
			plans := 0
			if _, err := task.Run(b.Context(), Resume{}, func(update *pb.Update) {
				if update.GetIncumbent() != nil {
					plans++
				}
			}); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				evaluation, _ := vrp.Check(in, last)
				_, _ = proto.Marshal(wire.Solution(in, last.Routes, evaluation))
			}
			b.ReportMetric(float64(plans), "plans")
			b.ReportMetric(100*float64(plans)*b.Elapsed().Seconds()/float64(b.N)/searchTime.Seconds(), "%time")
		})
	}
}
