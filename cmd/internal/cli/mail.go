package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/service"
	"github.com/orderlog/orderlog/infrastructure/mail"
)

const sampleMailTimeout = time.Minute

type mailCommand struct {
	Templates mailTemplatesCommand `cmd:"" help:"Write the built-in templates to a folder, to edit."`
	Test      mailTestCommand      `cmd:"" help:"Send one sample mail of each kind, to try the settings and the templates."`
}

type mailTemplatesCommand struct {
	Dir string `arg:"" help:"The folder. No file in it is replaced."`
}

func (c *mailTemplatesCommand) Run() error {
	if err := mail.CopyTemplates(c.Dir); err != nil {
		return fmt.Errorf("write the templates: %w", err)
	}
	fmt.Printf("Wrote the templates. Edit those you want, delete the rest, and set ORDERLOG_MAIL_TEMPLATES=%s\n", c.Dir)
	return nil
}

type mailTestCommand struct {
	Address string               `arg:"" help:"Who gets the samples."`
	Mail    service.MailSettings `embed:"" group:"Mail:"`
}

func (c *mailTestCommand) Run(in *invocation) error {
	if _, err := mail.ParseAddress(c.Address); err != nil {
		return fmt.Errorf("%q %w", c.Address, err)
	}
	mailer, err := c.Mail.Mailer()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(in.ctx, sampleMailTimeout)
	defer cancel()
	if err := mailer.SendSamples(ctx, c.Address); err != nil {
		return err
	}
	fmt.Printf("The mail server took the samples for %s.\n", c.Address)
	return nil
}
