// Cairn is a mission control server for rough-terrain robots.
package main

import (
	"os"

	"github.com/cairn-nav/cairn/server"
)

func main() {
	os.Exit(server.Main(os.Args[1:], os.Stdout, os.Stderr))
}
