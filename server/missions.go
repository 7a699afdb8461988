package server

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/cairn-nav/cairn/server/internal/mission"
)

// addDataFlag gives a command, and those under it, the flag that openStore reads.
func addDataFlag(cmd *cobra.Command) {
	cmd.PersistentFlags().String("data", defaultDataDir(), "the folder that holds missions.db")
}

// openStore opens the store that --data names.
func openStore(cmd *cobra.Command) (*mission.Store, error) {
	dir, _ := cmd.Flags().GetString("data")
	if dir == "" {
		return nil, errors.New("there is no folder to keep missions in: name one with --data")
	}
	return mission.Open(cmd.Context(), dir)
}

// defaultDataDir returns Cairn's place in the user's data directory, or "" for
// a user who has no home.
func defaultDataDir() string {
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "cairn")
	}
	base, below := os.UserHomeDir, ".local/share/cairn"
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		base, below = os.UserConfigDir, "cairn"
	}
	dir, err := base()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, below)
}
