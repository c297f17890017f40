package wire

import (
	"errors"
	"math"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

var rules = map[pb.SplitRule]split.Rule{
	pb.SplitRule_SPLIT_RULE_LOSSLESS: split.LosslessRule,
	pb.SplitRule_SPLIT_RULE_COINS_20: split.Coins20,
	pb.SplitRule_SPLIT_RULE_COINS_25: split.Coins25,
	pb.SplitRule_SPLIT_RULE_UNIT:     split.Unit,
	pb.SplitRule_SPLIT_RULE_NONE:     split.None,
}

// Cut is a named rule with its options.
type Cut struct {
	Rule    pb.SplitRule
	options split.Options
	// path is that of the options in the request.
	path string
}

func isAuto(rule pb.SplitRule) bool {
	return rule == pb.SplitRule_SPLIT_RULE_UNSPECIFIED || rule == pb.SplitRule_SPLIT_RULE_AUTO
}

// readCut takes the automatic rule to be the lossless one.
func readCut(s scope, message *pb.SplitOptions, limits *pb.Limits) *Cut {
	s.known(message)
	cut := &Cut{Rule: message.GetRule(), path: s.path}
	s.enum("rule", cut.Rule)
	if isAuto(cut.Rule) {
		cut.Rule = pb.SplitRule_SPLIT_RULE_LOSSLESS
	}
	cut.options = split.Options{
		Rule:      rules[cut.Rule],
		MaxTrucks: s.count("max_trucks", message.GetMaxTrucks()),
		Threshold: s.between("threshold", message.GetThreshold(), 0, 1),
		MaxPieces: int(limits.GetMaxPieces()),
	}
	if cut.Rule == pb.SplitRule_SPLIT_RULE_NONE && cut.options.Threshold != 0 {
		s.fault("threshold", "has no use with SPLIT_RULE_NONE, which splits nothing")
	}
	budget := int(message.GetPieceBudget())
	switch {
	case cut.Rule != pb.SplitRule_SPLIT_RULE_BUDGET:
		if budget != 0 {
			s.fault("piece_budget", "applies only to SPLIT_RULE_BUDGET")
		}
	case budget <= 0:
		s.fault("piece_budget", "must be above 0 for SPLIT_RULE_BUDGET, not %d", budget)
	case s.atMost("piece_budget", budget, cut.options.MaxPieces, "pieces"):
		cut.options.Rule = split.Budget(budget)
	}
	return cut
}

// readCutToSolve returns nil for the automatic rule.
func readCutToSolve(s scope, message *pb.SplitOptions, limits *pb.Limits) *Cut {
	cut := readCut(s, message, limits)
	rule := message.GetRule()
	if cut.options.MaxTrucks != 0 && rule != pb.SplitRule_SPLIT_RULE_LOSSLESS && rule != pb.SplitRule_SPLIT_RULE_BUDGET {
		s.fault("max_trucks", "applies only to the lossless and budget rules: name one of them")
	}
	if !isAuto(rule) {
		return cut
	}
	if cut.options.Threshold != 0 {
		s.fault("threshold", "applies only to a named split rule, such as the lossless one")
	}
	return nil
}

// Expand cuts an instance into pieces. Its error is a status that names the
// option at fault.
func (c *Cut) Expand(in *vrp.Instance) (*split.Expansion, error) {
	expansion, err := split.Expand(in, c.options)
	if bad, ok := errors.AsType[*split.OptionError](err); ok {
		return nil, Invalid(c.path+"."+bad.Field, "%s", bad.Reason)
	} else if err != nil {
		return nil, Invalid(c.path+".rule", "%v", err)
	}
	return expansion, nil
}

// Report describes an expansion made by this cut. Coverage may be nil.
func (c *Cut) Report(in *vrp.Instance, expansion *split.Expansion, coverage []split.Coverage) *pb.SplitReport {
	report := &pb.SplitReport{
		Rule:      c.Rule,
		MaxTrucks: clamp32(expansion.Report.MaxTrucks),
		Threshold: c.options.Threshold,
		Size:      clamp32(expansion.Report.Size),
		FullSize:  clamp32(expansion.Report.FullSize),
		Lossless:  new(expansion.Report.Lossless()),
		Losses:    expansion.Report.Losses,
	}
	for i, pieces := range expansion.Pieces {
		if len(pieces) == 0 {
			continue
		}
		entry := &pb.CustomerPieces{CustomerId: in.Customers[i].ID, Quantities: make([]float64, len(pieces))}
		for j, piece := range pieces {
			entry.Quantities[j] = in.Amount(piece)
		}
		if coverage != nil && coverage[i].Known {
			entry.Coverage = &pb.Coverage{Share: coverage[i].Share, Samples: clamp32(coverage[i].Samples)}
		}
		report.Pieces = append(report.Pieces, entry)
	}
	return report
}

func clamp32(n int) int32 { return int32(min(n, math.MaxInt32)) }
