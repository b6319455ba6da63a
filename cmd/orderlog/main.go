// Orderlog is an event-sourced order service on PostgreSQL.
package main

import (
	"os"

	"github.com/orderlog/orderlog/cmd/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
