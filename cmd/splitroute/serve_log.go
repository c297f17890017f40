package main

import (
	"log/slog"
	"os"

	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/internal/format"
)

type logFlags struct {
	json  bool
	level slog.Level
}

func (f *logFlags) add(flags *pflag.FlagSet) {
	flags.Var(format.NewChoice(&f.json, map[string]bool{"text": false, "json": true}), "log-format", "the `format` of logs on standard error: text or json")
	flags.TextVar(&f.level, "log-level", slog.LevelInfo, "the lowest `level` to log: debug, info, warn or error")
}

func (f *logFlags) logger() *slog.Logger {
	options := &slog.HandlerOptions{Level: f.level}
	if f.json {
		return slog.New(slog.NewJSONHandler(os.Stderr, options))
	}
	return slog.New(slog.NewTextHandler(os.Stderr, options))
}
