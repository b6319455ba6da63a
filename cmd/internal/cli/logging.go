package cli

import (
	"log/slog"
	"os"

	"golang.org/x/term"

	"github.com/orderlog/orderlog/infrastructure/telemetry"
)

type logSettings struct {
	LogFormat string `env:"ORDERLOG_LOG_FORMAT" enum:"auto,json,text" default:"auto" help:"json, text, or auto: text on a terminal."`
	LogLevel  string `env:"ORDERLOG_LOG_LEVEL" enum:"auto,debug,info,warn,error" default:"auto" help:"debug, info, warn, error, or auto: info for serve and warn otherwise."`
}

func (s logSettings) logger(serving bool) *slog.Logger {
	var level slog.Level
	if auto := level.UnmarshalText([]byte(s.LogLevel)) != nil; auto && !serving {
		level = slog.LevelWarn
	}
	options := &slog.HandlerOptions{Level: level}
	if s.LogFormat == "text" || s.LogFormat == "auto" && isTerminal(os.Stderr) {
		return slog.New(telemetry.Correlate(slog.NewTextHandler(os.Stderr, options)))
	}
	return slog.New(telemetry.Correlate(slog.NewJSONHandler(os.Stderr, options)))
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
