// Package sweep solves one instance over a grid of the lossless rule's two
// settings, and reports what each costs and saves. They are k̄, the most vehicles to
// an order, and q, the share of the capacity above which an order is cut.
package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/report"
)

// Solver is the part of the client that a sweep calls.
type Solver interface {
	Split(context.Context, *pb.SplitRequest) (*pb.SplitReport, error)
	Best(context.Context, *pb.SolveRequest) (*pb.Result, error)
}

// Config says what to sweep.
type Config struct {
	Instance *pb.Instance
	// Options apply to every solve, but for their split.
	Options *pb.SolveOptions
	// MaxTrucks and Thresholds are the sides of the grid, in rising order.
	MaxTrucks  []int32
	Thresholds []float64
	Server     *pb.GetServerInfoResponse
	// Parallel is the number of solves at a time, at least 1.
	Parallel int
	// BestKnown is the cost that gaps refer to. Zero means the best found.
	BestKnown float64
}

// Sweep is a grid of cells, and the coin rules to compare them with.
type Sweep struct {
	config Config
	// grid is indexed by threshold, then by the number of trucks.
	grid  [][]cell
	coins []cell
	// problems are distinct, and in the order in which they are solved.
	problems []*problem
}

// cell is one way to split. Cells with the same pieces share their problem.
type cell struct {
	split *pb.SplitOptions
	*problem
}

// problem is the instance over one set of pieces.
type problem struct {
	// first is the split of the first cell with these pieces.
	first *pb.SplitOptions
	// size is 0 if the pieces were refused.
	size   int32
	result *pb.Result
	// refusal is why the server would not split or solve it.
	refusal error
}

// Plan cuts the pieces of every cell, to learn which are the same.
func Plan(ctx context.Context, solver Solver, config Config) (*Sweep, error) {
	s := &Sweep{config: config, grid: make([][]cell, len(config.Thresholds))}
	known := map[[sha256.Size]byte]*problem{}
	// As in the paper, the highest threshold stands for all that give its pieces.
	for row, threshold := range slices.Backward(config.Thresholds) {
		for _, trucks := range config.MaxTrucks {
			c, err := s.cut(ctx, solver, known, &pb.SplitOptions{Rule: pb.SplitRule_SPLIT_RULE_LOSSLESS, MaxTrucks: trucks, Threshold: threshold})
			if err != nil {
				return nil, err
			}
			s.grid[row] = append(s.grid[row], c)
		}
	}
	for _, rule := range []pb.SplitRule{pb.SplitRule_SPLIT_RULE_COINS_20, pb.SplitRule_SPLIT_RULE_COINS_25} {
		c, err := s.cut(ctx, solver, known, &pb.SplitOptions{Rule: rule})
		if err != nil {
			return nil, err
		}
		s.coins = append(s.coins, c)
	}
	return s, s.refusedOutright()
}

func (s *Sweep) cut(ctx context.Context, solver Solver, known map[[sha256.Size]byte]*problem, split *pb.SplitOptions) (cell, error) {
	pieces, err := solver.Split(ctx, &pb.SplitRequest{Instance: s.config.Instance, Options: split})
	if err != nil && !isRefusal(err) {
		return cell{}, err
	}
	p := &problem{first: split, size: pieces.GetSize(), refusal: err}
	if err == nil {
		key := fingerprint(pieces)
		if same := known[key]; same != nil {
			return cell{split, same}, nil
		}
		known[key] = p
	}
	s.problems = append(s.problems, p)
	return cell{split, p}, nil
}

func fingerprint(pieces *pb.SplitReport) [sha256.Size]byte {
	hash := sha256.New()
	encoder := json.NewEncoder(hash)
	for _, customer := range pieces.GetPieces() {
		_ = encoder.Encode(customer.GetQuantities()) // They are finite, and a hash never fails.
	}
	return [sha256.Size]byte(hash.Sum(nil))
}

// Run solves each distinct problem. One that the server refuses, as it may for
// too many pieces, is noted and passed over.
func (s *Sweep) Run(ctx context.Context, solver Solver, progress io.Writer) error {
	pending := slices.DeleteFunc(slices.Clone(s.problems), func(p *problem) bool { return p.refusal != nil })
	err := report.Each(ctx, progress, s.config.Parallel, pending, func(ctx context.Context, p *problem) (string, error) {
		request := &pb.SolveRequest{Instance: s.config.Instance, Options: proto.CloneOf(s.config.Options)}
		request.Options.Split = p.first
		switch result, err := solver.Best(ctx, request); {
		case isRefusal(err):
			p.refusal = err
		case err != nil:
			return "", fmt.Errorf("%s: %w", label(p.first), err)
		case result.GetStopReason() == pb.StopReason_STOP_REASON_CANCELLED:
			return "", fmt.Errorf("%s: the solve was cancelled", label(p.first))
		default:
			p.result = result
		}
		return label(p.first) + ": " + p.outcome(), nil
	})
	if err != nil {
		return err
	}
	return s.refusedOutright()
}

func isRefusal(err error) bool {
	code := status.Code(err)
	return code == codes.InvalidArgument || code == codes.FailedPrecondition || code == codes.ResourceExhausted
}

// refusedOutright returns an error if every problem was refused, for then the
// fault is not in the pieces.
func (s *Sweep) refusedOutright() error {
	if slices.ContainsFunc(s.problems, func(p *problem) bool { return p.refusal == nil }) {
		return nil
	}
	return s.problems[0].refusal
}

// Count returns the number of distinct problems that were solved, with or
// without a plan.
func (s *Sweep) Count() (solved int) {
	for _, p := range s.problems {
		if p.result != nil {
			solved++
		}
	}
	return solved
}
