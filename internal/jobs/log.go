package jobs

import (
	"context"
	"log/slog"
)

type jobKey struct{}

// WithJobIDs returns a logger that adds the job's id to what is logged with the
// context of its [Task].
func WithJobIDs(logger *slog.Logger) *slog.Logger { return slog.New(jobHandler{logger.Handler()}) }

type jobHandler struct{ slog.Handler }

func (h jobHandler) Handle(ctx context.Context, record slog.Record) error {
	if id, ok := ctx.Value(jobKey{}).(string); ok {
		record = record.Clone()
		record.AddAttrs(slog.String("job", id))
	}
	return h.Handler.Handle(ctx, record)
}

func (h jobHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return jobHandler{h.Handler.WithAttrs(attrs)}
}

func (h jobHandler) WithGroup(name string) slog.Handler { return jobHandler{h.Handler.WithGroup(name)} }
