package cli

import (
	"fmt"

	"github.com/orderlog/orderlog/cmd/internal/service"
)

type migrateCommand struct{}

func (migrateCommand) Help() string {
	return `serve does this too. Run it apart where the service's database role may not
change the schema. It is safe to run again, and on several nodes at once.`
}

func (migrateCommand) Run(in *invocation) error {
	core, err := service.OpenCore(in.ctx, in.storage, in.logger, service.CoreOptions{Upgrade: true})
	if err != nil {
		return err
	}
	fmt.Printf("The schema is up to date, at version %d.\n", core.SchemaVersion)
	return core.Close()
}
