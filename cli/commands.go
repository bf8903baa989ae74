package cli

import "github.com/urfave/cli/v2"

func (s *session) commands() []*cli.Command {
	return []*cli.Command{
		s.mergeCommand(), s.splitCommand(), s.verifyCommand(), s.checkCommand(),
		s.integrateCommand(), s.compareCommand(), s.exportCommand(),
	}
}
